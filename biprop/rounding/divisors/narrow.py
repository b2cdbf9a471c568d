"""Divisors in exact arithmetic, for ranges too narrow for floats and for the divisors that a tie forces."""

import math
from collections.abc import Iterable
from fractions import Fraction

from biprop.exact import Exact, root, squared
from biprop.rounding.arcs import Arcs, Ratios, relax, spanning_levels
from biprop.rounding.decimals import shortest_between
from biprop.rounding.solve import Solution
from biprop.rounding.transfer import slacks

_FEW_CELLS = 5000


def force_ties(solution: Solution, divisors: list[Fraction]) -> list[Exact]:
    """Keep the shortest divisor of each group of tied cells; the signposts then dictate the others."""
    height, power = len(solution.table), solution.problem.method.power
    forced: list[Exact] = list(divisors)
    for group in solution.ties:
        graph = group.ratios(solution.problem, solution.table)
        leader = min(sorted(graph), key=lambda node: len(str(divisors[node].numerator).rstrip("0")))
        levels = spanning_levels(graph, leader, _level(divisors[leader], leader < height, power))
        for node, level in levels.items():
            forced[node] = _divisor(level, node < height, power)
    return forced


def exact_divisors(solution: Solution) -> list[Exact]:
    """Divisors that always exist: move strictly inside the valid ranges, then shorten one after the other."""
    problem, table, height = solution.problem, solution.table, len(solution.table)
    reach = 3.0 if table.size <= _FEW_CELLS else 1e-5
    graph = Arcs.within(reach, *slacks(problem, table, solution.divisors)).ratios(problem, table)
    groups = [group.ratios(problem, table) for group in solution.ties]
    levels = _inside(
        solution, graph, {(tail, head) for tied in groups for tail in tied for head in tied[tail]}
    )
    incoming = Ratios()
    for tail, leaving in graph.items():
        for head, ratio in leaving.items():
            incoming.setdefault(head, {})[tail] = ratio
    tied_nodes = {node for tied in groups for node in tied}
    for nodes in [*map(sorted, groups), *([node] for node in reversed(levels) if node not in tied_nodes)]:
        low, high = _factor_range(nodes, levels, graph, incoming, 1 + Fraction(reach) / 4)
        leader, is_row = levels[nodes[0]], nodes[0] < height
        ends = sorted((leader * end) ** (1 if is_row else -1) for end in (low, high))
        short = shortest_between(ends[0], ends[1], problem.method.power)
        factor = _level(short, is_row, problem.method.power) / leader
        levels.update({node: levels[node] * factor for node in nodes})
    return [_divisor(level, node < height, problem.method.power) for node, level in levels.items()]


def _inside(solution: Solution, graph: Ratios, tied: set[tuple[int, int]]) -> dict[int, Fraction]:
    """Levels that leave every untied arc some slack. Only ties have a product of 1, so some margin fits."""
    rows, columns = solution.divisors
    logs = [*rows.tolist(), *(-columns).tolist()]
    start = {node: _exp(level * solution.problem.method.power) for node, level in enumerate(logs)}
    places = 10
    while True:
        keep, levels = 1 - Fraction(1, 10**places), dict(start)
        narrowed = {
            tail: {head: ratio if (tail, head) in tied else ratio * keep for head, ratio in leaving.items()}
            for tail, leaving in graph.items()
        }
        if not relax(narrowed, levels):
            return levels
        places += places // 5


def _factor_range(
    nodes: Iterable[int], levels: dict[int, Fraction], leaving: Ratios, incoming: Ratios, most: Fraction
) -> tuple[Fraction, Fraction]:
    """By what factors these nodes' levels may change together, the others staying as they are."""
    group, lows, highs = set(nodes), [1 / most], [most]
    for node in group:
        level = levels[node]
        lows += [
            levels[head] / ratio / level for head, ratio in leaving.get(node, {}).items() if head not in group
        ]
        highs += [
            levels[tail] * ratio / level
            for tail, ratio in incoming.get(node, {}).items()
            if tail not in group
        ]
    return max(lows), min(highs)


def _level(divisor: Exact, is_row: bool, power: int) -> Fraction:
    powered = divisor if isinstance(divisor, Fraction) and power == 1 else squared(divisor)
    return powered if is_row else 1 / powered


def _divisor(level: Fraction, is_row: bool, power: int) -> Exact:
    powered = level if is_row else 1 / level
    return root(powered) if power == 2 else powered


def _exp(logarithm: float) -> Fraction:
    """To nine digits, on which all computers agree."""
    twos = round(logarithm / math.log(2))
    return Fraction(round(math.exp(logarithm - twos * math.log(2)) * 2**30)) * Fraction(2) ** (twos - 30)
