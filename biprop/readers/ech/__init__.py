"""eCH-0252, the Swiss standard for exchanging results: an information file and a result file."""

from collections.abc import Sequence

from biprop.readers.inputs import Document, Reading, ReadOptions
from biprop.readers.marks import opening


def recognises(document: Document) -> bool:
    """Any eCH standard, so that the others can be refused by name."""
    start = opening(document.data)
    return start.startswith(b"<") and b"www.ech.ch/xmlns/" in start


def read(documents: Sequence[Document], options: ReadOptions) -> Reading:
    from biprop.readers.ech.delivery import read_delivery

    return read_delivery(documents, options)
