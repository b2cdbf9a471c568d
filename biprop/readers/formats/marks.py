"""What each format is recognised by, without decoding the file."""

import io
import re
from collections.abc import Iterable

from biprop.readers.grids.read import is_archive, is_compound
from biprop.readers.inputs import Document
from biprop.readers.text import ascii_start

RECORD = "biprop-record"  # the hidden sheet of our own report.xlsx
_ENTRY_SHEET = b"biprop:entry-sheet"  # in a hidden cell of the first row
_BAZI_TAG = re.compile(rb"(?im)(?:^|\r|^\xef\xbb\xbf|^\xff\xfe|^\xfe\xff)[ \t]*=[a-z]{3,20}=")
# A result, also one that has lost a key or its end, or the output of another command.
_OUR_JSON = (
    rb'"format"\s*:|"program"\s*:\s*"biprop"',
    rb'"program"\s*:\s*"biprop"|"status"\s*:\s*"(?:allocated|lot-needed|impossible)"|"party_divisors"'
    rb'|\A[^"]*"format"\s*:\s*\d+\s*,\s*"(?:sides|kind|verdict|valid)"',
)
_ZURICH_FEED = (rb'"kantone"\s*:\s*\[', rb'"vorlagen"\s*:')
_ONEGOV_HEADINGS = (rb"election[_ -]mandates", rb"election[_ -]title|candidate[_ -]")
_ONEGOV_START = 50_000  # bytes in which the headings are sought
_AFTER_STYLES = 1_000_000  # and in .xls and .ods, whose styles come first


def format_of(document: Document) -> str | None:
    """The package that reads it; None for an ordinary spreadsheet."""
    start = ascii_start(document.data).lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if start.startswith(b"{") and _has_all(_OUR_JSON, ascii_start(document.data, len(document.data))):
        return "result_json"
    if start.startswith(b"{") and _has_all(_ZURICH_FEED, start):
        return "zurich_feed"
    if is_archive(document) and _has_record(document):
        return "own_workbook"
    if start.startswith(b"<") and b"www.ech.ch/xmlns/" in start:  # any standard, to refuse the others by name
        return "ech"
    if _BAZI_TAG.search(ascii_start(document.data, 2000)):
        return "bazi"
    texts = heading_texts(document)
    if any(_ENTRY_SHEET in text for text in texts):
        return "entry_sheet"
    return "onegov" if any(_has_all(_ONEGOV_HEADINGS, text) for text in texts) else None


def heading_texts(document: Document) -> list[bytes]:
    """The parts of a table's file in which its headings stand, in lower case."""
    return [ascii_start(part, len(part)).lower() for part in _starts(document)]


def _has_all(marks: Iterable[bytes], text: bytes) -> bool:
    return all(re.search(mark, text) for mark in marks)


def _has_record(document: Document) -> bool:
    from biprop.readers.grids.archive import Archive  # with zipfile, which a text file does without

    archive = Archive(document)
    elements = archive.elements("xl/workbook.xml") if "xl/workbook.xml" in archive.names else []
    return any(tag == "sheet" and attributes.get("name") == RECORD for tag, attributes in elements)


def _starts(document: Document) -> list[bytes]:
    if not is_archive(document):
        return [document.data[: _AFTER_STYLES if is_compound(document) else _ONEGOV_START]]
    import zipfile

    from biprop.readers.grids.archive import DAMAGE

    try:
        with zipfile.ZipFile(io.BytesIO(document.data)) as archive:
            if "content.xml" in archive.namelist():
                return [archive.open("content.xml").read(_AFTER_STYLES)]
            parts = [part for part in archive.infolist() if re.search("(?i)strings|sheet", part.filename)]
            deflated = [part for part in parts if part.compress_type <= zipfile.ZIP_DEFLATED]
            return [archive.open(part).read(_ONEGOV_START) for part in deflated[:100]]
    except DAMAGE:
        return []
