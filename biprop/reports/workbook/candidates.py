"""The sheet of candidates: who is elected, the substitutes in order, and the vacant seats."""

from collections import defaultdict
from collections.abc import Iterator

from biprop.law.allocation import Allocated, Mandates
from biprop.messages import Message
from biprop.model.election import Candidate, ListName
from biprop.reports.workbook import styles
from biprop.reports.workbook.book import Entry, fitting_width
from biprop.reports.workbook.layout import Layout

_LABELS = (
    *("workbook.district", "workbook.party", "workbook.name"),
    *("workbook.outcome", "workbook.candidate_votes", "workbook.position"),
)
# The looks of a row's texts and of its numbers.
_USUAL = styles.TEXT, styles.NUMBER
_ELECTED = styles.TOTAL_TEXT, styles.TOTAL
_VACANT = styles.TEXT._replace(bg_color=styles.WARNING.bg_color, bold=True), styles.NUMBER
_ABOVE_A_LIST = 5  # XlsxWriter's thick rule
_Line = tuple[Candidate | None, Message | None, tuple[styles.Style, styles.Style]]


def write(layout: Layout) -> None:
    election, allocated = layout.election, layout.allocation.status == "allocated"
    standing: defaultdict[ListName, list[Candidate]] = defaultdict(list)
    for candidate in election.candidates:
        standing[candidate.district, candidate.party].append(candidate)
    filled = layout.allocation.mandates if isinstance(layout.allocation, Allocated) else ()
    mandates = {election.list_name(held.cell): held for held in filled}
    names = fitting_width((candidate.name for candidate in election.candidates), least=20)
    labels = _LABELS if any(candidate.position for candidate in election.candidates) else _LABELS[:-1]
    sheet = layout.open(
        "candidates",
        [layout.name_width(), fitting_width(election.parties, least=16), names, 30, 12, 14][: len(labels)],
        Message("workbook.about_candidates" if allocated else "workbook.about_votes_only"),
    )
    sheet.header([Message(label) for label in labels], texts=4)
    sheet.freeze(0)
    header_row = sheet.row - 1
    districts, parties = (
        {name: at for at, name in enumerate(n)} for n in (election.districts, election.parties)
    )
    for name in sorted({*standing, *mandates}, key=lambda name: (districts[name[0]], parties[name[1]])):
        sheet.begin_group()
        for at, (person, outcome, looks) in enumerate(_lines(standing[name], mandates.get(name), allocated)):
            text, number = looks if at else (look._replace(top=_ABOVE_A_LIST) for look in looks)
            texts: list[Entry] = [
                (words, text) for words in (*name, person.name if person else None, outcome)
            ]
            figures = (person.votes, person.position or None) if person else (None, None)
            sheet.add([*texts, *((figure, number) for figure in figures)][: len(labels)])
    sheet.worksheet.autofilter(header_row, 0, sheet.row - 1, len(labels) - 1)


def _lines(standing: list[Candidate], mandates: Mandates | None, allocated: bool) -> Iterator[_Line]:
    if mandates is None:
        for person in sorted(standing, key=lambda person: (-person.votes, person.position, person.name)):
            yield person, Message("workbook.not_elected") if allocated else None, _USUAL
        return
    for person in mandates.elected:
        yield person, Message("workbook.elected"), _ELECTED
    if mandates.vacant:
        yield None, Message("workbook.vacant", count=mandates.vacant), _VACANT
    unordered, first_with = set(mandates.unordered), dict[int, int]()
    for rank, person in enumerate(mandates.substitutes, 1):
        if person in unordered:
            shared_rank = first_with.setdefault(person.votes, rank)
            yield person, Message("workbook.substitute_open", rank=shared_rank), _USUAL
        else:
            yield person, Message("workbook.substitute", rank=rank), _USUAL
