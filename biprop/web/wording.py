"""The readers' messages for a page: what they solve by a command-line option becomes a question."""

import re
from dataclasses import dataclass, replace

from biprop.errors import Fault
from biprop.messages import FrontEnd, Message, catalogue

_OPTION = re.compile(r"--[a-z{]")
_SENTENCE_END = re.compile(r"(?<=[.?}]) (?=[A-ZÀ-Ý])")
_REWORDED = {"sheets.nothing_left": "web.nothing_left", "rules.zurich_rounding": "web.zurich_rounding"}
_DOUBTS = ("keep", "leave_out")  # about a name that may or may not be a district or party
_EITHER = ("sheets.is_sum", "sheets.id_or_party")


class _Trimmed(Message):
    def text(self, language: str = "en", front_end: FrontEnd = "page") -> str:
        area, _, entry = self.key.partition(".")
        sentences = _SENTENCE_END.split(catalogue(area, language)[entry])
        kept = [each for each in sentences if not _OPTION.search(each)]
        if len(kept) < len(sentences) and (advice := catalogue("web", language).get(f"advice_{entry}")):
            kept.append(advice)
        return self.fill(" ".join(kept or sentences), language, "page")


def for_page(message: Message) -> Message:
    """The sentences that name an option give way to the entry ``web.advice_…``, if there is one."""
    if message.key in _REWORDED:
        return Message(_REWORDED[message.key])
    values = {key: for_page(v) if isinstance(v, Message) else v for key, v in message.values.items()}
    return _Trimmed(message.key, **values)


@dataclass(frozen=True)
class Problem:
    """A fault as the page lists it. Each answer is a button's label and its ``field=value``."""

    fault: Fault
    question: Message | None = None
    answers: tuple[tuple[Message | str, str], ...] = ()


def of_file(fault: Fault) -> Problem:
    """The answers set reading options."""
    message, option, choices = fault.message, fault.option, fault.choices
    fault = replace(fault, message=for_page(message), remedies=())
    if option in _DOUBTS and choices:
        answers = [
            (Message(f"web.{each}", name=choices[0]), f"{each}={choices[0]}")
            for each in (_DOUBTS if message.key in _EITHER else [option])
        ]
        return Problem(fault, None, tuple(answers))
    if message.key == "numbers.ambiguous":
        thousands, decimals = (
            ("point", "comma") if "," in str(message.values["value"]) else ("comma", "point")
        )
        return _ambiguity(fault, f"decimal_mark={thousands}", f"decimal_mark={decimals}")
    if not choices or f"ask_{option}" not in catalogue("web", "en"):
        return Problem(fault)
    worded = option in ("layout", "decimal_mark")
    buttons = tuple((Message(f"web.is_{each}") if worded else each, f"{option}={each}") for each in choices)
    return Problem(fault, Message(f"web.ask_{option}"), buttons)


def of_table(fault: Fault) -> Problem:
    """The answers rewrite the cell: one decimal mark for all would also apply to what is typed later."""
    message, at = fault.message, fault.cell
    fault = replace(fault, message=for_page(message), remedies=())
    if message.key != "numbers.ambiguous" or at is None:
        return Problem(fault)
    field = f"c-{at[0]}-{at[1]}"
    return _ambiguity(fault, f"{field}={message.values['joined']}", f"{field}={message.values['value']}0")


def _ambiguity(fault: Fault, as_thousands: str, as_decimals: str) -> Problem:
    labels = (Message(f"web.as_{each}", **fault.message.values) for each in ("thousands", "decimals"))
    return Problem(fault, None, tuple(zip(labels, (as_thousands, as_decimals), strict=True)))
