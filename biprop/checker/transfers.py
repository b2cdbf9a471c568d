"""Moving seats between lists while every district and party keeps its total."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction

from biprop.checker.count import Count, Square, Table, signposts_around

Node = tuple[str, int]  # ("district", position) or ("party", position)
Bounds = Sequence[Mapping[int, tuple[int, int]]]  # for each district and party, the fewest and most seats
Price = Callable[[int, int, int], Fraction]  # of a list's seat, by district, party and the seat's number
Transfer = tuple[int, int, int]  # in a district, a seat goes from one party to another


def misfits(
    count: Count, table: Table, levels: Mapping[Node, Fraction], method: str
) -> Iterator[tuple[int, int, Square | None]]:
    """The lists whose quotient does not round to their seats, whatever bounds may excuse that.

    Each comes as its district, party and votes² × party level ÷ district level; None if a level is missing.
    """
    ratios = {node: level.as_integer_ratio() for node, level in levels.items()}
    parties = [ratios.get(("party", party)) for party in range(len(count.parties))]
    signposts = {seats: signposts_around(method, seats) for seats in set().union(*table)}
    for district, (lists, row) in enumerate(zip(count.lists, table, strict=True)):
        below = ratios.get(("district", district))
        for party, contender in lists.items():
            if not (below and (above := parties[party])):
                yield district, party, None
                continue
            votes, (last, last_bottom, coming, coming_bottom) = contender.weight, signposts[row[party]]
            top, bottom = votes * votes * above[0] * below[1], above[1] * below[0]
            if top * coming_bottom > coming * bottom or (last and top * last_bottom < last * bottom):
                yield district, party, (top, bottom)


def cheaper_cycle(table: Table, bounds: Bounds, price: Price, levels: dict[Node, Fraction]) -> list[Transfer]:
    """Transfers that keep all totals and lower the product of the prices; empty if there are none.

    This is Bellman and Ford's search. It lowers `levels` until party level ÷ district level lies between the
    prices of each list's last and next seat: the levels are then divisors, in effect. Or it goes round in a
    circle, whose prices prove that there are no such levels. Any positive start will do.
    """
    active = [("district", d) for d in range(len(table))] + [("party", p) for p in range(len(table[0]))]
    levels.update({node: Fraction(1) for node in active if node not in levels})
    came_from: dict[Node, Node] = {}
    while active:
        lowered = {}
        for node in active:
            for other, factor in _steps(node, table, bounds, price):
                if (level := levels[node] * factor) < levels[other]:
                    levels[other], came_from[other], lowered[other] = level, node, True
        if circle := _circle(came_from):
            return [
                (district, came_from[came_from[node]][1], node[1])
                for node in reversed(circle)
                for kind, district in [came_from[node]]
                if kind == "district"
            ]
        active = list(lowered)
    return []


def _steps(node: Node, table: Table, bounds: Bounds, price: Price) -> Iterator[tuple[Node, Fraction]]:
    """A district can give a list its next seat; a party can hand a list's last seat back to the district."""
    kind, position = node
    if kind == "district":
        for party, (_, most) in bounds[position].items():
            if table[position][party] < most:
                yield ("party", party), price(position, party, table[position][party] + 1)
    else:
        for district, row in enumerate(table):
            if position in bounds[district] and row[position] > bounds[district][position][0]:
                yield ("district", district), 1 / price(district, position, row[position])


def _circle(came_from: Mapping[Node, Node]) -> list[Node]:
    seen: set[Node] = set()
    for node in came_from:
        path = []
        while node in came_from and node not in seen:
            seen.add(node)
            path.append(node)
            node = came_from[node]
        if node in path:
            return path[path.index(node) :]
    return []


def cheapest_table(start: Table, bounds: Bounds, price: Price) -> list[list[int]]:
    """The table with the totals of `start` and the least product of prices."""
    table = [list(row) for row in start]
    while cycle := cheaper_cycle(table, bounds, price, {}):
        for district, giver, taker in cycle:
            table[district][giver] -= 1
            table[district][taker] += 1
    return table


def table_exists(district_seats: Sequence[int], party_seats: Sequence[int], bounds: Bounds) -> bool:
    """Whether any table within the bounds has these totals: fill the districts by augmenting paths."""
    table = [[lists.get(party, (0, 0))[0] for party in range(len(party_seats))] for lists in bounds]
    owed = [seats - sum(row[party] for row in table) for party, seats in enumerate(party_seats)]
    if min(owed) < 0 or any(least > most for lists in bounds for least, most in lists.values()):
        return False
    for district, seats in enumerate(district_seats):
        while (missing := seats - sum(table[district])) > 0:
            if not _add_seats(district, missing, table, bounds, owed):
                return False
    return [sum(row) for row in table] == list(district_seats)


def _add_seats(district: int, missing: int, table: list[list[int]], bounds: Bounds, owed: list[int]) -> bool:
    """Bring as many seats as fit along a shortest path from a party that is still owed some."""
    queue = [("district", district)]
    came_from: dict[Node, Node | None] = {queue[0]: None}
    for node in queue:
        if node[0] == "party" and owed[party := node[1]]:
            path = []  # district, party, and whether that list gains or loses
            while (before := came_from[node]) is not None:
                path.append((before[1], node[1], True) if node[0] == "party" else (node[1], before[1], False))
                node = before
            moved = min(
                missing, owed[party], *(abs(bounds[d][p][gains] - table[d][p]) for d, p, gains in path)
            )
            for d, p, gains in path:
                table[d][p] += moved if gains else -moved
            owed[party] -= moved
            return True
        for other, _ in _steps(node, table, bounds, lambda *_: Fraction(1)):
            if other not in came_from:
                came_from[other] = node
                queue.append(other)
    return False
