"""The outcomes of lots, from a lot file or from election.toml."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from biprop.errors import Fault, InputError, raise_faults
from biprop.exact import exact_text, parse_exact
from biprop.messages import Message
from biprop.model.lots import Decision
from biprop.model.notices import Notice
from biprop.readers.inputs import Document
from biprop.readers.settings.toml_file import key_fault, read_toml, unknown_keys


def read_lots(document: Document) -> tuple[Decision, ...]:
    """The decisions made; an entry whose `drawn` is empty is not yet drawn."""
    keys = read_toml(document)
    raise_faults(unknown_keys(document.name, keys, ("format", "lot")))
    return decisions_of(document.name, keys.get("lot", []))


def blank_notices(document: Document, decisions: Sequence[Decision]) -> tuple[Notice, ...]:
    """Tell the operator if the lot file that was handed in holds no decision."""
    message = Message("cli.lot_file_blank", file=document.name)
    return () if decisions else (Notice(message, for_operator=True),)


def decisions_of(file: str, lots: object) -> tuple[Decision, ...]:
    """From the `[[lot]]` tables."""
    entries = [lots] if isinstance(lots, dict) else lots
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError(key_fault(file, "lot", Message("settings.no_lot_table")))
    raise_faults(fault for number, entry in enumerate(entries, 1) for fault in _faults(file, number, entry))
    return tuple(
        Decision(entry["tie"].strip(), drawn, entry.get("note", ""), _seed(entry), file, votes=_votes(entry))
        for entry in entries
        if (drawn := _drawn(entry))
    )


def _faults(file: str, number: int, entry: Mapping[str, Any]) -> Iterator[Fault]:
    yield from unknown_keys(file, entry, ("tie", "drawn", "note", "seed", "votes"))
    sound = {
        "tie": isinstance(entry.get("tie"), str) and entry["tie"].strip(),
        "drawn": all(type(ticket) in (int, str) for ticket in _drawn(entry)),
        "note": isinstance(entry.get("note", ""), str),
        "seed": type(entry.get("seed", "")) in (int, str),
    }
    for key in sound:
        if not sound[key]:
            message = Message("settings.lot_drawn" if key == "drawn" else "settings.no_text")
            yield Fault(message, file, Message("settings.lot_key", number=number, key=key))
    if "votes" in entry and _votes(entry) is None:
        place = Message("settings.lot_key", number=number, key="votes")
        yield Fault(Message("lot_file.votes_wanted"), file, place)


def _drawn(entry: Mapping[str, Any]) -> tuple[Any, ...]:
    drawn = entry.get("drawn", [])
    options = drawn if isinstance(drawn, list) else [drawn]
    return tuple(ticket for ticket in options if ticket != "")


def _votes(entry: Mapping[str, Any]) -> str | None:
    """The tied votes in their one exact spelling; None if they are missing or no number."""
    try:
        return exact_text(parse_exact(str(entry.get("votes", "")).strip()))
    except ValueError:
        return None


def _seed(entry: Mapping[str, Any]) -> str | None:
    return str(entry["seed"]) if "seed" in entry else None
