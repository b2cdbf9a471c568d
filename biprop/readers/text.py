"""From bytes to clean text, and names as they are compared."""

import codecs
import re
import unicodedata

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.readers.inputs import Document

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
_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]{0,20}m|[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff\ud800-\udfff]"
)
_BREAK = re.compile(r"[^\S ]|[\x00-\x1f\x7f-\x9f]")


def decode(document: Document, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and the code page if it had to be inferred."""
    encoding = _marked(document.data) or encoding
    if encoding in (None, "utf-8-sig"):
        return _unmarked(document.data.removeprefix(codecs.BOM_UTF8))
    try:
        return document.data.decode(encoding), None
    except (LookupError, ValueError):
        message = Message("reading.encoding", encoding=encoding)
        raise InputError(Fault(message, document.name, option="encoding", choices=_CODE_PAGES)) from None


def clean(text: str) -> str:
    """Without stray spaces, line breaks and invisible characters, and with accents composed."""
    if text.isascii() and text.isprintable():
        return text.strip()
    lines = _BREAK.split(_INVISIBLE.sub("", text))
    return unicodedata.normalize("NFC", " ".join(filter(None, map(str.strip, lines))))


def fold(name: str) -> str:
    """The same for names that differ only in case or spacing."""
    return clean(name).casefold().replace(" ", "").replace("’", "'")


def without_accents(text: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))


def shorten(text: str) -> str:
    """A value as a message quotes it."""
    return str(text) if len(text) <= 60 else text[:59] + "…"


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
