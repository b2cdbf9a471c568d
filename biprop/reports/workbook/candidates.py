"""The sheet of candidates: who is elected, the substitutes in order, and the vacant seats."""

from collections import defaultdict
from collections.abc import Iterator

from biprop.law.allocation import Mandates
from biprop.messages import Message
from biprop.model.election import Candidate, ListName
from biprop.reports.workbook import styles
from biprop.reports.workbook.book import Entry, fitting_width
from biprop.reports.workbook.layout import Layout

_LABELS = ("district", "party", "name", "outcome", "candidate_votes", "position")
_Line = tuple[Candidate | None, Message | None]


def write(layout: Layout) -> None:
    election, allocated = layout.election, layout.allocation.status == "allocated"
    standing: defaultdict[ListName, list[Candidate]] = defaultdict(list)
    for candidate in election.candidates:
        standing[candidate.district, candidate.party].append(candidate)
    mandates = {election.list_name(each.cell): each for each in layout.allocation.mandates if allocated}
    names = fitting_width((each.name for each in election.candidates), least=20)
    sheet = layout.open(
        "candidates",
        [layout.name_width(), fitting_width(election.parties, least=16), names, 32, 12, 12],
        Message("workbook.about_candidates" if allocated else "workbook.about_votes_only"),
    )
    sheet.header([Message(f"workbook.{label}") for label in _LABELS], texts=4)
    sheet.freeze(0)
    header_row = sheet.row - 1
    districts, parties = (
        {name: at for at, name in enumerate(n)} for n in (election.districts, election.parties)
    )
    for name in sorted({*standing, *mandates}, key=lambda name: (districts[name[0]], parties[name[1]])):
        for person, outcome in _lines(standing[name], mandates.get(name), allocated):
            text, number = _looks(outcome)
            texts: list[Entry] = [(each, text) for each in (*name, person.name if person else None, outcome)]
            figures = (person.votes, person.position or None) if person else (None, None)
            sheet.add([*texts, *((each, number) for each in figures)])
    sheet.worksheet.autofilter(header_row, 0, sheet.row - 1, len(_LABELS) - 1)


def _lines(standing: list[Candidate], mandates: Mandates | None, allocated: bool) -> Iterator[_Line]:
    if mandates is None:
        for each in sorted(standing, key=lambda each: (-each.votes, each.position, each.name)):
            yield each, Message("workbook.not_elected") if allocated else None
        return
    for each in mandates.elected:
        yield each, Message("workbook.elected")
    if mandates.vacant:
        yield None, Message("workbook.vacant", count=mandates.vacant)
    unordered, first_with = set(mandates.unordered), dict[int, int]()
    for rank, each in enumerate(mandates.substitutes, 1):
        if each in unordered:
            yield each, Message("workbook.substitute_open", rank=first_with.setdefault(each.votes, rank))
        else:
            yield each, Message("workbook.substitute", rank=rank)


def _looks(outcome: Message | None) -> tuple[styles.Style, styles.Style]:
    if outcome == Message("workbook.elected"):
        return styles.TOTAL_TEXT, styles.TOTAL
    if outcome is not None and outcome.key == "workbook.vacant":
        return styles.TEXT._replace(bg_color=styles.WARNING.bg_color, bold=True), styles.NUMBER
    return styles.TEXT, styles.NUMBER
