"""Check the names of districts and parties, and match those of one table with another's."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from biprop.messages import Message
from biprop.model.names import fold
from biprop.readers.grids.cells import Broken, Date
from biprop.readers.sheets.keywords import Role, is_doubtful, role_of
from biprop.readers.sheets.survey import Heading, Survey, as_read, keep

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
    counts = Counter(undated)
    survey.doubt(
        party
        for party, name in zip(parties, undated, strict=True)
        if is_doubtful(party.text) or (counts[name] > 1 and name != party.text and role_of(name) is Role.NAME)
    )


def check_names(survey: Survey, headings: Sequence[Heading], spellings: Collection[str] = ()) -> None:
    """Names that are listed in `spellings` may differ from others in case or spacing alone."""
    seen: dict[str, Heading] = {}
    for heading in headings:
        name, text = heading.name, heading.text
        if not name:
            survey.fault(Message("sheets.no_name"), heading.at)
        elif isinstance(text, Broken):
            survey.fault(Message("sheets.broken_name", value=heading.shown), heading.at)
        elif (isinstance(text, Date) or _DATE.fullmatch(text)) and not survey.keeps(heading):
            survey.fault(
                Message("sheets.date_name", name=name),
                heading.at,
                keep(name, Message("remedies.if_name_right")),
            )
        elif (first := seen.setdefault(name if name in spellings else fold(name), heading)) is not heading:
            key = "sheets.twice" if first.name == name else "sheets.near_twice"
            place = survey.grid.place(first.at)
            survey.fault(Message(key, name=heading.shown, other=first.shown, first=place), heading.at)


class Matcher:
    """Finds a name among the known ones: as it is, or else whatever its case and spacing."""

    def __init__(self, known: Sequence[str], kind: str) -> None:
        """`kind` is district or party."""
        self.known, self.kind = known, kind
        self._exact = {as_read(name): index for index, name in enumerate(known)}
        self._folded = {fold(name): index for index, name in enumerate(known)}
        self._taken: dict[int, Heading] = {}

    def find(self, name: str) -> int | None:
        return self._exact.get(name, self._folded.get(fold(name)))

    def take(self, survey: Survey, heading: Heading) -> int | None:
        """As `find`, with a fault for a name that is unknown or comes again."""
        index = self.find(heading.name)
        if index is None:
            survey.fault(self._unknown(heading, hint=len(survey.faults) < 10), heading.at)
        elif (first := self._taken.setdefault(index, heading)) is not heading:
            place = survey.grid.place(first.at)
            survey.fault(
                Message("sheets.twice", name=heading.shown, other=first.shown, first=place), heading.at
            )
        return index

    def _unknown(self, heading: Heading, hint: bool) -> Message:

        from difflib import get_close_matches

        if not heading.name:
            return Message("sheets.no_name")
        close = get_close_matches(heading.shown, [name[:60] for name in self.known], n=1) if hint else []
        guess = Message("rules.did_you_mean", name=close[0]) if close else ""
        key = "sheets.unknown_district" if self.kind == "district" else "sheets.unknown_party"
        return Message(key, name=heading.shown, hint=guess)
