"""Find rows or columns that are the sum of others, where that can be no coincidence.

Each line of figures is reduced to one number, its fingerprint. The fingerprint of a sum is the sum of the
fingerprints, so the search handles single numbers, and only a hit is checked figure by figure.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Lines = NDArray[Any]  # whole numbers, with a row for each line
LONG_ODDS = 1000  # against a coincidence, for a line whose heading gives no hint
_SAMPLE = 200  # figures of each line that the search looks at
_ALL_TRIED = 300  # among more lines, only the largest and those beside their parts are tried
_FREELY_COMBINED = 22


def find_sums(lines: Lines, named: Sequence[int], odds: Mapping[int, int]) -> dict[int, list[int]]:
    """The lines that are sums, each with its parts.

    `named` are the districts or parties. `odds` has these and all other lines that a sum may include,
    each with the odds against a coincidence that it takes to call it a sum.

    >>> find_sums(np.array([[311, 207], [713, 323], [402, 116]]), [0, 1, 2], dict.fromkeys(range(3), 1000))
    {1: [0, 2]}
    """
    sample = lines[:, :: lines.shape[1] // _SAMPLE + 1]
    prints, sizes = _fingerprints(sample), lines.sum(axis=1)
    is_part, is_named = np.zeros((2, len(lines)), dtype=bool)
    is_part[list(odds)], is_named[list(named)] = True, True
    is_part &= sizes > 0
    found = {}
    for whole in _worth_trying(prints, sizes, np.flatnonzero(is_part)).tolist():
        pool = np.flatnonzero(is_part & (sizes < sizes[whole]) & (sample <= sample[whole]).all(axis=1))
        if sizes[pool].sum() < sizes[whole]:
            continue
        for parts, tries in _groups(prints, whole, pool[is_named[pool]], pool[~is_named[pool]], sizes):
            is_sum = len(parts) > 1 and (lines[parts].sum(axis=0) == lines[whole]).all()
            if is_sum and _odds(lines[parts]) > odds[whole] * tries:
                found[whole], is_part[whole] = sorted(parts.tolist()), False
                break
    return found


def subset_with_sum(lines: Lines, target: NDArray[Any]) -> list[int]:
    """Some of the lines that add up to the target, if any do."""
    prints = _fingerprints(np.vstack([lines[:_FREELY_COMBINED], target]))
    parts = _subset(prints[:-1], prints[-1:]) or []
    return parts if (lines[parts].sum(axis=0) == target).all() else []


def _fingerprints(lines: Lines) -> NDArray[np.uint64]:
    weights = np.cumprod(np.full(lines.shape[1], 0x9E3779B97F4A7C15, dtype=np.uint64))
    return np.asarray((lines % 2**64 if lines.dtype == object else lines).astype(np.uint64) @ weights)


def _running(prints: NDArray[np.uint64]) -> NDArray[np.uint64]:
    return np.cumsum(np.insert(prints, 0, 0), dtype=np.uint64)


def _worth_trying(prints: NDArray[np.uint64], sizes: NDArray[Any], pool: NDArray[Any]) -> NDArray[Any]:
    """The smallest come first, so that a subtotal is known before the total that covers its parts."""
    order = np.argsort(sizes[pool], kind="stable")
    if len(pool) > _ALL_TRIED:
        own, running = prints[pool], _running(prints[pool])
        beside = np.isin(running[:-1] - own, running) | np.isin(running[1:] + own, running)
        order = np.concatenate([order[:-4][beside[order[:-4]]][-20:], order[-4:]])
    return np.asarray(pool[order])


def _groups(
    prints: NDArray[np.uint64], whole: int, named: NDArray[Any], extras: NDArray[Any], sizes: NDArray[Any]
) -> Iterator[tuple[NDArray[Any], int]]:
    """Groups with the fingerprint of `whole`, the plainest first, each with the number of its kind."""
    own, running = prints[[whole]], _running(prints[named])
    if running[-1] == own[0]:
        yield named, 1
    for start in np.flatnonzero(np.isin(running + own, running))[:5].tolist():
        yield named[start : int(np.argmax(running == running[[start]] + own))], len(named) ** 2
    pool = np.concatenate([extras, named[np.argsort(sizes[named], kind="stable")]])
    free = pool[:_FREELY_COMBINED]
    if (omitted := _subset(prints[free], _running(prints[pool])[-1:] - own)) is not None:
        parts = np.delete(pool, omitted)
        yield parts, 2 ** (len(extras) if np.isin(named, parts).all() else len(free) + 2)


def _subset(prints: NDArray[np.uint64], target: NDArray[np.uint64]) -> list[int] | None:
    """Meet in the middle: all sums of the first half are looked up among those of the second."""
    half = len(prints) // 2
    first, second = _all_sums(prints[:half]), _all_sums(prints[half:])
    common, one, other = np.intersect1d(first, target - second, return_indices=True)
    if not len(common):
        return None
    chosen = int(one[0]) | int(other[0]) << half
    return [index for index in range(len(prints)) if chosen >> index & 1]


def _all_sums(prints: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """The bits of each sum's position say which numbers it holds."""
    sums = np.zeros(1, dtype=np.uint64)
    for number in prints:
        sums = np.concatenate([sums, sums + number])
    return sums


def _odds(parts: Lines) -> int:
    """About one sum in n hits a number of n steps by chance, so round figures prove little.

    Figures in the same proportions are one coincidence, and so are parts that are all equal.
    """
    columns = [[figure for figure in column if figure] for column in parts.T[:_SAMPLE].tolist()]
    step = math.gcd(*(math.gcd(*column) for column in columns))
    totals: dict[tuple[int, ...], int] = {}
    for column in sorted((column for column in columns if len(set(column)) > 1), key=sum, reverse=True):
        common = math.gcd(*column)
        totals[tuple(sorted(figure // common for figure in column))] = sum(column) // step
    return math.prod(totals.values()) if len(totals) > 1 or len(parts) > 2 else 1
