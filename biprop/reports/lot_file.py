"""The lot file: the lots drawn so far, and the open ones ready to be filled in."""

from collections.abc import Sequence

from biprop.escaping import printable
from biprop.frozen import frozen
from biprop.law.allocation import Allocation, pending_ties
from biprop.messages import Message
from biprop.model.lots import Lot, Tie
from biprop.reports.json_text import json_line
from biprop.reports.layout import paragraph


@frozen
class Ties:
    """All that a lot file is written from."""

    lots: Sequence[Lot]  # those that were drawn
    pending: Sequence[Tie]
    optional: Sequence[Tie] = ()
    title: str = ""

    @classmethod
    def of(cls, allocation: Allocation) -> "Ties":
        title = allocation.election.looks.title
        return cls(allocation.lots, pending_ties(allocation), allocation.optional, title)


def render(allocation: Allocation, language: str = "en") -> str:
    return written(Ties.of(allocation), language)


def written(ties: Ties, language: str) -> str:
    lines = [*_comment(ties.title), *_comment(Message("lot_file.how").text(language)), "format = 1"]
    for lot in ties.lots:
        state = Message("lot_file.drawn" if lot.seed is None else "lot_file.trial")
        lines += _entry(lot.tie, state, language, lot.votes)
        lines += _outcome(drawn_numbers(lot), lot.note, language)
        lines += [] if lot.seed is None else [f"seed = {_string(lot.seed)}"]
    for tie in ties.pending:
        lines += _entry(tie, Message("lot_file.open", count=tie.count), language) + _outcome([], "", language)
    for tie in ties.optional:
        comes_first = tie.stage == "winner" and (ties.pending or ties.lots)
        state = Message("lot_file.optional_first" if comes_first else "lot_file.optional", count=tie.count)
        lines += _entry(tie, state, language, tie.votes_to_confirm) + _outcome([], "", language)
    return "\n".join(lines) + "\n"


def drawn_numbers(lot: Lot) -> list[int]:
    numbers = {option.name: number for number, option in enumerate(lot.tie.options, 1)}
    return [numbers[option.name] for option in lot.drawn]


def _entry(tie: Tie, state: Message, language: str, votes: str | None = None) -> list[str]:
    options = [
        f"#   {number}: {printable(option.label.text(language))}"
        for number, option in enumerate(tie.options, 1)
    ]
    about = [*_comment(state.text(language)), *_comment(tie.question.text(language)), *options]
    figures = [] if votes is None else [f"votes = {_string(votes)}"]
    return ["", *about, "[[lot]]", f"tie = {_string(tie.id)}", *figures]


def _outcome(numbers: Sequence[int], note: str, language: str) -> list[str]:
    return [
        f"drawn = {list(numbers)}",
        f"note = {_string(note)}  # {Message('lot_file.note').text(language)}",
    ]


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in paragraph(text, 78)]


def _string(text: str) -> str:
    """A JSON string is a TOML string, as long as it holds no lone surrogate."""
    return json_line(text.encode("utf-8", "backslashreplace").decode("utf-8"))
