"""Allocate an election's seats."""

from dataclasses import dataclass

from biprop.analysis.sign_off import signed_off
from biprop.law import allocate as law
from biprop.law.allocation import Allocation
from biprop.model.dossier import Dossier
from biprop.model.rules import Rules


@dataclass(frozen=True)
class AllocateRequest:
    dossier: Dossier
    draw: str | None = None  # the seed of a trial draw


def allocate(request: AllocateRequest) -> Allocation:
    """The outcome under the dossier's rules and lots; without rules, under ``plain``.

    The checker has signed it off.
    """
    dossier = request.dossier
    return signed_off(
        law.allocate(dossier.election, dossier.rules or Rules(), dossier.decisions, request.draw)
    )
