"""election.toml: what an election is called, who publishes it, its rules and what the office has decided."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import field, replace
from typing import Any, Self

from biprop.errors import InputError, raise_faults
from biprop.frozen import frozen
from biprop.messages import LANGUAGES, Message, shorten
from biprop.model.dossier import Dossier
from biprop.model.lots import Decision
from biprop.model.names import KnownNames, clean, fold
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.readers.files import document
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.settings.logo import logo_of
from biprop.readers.settings.lot_file import decisions_of
from biprop.readers.settings.reading_table import reading_of
from biprop.readers.settings.rules_file import rules_of
from biprop.readers.settings.toml_file import key_fault, read_toml, unknown_keys


@frozen
class ElectionFile:
    file: str = ""
    looks: Mapping[str, Any] = field(default_factory=dict)  # the fields of `Looks` that name no party
    rules: Rules | None = None
    colours: Mapping[str, str] = field(default_factory=dict)
    spellings: Mapping[str, str] = field(default_factory=dict)
    lot: tuple[Decision, ...] = ()
    reading: ReadOptions = field(default_factory=ReadOptions)
    party_order: tuple[str, ...] = ()
    regions: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # the districts of each
    accepted: Mapping[str, str] = field(default_factory=dict)
    final: bool | None = None

    @property
    def title(self) -> str:
        return str(self.looks.get("title", ""))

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
        election, notices = dossier.election, []
        known = KnownNames(election.parties, dossier.spellings)
        named = {"colours": self.colours, "party_order": self.party_order}
        parties = {
            name: known.names[at]
            for name in (*self.colours, *self.party_order)
            if (at := known.find(name)) is not None
        }
        for key, names in named.items():
            if strays := [name for name in names if name not in parties]:
                notices.append(Notice(Message("settings.unused", key=key, names=strays), for_operator=True))
        # A colour under the party's present name comes last, and so counts.
        coloured = [name for name in self.colours if name in parties]
        ordered = sorted(coloured, key=lambda name: fold(name) == fold(parties[name]))
        colours = {**election.looks.colours, **{parties[name]: self.colours[name] for name in ordered}}
        order = tuple(dict.fromkeys(parties[name] for name in self.party_order if name in parties))
        election = replace(
            election.with_looks(
                colours=colours, party_order=order or election.looks.party_order, **self.looks
            ),
            regions=self._regions_of(election.districts) if self.regions else election.regions,
            accepted={**election.accepted, **self.accepted},
            declared_final=election.declared_final if self.final is None else self.final,
        )
        rules, decisions = self.rules or dossier.rules, dossier.decisions + self.lot
        return replace(dossier, election=election, rules=rules, decisions=decisions).remarked(notices)

    def _regions_of(self, districts: Sequence[str]) -> dict[str, str]:
        """By district. The table may name districts that have not reported yet."""
        known = KnownNames(districts)
        regions: dict[str, str] = {}
        for region, names in self.regions.items():
            for district in (districts[at] for at in map(known.find, names) if at is not None):
                if regions.setdefault(district, region) != region:
                    message = Message(
                        "settings.two_regions", name=district, regions=[regions[district], region]
                    )
                    raise InputError(key_fault(self.file, "regions", message))
        if not regions:
            raise InputError(key_fault(self.file, "regions", Message("settings.no_regions", names=districts)))
        return regions


def read_settings(settings: Document | None) -> ElectionFile:
    if settings is None:
        return ElectionFile()
    file, keys = settings.name, read_toml(settings)
    faults, values = unknown_keys(file, keys, ("format", *_READERS)), {}
    for key in (key for key in keys if key in _READERS):
        try:
            values[key] = _READERS[key](file, keys[key])
        except InputError as error:
            faults += [
                fault if fault.place else key_fault(file, key, fault.message) for fault in error.faults
            ]
    raise_faults(faults)
    if "logo" in values:
        values["logo"] = values["logo"] and _logo(settings, values["logo"])
    looks = {key: value for key in _LOOKS if (value := values.pop(key, None))}
    return ElectionFile(file, looks, **values)


def _logo(settings: Document, name: str) -> str:
    """A picture beside election.toml. An upload must not name a file on the disk, so it goes without."""
    return logo_of(document(settings.path.parent / name)) if settings.path else ""


def _texts(file: str, value: object) -> tuple[str, ...]:
    texts: list[Any] = value if isinstance(value, list) else [value]
    if not all(isinstance(text, str) for text in texts):
        raise InputError(Message("settings.no_texts"))
    return tuple(map(clean, texts))


def _switch(file: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(Message("rules.not_a_switch", value=shorten(str(value))))
    return value


def _regions(file: str, value: object) -> dict[str, tuple[str, ...]]:
    """Each line is ``region = [districts]``, or ``district = "region"``."""
    if not isinstance(value, dict):
        raise InputError(Message("settings.no_names"))
    regions: dict[str, tuple[str, ...]] = {}
    for name, entry in value.items():
        texts = _texts(file, entry)
        region, districts = (clean(name), texts) if isinstance(entry, list) else (texts[0], (clean(name),))
        if not region:
            raise InputError(Message("settings.no_names"))
        regions[region] = regions.get(region, ()) + districts
    return regions


def _titles(file: str, value: object) -> dict[str, str]:
    titles = _names(file, value)
    raise_faults(
        Message("rules.not_a_choice", value=shorten(key), choices=LANGUAGES)
        for key in titles
        if key not in LANGUAGES
    )
    return titles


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


_LOOKS: dict[str, Callable[[str, object], Any]] = {
    **dict.fromkeys(("title", "date", "source", "authority", "logo", "place", "signed_on", "appeal"), _text),
    "titles": _titles,
    "signatories": _texts,
}
_READERS: dict[str, Callable[[str, object], Any]] = {
    **_LOOKS,
    "final": _switch,
    "party_order": _texts,
    "regions": _regions,
    "accepted": _names,
    "rules": _rules,
    "colours": _colours,
    "spellings": _names,
    "lot": decisions_of,
    "reading": reading_of,
}
