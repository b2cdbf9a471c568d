"""What a result.json holds: the election, its rules and lots, and the stored result as a claim."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from biprop.errors import Fault, InputError, raise_faults
from biprop.exact import Exact, parse_exact
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.model.election import MOST_SEATS, Candidate, Cell, Election, Looks, Votes
from biprop.model.lots import Decision
from biprop.model.names import clean
from biprop.model.provenance import Provenance
from biprop.readers import limits
from biprop.readers.formats.json_values import (
    Items,
    Nullable,
    Shape,
    checked,
    expected,
    fault_at,
    of_type,
    parse,
)
from biprop.readers.grids.numbers import read_divisor
from biprop.readers.inputs import Document
from biprop.readers.settings.rules_file import rules_of
from biprop.readers.text import shorten

_FORMAT = 1
_STATUSES = ("allocated", "lot-needed", "impossible")
_DIVISOR = re.compile(r"[0-9]+([./][0-9]+)?|sqrt\([0-9]+/[0-9]+\)")
_string, _switch, _object = of_type("text", str), of_type("switch", bool), of_type("object", dict)


def read_file(documents: Sequence[Document]) -> Dossier:
    file = documents[0].name
    raise_faults(Fault(Message("result_json.alone", other=file), each.name) for each in documents[1:])
    content = parse(documents[0])
    _check_format(file, content)
    names = checked(file, content, {"districts": _names, "parties": _names})
    data = names | checked(file, content, _shape(names["districts"], names["parties"]))
    raise_faults(_contradictions(file, data))
    decisions = [Decision(lot["tie"], lot["drawn"], lot["note"], lot["seed"], file) for lot in data["lots"]]
    return Dossier(_election(data), rules_of(file, data["rules"]), tuple(decisions), _claim(data))


def _check_format(file: str, content: Any) -> None:
    if not isinstance(content, dict) or not {"format", "status"} <= content.keys():
        raise InputError(Fault(Message("result_json.foreign"), file))
    if (version := checked(file, content, {"format": _count})["format"]) != _FORMAT:
        message = Message("settings.format", value=str(version), known=_FORMAT)
        raise InputError(fault_at(file, "format", message))


def _shape(districts: Sequence[str], parties: Sequence[str]) -> dict[str, Shape]:
    rows, columns = len(districts), len(parties)
    a_list = {"district": _one_of("district", districts), "party": _one_of("party", parties)}
    return {
        "status": _one_of("status", _STATUSES),
        "partial_count": _switch,
        "test_data": _switch,
        **dict.fromkeys(("title", "date", "source"), _label),
        "party_seats": Nullable(Items(_count, columns)),
        "seats": Nullable(Items(Items(_count, columns), rows)),
        "election_key": Nullable(_divisor),
        "district_divisors": Nullable(Items(Nullable(_divisor), rows)),
        "party_divisors": Nullable(Items(Nullable(_divisor), columns)),
        "lots": Items({"tie": _label, "drawn": Items(_count), "note": _text, "seed": Nullable(_text)}),
        "elected": Items(a_list | {"name": _name, "votes": _whole}),
        "rules": _object,
        "district_seats": Items(_count, rows),
        "votes": Items(Items(_votes, columns), rows),
        "given_party_seats": Nullable(Items(_count, columns)),
        "minimum_seats": Items(a_list | {"seats": _count}),
        "maximum_seats": Items(a_list | {"seats": _count}),
        "candidates": Items(a_list | {"name": _name, "votes": _whole, "position": _count}),
        "colours": _colours,
    }


def _contradictions(file: str, data: Mapping[str, Any]) -> Iterator[Fault]:
    for key in "seats", "district_divisors", "party_divisors":
        if (data[key] is None) == (data["status"] == "allocated"):
            yield fault_at(file, key, Message("result_json.against_status", status=data["status"]))
    if data["party_seats"] is None and data["status"] == "allocated":
        yield fault_at(file, "party_seats", Message("result_json.against_status", status=data["status"]))
    if sum(data["district_seats"]) > MOST_SEATS:
        message = Message("numbers.most_seats", value=str(sum(data["district_seats"])), limit=MOST_SEATS)
        yield fault_at(file, "district_seats", message)
    scale = 1
    for denominator in {votes.denominator for row in data["votes"] for votes in row if votes}:
        if (scale := math.lcm(scale, denominator)) > 10**limits.MOST_DIGITS:
            yield fault_at(file, "votes", Message("result_json.too_fine", limit=limits.MOST_DIGITS))
            break
    votes_of = {(each["district"], each["party"], each["name"], each["votes"]) for each in data["candidates"]}
    for index, each in enumerate(data["elected"]):
        if (each["district"], each["party"], each["name"], each["votes"]) not in votes_of:
            yield fault_at(file, f"elected[{index}]", Message("result_json.no_candidate", name=each["name"]))


def _election(data: Mapping[str, Any]) -> Election:
    return Election(
        data["districts"],
        data["parties"],
        data["district_seats"],
        Votes.of(data["votes"]),
        party_seats=data["given_party_seats"],
        minimum_seats=_bounds(data, "minimum_seats"),
        maximum_seats=_bounds(data, "maximum_seats"),
        candidates=tuple(Candidate(**each) for each in data["candidates"]),
        looks=Looks(data["title"], data["date"], data["source"], data["colours"]),
        provenance=Provenance(partial_count=data["partial_count"], test_data=data["test_data"]),
    )


def _bounds(data: Mapping[str, Any], key: str) -> dict[Cell, int]:
    row, column = (
        {name: index for index, name in enumerate(data[axis])} for axis in ("districts", "parties")
    )
    return {(row[each["district"]], column[each["party"]]): each["seats"] for each in data[key]}


def _claim(data: Mapping[str, Any]) -> Claim | None:
    if data["status"] != "allocated":
        return None
    districts, parties = data["districts"], data["parties"]
    elected = tuple((each["district"], each["party"], each["name"]) for each in data["elected"])
    return Claim(
        seats={
            (district, party): seats
            for district, row in zip(districts, data["seats"], strict=True)
            for party, seats in _given(parties, row).items()
        },
        party_seats=dict(zip(parties, data["party_seats"], strict=True)),
        election_key=data["election_key"],
        district_divisors=_given(districts, data["district_divisors"]),
        party_divisors=_given(parties, data["party_divisors"]),
        elected=elected if data["candidates"] else None,
    )


def _given(names: Sequence[str], values: Sequence[Any]) -> dict[str, Any]:
    return {name: value for name, value in zip(names, values, strict=True) if value}


def _text(value: object) -> str:
    """JSON can hold half a character, which no output could."""
    return str(_string(value))[: limits.MOST_CHARACTERS].encode("utf-8", "replace").decode()


def _label(value: object) -> str:
    return clean(_text(value))


def _name(value: object) -> str:
    if not (name := _label(value)):
        raise expected("name", value)
    return name


def _names(value: object) -> tuple[str, ...]:
    if not isinstance(value, list) or not value:
        raise expected("names", value)
    names = tuple(map(_name, value))
    name, times = Counter(names).most_common(1)[0]
    if times > 1:
        raise InputError(Message("result_json.repeated", name=shorten(name)))
    return names


def _one_of(kind: str, names: Sequence[str]) -> Callable[[object], str]:
    known = frozenset(names)

    def check(value: object) -> str:
        if (name := _label(value)) not in known:
            raise expected(kind, value, choices=names)
        return name

    return check


def _whole(value: object, limit: int = 10**18) -> int:
    if type(value) is not int or not 0 <= value <= limit:
        raise expected("whole", value, limit=limit)
    return value


def _count(value: object) -> int:
    return _whole(value, MOST_SEATS)


def _votes(value: object) -> Fraction | int | None:
    if value is None:
        return None
    text = str(value) if type(value) in (str, int) else ""
    if len(text) <= limits.MOST_DIGITS + 2:  # "0." comes on top of the digits that a table may have
        try:
            votes = int(text) if text.isascii() and text.isdigit() else parse_exact(text)
        except ValueError:
            pass
        else:
            if isinstance(votes, Fraction | int):
                return votes
    raise expected("votes", value, limit=limits.MOST_DIGITS)


def _divisor(value: object) -> Exact | None:
    text = str(value) if type(value) in (str, int) else ""
    if len(text) > limits.MOST_CHARACTERS or not _DIVISOR.fullmatch(text):
        raise expected("divisor", value)
    return read_divisor(text, "point")


def _colours(value: object) -> dict[str, str]:
    colours = _object(value)
    for colour in colours.values():
        if not (isinstance(colour, str) and re.fullmatch("#[0-9a-fA-F]{6}", colour)):
            raise expected("colour", colour)
    return {_label(party): colour for party, colour in colours.items()}
