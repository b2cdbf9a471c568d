"""The columns of a long table that are about candidates, and its lists' additional votes."""

from collections.abc import Sequence

from biprop.readers.people import DETAILS, meaning, settle_names
from biprop.readers.sheets import keywords
from biprop.readers.sheets.key_columns import LongColumns, includes_additional
from biprop.readers.sheets.keywords import mentions
from biprop.readers.sheets.survey import Heading
from biprop.readers.sheets.table import SheetTable

_OF_NAMES = ("name", "bare name", "first name", "candidate")
_NOT_PERSONAL = keywords.LIST_VOTES + keywords.ADDITIONAL + keywords.BLANK + keywords.VALID + keywords.TOTAL


def people_columns(table: SheetTable, columns: LongColumns) -> dict[str, Heading]:
    """By their meaning. There are none unless the table has candidates' names and their own votes."""
    free = [
        c for c in table.columns if c in columns.parts or not (c in columns.used or table.survey.drops(c))
    ]
    meanings = {column: meaning(column.text) for column in free}
    index = {
        name: position
        for position, (column, name) in enumerate(meanings.items())
        if name in (*DETAILS, "bare id", "position") or (name in _OF_NAMES and table.has_names(column))
        if name is not None
    }
    settle_names(index)
    votes = [c for c, name in meanings.items() if name == "votes" and not mentions(c.text, _NOT_PERSONAL)]
    personal = [column for column in votes if mentions(column.text, keywords.CANDIDATES)]
    if not personal and mentions(columns.parts[-1].text, keywords.LIST_VOTES + keywords.ADDITIONAL):
        personal = votes
    if "name" not in index or len(personal) != 1:
        return {}
    found = {name: free[position] for name, position in index.items()} | {"votes": personal[0]}
    return {} if _names_lists(table, columns, found) else found


def _names_lists(table: SheetTable, columns: LongColumns, found: dict[str, Heading]) -> bool:
    """A bare "Name" that is the same for a party throughout is the party's, unless one seat is at stake."""
    if len(found) > 2 or meaning(found["name"].text) != "bare name":
        return False
    parties = table.cells(columns.party)
    if len(set(zip(parties, table.cells(found["name"]), strict=True))) > len(set(parties)):
        return False
    return set(table.cells(columns.seats)) - {"", "1"} != set() if columns.seats else not table.survey.is_part


def additional_column(table: SheetTable, columns: LongColumns, others: Sequence[Heading]) -> Heading | None:
    """The one with the lists' additional votes, if the votes that are read include them."""
    found = [
        column
        for column in (*columns.parts, *others)
        if mentions(column.text, keywords.ADDITIONAL) and not table.survey.drops(column)
    ]
    if len(found) != 1 or found[0] == columns.votes:
        return None
    return found[0] if found[0] in columns.parts or includes_additional(columns.votes, others) else None
