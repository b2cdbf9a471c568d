"""The authority's logo. It travels inside every document, as a data URI."""

from base64 import b64decode, b64encode
from contextlib import suppress

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.readers.inputs import Document

MOST_KILOBYTES = 500
# No SVG: it could hold a script, or fetch something from elsewhere.
_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "png", b"\xff\xd8\xff": "jpeg"}


def logo_of(picture: Document) -> str:
    """Raises InputError unless it is a PNG or JPEG file of a moderate size."""
    kinds = [kind for signature, kind in _SIGNATURES.items() if picture.data.startswith(signature)]
    if not kinds or len(picture.data) > MOST_KILOBYTES * 1000:
        raise InputError(Fault(Message("settings.no_logo", limit=MOST_KILOBYTES), picture.name))
    return f"data:image/{kinds[0]};base64,{b64encode(picture.data).decode()}"


def stored_logo(value: object) -> str:
    """A data URI that `logo_of` gave."""
    with suppress(ValueError):
        return logo_of(Document("", b64decode(str(value).partition(",")[2], validate=True)))
    raise InputError(Message("settings.no_logo", limit=MOST_KILOBYTES))
