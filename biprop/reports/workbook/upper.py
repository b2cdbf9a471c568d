"""The sheet of the upper apportionment: voter numbers, quorum, election key and each party's seats."""

import math

from biprop.law.allocation import Allocation
from biprop.law.contest import others_notices
from biprop.law.wording import describe_quorum, method_name
from biprop.messages import Message
from biprop.reports.quotients import dividend_text
from biprop.reports.workbook import arithmetic, styles
from biprop.reports.workbook.book import Content, Entry, Formula, Sheet, address
from biprop.reports.workbook.divisors import divisor_entry, divisor_width
from biprop.reports.workbook.figures import FormulaValues
from biprop.reports.workbook.layout import FIRST_PARTY, HEADER_ROW, Layout
from biprop.reports.workbook.styles import number_style
from biprop.reports.workbook.upper_quorum import QuorumSteps, share_places
from biprop.reports.workbook.upper_steps import STEP_LABELS, Steps, step_rows
from biprop.reports.workbook.votes import column_sum


def write(layout: Layout, figures: FormulaValues) -> None:
    sheet = layout.open("upper", widths(layout, figures), explanation(layout.allocation))
    write_table(sheet, layout, figures)
    sheet.add()
    write_notes(sheet, layout)


def write_table(sheet: Sheet, layout: Layout, figures: FormulaValues) -> None:
    labels = [Message("workbook.voter_numbers"), Message("workbook.total")]
    sheet.header([*labels, *layout.election.parties, Message("workbook.votes_per_voter")])
    sheet.freeze()
    for steps in _VoterNumbers, QuorumSteps, _Apportionment:
        steps(layout, figures, sheet).write()


def write_notes(sheet: Sheet, layout: Layout) -> None:
    allocation = layout.allocation
    if allocation.quorum:
        sheet.paragraph(describe_quorum(allocation.rules), styles.REMARK)
    for notice in others_notices(layout.election):
        sheet.paragraph(notice.message, styles.REMARK)
    if tied := [layout.election.parties[party] for party in allocation.tied_parties]:
        sheet.paragraph(Message("workbook.legend_lot", lists=tied), styles.WARNING)


def explanation(allocation: Allocation) -> Message:
    if allocation.each_district_alone:
        return Message("workbook.about_upper_alone")
    if allocation.election_key is None:
        return Message("workbook.about_upper_given")
    return Message("workbook.about_upper", method=method_name(allocation.rules.upper_method))


def widths(layout: Layout, figures: FormulaValues) -> list[float]:
    allocation, width = layout.allocation, layout.number_width
    rows = [
        (figures.voter_numbers.sum(axis=0), max(_sum_places(figures))),
        (figures.quorum_base, layout.vote_places),
        (figures.upper_quotients, max(_quotient_places(figures))),
    ]
    shares = width(1000, max(share_places(allocation, party) for party in range(layout.parties)))
    parties = max(shares, *(width(row.max(), places) for row, places in rows))
    totals = [divisor_width(layout, allocation.election_key), 14 * bool(figures.uncontested)]
    totals += [width(row.sum(), places) for row, places in rows]
    names = layout.name_width(*(STEP_LABELS[step] for step in step_rows(figures)))
    return [names, max(totals), *layout.party_widths(parties), 14]


def _places(figures: FormulaValues) -> int:
    return 2 if (figures.voter_numbers % 1).any() else 0


def _sum_places(figures: FormulaValues) -> list[int]:
    """Enough for each party's shown voter number to give the right seats."""
    key, places = figures.allocation.election_key, _places(figures)
    if key is None:
        return [places] * len(figures.election.parties)
    texts = (
        dividend_text(voters, key, figures.upper_method, places)
        for voters in figures.allocation.voter_numbers
    )
    return [max(places, arithmetic.places_in(text)) for text in texts]


def _quotient_places(figures: FormulaValues) -> list[int]:
    return list(arithmetic.quotient_places(figures.upper_method, figures.upper_quotients).tolist())


class _VoterNumbers(Steps):
    def write(self) -> None:
        places = _places(self.figures)
        for district, name in enumerate(self.layout.election.districts):
            is_uncontested = district in self.figures.uncontested
            entries = self._uncontested(district) if is_uncontested else self._contested(district, places)
            self.sheet.add([(name, styles.TEXT), *entries])
        super().write()

    def _uncontested(self, district: int) -> list[Entry]:
        party = self.figures.uncontested[district]
        taker = None if party is None else f"→ {self.layout.election.parties[party]}"
        why = Message("regions.awaited" if district in self.allocation.awaited else "workbook.uncontested")
        texts: list[Content] = [why, *[None] * self.layout.parties, taker]
        return [(text, styles.MUTED) for text in texts]

    def _contested(self, district: int, places: int) -> list[Entry]:
        layout, row, ballot_votes = self.layout, self.sheet.row, int(self.figures.votes_per_voter[district])
        per_voter = "$" + address(row, layout.after_parties)
        pattern = f"{{}}/{per_voter}" if ballot_votes else f"IF({per_voter}>0,{{}}/{per_voter},0)"
        if self.rules.round_voter_numbers:
            pattern = f"ROUND({pattern},0)"
        numbers = self.figures.voter_numbers[district].tolist()
        absent, number = (number_style(styles.NUMBER, places, unit) for unit in ("–", ""))
        entries: list[Entry] = [(Formula(f"SUM({layout.across(row)})", math.fsum(numbers)), number)]
        for party, stood in enumerate(layout.election.votes.stood[district].tolist()):
            text = pattern.format(layout.cell("votes", district, party))
            entries.append((Formula(text, numbers[party]), number if stood else absent))
        by_seats = self.rules.votes_per_voter == "district-seats"
        return [
            *entries,
            (Formula(layout.district_seats(district), ballot_votes) if by_seats else 1, styles.NUMBER),
        ]

    def _voter_total(self) -> None:
        sums = self.figures.voter_numbers.sum(axis=0).tolist()
        total = column_sum(self.layout, 1, math.fsum(sums)), number_style(styles.TOTAL, _places(self.figures))
        entries = [
            (column_sum(self.layout, FIRST_PARTY + party, sums[party]), number_style(styles.TOTAL, places))
            for party, places in enumerate(_sum_places(self.figures))
        ]
        self.step("voter_total", total, entries, styles.TOTAL_TEXT)


class _Apportionment(Steps):
    def _key(self) -> None:
        blanks = [(None, styles.TOTAL)] * self.layout.parties
        self.step("key", divisor_entry(self.allocation.election_key, styles.TOTAL), blanks, styles.TOTAL_TEXT)

    def _upper_quotient(self) -> None:
        key, yes = address(self.rows["key"], 1, fixed=True), self.layout.book.words(Message("workbook.yes"))
        entries = []
        for party, places in enumerate(_quotient_places(self.figures)):
            text = f"{self.at('voter_total', party)}/{key}"
            if not self.layout.election.may_win[party]:
                text = "0"
            elif "admitted" in self.rows:
                text = f'IF({self.at("admitted", party)}="{yes}",{text},0)'
            style = number_style(styles.NUMBER, places, "–")
            entries.append((Formula(text, self.figures.upper_quotients[party]), style))
        self.step("upper_quotient", (None, styles.TEXT), entries)

    def _rounded(self) -> None:
        method, formulas = self.figures.upper_method, []
        fewest, most = arithmetic.rounding_range(method, self.figures.upper_quotients)
        for party, seats in enumerate(self.figures.upper_rounded.tolist()):
            quotient, allocated = self.at("upper_quotient", party), self.layout.party_seats(party)
            if "uncontested_seats" in self.rows:
                allocated += f"-{self.at('uncontested_seats', party)}"
            if fewest[party] == most[party]:
                text = arithmetic.rounding_formula(method, quotient)
            else:
                text = arithmetic.signpost_formula(method, quotient, allocated)
            bounds = self.figures.party_bounds.get(party, (0, None))
            formulas.append(Formula(arithmetic.bounded_formula(text, *bounds), seats))
        self.summed("rounded", formulas, styles.NUMBER)

    def _uncontested_seats(self) -> None:
        layout, formulas = self.layout, []
        seats = layout.party_column("votes", -1)
        for party, won in enumerate(self.figures.uncontested_seats.tolist()):
            takes = f'EXACT({self.per_voter()},"→ "&{address(HEADER_ROW, FIRST_PARTY + party)})'
            formulas.append(Formula(f"SUMPRODUCT({seats}*{takes})", won))
        self.summed("uncontested_seats", formulas, styles.NUMBER)

    def _owed_seats(self) -> None:
        layout, formulas = self.layout, []
        owed = self.figures.owed_seats
        for party, seats in enumerate([] if owed is None else owed.tolist()):
            parts = [self.at(step, party) for step in ("rounded", "uncontested_seats") if step in self.rows]
            parts += [layout.given_seats(party)] if layout.election.party_seats else []
            formulas.append(Formula("+".join(parts) or "0", seats))
        self.summed("owed_seats", formulas, styles.TOTAL, styles.TOTAL_TEXT)
        if self.allocation.region:  # the sheet "Result" has only the whole parliament's seats
            return
        result = f"SUMPRODUCT(EXACT(ResultParties,{address(HEADER_ROW, FIRST_PARTY)})*ResultSeats)"
        condition = f"{self.at('owed_seats', 0)}<>{result}"
        self.sheet.highlight(layout.across(self.rows["owed_seats"]), condition, styles.RED)
