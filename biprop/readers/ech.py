"""eCH-0252, the Swiss standard for exchanging results: an information file and a result file."""

from collections.abc import Sequence

from biprop.readers.inputs import Document, Reading, ReadOptions
from biprop.readers.marks import ascii_start


def recognises(document: Document) -> bool:
    """Any eCH standard, so that the others can be refused by name."""
    start = ascii_start(document.data)
    return start.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<") and b"www.ech.ch/xmlns/" in start


def read(documents: Sequence[Document], options: ReadOptions) -> Reading:
    from biprop.readers.ech_delivery import read_delivery

    return read_delivery(documents, options)
