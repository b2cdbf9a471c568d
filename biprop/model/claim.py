"""A published result."""

from collections.abc import Mapping
from dataclasses import field, replace

from biprop.exact import Exact
from biprop.frozen import frozen
from biprop.model.election import ListName


@frozen
class Claim:
    """A published result, to be verified. None stands for a part that was not published."""

    seats: Mapping[ListName, int] | None = None  # a list left out has none, if its district's seats add up
    party_seats: Mapping[str, int] | None = None
    election_key: Exact | None = None
    district_divisors: Mapping[str, Exact] | None = None
    party_divisors: Mapping[str, Exact] | None = None
    elected: tuple[tuple[str, str, str], ...] | None = None  # district, party, name
    # The party seats, keys and party divisors of a parliament of several regions, by their names as written.
    regions: "Mapping[str, Claim] | None" = None
    sources: tuple[str, ...] = field(default=(), compare=False)  # the files that it was read from
    left_out: tuple[str, ...] = field(default=(), compare=False)  # its names that the votes leave out

    @property
    def has_divisors(self) -> bool:
        parts = self, *(self.regions or {}).values()
        return any(part.district_divisors is not None or part.party_divisors is not None for part in parts)

    def updated(self, other: "Claim") -> "Claim":
        """With the parts that `other` has. Divisors only work together, so they are replaced as a whole."""
        kept = self.without_divisors() if other.has_divisors else self
        parts = {name: part for name, part in vars(other).items() if part is not None}
        if kept.regions and other.regions:
            updated = {name: kept.regions.get(name, own).updated(own) for name, own in other.regions.items()}
            parts["regions"] = {**kept.regions, **updated}
        parts["sources"] = tuple(dict.fromkeys(self.sources + other.sources))
        parts["left_out"] = self.left_out + other.left_out
        return replace(kept, **parts)

    def without_divisors(self) -> "Claim":
        regions = self.regions and {name: own.without_divisors() for name, own in self.regions.items()}
        return replace(self, district_divisors=None, party_divisors=None, regions=regions)
