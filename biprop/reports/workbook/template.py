"""A workbook for an official to fill in: an ordinary wide table of votes, and instructions."""

from biprop.messages import Message
from biprop.model.election import Election
from biprop.reports.workbook import styles
from biprop.reports.workbook.book import Book, Sheet, fitting_width
from biprop.reports.workbook.layout import sheet_name
from biprop.reports.workbook.styles import Style

_BLANK_DISTRICTS, _BLANK_PARTIES = 40, 12
# As text, so that Excel does not turn a district such as "1-2" into a date.
_AS_TEXT = "@"
_FIELD = Style(bg_color="#FFFBE6", bottom=1, right=1)
_NAME = _FIELD._replace(num_format=_AS_TEXT)
_PARTY = _NAME._replace(bold=True, bg_color="#FFF0B3", align="right", text_wrap=True)


def render(file: str, like: Election | None, language: str) -> bytes:
    """`like` lends its districts, their seats and its parties, but none of its votes."""
    book = Book(Message("template.title").text(language), language, like.votes.units.size if like else 0)
    _table(book, like)
    _instructions(book, file, like)
    return book.close()


def _table(book: Book, like: Election | None) -> None:
    parties = like.parties if like else ("",) * _BLANK_PARTIES
    districts = like.districts if like else ("",) * _BLANK_DISTRICTS
    widths = [
        fitting_width(districts, least=26),
        9,
        *(fitting_width(name.split(), 12, 24) for name in parties),
    ]
    sheet = book.sheet(sheet_name("votes"), widths)
    sheet.set_height(32 if max(map(len, parties)) < 24 else 60)
    labels = [
        (Message("workbook.district"), styles.HEADER),
        (Message("workbook.seats"), styles.HEADER._replace(align="right")),
    ]
    sheet.add([*labels, *((party, _PARTY) for party in parties)])
    sheet.freeze()
    for at, district in enumerate(districts):
        seats = like.district_seats[at] if like else None
        sheet.add([(district, _NAME), (seats, _FIELD), *[(None, _FIELD)] * len(parties)])
    sheet.worksheet.hide_gridlines(1)
    _validate(sheet, len(districts), len(parties) + 1, prompt=like is None)


def _validate(sheet: Sheet, last_row: int, last_column: int, prompt: bool) -> None:
    words, add = sheet.book.words, sheet.worksheet.data_validation
    for last, kind, key in (
        (1, "integer", "template.wrong_seats"),
        (last_column, "decimal", "template.wrong_votes"),
    ):
        rule = {"validate": kind, "criteria": ">=", "value": 0, "error_message": words(Message(key))}
        add(1, min(last, 2), last_row, last, rule)
    if prompt:
        add(
            0,
            2,
            0,
            last_column,
            {"validate": "any", "input_message": words(Message("template.prompt_party"))},
        )
        sheet.worksheet.set_selection(0, 2, 0, 2)


def _instructions(book: Book, file: str, like: Election | None) -> None:
    sheet = book.sheet(Message("template.sheet_help"), [50, 50])
    sheet.paragraph(Message("template.heading", sheet=sheet_name("votes")), styles.TITLE)
    steps = [
        Message("template.step_check" if like else "template.step_names"),
        Message("template.step_votes"),
        Message("template.step_totals", total=Message("workbook.total")),
        Message("template.step_run", rules="NAME"),
    ]
    for number, step in enumerate(steps, 1):
        sheet.paragraph(f"{number}. {book.words(step)}")
    sheet.paragraph(
        Message("template.command", file=file, rules="NAME"), styles.TOTAL_TEXT._replace(text_wrap=True)
    )
