"""Makes the lists stand out whose seats do not follow from their quotient alone."""

from collections import defaultdict

from biprop.law.allocation import Allocated
from biprop.messages import Message
from biprop.model.election import Cell
from biprop.model.lots import list_label
from biprop.reports.typography import semicolon
from biprop.reports.workbook import styles
from biprop.reports.workbook.book import Sheet
from biprop.reports.workbook.styles import Style

COLOURS = {"lot": "#FFE699", "lifted": "#BDDDF5", "bounded": "#E2D4F0"}


class Marks:
    """A colour for each kind, and a remark that says the same in words."""

    def __init__(self, allocation: Allocated) -> None:
        self._election = allocation.election
        divisors = allocation.divisors
        cells = {"lot": allocation.tied_cells, "lifted": divisors.lifted, "bounded": divisors.bounded}
        self.kinds = {kind: found for kind, found in cells.items() if found}
        self._kind_of = {cell: kind for kind, found in cells.items() for cell in found}
        self._remarks: defaultdict[int, list[Message]] = defaultdict(list)
        for region in allocation.regions:
            for district in region.districts:
                self._remarks[district].append(Message("regions.heading", name=region.name))
        for kind, found in cells.items():
            parties = defaultdict(list)
            for district, party in found:
                parties[district].append(self._election.parties[party])
            for district, names in parties.items():
                self._remarks[district].append(Message(f"workbook.remark_{kind}", parties=names))
        for district in allocation.awaited:
            self._remarks[district].append(Message("regions.awaited"))
        for district in allocation.winners_dropped:
            self._remarks[district].append(Message("workbook.remark_dropped"))
        for apart in allocation.uncontested:
            key = "workbook.remark_no_list" if apart.party is None else "workbook.remark_single_list"
            self._remarks[apart.district].append(Message(key))

    def remarks(self, language: str) -> dict[int, str]:
        """By district."""
        return {
            at: semicolon(language).join(remark.text(language) for remark in found)
            for at, found in self._remarks.items()
        }

    def style(self, cell: Cell, usual: Style) -> Style:
        if cell in self._kind_of:
            return usual._replace(bg_color=COLOURS[self._kind_of[cell]], bold=True)
        return usual

    def explain(self, sheet: Sheet) -> None:
        for kind, cells in self.kinds.items():
            lists = [list_label(self._election.list_name(cell)) for cell in cells]
            style = styles.PARAGRAPH._replace(bg_color=COLOURS[kind], valign="vcenter")
            sheet.paragraph(Message(f"workbook.legend_{kind}", lists=lists), style)
