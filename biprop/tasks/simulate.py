"""Model seat ranges and chances: around an election's votes, from a poll, or during the count."""

from collections.abc import Callable
from dataclasses import field

from biprop.analysis.simulation.forecast import Forecast, plan, plan_count
from biprop.analysis.simulation.missing import with_missing_districts
from biprop.analysis.simulation.model import ModelSettings
from biprop.analysis.simulation.start import check_counted
from biprop.frozen import frozen
from biprop.law.renamed_lots import under_short_names
from biprop.model.dossier import Dossier
from biprop.model.rules import Rules
from biprop.readers.people import with_missing_noted
from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.previous import Previous, with_settled_rules


@frozen
class SimulateRequest:
    dossier: Dossier
    settings: ModelSettings = field(default_factory=ModelSettings)
    previous: Previous | None = None  # from which the uncounted districts are projected
    draw: str | None = None  # the seed of a trial draw for the real elections
    cores: int | None = None  # how many processes share the runs; by default, as many as are worthwhile


def simulate(request: SimulateRequest, advance: Callable[[int], None] = lambda _: None) -> Forecast:
    """`advance` hears how many more runs are done."""
    dossier = with_settled_rules(request.dossier, request.previous)
    rules = dossier.rules or Rules()
    if request.previous is None:
        check_counted(dossier.election, rules)
        return plan(allocate(AllocateRequest(dossier, request.draw)), request.settings).run(
            advance, request.cores
        )
    earlier, names = request.previous.beside(dossier, request.draw)
    election = with_missing_districts(dossier.election, earlier.election.regrouped(names))
    decisions = under_short_names(election, rules, dossier.decisions)
    of_candidates = with_missing_noted(election.with_provenance(remarks=())).provenance.remarks
    planned = plan_count(election, rules, request.settings, (earlier, names), decisions, of_candidates)
    return planned.run(advance, request.cores)
