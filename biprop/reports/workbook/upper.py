"""The sheet of the upper apportionment: voter numbers, quorum, election key and each party's seats."""

from collections.abc import Iterable
from fractions import Fraction

from biprop.exact import Exact
from biprop.law.wording import describe_quorum, method_name
from biprop.messages import Message
from biprop.reports.quotients import dividend_text, share_text
from biprop.reports.workbook import arithmetic, styles
from biprop.reports.workbook.book import Content, Entry, Formula, address, area
from biprop.reports.workbook.figures import Figures, shares
from biprop.reports.workbook.layout import FIRST_PARTY, FIRST_ROW, HEADER_ROW, Layout
from biprop.reports.workbook.styles import Style, number_style
from biprop.reports.workbook.votes import column_sum

_PLACES = 2  # of voter numbers


def rows(figures: Figures) -> dict[str, int]:
    """Where each step stands below the voter numbers, for the steps that these rules have."""
    allocation, rules = figures.allocation, figures.rules
    has_quorum, has_key = bool(allocation.quorum), allocation.election_key is not None
    has_total_quorum = has_quorum and rules.total_quorum is not None
    has_owed = figures.owed_seats is not None
    steps = {
        "voter_total": True,
        "district_share": has_quorum and rules.district_quorum is not None,
        "quorum_votes": has_total_quorum and rules.total_quorum_base == "votes",
        "total_share": has_total_quorum,
        "admitted": has_quorum,
        "key": has_key,
        "upper_quotient": has_key,
        "rounded": has_key,
        "uncontested_seats": has_owed and bool(figures.uncontested_seats.any()),
        "owed_seats": has_owed,
    }
    present = [step for step, is_present in steps.items() if is_present]
    return {step: row for row, step in enumerate(present, FIRST_ROW + len(figures.votes))}


def write(layout: Layout, figures: Figures) -> None:
    _Upper(layout, figures).write()


class _Upper:
    def __init__(self, layout: Layout, figures: Figures) -> None:
        self.layout, self.figures, self.rows = layout, figures, rows(figures)
        self.allocation, self.rules = figures.allocation, figures.rules
        whole = self.rules.round_voter_numbers or not (figures.voter_numbers % 1).any()
        self.places = 0 if whole else _PLACES
        key = self.allocation.election_key
        width = max(
            layout.number_width(figures.voter_numbers.sum(), self.places),
            layout.number_width(figures.quorum_base.sum(), layout.vote_places),
            *(layout.number_width(1, int(places)) for places in self._quotient_places()),
        )
        key_width = layout.number_width(float(key), arithmetic.places_of(key)) if key else 0
        widths = [layout.name_width(*map(self._label, self.rows)), max(width, key_width)]
        self.sheet = layout.open("upper", [*widths, *layout.party_widths(width), 12], self._explanation())

    def write(self) -> None:
        layout, sheet = self.layout, self.sheet
        labels = [Message("workbook.voter_numbers"), Message("workbook.total")]
        sheet.header([*labels, *layout.election.parties, Message("workbook.votes_per_voter")])
        sheet.freeze()
        for district in range(layout.districts):
            self._district(district)
        for step in self.rows:
            getattr(self, f"_{step}")()
        sheet.add()
        sheet.paragraph(describe_quorum(self.rules), styles.REMARK)
        if tied := [layout.election.parties[party] for party in self.allocation.tied_parties]:
            sheet.paragraph(Message("workbook.legend_lot", lists=tied), styles.WARNING)

    def _explanation(self) -> Message:
        if self.allocation.each_district_alone:
            return Message("workbook.about_upper_alone")
        if self.allocation.election_key is None:
            return Message("workbook.about_upper_given")
        return Message("workbook.about_upper", method=method_name(self.rules.upper_method))

    def _label(self, step: str) -> Message:
        return Message(f"workbook.{step}")

    def _at(self, step: str, party: int) -> str:
        return address(self.rows[step], FIRST_PARTY + party)

    def _per_voter(self) -> str:
        return area(FIRST_ROW, self.layout.after_parties, rows=self.layout.districts)

    def _step(self, step: str, total: Entry, entries: Iterable[Entry], label: Style = styles.TEXT) -> None:
        self.sheet.add([(self._label(step), label), total, *entries])

    def _summed(self, step: str, formulas: list[Formula], style: Style, label: Style = styles.TEXT) -> None:
        total = sum(float(each.value) for each in formulas)
        summed = Formula(f"SUM({self.layout.across(self.sheet.row)})", total)
        self._step(step, (summed, style), ((each, style) for each in formulas), label)

    def _district(self, district: int) -> None:
        layout, sheet, name = self.layout, self.sheet, self.layout.election.districts[district]
        if district in self.figures.uncontested:
            party = self.figures.uncontested[district]
            taker = None if party is None else f"→ {layout.election.parties[party]}"
            texts: list[Content] = [Message("workbook.uncontested"), *[None] * layout.parties, taker]
            sheet.add([(name, styles.TEXT), *((text, styles.MUTED) for text in texts)])
            return
        each, per_voter = (
            int(self.figures.votes_per_voter[district]),
            address(sheet.row, layout.after_parties),
        )
        pattern = f"{{}}/${per_voter}" if each else f"IF(${per_voter}>0,{{}}/${per_voter},0)"
        if self.rules.round_voter_numbers:
            pattern = f"ROUND({pattern},0)"
        numbers, stood = self.figures.voter_numbers[district].tolist(), layout.election.votes.stood[district]
        looks = [number_style(styles.NUMBER, self.places, unit) for unit in ("–", "")]
        by_seats = self.rules.votes_per_voter == "district-seats"
        sheet.add(
            [
                (name, styles.TEXT),
                (Formula(f"SUM({layout.across(sheet.row)})", sum(numbers)), looks[1]),
                *(
                    (
                        Formula(pattern.format(layout.cell("votes", district, party)), numbers[party]),
                        looks[there],
                    )
                    for party, there in enumerate(stood.tolist())
                ),
                (Formula(layout.district_seats(district), each) if by_seats else 1, styles.NUMBER),
            ]
        )

    def _voter_total(self) -> None:
        sums, style = self.figures.voter_numbers.sum(axis=0).tolist(), number_style(styles.TOTAL, self.places)
        entries = [
            (column_sum(self.layout, FIRST_PARTY + party, each), number_style(style, self._sum_places(party)))
            for party, each in enumerate(sums)
        ]
        self._step("voter_total", (column_sum(self.layout, 1, sum(sums)), style), entries, styles.TOTAL_TEXT)

    def _sum_places(self, party: int) -> int:
        """Enough for the shown voter number to give the right seats."""
        key = self.allocation.election_key
        if key is None:
            return self.places
        text = dividend_text(
            self.allocation.voter_numbers[party], key, self.figures.upper_method, self.places
        )
        return max(self.places, _places_in(text))

    def _district_share(self) -> None:
        layout, entries = self.layout, []
        totals = layout.party_column("votes", layout.parties)
        counted = f"*ISNUMBER({self._per_voter()})" if self.figures.uncontested else ""
        for party, share in enumerate(self.figures.district_shares.tolist()):
            text = f"SUMPRODUCT(MAX({layout.party_column('votes', party)}{counted}/({totals}+({totals}=0))))"
            style = _share_style(self.allocation.quorum[party].district_share, self.rules.district_quorum)
            entries.append((Formula(text, share), style))
        self._step("district_share", (None, styles.TEXT), entries)

    def _quorum_votes(self) -> None:
        layout = self.layout
        formulas = [
            Formula(
                f"SUMPRODUCT({layout.party_column('votes', party)}*ISNUMBER({self._per_voter()}))"
                if self.figures.uncontested
                else layout.cell("votes", layout.districts, party),
                votes,
            )
            for party, votes in enumerate(self.figures.quorum_base.tolist())
        ]
        self._summed("quorum_votes", formulas, number_style(styles.NUMBER, layout.vote_places))

    def _total_share(self) -> None:
        base, entries = "quorum_votes" if "quorum_votes" in self.rows else "voter_total", []
        whole = address(self.rows[base], 1, fixed=True)
        for party, share in enumerate(shares(self.figures.quorum_base).tolist()):
            style = _share_style(self.allocation.quorum[party].total_share, self.rules.total_quorum)
            entries.append((Formula(f"IF({whole}>0,{self._at(base, party)}/{whole},0)", share), style))
        self._step("total_share", (None, styles.TEXT), entries)

    def _admitted(self) -> None:
        yes, no = (self.layout.book.words(Message(key)) for key in ("workbook.yes", "workbook.no"))
        combine, entries = "OR" if self.rules.quorum == "any" else "AND", []
        for party, passed in enumerate(self.figures.admitted.tolist()):
            hurdles = self.figures.hurdles(party).items()
            tests = ",".join(f"{self._at(f'{kind}_share', party)}>={hurdle:.15G}" for kind, hurdle in hurdles)
            text = f'IF({combine}({tests}),"{yes}","{no}")'
            entries.append(
                (Formula(text, yes if passed else no), styles.NUMBER._replace(places=None, bold=True))
            )
        self._step("admitted", (None, styles.TEXT), entries, styles.TEXT._replace(bold=True))

    def _key(self) -> None:
        blanks = [(None, styles.TOTAL)] * self.layout.parties
        self._step(
            "key", divisor_entry(self.allocation.election_key, styles.TOTAL), blanks, styles.TOTAL_TEXT
        )

    def _quotient_places(self) -> list[int]:
        return list(
            arithmetic.quotient_places(self.figures.upper_method, self.figures.upper_quotients).tolist()
        )

    def _upper_quotient(self) -> None:
        key, yes = address(self.rows["key"], 1, fixed=True), self.layout.book.words(Message("workbook.yes"))
        entries = []
        for party, places in enumerate(self._quotient_places()):
            text = f"{self._at('voter_total', party)}/{key}"
            if "admitted" in self.rows:
                text = f'IF({self._at("admitted", party)}="{yes}",{text},0)'
            style = number_style(styles.NUMBER, places, "–")
            entries.append((Formula(text, self.figures.upper_quotients[party]), style))
        self._step("upper_quotient", (None, styles.TEXT), entries)

    def _rounded(self) -> None:
        method, formulas = self.figures.upper_method, []
        fewest, most = arithmetic.rounding_range(method, self.figures.upper_quotients)
        for party, seats in enumerate(self.figures.upper_rounded.tolist()):
            quotient, allocated = self._at("upper_quotient", party), self.layout.party_seats(party)
            if "uncontested_seats" in self.rows:
                allocated += f"-{self._at('uncontested_seats', party)}"
            if fewest[party] == most[party]:
                text = arithmetic.rounding_formula(method, quotient)
            else:
                text = arithmetic.signpost_formula(method, quotient, allocated)
            bounds = self.figures.party_bounds.get(party, (0, None))
            formulas.append(Formula(arithmetic.bounded_formula(text, *bounds), seats))
        self._summed("rounded", formulas, styles.NUMBER)

    def _uncontested_seats(self) -> None:
        layout, formulas = self.layout, []
        seats = layout.on("votes", area(FIRST_ROW, 1, rows=layout.districts))
        for party, won in enumerate(self.figures.uncontested_seats.tolist()):
            takes = f'EXACT({self._per_voter()},"→ "&{address(HEADER_ROW, FIRST_PARTY + party)})'
            formulas.append(Formula(f"SUMPRODUCT({seats}*{takes})", won))
        self._summed("uncontested_seats", formulas, styles.NUMBER)

    def _owed_seats(self) -> None:
        layout, formulas = self.layout, []
        for party, seats in enumerate(
            [] if self.figures.owed_seats is None else self.figures.owed_seats.tolist()
        ):
            parts = [self._at(step, party) for step in ("rounded", "uncontested_seats") if step in self.rows]
            parts += [layout.given_seats(party)] if layout.election.party_seats else []
            formulas.append(Formula("+".join(parts) or "0", seats))
        self._summed("owed_seats", formulas, styles.TOTAL, styles.TOTAL_TEXT)
        result = f"SUMPRODUCT(EXACT(ResultParties,{address(HEADER_ROW, FIRST_PARTY)})*ResultSeats)"
        condition = f"{self._at('owed_seats', 0)}<>{result}"
        self.sheet.highlight(layout.across(self.rows["owed_seats"]), condition, styles.RED)


def divisor_entry(divisor: Exact | None, style: Style) -> Entry:
    content: Content
    if divisor is None or not arithmetic.in_range(divisor):
        content = "–" if divisor is None else Message("workbook.out_of_range")
        return content, style._replace(places=None)
    style = style._replace(italic=not arithmetic.is_shown_exactly(divisor))
    return arithmetic.shown(divisor), number_style(style, arithmetic.places_of(divisor))


def _share_style(share: Fraction, quorum: Fraction | None) -> Style:
    return number_style(styles.NUMBER, max(2, _places_in(share_text(share, quorum))), "%")


def _places_in(text: str) -> int:
    return min(8, len(text.partition(".")[2]))
