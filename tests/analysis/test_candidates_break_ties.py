"""Candidates' votes break a tie in Zug's fallback (BPR Art. 41 para. 1 let. e), in every analysis too."""

from dataclasses import replace

from biprop.analysis.margins.study import study
from biprop.analysis.simulation.model import ModelSettings
from biprop.model.dossier import Dossier
from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.compare import CompareRequest, compare
from biprop.tasks.preview_lots import preview_lots
from biprop.tasks.simulate import SimulateRequest, simulate
from tests.law.test_fallback import ZUG, falling_back, with_candidates
from tests.law.test_statutes import election

# A and B are level for the third seat of D0. B's second candidate has 80 votes, A's only 40.
LEVEL = Dossier(with_candidates(falling_back(300, 300, 3), [200, 40], [90, 80]), ZUG)


def test_in_a_comparison():
    own, other = compare(CompareRequest(LEVEL, [replace(ZUG, winner_seat=False)])).sides
    assert own.seats.lists["D0", "B"] == other.seats.lists["D0", "B"] == 2


def test_in_the_margins():
    assert not study(allocate(AllocateRequest(LEVEL))).rests_on_lot


def test_in_a_simulation():
    forecast = simulate(SimulateRequest(LEVEL, ModelSettings(runs=20, swing=0, noise=0)))
    (line,) = (line for line in forecast.lists if (line.district, line.party) == ("D0", "B"))
    assert (line.before, line.counts) == (2, {2: 20})


def test_in_the_preview_of_another_districts_lot():
    votes = election([[300, 300, None], [5000, 4000, None], [None, None, 10], [7, 7, None]], [3, 10, 2, 1])
    dossier = Dossier(with_candidates(votes, [200, 40], [90, 80]), ZUG)
    outcome = allocate(AllocateRequest(dossier))
    (tie,) = outcome.pending
    prospects = preview_lots(dossier, outcome)[tie.id]
    assert [prospect.seats for prospect in prospects] == [(((3, 0), 1),), (((3, 1), 1),)]
