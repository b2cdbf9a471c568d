"""The legal input in a result.json. The election as it was before any changes is stored in the same way."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from biprop.errors import Fault, raise_faults
from biprop.messages import Message
from biprop.model.election import MOST_SEATS, Candidate, Cell, Election, Looks, MajoritySeats, Votes
from biprop.readers import limits
from biprop.readers.formats.json_values import IfThere, Items, Nullable, Shape, checked, fault_at
from biprop.readers.formats.result_json import values
from biprop.readers.formats.result_json.units import unit_of, units_shape

_DETAILS = dict.fromkeys(("year_of_birth", "occupation", "residence", "id", "list_id"), IfThere(values.label))
_MAJORITY = {"district": values.name, "party": values.label, "seats": values.count, "name": values.label}


def read_figures(file: str, content: object, path: str = "") -> Election:
    """`path` says where in the file `content` stands."""
    names = checked(file, content, {"districts": values.names, "parties": values.names}, path)
    data = names | checked(file, content, _shape(names["districts"], names["parties"]), path)
    raise_faults(_beyond_limits(file, data, path))
    return Election(
        data["districts"],
        data["parties"],
        data["district_seats"],
        Votes.of(data["votes"]),
        party_seats=data["given_party_seats"],
        minimum_seats=_bounds(data, "minimum_seats"),
        maximum_seats=_bounds(data, "maximum_seats"),
        candidates=tuple(Candidate(**candidate) for candidate in data["candidates"]),
        looks=Looks(colours=data["colours"], party_ids=data.get("party_ids", {})),
        others=frozenset(data.get("others", ())),
        regions=data.get("given_regions", {}),
        units=tuple(map(unit_of, data.get("units", ()))),
        majority_seats=tuple(MajoritySeats(**won) for won in data.get("majority_seats", ())),
    )


def list_shape(districts: Sequence[str], parties: Sequence[str]) -> dict[str, Shape]:
    return {
        "district": values.one_of("result_json.district", districts),
        "party": values.one_of("result_json.party", parties),
    }


def _shape(districts: Sequence[str], parties: Sequence[str]) -> dict[str, Shape]:
    rows, columns, a_list = len(districts), len(parties), list_shape(districts, parties)
    return {
        "district_seats": Items(values.count, rows),
        "votes": Items(Items(values.votes, columns), rows),
        "given_party_seats": Nullable(Items(values.count, columns)),
        "minimum_seats": Items(a_list | {"seats": values.count}),
        "maximum_seats": Items(a_list | {"seats": values.count}),
        "candidates": Items(
            a_list | {"name": values.name, "votes": values.whole, "position": values.count} | _DETAILS
        ),
        "colours": values.colours,
        "others": IfThere(Items(a_list["party"])),
        "party_ids": IfThere(values.mapping(values.name, values.label)),
        "given_regions": IfThere(values.mapping(a_list["district"], values.name)),
        "majority_seats": IfThere(Items(_MAJORITY)),
        "units": IfThere(units_shape(districts, parties)),
    }


def _beyond_limits(file: str, data: Mapping[str, Any], path: str) -> Iterator[Fault]:
    if (seats := sum(data["district_seats"])) > MOST_SEATS:
        message = Message("numbers.most_seats", value=str(seats), limit=MOST_SEATS)
        yield fault_at(file, f"{path}.district_seats", message)
    scale = 1
    for denominator in {votes.denominator for row in data["votes"] for votes in row if votes}:
        if (scale := math.lcm(scale, denominator)) > 10**limits.MOST_DIGITS:
            yield fault_at(file, f"{path}.votes", Message("result_json.too_fine", limit=limits.MOST_DIGITS))
            break


def _bounds(data: Mapping[str, Any], key: str) -> dict[Cell, int]:
    row, column = ({name: at for at, name in enumerate(data[axis])} for axis in ("districts", "parties"))
    return {(row[bound["district"]], column[bound["party"]]): bound["seats"] for bound in data[key]}
