"""The workbook in which a counting unit enters its result, with sums that check themselves."""

from collections import Counter
from collections.abc import Mapping, Sequence

from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.election import Candidate, Looks
from biprop.model.entry_layout import CHECK, DETAILS, FIGURE, FORMAT, KIND, MARK
from biprop.model.units import CountingUnit
from biprop.reports.workbook import styles
from biprop.reports.workbook.book import Book, Content, Formula, address, area
from biprop.reports.workbook.styles import Style

_WIDTHS = 7, 42, 12, 42
_FIELD = Style(bg_color="#FFFBE6", align="right", top=1, bottom=1, left=1, right=1, num_format="0")
_LABEL = styles.TEXT._replace(text_wrap=True)
_VERDICT = styles.TEXT._replace(indent=1)
_RIGHT, _WRONG = "✓", "✗"
_MOST_VOTES = 999_999_999
_BALLOT_LABELS = {
    "eligible_voters": Message("entry_sheet.eligible_voters"),
    "received": Message("entry_sheet.received"),
    "blank": Message("entry_sheet.blank"),
    "invalid": Message("entry_sheet.invalid"),
    "valid": Message("entry_sheet.valid"),
}


@frozen
class EntryForm:
    """What one unit is asked for."""

    unit: CountingUnit
    seats: int
    lists: Mapping[str, Sequence[Candidate]]  # by party
    has_several_votes: bool  # a ballot has a line for each seat
    looks: Looks

    @property
    def name(self) -> str:
        return self.unit.name or self.unit.district


def render(form: EntryForm, language: str) -> bytes:
    book = Book(Message("entry_sheet.title", name=form.name).text(language), language)
    _EntryWriter(book, form).write()
    return book.close()


class _EntryWriter:
    def __init__(self, book: Book, form: EntryForm) -> None:
        self.book, self.form = book, form
        self.sheet = book.sheet(Message("entry_sheet.sheet"), _WIDTHS)
        self.fields: list[int] = []  # the rows to fill in
        self.cells: dict[str, str] = {}  # by kind, the latest figure's address
        self.kinds = 0
        book.format(_FIELD).set_locked(False)

    def write(self) -> None:
        sheet, form = self.sheet, self.form
        sheet.worksheet.write_string(0, KIND, MARK)  # first, for a file is recognised by its start
        sheet.paragraph(self.book.title, styles.TITLE)
        sheet.paragraph("", styles.WARNING)  # the verdict, once the rows are known
        sheet.freeze(0)
        sheet.paragraph(Message("entry_sheet.how"), styles.REMARK)
        self._particulars()
        self._ballots()
        for party, candidates in form.lists.items():
            self._list(party, candidates)
        self._all_votes()
        sheet.worksheet.write_row(0, KIND + 1, [FORMAT, self.kinds])
        self._verdict()
        self._guard()
        sheet.worksheet.print_area(0, 0, sheet.row - 1, CHECK)

    def _particulars(self) -> None:
        form, shown = self.form, styles.PLAIN._replace(bold=True, align="left")
        for kind, label, value, *details in (
            ("title", Message("entry_sheet.election"), form.looks.title_in(self.book.language)),
            ("date", Message("entry_sheet.date"), form.looks.date),
            ("unit", Message("entry_sheet.unit"), form.unit.name, form.unit.id),
            ("district", Message("entry_sheet.district"), form.unit.district),
            ("seats", Message("entry_sheet.seats"), form.seats),
        ):
            if value != "":
                self._mark(kind, details)
                self.sheet.add([(None, styles.PLAIN), (label, styles.PLAIN), (value, shown)])

    def _ballots(self) -> None:
        self._heading(Message("entry_sheet.ballots"), Message("entry_sheet.count"))
        eligible, received, blank, _, valid = (address(self.sheet.row + at, FIGURE) for at in range(5))
        total = f"SUM({blank}:{valid})"
        checks = {
            "received": self._check(
                f"COUNT({eligible},{received})=2", f"{received}<={eligible}", Message("entry_sheet.too_many")
            ),
            "valid": self._check(
                f"COUNT({received}:{valid})=4",
                f"{total}={received}",
                Message("entry_sheet.ballots_differ"),
                found=total,
                due=received,
            ),
        }
        for kind, label in _BALLOT_LABELS.items():
            self._field(kind, label, checks.get(kind))

    def _list(self, party: str, candidates: Sequence[Candidate]) -> None:
        party_id = self.form.looks.party_ids.get(party, "")
        self._heading(party, Message("entry_sheet.votes"), party_id)
        first, check = self.sheet.row, None
        uses = Counter(person.name for person in candidates)
        for place, person in enumerate(candidates, 1):
            name = f"{person.name} ({place})" if uses[person.name] > 1 else person.name
            details = [str(getattr(person, detail)) for detail in DETAILS]
            self._field("candidate", name, number=person.position or None, details=details)
        if candidates and self.form.has_several_votes:
            self._field("additional_votes", Message("entry_sheet.additional_votes"))
            rows, due = self.sheet.row - first, address(self.sheet.row, FIGURE)
            total = f"SUM({area(first, FIGURE, rows)})"
            check = self._check(
                f"COUNT({area(first, FIGURE, rows + 1)})={rows + 1}",
                f"{total}={due}",
                Message("entry_sheet.list_differs"),
                found=total,
                due=due,
            )
        self._field("party_votes", Message("entry_sheet.party_votes"), check, style=styles.TOTAL_TEXT)

    def _all_votes(self) -> None:
        """party votes + blank votes = valid ballots × lines"""
        self._heading(Message("entry_sheet.no_list"), Message("entry_sheet.votes"))
        first, count = self.fields[0], len(self.form.lists)
        kinds, figures = (area(first, column, self.sheet.row - first) for column in (KIND, FIGURE))
        blank, valid = address(self.sheet.row, FIGURE), self.cells["valid"]
        entered = f'SUMPRODUCT(({kinds}="party_votes")*ISNUMBER({figures}))={count}'
        total = f'(SUMIF({kinds},"party_votes",{figures})+{blank})'
        due = f"({valid}*{self.cells['seats']})" if self.form.has_several_votes else valid
        message = Message("entry_sheet.votes_differ")
        ready = f"AND({entered},COUNT({valid},{blank})=2)"
        check = self._check(ready, f"{total}={due}", message, found=total, due=due)
        self._field("blank_votes", Message("entry_sheet.blank_votes"), check)
        lines = self.form.seats if self.form.has_several_votes else 1
        self.sheet.paragraph(Message("entry_sheet.about_blank_votes", lines=lines), styles.REMARK)

    def _heading(self, title: Message | str, figure: Message, party_id: str | None = None) -> None:
        self.sheet.set_height(7)
        self.sheet.add()
        self.sheet.begin_group()
        if party_id is not None:
            self._mark("list", [party_id])
        self._make_room(title)
        left, right = styles.HEADER._replace(align="left"), styles.HEADER._replace(align="right")
        number = party_id if party_id and len(party_id) < _WIDTHS[0] else None
        self.sheet.add([(number, left), (title, left), (figure, right), (None, left)])

    def _field(
        self,
        kind: str,
        label: Message | str,
        check: Formula | None = None,
        number: Content = None,
        details: Sequence[str] = (),
        style: Style = _LABEL,
    ) -> None:
        self._mark(kind, details)
        self.fields.append(self.sheet.row)
        self._make_room(label, lines=2 if check else 1)
        verdict = _VERDICT._replace(text_wrap=True)
        self.sheet.add(
            [(number, style._replace(align="left")), (label, style), (None, _FIELD), (check, verdict)]
        )

    def _make_room(self, label: Message | str, lines: int = 1) -> None:
        self.sheet.set_height(13 * max(lines, 1 + len(self.book.words(label)) // _WIDTHS[1]) + 2)

    def _mark(self, kind: str, details: Sequence[object]) -> None:
        """Say in the hidden columns what the next row is."""
        self.kinds += 1
        self.cells[kind] = address(self.sheet.row, FIGURE)
        for column, text in enumerate([kind, *details], KIND):
            if text:
                self.sheet.worksheet.write_string(self.sheet.row, column, text)

    def _check(self, ready: str, holds: str, wrong: Message, **figures: str) -> Formula:
        """Silent until its figures are entered."""
        right = self._text(_RIGHT, Message("entry_sheet.right"))
        return Formula(f'=IF({ready},IF({holds},{right},{self._text(_WRONG, wrong, **figures)}),"")', "")

    def _text(self, sign: str, message: Message, **figures: str) -> str:
        """A sentence as a part of a formula, with other formulas for its figures."""
        text = self.book.words(message.with_values(**{name: f"<{name}>" for name in figures}))
        text = f"{sign} {text}".strip().replace('"', '""')
        for name, formula in figures.items():
            text = text.replace(f"<{name}>", f'"&{formula}&"')
        return f'"{text}"'

    def _verdict(self) -> None:
        first, count = self.fields[0], len(self.fields)
        figures, checks = (area(first, column, self.fields[-1] + 1 - first) for column in (FIGURE, CHECK))
        message = Message("entry_sheet.still_empty")
        empty = self._text("", message, count=f"({count}-COUNT({figures}))")
        wrong, right = (
            self._text(_WRONG, Message("entry_sheet.wrong")),
            self._text(_RIGHT, Message("entry_sheet.done")),
        )
        any_wrong = f'SUMPRODUCT(--(LEFT({checks},1)="{_WRONG}"))>0'
        formula = f"=IF({any_wrong},{wrong},IF(COUNT({figures})<{count},{empty},{right}))"
        untouched = self.book.words(message.with_values(count=count))
        self.sheet.worksheet.write_formula(1, 0, formula, self.book.format(styles.WARNING), untouched)
        for cells, corner in (checks, address(first, CHECK)), (area(1, 0), address(1, 0)):
            self.sheet.highlight(cells, f'=LEFT({corner},1)="{_WRONG}"', styles.RED)
            self.sheet.highlight(cells, f'=LEFT({corner},1)="{_RIGHT}"', styles.GREEN)

    def _guard(self) -> None:
        """Only the fields can be typed in, and only whole numbers. There is no password."""
        worksheet, first = self.sheet.worksheet, self.fields[0]
        rule = {"validate": "integer", "criteria": "between", "minimum": 0, "maximum": _MOST_VOTES}
        rule["error_message"] = self.book.words(Message("entry_sheet.whole_number"))
        worksheet.data_validation(first, FIGURE, self.fields[-1], FIGURE, rule)
        worksheet.set_column(KIND, KIND + len(DETAILS), None, None, {"hidden": True})
        worksheet.set_selection(first, FIGURE, first, FIGURE)
        worksheet.protect(options={"select_locked_cells": False})  # so Enter moves to the next field
