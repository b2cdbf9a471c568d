"""The first sheet: each party's seats, or why there is no result; then the notices and the sources."""

import re
from collections.abc import Iterator, Sequence

from biprop.exact import exact_text
from biprop.law.allocation import Allocated, Allocation, Impossible, apportionments, pending_ties
from biprop.law.wording import describe, legal_basis
from biprop.messages import Message
from biprop.model.days import iso_form
from biprop.model.lots import Tie, list_label
from biprop.model.rules import rules_title
from biprop.reports import majority_seats
from biprop.reports.html.parliament import parliament_of
from biprop.reports.workbook import styles
from biprop.reports.workbook.arithmetic import is_shown_exactly
from biprop.reports.workbook.book import Entry, Formula, Sheet, address, area, fitting_width
from biprop.reports.workbook.checks import Checks
from biprop.reports.workbook.divisor_list import figures_of
from biprop.reports.workbook.figures import FormulaValues, shares
from biprop.reports.workbook.layout import FIRST_ROW, MOST_LISTS_WITH_FORMULAS, Layout, SheetKey, sheet_name
from biprop.reports.workbook.marks import Marks
from biprop.reports.workbook.styles import Style, number_style
from biprop.version import __version__

_LONGEST_BAR = 25
_MOST_LISTED = 200  # of a kind of note; the hidden record has them all


def write(
    layout: Layout, figures: FormulaValues, marks: Marks, checks: Checks | None, parts: Sequence[Layout]
) -> None:
    """`parts` have the voter numbers: the regions, or the election itself."""
    election, allocation = layout.election, layout.allocation
    votes_width = max(14, layout.number_width(figures.votes.sum(), layout.vote_places))
    widths = [
        fitting_width(election.parties, least=20),
        16 if election.majority_seats else 10,
        16,
        votes_width,
        14,
        30,
    ]
    sheet = _open(layout, "result", widths)
    strength = "workbook.voter_share" if _weighted(figures) else "workbook.vote_share"
    is_whole = figures.party_seats.sum() + _awaited_seats(layout) == parliament_of(figures.allocation).size
    share = "workbook.seat_share" if is_whole else "workbook.apportioned_share"
    labels = "workbook.party", "workbook.seats", share, "workbook.votes", strength
    sheet.header([*map(Message, labels), ""])
    sheet.freeze(0)
    _parties(sheet, layout, figures, parts)
    sheet.add()
    if checks:
        checks.write_verdict(sheet)
    else:
        sheet.paragraph(Message("limits.values_only", limit=MOST_LISTS_WITH_FORMULAS), styles.WARNING)
    _with_majority_seats(sheet, figures.allocation)
    _notices(sheet, allocation)
    if marks.kinds:
        sheet.heading(Message("workbook.special_seats"))
        marks.explain(sheet)
    _lots(sheet, allocation)
    _plain(sheet, Message("workbook.optional"), [tie.question for tie in allocation.optional])
    _long_numbers(sheet, layout)
    _sources(sheet, allocation)


def write_none(layout: Layout) -> None:
    """For a pending lot or an impossible election. It holds no seats at all."""
    allocation = layout.allocation
    sheet = _open(layout, "no_result", [50, 50])
    sheet.freeze(0)
    sheet.worksheet.set_tab_color(styles.ALARM.bg_color)
    sheet.paragraph(Message(f"workbook.status_{allocation.status}"), Style(bold=True, text_wrap=True))
    if isinstance(allocation, Impossible):
        for reason in allocation.conflict.reasons:
            sheet.paragraph(reason, styles.WARNING)
    _ties(sheet, Message("workbook.pending"), pending_ties(allocation))
    _notices(sheet, allocation)
    _lots(sheet, allocation)
    _sources(sheet, allocation)


def _open(layout: Layout, name: SheetKey, widths: list[float]) -> Sheet:
    election = layout.election
    sheet = layout.book.sheet(sheet_name(name), widths)
    sheet.paragraph(layout.book.title, styles.TITLE)
    seats = sum(election.district_seats)
    size = Message("workbook.size", seats=seats, districts=layout.districts, parties=layout.parties)
    date = iso_form(election.looks.date)
    if layout.book.language != "en":
        date = re.sub(r"^(\d{4})-(\d\d)-(\d\d)$", r"\3.\2.\1", date)
    standing = Message("regions.final" if layout.allocation.is_final else "regions.provisional")
    facts = election.looks.authority, date, standing if name == "result" else "", size
    sheet.paragraph(" · ".join(map(layout.book.words, filter(None, facts))), styles.REMARK)
    layout.warn(sheet)
    return sheet


def _weighted(figures: FormulaValues) -> bool:
    """Where voters have unequal numbers of votes, only the voter numbers show a party's strength."""
    return figures.rules.votes_per_voter == "district-seats"


def _awaited_seats(layout: Layout) -> int:
    """They count in the shares of seats, as in the report."""
    return sum(layout.election.district_seats[district] for district in layout.allocation.awaited)


def _parties(sheet: Sheet, layout: Layout, figures: FormulaValues, parts: Sequence[Layout]) -> None:
    seats, votes = figures.party_seats, figures.votes.sum(axis=0)
    seat_shares = seats / max(seats.sum() + _awaited_seats(layout), 1)
    strengths = shares(figures.voter_numbers.sum(axis=0) if _weighted(figures) else votes)
    last = FIRST_ROW + layout.parties
    all_seats, share = address(last, 1, fixed=True), number_style(styles.NUMBER, 1, "%")
    if awaited := _awaited_seats(layout):
        all_seats = f"({all_seats}+{awaited})"
    whole = _voter_total(parts, -1) if _weighted(figures) else layout.party_votes(layout.parties)
    admitted = layout.allocation.admitted
    for party in layout.ranking:
        why_none = Message("workbook.below_quorum" if layout.election.may_win[party] else "common.others")
        own_votes = layout.party_votes(party)
        own = _voter_total(parts, party) if _weighted(figures) else own_votes
        sheet.add(
            [
                (layout.election.parties[party], styles.TEXT),
                (int(seats[party]), styles.NUMBER._replace(bold=True)),
                (
                    Formula(f"IF({all_seats}>0,{address(sheet.row, 1)}/{all_seats},0)", seat_shares[party]),
                    share,
                ),
                (Formula(own_votes, votes[party]), number_style(styles.NUMBER, layout.vote_places)),
                (Formula(f"IF({whole}>0,{own}/{whole},0)", strengths[party]), share),
                _bar(layout, party, sheet.row)
                if admitted[party]
                else (why_none, styles.MUTED._replace(indent=1)),
            ]
        )
    columns = [(seats, 0, ""), (seat_shares, 1, "%"), (votes, layout.vote_places, ""), (strengths, 1, "%")]
    totals = [
        (
            Formula(f"SUM({area(FIRST_ROW, at, layout.parties)})", values.sum()),
            number_style(styles.TOTAL, places, unit),
        )
        for at, (values, places, unit) in enumerate(columns, 1)
    ]
    sheet.add([(Message("workbook.total"), styles.TOTAL_TEXT), *totals, (None, styles.TOTAL)])


def _voter_total(parts: Sequence[Layout], party: int) -> str:
    cells = [part.voter_total(party) for part in parts]
    return f"({'+'.join(cells)})" if cells[1:] else cells[0]


def _with_majority_seats(sheet: Sheet, allocation: Allocated) -> None:
    """Its last row is not called "Total": the reader finds the end of the first table by that word."""
    if not allocation.election.majority_seats:
        return
    sheet.heading(Message("regions.whole"))
    sheet.header(majority_seats.HEADINGS)
    *rows, (_, totals) = majority_seats.table(allocation)
    for name, seats in rows:
        sheet.add([(name, styles.TEXT), *((count, styles.NUMBER) for count in seats)])
    sheet.add(
        [(Message("workbook.parliament"), styles.TOTAL_TEXT), *((total, styles.TOTAL) for total in totals)]
    )
    for sentence in majority_seats.sentences(allocation.election):
        sheet.paragraph(sentence, styles.REMARK)


def _bar(layout: Layout, party: int, row: int) -> Entry:
    """Of characters, which every viewer can draw."""
    seats, column = layout.allocation.party_seats or (), area(FIRST_ROW, 1, layout.parties)
    text = f'"\u00a0"&REPT("█",ROUND({_LONGEST_BAR}*{address(row, 1)}/MAX({column},1),0))'
    length = int(_LONGEST_BAR * seats[party] / max(*seats, 1) + 0.5)
    return Formula(text, "\u00a0" + "█" * length), styles.TEXT._replace(
        font_color="#7F9CC4", font_size=8, indent=1
    )


def _section(sheet: Sheet, heading: Message, paragraphs: list[tuple[Message | str, Style]]) -> None:
    if paragraphs:
        sheet.heading(heading)
    for text, style in paragraphs:
        sheet.paragraph(text, style)


def _plain(sheet: Sheet, heading: Message, texts: list[Message]) -> None:
    more = [Message("common.more", count=len(texts) - _MOST_LISTED)] if len(texts) > _MOST_LISTED else []
    _section(sheet, heading, [(text, styles.PARAGRAPH) for text in texts[:_MOST_LISTED] + more])


def _notices(sheet: Sheet, allocation: Allocation) -> None:
    notices = sorted(allocation.published_notices, key=lambda notice: not notice.prominent)
    looks = [(notice.message, styles.WARNING if notice.prominent else styles.PARAGRAPH) for notice in notices]
    _section(sheet, Message("workbook.notices"), [*looks])


def _lots(sheet: Sheet, allocation: Allocation) -> None:
    paragraphs: list[tuple[Message | str, Style]] = []
    for lot in allocation.lots:
        paragraphs += [(lot.tie.question, styles.PARAGRAPH), (lot.outcome, styles.WARNING)]
        paragraphs += [(lot.note, styles.REMARK)] if lot.note else []
    _section(sheet, Message("workbook.lots"), paragraphs)


def _ties(sheet: Sheet, heading: Message, ties: tuple[Tie, ...]) -> None:
    paragraphs: list[tuple[Message | str, Style]] = []
    for tie in ties:
        paragraphs.append((tie.question, styles.PARAGRAPH._replace(bold=True)))
        for number, option in enumerate(tie.options, 1):
            paragraphs.append((f"{number}. {sheet.book.words(option.label)}", styles.PARAGRAPH))
        paragraphs.append((Message("workbook.draw", count=tie.count), styles.REMARK))
    _section(sheet, heading, paragraphs)


def _long_divisors(allocation: Allocated) -> Iterator[Message]:
    for kind, name, number in figures_of(allocation):
        if not is_shown_exactly(number):
            text = Message("workbook.exact", kind=kind, name=name and f" {name}", value=exact_text(number))
            yield allocation.region.about(text) if allocation.region else text


def _long_numbers(sheet: Sheet, layout: Layout) -> None:
    """What the cells can only approximate."""
    election, outcomes = layout.election, apportionments(layout.allocation)
    texts = [text for own in outcomes if isinstance(own, Allocated) for text in _long_divisors(own)]
    if election.votes.units.max() >= 10**15 or not is_shown_exactly(layout.smallest_vote):
        texts.append(Message("workbook.long_votes"))
    _plain(sheet, Message("workbook.long_numbers"), texts)


def _sources(sheet: Sheet, allocation: Allocation) -> None:
    election, rules = allocation.election, allocation.rules
    basis = legal_basis(election, rules)
    statute = [Message("workbook.statute", statute=basis)] if basis else []
    _plain(sheet, Message("workbook.rules", name=rules_title(rules)), [*describe(rules), *statute])
    limits = [
        Message(kind, list=list_label(election.list_name(cell)), seats=seats)
        for kind, bounds in (
            ("workbook.at_least", election.minimum_seats),
            ("workbook.at_most", election.maximum_seats),
        )
        for cell, seats in sorted(bounds.items())
    ]
    _plain(sheet, Message("workbook.bounds"), limits)
    sheet.heading(Message("workbook.origin"))
    sheet.paragraph(Message("workbook.version", version=__version__))
    if election.looks.source:
        sheet.paragraph(Message("workbook.source", source=election.looks.source))
    for name, checksum in election.provenance.checksums:
        sheet.paragraph(Message("workbook.checksum", file=name, checksum=checksum))
