"""Check the names of districts and parties, and match those of one table with another's."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence

from biprop.errors import Remedy
from biprop.messages import Message, shorten
from biprop.model.names import KnownNames, did_you_mean, fold
from biprop.readers.grids.cells import Broken, Date
from biprop.readers.inputs import LAYOUTS
from biprop.readers.limits import MOST_NAME
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.keywords import Role, is_doubtful, role_of
from biprop.readers.sheets.survey import Heading, Survey, as_read, keep, leave_out
from biprop.readers.sheets.table import SheetTable
from biprop.readers.sheets.unwanted_rows import row_handle

_YEAR = re.compile(r"(?<=\D) \(?(19|20)\d\d\)?$")
_MONTH = (
    "(jan|janv|gen|feb|févr?|mar|mär|mrz|mars|apr|avr|ma[iyg]|jun|juin|giu|jul|juil|lug|aug|août|ago|"
    r"sept?|set|o[ckt]t|nov|de[cz]|déc|dic)\.?"
)
# What Excel makes of a district called "1-2" or "4/5" when it saves a CSV file.
_DATE = re.compile(
    rf"\d\d?[-. ]+{_MONTH}([-. ]+\d\d(\d\d)?)?|{_MONTH}[-. ]\d\d|"
    r"(\d\d?[./]\d\d?[./](19|20)\d\d|(19|20)\d\d-\d\d-\d\d)( 00:00(:00)?)?",
    re.IGNORECASE,
)


def note_doubtful(survey: Survey, parties: Sequence[Heading]) -> None:
    """A word such as "seats" in the name, or the same name with two years."""
    undated = [_YEAR.sub("", party.text).strip() for party in parties]
    counts, twins = Counter(undated), dict[str, list[Heading]]()
    for party, name in zip(parties, undated, strict=True):
        if is_doubtful(party.text):
            survey.doubt([party], for_heading=True)
        elif counts[name] > 1 and name != party.text and role_of(name) is Role.NAME:
            twins.setdefault(name, []).append(party)
    for dated in twins.values():  # of three, two would remain when one is renamed
        survey.doubt(dated, for_heading=len(dated) < 3)


def check_names(
    survey: Survey, headings: Sequence[Heading], spellings: Collection[str] = (), can_join: bool = False
) -> None:
    """Names that are listed in `spellings` may differ from others in case or spacing alone."""
    seen: dict[str, Heading] = {}
    apart: set[str] = set()
    for heading in headings:
        name, text = heading.name, heading.text
        if not name:
            survey.fault(Message("sheets.no_name"), heading.at)
        elif len(name) > MOST_NAME:
            survey.fault(Message("limits.long_name", name=shorten(name), limit=MOST_NAME), heading.at)
        elif isinstance(text, Broken):
            survey.fault(Message("sheets.broken_name", value=heading.shown), heading.at)
        elif (isinstance(text, Date) or _DATE.fullmatch(text)) and not survey.keeps(heading):
            remedy = keep(name, Message("remedies.if_name_right"))
            survey.fault(Message("sheets.date_name", name=name), heading.at, remedy)
        elif (first := seen.setdefault(name if name in spellings else fold(name), heading)) is not heading:
            if first.name == name:
                _refuse_repeat(survey, "sheets.twice", heading, first, *_if_copied(survey, heading, first))
            elif {name, first.name} & set(survey.options.keep) and name not in apart:
                apart.add(name)
            else:
                joined = Remedy("rename", (f"{first.name}+{name}={first.name}",), Message("sheets.if_same"))
                remedies = [joined] * can_join + [keep(name, Message("sheets.if_different"))]
                _refuse_repeat(survey, "sheets.near_twice", heading, first, *remedies)


def _if_copied(survey: Survey, heading: Heading, first: Heading) -> list[Remedy]:
    """A district's row that is an exact copy can be left out by its number."""
    rows, (row, _), (earlier, _) = survey.grid.rows, heading.at, first.at
    if survey.layout != LAYOUTS[0] or not survey.is_of_votes or row == earlier or rows[row] != rows[earlier]:
        return []
    return [leave_out(row_handle(survey, row), Message("sheets.if_unneeded"))]


def refuse_slips(survey: Survey, figures: Figures) -> None:
    """A stray full stop in one of a district's rows would make a second district, with the seats again.

    Two without a party in common are left to `lookalikes`.
    """
    seen: dict[str, tuple[Heading, Sequence[object]]] = {}
    for district, votes in zip(figures.districts, figures.values, strict=True):
        if district.role is not Role.NAME or district.name in survey.options.keep:
            continue
        bare = fold(unicodedata.normalize("NFKC", district.name)).rstrip(".,;")
        first, its_votes = seen.setdefault(bare, (district, votes))
        if fold(first.name) != fold(district.name) and any(map(all, zip(votes, its_votes, strict=True))):
            remedy = keep(district.name, Message("sheets.if_different"))
            _refuse_repeat(survey, "sheets.almost_twice", district, first, remedy)


def join_spellings(table: SheetTable, column: Heading) -> None:
    """Spell a district alike in all its rows where `rename` joins its cases, so that its seats count once."""
    survey = table.survey
    olds = (text.rpartition("=")[0].split("+") for text in survey.options.rename)
    spellings = {fold(first): first.strip() for first, *rest in olds if fold(first) in map(fold, rest)}
    cells = zip(table.rows, table.cells(column), strict=True) if spellings else ()
    if typed := {
        (row, column.at[1]): spellings[fold(cell)] for row, cell in cells if fold(cell) in spellings
    }:
        survey.grid = survey.grid.corrected(typed)


class Matcher(KnownNames):
    """Takes a table's headings for the election's districts or parties, as `kind` says."""

    def __init__(self, names: Sequence[str], kind: str) -> None:
        super().__init__(names, {as_read(name): name for name in names})
        self._unknown = "sheets.unknown_district" if kind == "district" else "sheets.unknown_party"
        self._taken: dict[int, Heading] = {}

    def take(self, survey: Survey, heading: Heading) -> int | None:
        """As `find`, with a fault for a name that is unknown or comes again."""
        index = self.find(heading.name)
        if not heading.name:
            survey.fault(Message("sheets.no_name"), heading.at)
        elif index is None:
            hint = did_you_mean(heading.shown, self.names) if len(survey.faults) < 10 else ""
            survey.fault(Message(self._unknown, name=heading.shown, hint=hint), heading.at)
        elif (first := self._taken.setdefault(index, heading)) is not heading:
            _refuse_repeat(survey, "sheets.twice", heading, first)
        return index


def _refuse_repeat(survey: Survey, key: str, heading: Heading, first: Heading, *remedies: Remedy) -> None:
    place = survey.grid.place(first.at)
    survey.fault(Message(key, name=heading.shown, other=first.shown, first=place), heading.at, *remedies)
