"""The quorum, on the sheet of the upper apportionment."""

from biprop.law.allocation import Allocation
from biprop.messages import Message
from biprop.reports.quotients import share_text
from biprop.reports.workbook import arithmetic, styles
from biprop.reports.workbook.book import Entry, Formula, address
from biprop.reports.workbook.figures import shares
from biprop.reports.workbook.styles import number_style
from biprop.reports.workbook.upper_steps import Steps


def share_places(allocation: Allocation, party: int) -> int:
    """Enough for a shown share to stay on its side of the quorum."""
    if not allocation.quorum:
        return 0
    figure, rules = allocation.quorum[party], allocation.rules
    pairs = (figure.district_share, rules.district_quorum), (figure.total_share, rules.total_quorum)
    return max(2, *(arithmetic.places_in(share_text(share, quorum)) for share, quorum in pairs))


class QuorumSteps(Steps):
    def _district_share(self) -> None:
        layout, entries = self.layout, []
        totals = layout.party_column("votes", layout.parties)
        counted = f"*ISNUMBER({self.per_voter()})" if self.figures.uncontested else ""
        for party, share in enumerate(self.figures.district_shares.tolist()):
            text = f"SUMPRODUCT(MAX({layout.party_column('votes', party)}{counted}/({totals}+({totals}=0))))"
            style = number_style(styles.NUMBER, share_places(self.allocation, party), "%")
            entries.append((Formula(text, share), style))
        self.step("district_share", (None, styles.TEXT), entries)

    def _quorum_votes(self) -> None:
        layout = self.layout
        formulas = [
            Formula(
                f"SUMPRODUCT({layout.party_column('votes', party)}*ISNUMBER({self.per_voter()}))"
                if self.figures.uncontested
                else layout.party_votes(party),
                votes,
            )
            for party, votes in enumerate(self.figures.quorum_base.tolist())
        ]
        self.summed("quorum_votes", formulas, number_style(styles.NUMBER, layout.vote_places))

    def _total_share(self) -> None:
        base, entries = "quorum_votes" if "quorum_votes" in self.rows else "voter_total", []
        whole = address(self.rows[base], 1, fixed=True)
        for party, share in enumerate(shares(self.figures.quorum_base).tolist()):
            style = number_style(styles.NUMBER, share_places(self.allocation, party), "%")
            entries.append((Formula(f"IF({whole}>0,{self.at(base, party)}/{whole},0)", share), style))
        self.step("total_share", (None, styles.TEXT), entries)

    def _admitted(self) -> None:
        yes, no = (self.layout.book.words(Message(key)) for key in ("workbook.yes", "workbook.no"))
        combine, entries = "OR" if self.rules.quorum == "any" else "AND", list[Entry]()
        for party, passed in enumerate(self.figures.admitted.tolist()):
            if not self.layout.election.may_win[party]:
                entries.append(("–", styles.NUMBER._replace(places=None)))
                continue
            hurdles = self.figures.hurdles(party).items()
            tests = ",".join(f"{self.at(f'{kind}_share', party)}>={hurdle:.15G}" for kind, hurdle in hurdles)
            text = f'IF({combine}({tests}),"{yes}","{no}")'
            entries.append(
                (Formula(text, yes if passed else no), styles.NUMBER._replace(places=None, bold=True))
            )
        self.step("admitted", (None, styles.TEXT), entries, styles.TEXT._replace(bold=True))
