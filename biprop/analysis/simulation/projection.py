"""Election night: what the counted districts say about the others, given the previous election."""

import numpy as np
from numpy.typing import NDArray

from biprop.analysis.simulation.model import SMALLEST_SHARE, ModelSettings, overall_shares, spread
from biprop.frozen import frozen
from biprop.rounding.problem import Floats

_NOISE_WEIGHT = 4  # the stated noise counts for so many districts against the scatter that is seen
_NEW_LIST_NOISE = 2  # a list without a past has no local pattern, and is so many times as uncertain
_NO_NOISE = 1e-9  # points; without noise, one counted list tells a party's swing
# The parties' seats that lay outside their range in `benchmarks.backtest`, and the ranges in all.
BACK_TEST = {"canton": (37, 1460), "city": (51, 442)}

Mask = NDArray[np.bool_]


@frozen
class Outlook:
    """The fields of a `Model`, with a row for every district."""

    shares: Floats
    swing: Floats
    noise: Floats
    standing: Floats


def project(
    before: Floats, voters: Floats, now: Floats, counted: Mask, stood: Mask, settings: ModelSettings
) -> Outlook:
    """`before` and `now` are shares within the districts. An empty row of `stood` has unknown lists."""
    old, seen = before > 0, (now > 0) & counted[:, None]
    known = counted & old.any(axis=1)
    level, chance = _new_lists(now, seen & ~old & known[:, None], ~old & known[:, None])
    overall = overall_shares(before, voters)
    level = np.where(level > 0, level, np.maximum(overall, SMALLEST_SHARE))
    shift, swing, scatter = _swings(before, now, seen & old, overall, settings)
    # A new party's level is as uncertain as an average of its counted lists.
    lists = np.maximum(seen.sum(axis=0), 1)
    fresh = spread(settings.noise * _NEW_LIST_NOISE, level) / np.sqrt(lists)
    swing = np.where(old.any(axis=0) | ~seen.any(axis=0), swing, fresh)
    standing = np.where(stood.any(axis=1, keepdims=True), stood, np.where(old, 1.0, chance))
    shares = np.where(old, before * np.exp(shift), level) * (standing > 0)
    shares /= np.maximum(shares.sum(axis=1, keepdims=True), 1e-300)
    noise = spread(settings.noise, shares) * np.where(old, scatter, _NEW_LIST_NOISE)
    return Outlook(shares, swing, noise, standing)


def _new_lists(now: Floats, came: Mask, could: Mask) -> tuple[Floats, Floats]:
    """Where a party had no list before: its average share if it has one now, and how often it has."""
    count = came.sum(axis=0)
    return (now * came).sum(axis=0) / np.maximum(count, 1), count / np.maximum(could.sum(axis=0), 1)


def _swings(
    before: Floats, now: Floats, both: Mask, overall: Floats, settings: ModelSettings
) -> tuple[Floats, Floats, Floats]:
    """Each party's likeliest swing, its spread, and its local scatter as a multiple of the stated noise.

    The normal model's posterior: the average of no swing and the swings seen, weighted by precision.
    """
    ratios = np.log(np.where(both, now, 1) / np.where(both, before, 1))
    weights = both / spread(1, before) ** 2
    total, prior = weights.sum(axis=0), spread(settings.swing, overall)
    mean = (weights * ratios).sum(axis=0) / np.where(total > 0, total, 1)
    if settings.noise < _NO_NOISE:
        return mean, np.where(total > 0, 0, prior), np.ones(len(mean))
    squares = (weights * (ratios - mean) ** 2).sum(axis=0) / settings.noise**2
    scatter = (_NOISE_WEIGHT + squares) / (_NOISE_WEIGHT + np.maximum(both.sum(axis=0) - 1, 0))
    evidence = prior**2 * total / (scatter * settings.noise**2)
    return mean * evidence / (1 + evidence), prior / np.sqrt(1 + evidence), np.sqrt(scatter)
