"""Start from a poll: each party's votes are scaled by one factor, and each district keeps its voters."""

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from biprop.analysis.compare.names import find
from biprop.analysis.simulation.model import overall_shares
from biprop.errors import InputError, raise_faults
from biprop.fitting.engine import find_limits
from biprop.fitting.totals import Totals
from biprop.messages import Message
from biprop.model.renames import unknown
from biprop.rounding.problem import Floats

_ENTRY = re.compile(r"\s*([^=]+?)\s*=\s*(\d+(?:[.,]\d+)?)\s*%?\s*(?:[,;]\s*|$)")
_MOST, _LEAST = 101, 90  # per cent in all: polls are rounded, and leave out the smallest parties
_UNITS = 10**12


def read_poll(texts: Iterable[str]) -> dict[str, float]:
    """
    >>> read_poll(["SVP=27,5, Die Mitte = 8%", "SP=18"])
    {'SVP': 27.5, 'Die Mitte': 8.0, 'SP': 18.0}
    """
    poll: dict[str, float] = {}
    for text in texts:
        entries = list(_ENTRY.finditer(text))
        if not entries or "".join(entry[0] for entry in entries) != text:
            raise InputError(Message("simulate.not_a_poll", value=text))
        for entry in entries:
            if entry[1] in poll:
                raise InputError(Message("simulate.polled_twice", name=entry[1]))
            poll[entry[1]] = float(entry[2].replace(",", "."))
    return poll


def polled_parties(poll: Mapping[str, float], parties: Sequence[str]) -> dict[int, float]:
    faults, polled = [], dict[int, float]()
    for name, share in poll.items():
        if (party := find(name, parties)) is None:
            faults.append(unknown(name, parties, "simulate.unknown_party"))
        elif parties.index(party) in polled:
            faults.append(Message("simulate.polled_twice", name=party))
        else:
            polled[parties.index(party)] = share
    raise_faults(faults)
    return dict(sorted(polled.items()))


def fit_to_poll(shares: Floats, voters: Floats, stood: np.ndarray, polled: Mapping[int, float]) -> Floats:
    """A polled party without any votes is equally strong wherever it stands; without lists, everywhere."""
    if not voters.any():
        raise InputError(Message("simulate.poll_out_of_reach"))
    targets, rows = _targets(overall_shares(shares, voters), polled), voters > 0
    weights = shares * (targets > 0)
    for party in np.flatnonzero((targets > 0) & ~weights[rows].any(axis=0)):
        weights[:, party] = targets[party] * (stood[:, party] if stood[rows, party].any() else 1)
    totals = Totals.of(_split(voters[rows]), _split(targets))
    limits = find_limits(weights[rows], totals)
    if limits.verdict.kind == "oscillates":
        raise InputError(Message("simulate.poll_out_of_reach"))
    fitted = shares.copy()
    fitted[rows] = limits.row_limit / limits.row_limit.sum(axis=1, keepdims=True)
    return fitted


def _targets(overall: Floats, polled: Mapping[int, float]) -> Floats:
    """The parties that the poll leaves out share the rest as they did before."""
    named, total = list(polled), sum(polled.values())
    others = overall.copy()
    others[named] = 0
    if total > _MOST or (total < _LEAST and not others.any()):
        raise InputError(Message("simulate.poll_total", total=total))
    if 0 < total <= 1 and overall[named].sum() > 0.1:
        raise InputError(Message("simulate.poll_fractions"))
    targets = others * max(100 - total, 0) / (others.sum() or 1)
    targets[named] = list(polled.values())
    return np.asarray(targets / targets.sum())


def _split(values: Floats) -> list[int]:
    """Whole numbers in these proportions with a fixed sum, as the fit compares its totals exactly."""
    parts = np.ceil(values / values.sum() * _UNITS).astype(np.int64)
    parts[parts.argmax()] += _UNITS - parts.sum()
    return list(parts.tolist())
