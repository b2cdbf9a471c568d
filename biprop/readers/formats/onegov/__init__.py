"""The data export of the cantonal results sites that run on OneGov, as CSV or xlsx."""

import io
import re
from collections.abc import Sequence

from biprop.model.dossier import Dossier
from biprop.readers.formats.marks import ascii_start
from biprop.readers.grids.read import is_archive
from biprop.readers.inputs import Document, ReadOptions

_HEADINGS = (rb"election[_ -]mandates", rb"election[_ -]title|candidate[_ -]")
_START = 50_000  # bytes in which the headings are sought


def recognises(document: Document) -> bool:
    starts = _starts_of_parts(document) if is_archive(document) else [document.data]
    texts = (ascii_start(start, _START).lower() for start in starts)
    return any(all(re.search(heading, text) for heading in _HEADINGS) for text in texts)


def read(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    from biprop.readers.formats.onegov.export import read_exports

    return read_exports(documents, options)


def _starts_of_parts(document: Document) -> list[bytes]:
    import zipfile

    from biprop.readers.grids.archive import DAMAGE

    try:
        with zipfile.ZipFile(io.BytesIO(document.data)) as archive:
            parts = [part for part in archive.infolist() if re.search("(?i)strings|sheet", part.filename)]
            deflated = [part for part in parts if part.compress_type <= zipfile.ZIP_DEFLATED]
            return [archive.open(part).read(_START) for part in deflated[:100]]
    except DAMAGE:
        return []
