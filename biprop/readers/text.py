"""From bytes to text."""

import codecs
import re

from biprop.errors import Fault, InputError, Remedy
from biprop.messages import Message, shorten
from biprop.readers.inputs import Document

__all__ = ["ascii_start", "decode", "shorten"]

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Excel writes as "CSV", "CSV (Macintosh)" and "CSV (MS-DOS)".
_CODE_PAGES = ("windows-1252", "mac-roman", "cp850")
_USUAL_LETTERS = "äöüÄÖÜéèêëàâçîïôùûìòÉ’–"
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("windows-1252", "replace") for byte in range(128, 256)}


def decode(document: Document, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and the code page if it had to be inferred."""
    encoding = _marked(document.data) or encoding
    if encoding in (None, "utf-8-sig"):
        return _unmarked(document.data.removeprefix(codecs.BOM_UTF8))
    try:
        return document.data.decode(encoding), None
    except (LookupError, ValueError):
        message = Message("reading.encoding", encoding=encoding)
        remedy = Remedy("encoding", _CODE_PAGES, Message("remedies.encoding"))
        raise InputError(Fault(message, document.name, remedies=(remedy,))) from None


def ascii_start(data: bytes, size: int = 100_000) -> bytes:
    """The first bytes. Without its zeros, UTF-16 looks like ASCII."""
    return data[:size].replace(b"\0", b"")


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: Latin text leaves every other byte zero.
    start = data[:200]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(start) / 3 and start.count(0) < len(start) * 0.6:
            return encoding
    return None


def _unmarked(data: bytes) -> tuple[str, str | None]:
    try:
        return data.decode("utf-8"), None
    except UnicodeDecodeError:
        pass
    if re.search(rb"\xc3[\x80-\xbf]", data):
        # Pasted together from both kinds: one code page would make two parties of one "Grüne".
        return data.decode("utf-8", "surrogateescape").translate(_STRAY_BYTES), _CODE_PAGES[0]
    accents = data[: 10**6].translate(None, bytes(range(128)))
    page = max(_CODE_PAGES, key=lambda page: sum(map(accents.decode(page, "replace").count, _USUAL_LETTERS)))
    return data.decode(page, "replace"), page
