"""eCH-0252, the Swiss standard for exchanging results: an information file and a result file."""

from collections.abc import Sequence

from biprop.model.dossier import Dossier
from biprop.readers.formats.marks import opening
from biprop.readers.inputs import Document, ReadOptions


def recognises(document: Document) -> bool:
    """Any eCH standard, so that the others can be refused by name."""
    start = opening(document.data)
    return start.startswith(b"<") and b"www.ech.ch/xmlns/" in start


def read(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    from biprop.readers.formats.ech.delivery import read_delivery

    return read_delivery(documents, options)
