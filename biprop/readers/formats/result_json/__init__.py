"""Our own result.json as an input."""

from collections.abc import Sequence

from biprop.model.dossier import Dossier
from biprop.readers.formats.marks import opening
from biprop.readers.inputs import Document, ReadOptions


def recognises(document: Document) -> bool:
    """Any JSON object, also in the UTF-16 that PowerShell makes of redirected output."""
    start = opening(document.data, 200)
    return start.startswith(b"{") and start[1:].lstrip().startswith(b'"')


def read(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    from biprop.readers.formats.result_json.content import read_file

    return read_file(documents)
