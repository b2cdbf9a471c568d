"""election.toml: what an election is called, its rules, colours, spellings and lots."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from biprop.errors import InputError, raise_faults
from biprop.messages import Message, shorten
from biprop.model.dossier import Dossier
from biprop.model.lots import Decision
from biprop.model.names import clean, fold, matching
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.readers.edits import respelled
from biprop.readers.inputs import Document
from biprop.readers.settings.lot_file import decisions_of
from biprop.readers.settings.rules_file import rules_of
from biprop.readers.settings.toml_file import key_fault, read_toml, unknown_keys


@dataclass(frozen=True)
class ElectionFile:
    file: str = ""
    title: str = ""
    date: str = ""
    source: str = ""
    rules: Rules | None = None
    colours: Mapping[str, str] = field(default_factory=dict)
    spellings: Mapping[str, str] = field(default_factory=dict)
    lot: tuple[Decision, ...] = ()

    def without(self, names: Iterable[str]) -> Self:
        """What is set for a party that the user leaves out is no stray setting."""
        gone = set(map(fold, names))
        return replace(
            self,
            colours={name: colour for name, colour in self.colours.items() if fold(name) not in gone},
            spellings={name: party for name, party in self.spellings.items() if fold(name) not in gone},
        )

    def applied(self, dossier: Dossier) -> Dossier:
        """What is set here replaces what the votes' own file says."""
        if self.spellings:
            dossier = respelled(dossier, self.spellings, self.file)
        election = dossier.election
        parties = matching(self.colours, election.parties)
        colours = {party: self.colours[name] for name, party in parties.items()}
        strays = [name for name in self.colours if name not in parties]
        notices = [Notice(Message("settings.unused", key="colours", names=strays))] if strays else []
        texts = {key: text for key in ("title", "date", "source") if (text := getattr(self, key))}
        election = election.with_looks(colours={**election.looks.colours, **colours}, **texts)
        rules, decisions = self.rules or dossier.rules, dossier.decisions + self.lot
        dossier = replace(
            dossier, election=election, rules=rules, spellings=self.spellings, decisions=decisions
        )
        return dossier.remarked(notices)


def read_settings(document: Document | None) -> ElectionFile:
    if document is None:
        return ElectionFile()
    file, keys = document.name, read_toml(document)
    faults, values = unknown_keys(file, keys, ("format", *_READERS)), {}
    for key in (key for key in keys if key in _READERS):
        try:
            values[key] = _READERS[key](file, keys[key])
        except InputError as error:
            faults += [
                fault if fault.place else key_fault(file, key, fault.message) for fault in error.faults
            ]
    raise_faults(faults)
    return ElectionFile(file, **values)


def _text(file: str, value: object) -> str:
    if type(value) not in (str, int, datetime.date, datetime.datetime):
        raise InputError(Message("settings.no_text"))
    return str(value).strip()


def _rules(file: str, value: object) -> Rules:
    return rules_of(file, value if isinstance(value, dict) else {"base": _text(file, value)})


def _names(file: str, value: object) -> dict[str, str]:
    if not isinstance(value, dict) or not all(
        isinstance(text, str) and clean(text) for text in value.values()
    ):
        raise InputError(Message("settings.no_names"))
    return {clean(name): clean(text) for name, text in value.items()}


def _colours(file: str, value: object) -> dict[str, str]:
    colours = _names(file, value)
    raise_faults(
        Message("settings.no_colour", name=name, value=shorten(colour))
        for name, colour in colours.items()
        if not re.fullmatch("#[0-9a-fA-F]{6}", colour)
    )
    return {name: colour.lower() for name, colour in colours.items()}


_READERS: dict[str, Callable[[str, object], Any]] = {
    "title": _text,
    "date": _text,
    "source": _text,
    "rules": _rules,
    "colours": _colours,
    "spellings": _names,
    "lot": decisions_of,
}
