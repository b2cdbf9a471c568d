"""Every error that the library raises, and the remedies that faults and notices offer.

``str(error)`` is English and ``error.text(language)`` translates. Both speak to a user of the library.
"""

import re
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from pathlib import Path

from biprop import shell
from biprop.frozen import frozen
from biprop.messages import FrontEnd, Message, catalogue, setting_name, shorten

_FILES = {
    "district_seats",
    "party_seats",
    "candidates",
    "lots",
    "seats",
    "divisors",
    "votes",
    "previous",
    "units",
}
_BLANKS = {
    **dict.fromkeys(_FILES, Message("remedies.file")),
    "where": Message("remedies.condition"),
    "absent": Message("remedies.text"),
    "rename": Message("remedies.old_and_new"),
}
_MOST_NAMES = 8  # of parties, in an offer

Setting = tuple[str, str]  # the library's argument, and a value for it


@frozen
class Remedy:
    """A setting that would mend a fault or settle a notice. Each front end words it in its own way.

    >>> remedy = Remedy("leave_out", ("North",), Message("remedies.if_no_district"))
    >>> fault = Fault(Message("common.name", name="North has no votes."), remedies=(remedy,))
    >>> fault.text("en", "command")
    'North has no votes. If it is no district, use --leave-out "North".'
    >>> fault.text("en")
    'North has no votes. If it is no district, use leave_out="North".'
    >>> Remedy("district_seats").text("en", "command")
    'Use --district-seats FILE.'

    The entry of `advice` has ``{use}`` for the setting with its choices, or ``{setting}`` for its name alone.
    The page makes buttons of the choices where it can. It says `on_page`, or else the advice with the
    setting's label from ``labels.toml``, or nothing if the page has no such setting.
    """

    setting: str  # the library's argument; empty only through `in_words`
    choices: tuple[str, ...] = ()  # any one of these values would do; none if only the user knows it
    advice: Message = Message("remedies.use")
    on_page: Message | None = None
    together: bool = False  # the choices can all be given at once, and are worded to be pasted so

    @classmethod
    def in_words(cls, advice: Message, on_page: Message | None = None) -> "Remedy":
        """Advice that no setting can carry, such as to ask the sender or to edit ``election.toml``."""
        return cls("", advice=advice, on_page=on_page or advice)

    def text(self, language: str = "en", front_end: FrontEnd = "library") -> str:
        name = setting_name(self.setting, language, front_end)
        if front_end == "page":
            if self.on_page or self.setting not in catalogue("labels", language):
                return self.on_page.text(language, front_end) if self.on_page else ""
            uses = [name]
        elif front_end == "command":
            blank = _BLANKS.get(self.setting, Message("remedies.name")).text(language)
            uses = [f"{name} {value}" for value in [*map(_for_shell, self.choices)] or [blank]]
            uses = [" ".join(uses)] if self.together else uses
        elif self.together and self.choices[1:]:
            uses = [f"{name}[{', '.join(map(_for_python, self.choices))}]"]
        else:
            uses = [name + value for value in [*map(_for_python, self.choices)] or ["…"]]
        use = Message("remedies.any_of", uses=uses)
        return self.advice.with_values(use=use, setting=name).text(language, front_end)


@frozen
class Offer:
    """A reading that was tried and works: the settings to add to the user's own, and what they give.

    >>> offer = Offer((("where", "year=2005"), ("where", "town=Bad Ragaz")), 2, ("Ash", "Elm"), 5, 2500)
    >>> offer.typed("command")
    '--where year=2005 --where "town=Bad Ragaz"'
    >>> offer.typed("library")
    'where=["year=2005", "town=Bad Ragaz"]'
    >>> str(offer.summary)
    '2 districts, 2 parties, 2,500 votes; 5 seats; Ash and Elm'
    """

    settings: tuple[Setting, ...]
    districts: int
    parties: tuple[str, ...]
    seats: int
    votes: Fraction | int

    @property
    def summary(self) -> Message:
        """What the reading gives. On the page, this labels the button."""
        figures = {"districts": self.districts, "parties": len(self.parties), "seats": self.seats}
        names: list[str | Message] = [shorten(name) for name in self.parties[:_MOST_NAMES]]
        if len(self.parties) > _MOST_NAMES:
            names.append(Message("common.more", count=len(self.parties) - _MOST_NAMES))
        return Message("remedies.gives", **figures, votes=self.votes, names=names)

    def typed(self, front_end: FrontEnd) -> str:
        """The settings, to paste into the command or the call."""
        if front_end == "command":
            flags = ((setting_name(name, "en", front_end), value) for name, value in self.settings)
            return " ".join(f"{flag} {_for_shell(value, in_sentence=False)}" for flag, value in flags)
        values: dict[str, list[str]] = {}
        for name, value in self.settings:
            values.setdefault(name, []).append(_for_python(value))
        return ", ".join(
            f"{name}=[{', '.join(texts)}]" if texts[1:] else f"{name}={texts[0]}"
            for name, texts in values.items()
        )


def _for_shell(value: str, in_sentence: bool = True) -> str:
    if not in_sentence and re.fullmatch(r"[a-z][a-z.]*", value):  # no full stop follows "n.c."
        return value
    if re.fullmatch(r"[a-z][a-z0-9-]*|\w+=\w+", value, re.ASCII):
        return value
    return shell.quoted(value)


def _for_python(value: str) -> str:
    return repr(value) if re.search(r'["\\]', value) else f'"{value}"'


def advised(message: Message, remedies: Iterable[Remedy], language: str, front_end: FrontEnd) -> str:
    """A sentence, followed by its remedies."""
    advice = (remedy.text(language, front_end) for remedy in remedies)
    return " ".join([message.text(language, front_end), *filter(None, advice)])


@frozen
class Fault:
    """One thing wrong with an input. The message says what; the remedies name the settings that help."""

    message: Message
    file: str | None = None
    place: Message | None = None
    cell: tuple[int, int] | None = None  # row and column in the user's grid, from 0
    option: str | None = None  # the setting of the first remedy
    choices: tuple[str, ...] = ()  # and its choices
    remedies: tuple[Remedy, ...] = ()
    sheet: str | None = None  # the workbook's sheet that `cell` is in
    district: str | None = None  # the district at fault, where no cell is known
    contradiction: bool = False  # a stored result contradicts itself

    def __post_init__(self) -> None:
        if self.remedies:
            object.__setattr__(self, "option", self.remedies[0].setting or None)
            object.__setattr__(self, "choices", self.remedies[0].choices)

    def text(self, language: str = "en", front_end: FrontEnd = "library") -> str:
        where = ", ".join(filter(None, [self.file, self.place.text(language) if self.place else None]))
        return (f"{where}: " if where else "") + advised(self.message, self.remedies, language, front_end)


class BipropError(Exception):
    """The base of all errors."""

    def __init__(self, *messages: Message | Fault) -> None:
        super().__init__(*messages)

    def text(self, language: str = "en", front_end: FrontEnd = "library") -> str:
        return "\n".join(message.text(language, front_end) for message in self.args)

    def __str__(self) -> str:
        return self.text()


class InputError(BipropError, ValueError):
    """The input is wrong. It lists all the faults found, and the readings that work."""

    def __init__(self, *messages: Message | Fault, offers: Iterable[Offer] = ()) -> None:
        super().__init__(*messages)
        self.offers = tuple(offers)

    def text(self, language: str = "en", front_end: FrontEnd = "library") -> str:
        return "\n".join([super().text(language, front_end), *self.offered(language, front_end)])

    def offered(self, language: str, front_end: FrontEnd) -> list[str]:
        """The lines that offer the readings. The page has buttons instead."""
        if not self.offers or front_end == "page":
            return []
        lines = [Message("remedies.readings", count=len(self.offers)).text(language)]
        for offer in self.offers:
            lines += [f"  {offer.summary.text(language)}:", f"    {offer.typed(front_end)}"]
        return lines

    @property
    def faults(self) -> tuple[Fault, ...]:
        return tuple(found if isinstance(found, Fault) else Fault(found) for found in self.args)


class SeveralInputs(InputError):
    """The files are not one delivery, so each may be an election of its own."""


class UnknownPreset(InputError):
    """The name is neither a preset nor a rules file."""


class NoApportionment(BipropError):
    """No seat table meets the totals; `districts` and `parties` cause it."""

    write: Callable[..., list[Path]]  # only where `biprop.allocate` raised it

    def __init__(
        self, *messages: Message, districts: Iterable[Hashable] = (), parties: Iterable[Hashable] = ()
    ) -> None:
        super().__init__(*messages)
        self.districts = list(districts)
        self.parties = list(parties)


class LotNeeded(BipropError):
    """The seats of `tied_parties` or `tied_cells` depend on a lot."""

    # Only where `biprop.allocate` raised it:
    lot_file: str
    write: Callable[..., list[Path]]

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
