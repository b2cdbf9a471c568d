"""Files around the results sites that look like a table of votes, but do not hold a whole election."""

import re
from collections.abc import Iterable

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.readers.formats.marks import format_of, heading_texts
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document

_HINT = re.compile(
    rb"total_votes|voters_count|entity_counted|sortgeschaeft|bfsnrgemeinde|einheit_bfs|liste_kandid"
)
_HEADER_ROWS = 10
# The headings that give each away, as OneGov's importers require them.
_KINDS = (
    ("year id color voters_count", Message("onegov.party_results")),
    ("year color mandates total_votes name", Message("onegov.party_results")),
    ("entity_id entity_counted candidate_id candidate_votes", Message("onegov.template")),
    ("sortgeschaeft", Message("onegov.wabstic")),
    ("bfsnrgemeinde listnr", Message("onegov.wabstic")),
    ("bfsnrgemeinde knr", Message("onegov.wabstic")),
    ("bfsnrgemeinde sperrung", Message("onegov.wabstic")),
    ("liste_kandid", Message("onegov.wabsti")),
    ("einheit_bfs stimbertotal", Message("onegov.wabsti")),
)


def refuse_other_files(documents: Iterable[Document], encoding: str | None) -> None:
    """Raise an error that says what the file is and what to fetch instead, if one is of these kinds."""
    for document in documents:
        if not any(map(_HINT.search, heading_texts(document))) or format_of(document):
            continue
        for row in (row for grid in read_grids(document, encoding) for row in grid.rows[:_HEADER_ROWS]):
            headings = {cell.lower() for cell in row}
            for telling, message in _KINDS:
                if headings.issuperset(telling.split()):
                    raise InputError(Fault(message, document.name))
