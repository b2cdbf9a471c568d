"""Allocate an election's seats."""

from collections.abc import Iterable
from dataclasses import replace

from biprop.analysis.sign_off import signed_off
from biprop.errors import Remedy
from biprop.frozen import frozen
from biprop.law import allocate as law
from biprop.law.allocation import Allocation
from biprop.law.preset_notices import preset_notices
from biprop.law.renamed_lots import under_short_names
from biprop.law.standing import controlled
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.lots import UnfitDecision
from biprop.model.notices import Notice
from biprop.model.rules import Rules

NO_RULES = Notice(
    Message("compare.plain_rules"), remedies=(Remedy("rules", ("zurich",), Message("compare.use_a_preset")),)
)


@frozen
class AllocateRequest:
    dossier: Dossier
    draw: str | None = None  # the seed of a trial draw
    elect: bool = True  # without it the outcome ends at the lists' seats


def allocate(request: AllocateRequest) -> Allocation:
    """The outcome under the dossier's rules and lots; without rules, under ``plain``.

    The checker has signed it off, and the figures have been through the controls.
    """
    dossier, rules = request.dossier, request.dossier.rules or Rules()
    decisions = under_short_names(dossier.election, rules, dossier.decisions)
    outcome = law.allocate(dossier.election, rules, decisions, request.draw, request.elect)
    outcome = replace(outcome, notices=(*outcome.notices, *preset_notices(outcome)))
    return controlled(signed_off(outcome, request.elect))


def set_aside_notices(set_aside: Iterable[UnfitDecision]) -> list[Notice]:
    """Tell the operator of the recorded lots that fit no tie, if there are any."""
    ties = [unfit.decision.tie for unfit in set_aside]
    return [Notice(Message("lots.set_aside", ties=ties), prominent=True, for_operator=True)] if ties else []
