"""election.toml: what an election is called, its rules, colours, spellings, lots and reading options."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import field, replace
from typing import Any, Self

from biprop.errors import InputError, raise_faults
from biprop.frozen import frozen
from biprop.messages import Message, shorten
from biprop.model.dossier import Dossier
from biprop.model.lots import Decision
from biprop.model.names import KnownNames, clean, fold
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.settings.lot_file import decisions_of
from biprop.readers.settings.reading_table import reading_of
from biprop.readers.settings.rules_file import rules_of
from biprop.readers.settings.toml_file import key_fault, read_toml, unknown_keys


@frozen
class ElectionFile:
    file: str = ""
    title: str = ""
    date: str = ""
    source: str = ""
    rules: Rules | None = None
    colours: Mapping[str, str] = field(default_factory=dict)
    spellings: Mapping[str, str] = field(default_factory=dict)
    lot: tuple[Decision, ...] = ()
    reading: ReadOptions = field(default_factory=ReadOptions)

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
        election = dossier.election
        known = KnownNames(election.parties, dossier.spellings)
        parties = {name: known.names[at] for name in self.colours if (at := known.find(name)) is not None}
        # A colour under the party's present name comes last, and so counts.
        ordered = sorted(parties, key=lambda name: fold(name) == fold(parties[name]))
        colours = {parties[name]: self.colours[name] for name in ordered}
        strays = [name for name in self.colours if name not in parties]
        notices = [Notice(Message("settings.unused", key="colours", names=strays))] if strays else []
        texts = {key: text for key in ("title", "date", "source") if (text := getattr(self, key))}
        election = election.with_looks(colours={**election.looks.colours, **colours}, **texts)
        rules, decisions = self.rules or dossier.rules, dossier.decisions + self.lot
        return replace(dossier, election=election, rules=rules, decisions=decisions).remarked(notices)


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
    "reading": reading_of,
}
