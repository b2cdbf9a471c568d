"""Keep the recorded lots when the spelling of a district or party is corrected."""

from collections.abc import Mapping
from dataclasses import replace

from biprop.frozen import frozen
from biprop.law.renamed_lots import carried_over
from biprop.model.dossier import Dossier
from biprop.model.lots import Decision
from biprop.tasks.allocate import AllocateRequest, allocate


@frozen
class RespellRequest:
    dossier: Dossier  # under the old names
    districts: Mapping[str, str]  # each old name to a new one of its own
    parties: Mapping[str, str]


def respelled_lots(request: RespellRequest) -> tuple[Decision, ...]:
    """The dossier's decisions, offered for the election under the new names."""
    election = request.dossier.election
    offered = tuple(decision.offered() for decision in request.dossier.decisions)
    districts = _spellings(request.districts, election.districts)
    parties = _spellings(request.parties, election.parties)
    if not offered or not (districts or parties):
        return offered
    outcome = allocate(AllocateRequest(replace(request.dossier, decisions=offered)))
    carried = carried_over(outcome, election.regrouped(election.regrouping(districts, parties)))
    return (*(decision.offered() for decision in carried), *(unfit.decision for unfit in outcome.set_aside))


def _spellings(renaming: Mapping[str, str], names: tuple[str, ...]) -> dict[str, str]:
    """To take another's name is no matter of spelling: a lot that fell on A must not come to fall on B."""
    changed = {old: new for old, new in renaming.items() if old != new and old in names}
    return {} if set(changed.values()) & set(names) else changed
