"""Seeded random fitting problems, and the plain procedure written out once more as their yardstick."""

import numpy as np


def problems(seed, count, fits=False, largest=6):
    """Weights and whole, positive totals. With `fits`, the totals are those of a table within the pattern."""
    random = np.random.default_rng(seed)
    while count:
        shape = random.integers(2, largest + 1, 2)
        weights = random.uniform(0.5, 2, shape) * (random.random(shape) < random.uniform(0.3, 0.9))
        hidden = random.integers(0, 4, shape) * (weights > 0)
        rows, columns = hidden.sum(axis=1), hidden.sum(axis=0)
        if not rows.all() or not columns.all():
            continue
        if not fits:
            rows, columns = random.permutation(rows), columns + (random.random(shape[1]) < 0.1)
        count -= 1
        yield weights, rows, columns


def iterate(weights, rows, columns, sweeps):
    """The tables after the last odd and the last even step, for one problem or a stack of them."""
    even = weights
    for _ in range(sweeps):
        odd = even * (rows / even.sum(axis=-1))[..., None]
        even = odd * (columns / odd.sum(axis=-2))[..., None, :]
        even[even < 1e-100] = 0  # subnormal numbers are slow
    return odd, even


def row_sets(count):
    """Every nonempty set of rows, as a mask; all of them last."""
    return [np.array([bits >> row & 1 for row in range(count)], dtype=bool) for bits in range(1, 2**count)]


def slack_of(weights, rows, columns, chosen):
    return columns[(weights[chosen] > 0).any(axis=0)].sum() - rows[chosen].sum()
