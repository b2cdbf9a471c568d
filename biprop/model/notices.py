"""What the reader of a result should know."""

from collections.abc import Iterable, Mapping
from dataclasses import field, replace
from typing import Literal

from biprop.errors import Remedy, advised
from biprop.frozen import frozen
from biprop.messages import FrontEnd, Message

# Why an input is not the whole of an election, so that no verdict can rest on it.
Gap = Literal[
    "uncounted",  # the districts that are named are not fully counted
    "unconfirmed",  # nothing shows that all units of the districts named have reported
    "districts-missing",  # it holds a part of a larger parliament
    "votes-missing",  # rows or the additional votes were lost
    "result-open",  # the publisher marks its result as incomplete or recalled
]

# The kinds of control that only a reader can raise, since the election keeps no other trace of the cause.
Doubt = Literal["missing-candidates", "same-party"]


@frozen
class Notice:
    """Every output highlights the prominent ones.

    A notice with `names` is caused by those districts or parties, and lapses with the last of them.
    The remedies are for the operator: the terminal and the page show `text`, while published files
    show and store only the message, whose values are plain names, numbers, lists and messages.
    """

    message: Message
    prominent: bool = False
    names: tuple[str, ...] = ()
    fewest_names: int = 1  # 2 for what is said of a pair
    gap: Gap | None = None
    of_spelling: bool = False  # it is about how the names are written, and lapses if one is changed
    remedies: tuple[Remedy, ...] = field(default=(), compare=False)
    # An instruction, a doubt of ours or how a file was read: shown while working, never published.
    for_operator: bool = False
    doubt: Doubt | None = None  # such a remark is shown as a control of this kind, which can be accepted

    @classmethod
    def about(
        cls,
        names: Iterable[str],
        message: Message,
        prominent: bool = False,
        gap: Gap | None = None,
        remedies: tuple[Remedy, ...] = (),
        for_operator: bool = False,
    ) -> "Notice":
        """The names go into the message's ``{names}``."""
        return cls(message, prominent, gap=gap, remedies=remedies, for_operator=for_operator)._naming(
            tuple(names)
        )

    def text(self, language: str = "en", front_end: FrontEnd = "library") -> str:
        """The message and its remedies."""
        return advised(self.message, self.remedies, language, front_end)

    def following(self, renaming: Mapping[str, str | None]) -> "Notice | None":
        """The notice once names have changed. A name that maps to None is gone."""
        if not self.names:
            return self
        left = tuple(dict.fromkeys(filter(None, (renaming.get(name, name) for name in self.names))))
        if self.of_spelling and left != self.names:
            return None
        return self._naming(left) if len(left) >= self.fewest_names else None

    def _naming(self, names: tuple[str, ...]) -> "Notice":
        return replace(self, message=self.message.with_values(names=list(names)), names=names)
