"""A published result."""

from collections.abc import Mapping
from dataclasses import dataclass

from biprop.exact import Exact
from biprop.model.election import ListName


@dataclass(frozen=True)
class Claim:
    """A published result, to be verified. None stands for a part that was not published."""

    seats: Mapping[ListName, int] | None = None  # a list that is left out has none
    party_seats: Mapping[str, int] | None = None
    election_key: Exact | None = None
    district_divisors: Mapping[str, Exact] | None = None
    party_divisors: Mapping[str, Exact] | None = None
    elected: tuple[tuple[str, str, str], ...] | None = None  # district, party, name
