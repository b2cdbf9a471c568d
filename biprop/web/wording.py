"""Faults and notices in the page's words: where a remedy has choices, they become buttons."""

from collections.abc import Sequence
from dataclasses import replace

from biprop.errors import Fault, Remedy, advised
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.notices import Notice
from biprop.readers.grids.numbers import TwoReadings

Answer = tuple[Message | str, str]  # a button's label, and its ``field=value``

QUESTIONS = (
    "sheet",
    "election",
    "encoding",
    "layout",
    "decimal_mark",
    "district_column",
    "party_column",
    "votes_column",
    "seats_column",
)
LISTS = ("keep", "leave_out", "where", "absent", "rename", "others")  # settings that take several values


@frozen
class ListedFault:
    """A fault or a notice as the page lists it."""

    fault: Fault
    question: Message | None = None
    answers: tuple[Answer, ...] = ()
    prominent: bool = False  # of a notice

    def sentence(self, language: str) -> str:
        """What is wrong and what helps, without the place."""
        return advised(self.fault.message, self.fault.remedies, language, "page")


def of_file(fault: Fault) -> ListedFault:
    """The answers set reading options."""
    if isinstance(number := fault.message, TwoReadings):
        marks = f"decimal_mark={number.mark_if_thousands}", f"decimal_mark={number.mark_if_decimal}"
        return _either_reading(fault, number, *marks)
    remedies = fault.remedies
    asked = next((remedy for remedy in remedies if remedy.setting in QUESTIONS and remedy.choices), None)
    answers = [*(_choices(asked) if asked else ()), *_verdicts(remedies)]
    advice = [
        replace(remedy, on_page=Message("web.seats_file")) if remedy.setting == "district_seats" else remedy
        for remedy in remedies
        if remedy is not asked or remedy.on_page
    ]
    question = Message(f"web.ask_{asked.setting}") if asked else None
    return ListedFault(_worded(fault, advice), question, tuple(answers))


def of_notice(notice: Notice) -> ListedFault:
    """The answers set reading options."""
    listed = of_file(Fault(notice.message, remedies=notice.remedies))
    return replace(listed, prominent=notice.prominent)


def of_table(fault: Fault) -> ListedFault:
    """The answers rewrite the cell: one decimal mark for all would also apply to what is typed later."""
    if isinstance(number := fault.message, TwoReadings) and fault.cell:
        field = f"c-{fault.cell[0]}-{fault.cell[1]}"
        return _either_reading(
            fault, number, f"{field}={number.as_thousands}", f"{field}={number.as_decimal}"
        )
    return ListedFault(
        _worded(fault, [remedy for remedy in fault.remedies if remedy.setting not in QUESTIONS])
    )


def _worded(fault: Fault, remedies: Sequence[Remedy]) -> Fault:
    return replace(fault, remedies=tuple(remedies))


def _choices(remedy: Remedy) -> list[Answer]:
    is_worded = remedy.setting in ("layout", "decimal_mark")
    return [
        (Message(f"web.is_{choice}") if is_worded else choice, f"{remedy.setting}={choice}")
        for choice in remedy.choices
    ]


def _verdicts(remedies: Sequence[Remedy]) -> list[Answer]:
    return [
        (Message(f"web.answer_{setting}", name=name), f"{setting}={name}")
        for setting in LISTS
        for remedy in remedies
        if remedy.setting == setting
        for name in remedy.choices
    ]


def _either_reading(fault: Fault, number: TwoReadings, as_thousands: str, as_decimal: str) -> ListedFault:
    answers = (
        (Message("web.as_thousands", joined=number.as_thousands), as_thousands),
        (Message("web.as_decimals", whole=number.whole), as_decimal),
    )
    return ListedFault(_worded(fault, ()), None, answers)
