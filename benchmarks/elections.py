"""Seeded synthetic elections: ordinary ones of any size, and awkward shapes."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

ABSENT = 0.15


class Case(NamedTuple):
    """The arguments of `biprop.apportion`."""

    votes: NDArray[Any]
    district_seats: NDArray[Any]
    party_seats: NDArray[Any] | None = None
    rules: Any = "plain"

    def write(self, path: Path) -> None:
        """As a CSV file, with empty cells for the absent lists."""
        lines = [",".join(["district", "seats", *(f"P{party}" for party in range(self.votes.shape[1]))])]
        for district, row in enumerate(np.column_stack([self.district_seats, self.votes]).tolist()):
            lines.append(",".join([f"D{district}", *(str(figure or "") for figure in row)]))
        path.write_text("\n".join(lines))


def ordinary(districts: int, parties: int, seats: int, seed: int = 1) -> Case:
    """Unequal districts and parties, local swings, and 15% of the lists absent."""
    random = np.random.default_rng(seed)
    size, strength = random.lognormal(0, 0.6, districts), random.lognormal(0, 1, parties)
    district_seats = 1 + random.multinomial(seats - districts, size / size.sum())
    shares = strength * random.lognormal(0, 0.5, (districts, parties))
    shares *= random.random(shares.shape) >= ABSENT
    votes = np.ceil(shares / shares.sum(axis=1, keepdims=True) * district_seats[:, None] * 20_000)
    return Case(votes.astype(np.int64), district_seats)


def all_equal(districts: int = 200, parties: int = 50) -> Case:
    """Every list is tied."""
    return Case(np.full((districts, parties), 1000), np.full(districts, 10))


def chain(districts: int = 1000, seed: int = 1) -> Case:
    """Each district shares one party with each neighbour."""
    random, diagonal = np.random.default_rng(seed), np.arange(districts)
    votes, seats = np.zeros((2, districts, districts + 1), dtype=np.int64)
    for side in 0, 1:
        votes[diagonal, diagonal + side] = random.integers(1000, 9000, districts)
        seats[diagonal, diagonal + side] = random.integers(1, 9, districts)
    return Case(votes, seats.sum(axis=1), seats.sum(axis=0))


def billion_seats() -> Case:
    return ordinary(18, 12, 10**9)


def many_sizes(districts: int = 3000, parties: int = 20) -> Case:
    """Every district has another size, so the voter numbers have a huge common denominator."""
    seats = np.arange(1, districts + 1)
    return Case(ordinary(districts, parties, districts).votes * seats[:, None], seats, None, "swiss")


def winner_seat(districts: int = 10_000, parties: int = 100) -> Case:
    return ordinary(districts, parties, 10 * districts)._replace(rules="schaffhausen")
