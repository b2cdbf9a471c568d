"""Judge the seats of the districts: not by sharing them out, but by the conditions that they must meet."""

from collections.abc import Collection, Mapping
from fractions import Fraction

Figures = Mapping[str, int]  # by district
Claim = tuple[Fraction | int, ...]  # to one more seat; compared from the left


def districts_agree(
    people: Figures,
    seats: Figures,
    total: int,
    method: str,
    minimum: int,
    quota: Fraction | None,
    in_urn: Collection[str],
) -> bool:
    """Whether the method gives these seats at this quota or divisor, with a lot among exactly `in_urn`."""
    if sum(seats.values()) != total:
        return False
    if method == "rounding":
        return quota is not None and _rounded(people, seats, quota, in_urn)
    if method == "first-seat":
        return quota == sum(people.values()) // (total - len(people) + 1) + 1 and _by_quotients(
            people, seats, quota, in_urn
        )
    staying, due = _staying(people, total, method, minimum)
    if quota != due or any(seats[name] != minimum for name in people.keys() - staying):
        return False
    if due is None:
        return not in_urn
    first = sum(people.values()) // total + 1 if method == "advance-repeated" else 1
    further = {name: seats[name] - people[name] // due for name in staying}
    claims: dict[str, Claim] = {name: (people[name] % due, people[name] % first) for name in staying}
    held, missed = ({name: claims[name] for name in staying if further[name] == n} for n in (1, 0))
    return len(held) + len(missed) == len(staying) and _no_better_claim(held, missed, in_urn)


def _rounded(people: Figures, seats: Figures, divisor: Fraction, in_urn: Collection[str]) -> bool:
    off = {name: people[name] / divisor - seats[name] for name in people}
    halves = {name for name in people if 2 * abs(off[name]) == 1}
    return all(2 * abs(part) <= 1 for part in off.values()) and halves == set(in_urn)


def _by_quotients(people: Figures, seats: Figures, quota: Fraction, in_urn: Collection[str]) -> bool:
    """The first seat does not count, so a district with n seats claims the next with people ÷ n."""
    if min(seats.values()) < 1:
        return False
    held = {name: (Fraction(people[name], n - 1), people[name] % quota) for name, n in seats.items() if n > 1}
    missed = {name: (Fraction(people[name], n), people[name] % quota) for name, n in seats.items()}
    return _no_better_claim(held, missed, in_urn)


def _staying(people: Figures, total: int, method: str, minimum: int) -> tuple[set[str], Fraction | None]:
    """The districts that compete by their remainders, and the quota. All others have the minimum."""
    everyone = sum(people.values())
    if method == "remainders":
        quota = -(-everyone // total)
        return {name for name in people if people[name] >= minimum * quota}, Fraction(quota)
    if method == "advance-once":
        large = {name for name in people if (people[name] - 1) * total >= everyone}
        rest = total - (len(people) - len(large))
        return large, Fraction(sum(people[name] for name in large), rest) if large else None
    # The quota never falls below a district that has left, so they leave from the smallest up.
    rising = sorted(people, key=people.__getitem__)
    for gone, smallest in enumerate(rising):
        quota = everyone // (total - minimum * gone) + (method == "advance-repeated")
        if people[smallest] >= minimum * quota:
            return set(rising[gone:]), Fraction(quota)
        everyone -= people[smallest]
    return set(), None


def _no_better_claim(held: Mapping[str, Claim], missed: Mapping[str, Claim], in_urn: Collection[str]) -> bool:
    """No claim that missed is above one that holds a seat, and just the equal ones went to the lot."""
    if not held or not missed or (last := min(held.values())) > max(missed.values()):
        return not in_urn
    equal = {name for claims in (held, missed) for name, claim in claims.items() if claim == last}
    return last == max(missed.values()) and equal == set(in_urn)
