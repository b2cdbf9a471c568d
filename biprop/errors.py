"""Every error that the library raises. ``str(error)`` is English; ``error.text(language)`` translates."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from biprop.messages import Message


@dataclass(frozen=True)
class Fault:
    """One thing wrong with an input. The message gives the value and the remedy."""

    message: Message
    file: str | None = None
    place: Message | None = None
    cell: tuple[int, int] | None = None  # row and column in the user's grid, from 0
    option: str | None = None  # the reading option that settles an ambiguity
    choices: tuple[str, ...] = ()  # the values that this option could take

    def text(self, language: str = "en") -> str:
        where = ", ".join(filter(None, [self.file, self.place.text(language) if self.place else None]))
        return (f"{where}: " if where else "") + self.message.text(language)


class BipropError(Exception):
    """The base of all errors."""

    def __init__(self, *messages: Message | Fault) -> None:
        super().__init__(*messages)

    def text(self, language: str = "en") -> str:
        return "\n".join(message.text(language) for message in self.args)

    def __str__(self) -> str:
        return self.text()


class InputError(BipropError, ValueError):
    """The input is wrong. It lists all the faults found."""

    @property
    def faults(self) -> tuple[Fault, ...]:
        return tuple(each if isinstance(each, Fault) else Fault(each) for each in self.args)


class NoApportionment(BipropError):
    """No seat table meets the totals; `districts` and `parties` cause it."""

    def __init__(
        self, *messages: Message, districts: Iterable[Hashable] = (), parties: Iterable[Hashable] = ()
    ) -> None:
        super().__init__(*messages)
        self.districts = list(districts)
        self.parties = list(parties)


class LotNeeded(BipropError):
    """The seats of `tied_parties` or `tied_cells` depend on a lot."""

    def __init__(
        self,
        *messages: Message,
        tied_parties: Iterable[Hashable] = (),
        tied_cells: Iterable[tuple[Hashable, Hashable]] = (),
    ) -> None:
        super().__init__(*messages)
        self.tied_parties = list(tied_parties)
        self.tied_cells = list(tied_cells)


class NoFit(BipropError):
    """No table with this zero pattern has both sets of totals, or none was reached."""


def raise_faults(faults: Iterable[Fault | Message]) -> None:
    """Raise all the faults at once, if there are any."""
    if found := tuple(faults):
        raise InputError(*found)
