"""Our own result.json as an input."""

from collections.abc import Sequence

from biprop.readers.inputs import Document, Reading, ReadOptions
from biprop.readers.marks import opening


def recognises(document: Document) -> bool:
    """Any JSON object, also in the UTF-16 that PowerShell makes of redirected output."""
    start = opening(document.data, 200)
    return start.startswith(b"{") and start[1:].lstrip().startswith(b'"')


def read(documents: Sequence[Document], options: ReadOptions) -> Reading:
    from biprop.readers.result_json.content import read_file

    return read_file(documents)
