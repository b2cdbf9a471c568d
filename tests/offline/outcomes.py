"""What biprop makes of real, small and extreme elections. As a script it runs in the browser's Python."""

import json
import re
import shutil
import sys
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from random import Random
from zipfile import ZipFile

if sys.platform == "emscripten":
    shutil.unpack_archive("/packed/libraries.tar.gz", "/app")
    sys.path[:0] = ["/checkout", "/app"]

from biprop.analysis.simulation.model import ModelSettings
from biprop.errors import InputError
from biprop.model.dossier import Dossier
from biprop.model.election import MOST_SEATS
from biprop.model.rules import Rules
from biprop.reports import result_json
from biprop.reports.html import report
from biprop.reports.margins import data as margins_data
from biprop.reports.simulation import data as simulation_data
from biprop.reports.workbook import report as workbook
from biprop.resources import ELECTIONS
from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.load import LoadRequest, load
from biprop.tasks.margins import MarginsRequest, margins
from biprop.tasks.simulate import SimulateRequest, simulate
from tests.oracles.brute_force import Case
from tests.oracles.small_elections import METHODS, conflict_case, election_of, fallback_case, random_case

# Around these, a vote, a sum of votes or a product leaves 32 bits, a float's 53, or 64.
EDGES = 2**16, 2**29, 2**31, 2**32, 2**53, 2**62, 2**63, 10**30


def real():
    for settings in sorted(ELECTIONS.glob("*/election.toml")):
        dossier = load(LoadRequest([settings.parent]))
        studied = settings.parent.name.startswith(("zurich-2023", "zug"))
        yield settings.parent.name, everything(dossier) if studied else result(dossier)


def small(cases):
    for number, known in enumerate(cases):
        yield f"small {number}", result(dossier_of(Case(known["votes"], known["district_seats"])))


def random_rules():
    for number in range(300):
        make = (random_case, random_case, random_case, conflict_case, fallback_case)[number % 5]
        yield f"random {number}", result(dossier_of(make(Random(number))), draw="1" if number % 2 else None)


def extreme():
    for edge in EDGES:
        random = Random(edge)
        votes = [[edge - random.choice([0, 1, 2, edge // 3]) for _ in range(3)] for _ in range(3)]
        yield f"{edge} votes", everything(dossier_of(Case(votes, [3, 4, 6])))
    for seats in 50_000, 2**29, 2**31 - 1, MOST_SEATS // 3:
        for number, method in enumerate(METHODS):
            votes = [[(12_007, 2**31 - 1)[number % 2], 3_001, 457], [701, 21_013, None], [5, 911, 8_009]]
            rules = {"upper_method": method, "lower_method": method, "winner_seat": number > 3}
            rules |= {"votes_per_voter": "district-seats"} if number % 3 else {}
            case = Case(votes, [seats, seats - 1, seats - 7], rules)
            case = (
                replace(case, minimum={(0, 2): seats // 2}, maximum={(1, 1): seats - 9})
                if number == 2
                else case
            )
            yield f"{seats} seats, {method}", (result if number else everything)(dossier_of(case))
    # Enough cells for the ways that only large tables take.
    random = Random(1)
    votes = [[random.randrange(2**31) for _ in range(40)] for _ in range(300)]
    yield "large", result(dossier_of(Case(votes, [random.randint(1, 60) for _ in votes])))


def dossier_of(case):
    return Dossier(election_of(case), Rules(**case.rules))


def result(dossier, draw=None):
    try:
        return {"result": result_json.render(allocate(AllocateRequest(dossier, draw)))}
    except InputError as error:
        return {"refusal": str(error)}


def everything(dossier):
    allocation = allocate(AllocateRequest(dossier, "1"))
    forecast = simulate(SimulateRequest(dossier, ModelSettings(runs=30, seed=2**40), draw="1"))
    with ZipFile(BytesIO(workbook.render(allocation, "en"))) as sheets:
        cells = b"".join(sheets.read(name) for name in sheets.namelist() if name.startswith("xl/"))
    return {
        "result": result_json.render(allocation),
        "margins": margins_data.json_of(allocation, margins(MarginsRequest(allocation)), "en"),
        "simulation": simulation_data.json_of(forecast, "en"),
        "report": report.render(allocation, "en"),
        # Its cached sums are floats, whose last digits depend on the order of adding.
        "workbook": re.sub(r"(?<=<v>)[-0-9.e+]+", lambda number: f"{float(number[0]):.10g}", cells.decode()),
    }


def outcomes(cases=None):
    """Each output's text, by a label: of these small cases, or else of all others."""
    groups = [small(cases)] if cases else [real(), random_rules(), extreme()]
    return {
        f"{name}: {kind}": text for group in groups for name, texts in group for kind, text in texts.items()
    }


if __name__ == "__main__":
    folder = Path("/exchange")
    (folder / "outcomes.json").write_text(
        json.dumps(outcomes(json.loads((folder / "cases.json").read_text())))
    )
