"""Pictures of a part of the page, with the control to press marked, as small palette PNG files."""

import base64
import struct
import zlib

import numpy as np

# Text with coloured fringes would use up the palette.
SWITCHES = ("--disable-lcd-text",)
SCALE = 1.5
_COLOURS = 128
_MARGIN = 10
# The bar that sticks to the window's foot would lie across the picture.
_AT_REST = """() => {
  document.activeElement.blur();
  document.querySelector(".dock").style.position = "static";
  scrollTo(0, 0);
}"""
_MARK = "node => Object.assign(node.style, { outline: '3px solid #e6007e', outlineOffset: '2px' })"
_UNMARK = "node => Object.assign(node.style, { outline: '', outlineOffset: '' })"
_PIXELS = """async png => {
  const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (sign) => sign.charCodeAt())]));
  const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
  context.drawImage(image, 0, 0);
  const reader = new FileReader();
  reader.readAsDataURL(new Blob([context.getImageData(0, 0, image.width, image.height).data]));
  await new Promise((done) => (reader.onload = done));
  return [image.width, reader.result.split(",")[1]];
}"""


def picture(page, top, bottom, marked):
    """The window's whole width, from the upper edge of `top` to the lower edge of `bottom`."""
    page.mouse.move(0, 0)
    page.evaluate(_AT_REST)
    for control in marked:
        control.evaluate(_MARK)
    first, last = top.bounding_box(), bottom.bounding_box()
    start, end = max(first["y"] - _MARGIN, 0), last["y"] + last["height"] + _MARGIN
    clip = {"x": 0, "y": start, "width": page.viewport_size["width"], "height": end - start}
    png = page.screenshot(clip=clip, full_page=True)
    for control in marked:
        control.evaluate(_UNMARK)
    width, rgba = page.evaluate(_PIXELS, base64.b64encode(png).decode())
    return palette_png(np.frombuffer(base64.b64decode(rgba), np.uint8).reshape(-1, width, 4))


def palette_png(rgba):
    """Each further colour of the palette is the one whose pixels are worst off so far."""
    height, width, _ = rgba.shape
    packed, places, counts = np.unique(rgba.view(np.uint32).ravel(), return_inverse=True, return_counts=True)
    colours = packed.view(np.uint8).reshape(-1, 4)[:, :3].astype(np.int64)
    palette, nearest, errors = [], np.zeros(len(colours), np.uint8), np.full(len(colours), 3 * 256**2)
    while len(palette) < _COLOURS and errors.any():
        colour = colours[np.argmax(errors * counts)]
        distances = ((colours - colour) ** 2).sum(axis=1)
        nearest[distances < errors] = len(palette)
        errors = np.minimum(errors, distances)
        palette.append(colour)
    unfiltered_rows = np.pad(nearest[places].reshape(height, width), ((0, 0), (1, 0)))
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 3, 0, 0, 0),
        b"PLTE" + np.array(palette, np.uint8).tobytes(),
        b"IDAT" + zlib.compress(unfiltered_rows.tobytes(), 9),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )
