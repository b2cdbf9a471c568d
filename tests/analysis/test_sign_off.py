"""With a sabotaged solver, nothing comes out."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from biprop.analysis import sign_off
from biprop.errors import BipropError
from biprop.law import allocate as law
from biprop.law import alone, lower
from biprop.law.allocation import Divisors
from biprop.model.election import Candidate
from biprop.model.rules import Rules
from biprop.reports.workbook.report import showing
from biprop.rounding import single
from tests.command import flowing, run, save
from tests.law.test_fallback import falling_back
from tests.law.test_statutes import election, said

VOTES = election([[900, 100], [200, 700]], [4, 4])
PEOPLE = tuple(Candidate("D0", "A", f"A{position}", 99 - position, position) for position in range(1, 7))


def exchanged(outcome):
    return replace(outcome, seats=outcome.seats + np.array([[-1, 1], [1, -1]]))


def other_party_seats(outcome):
    return replace(outcome, upper=replace(outcome.upper, seats=(7, 1)))


def other_key(outcome):
    return showing(outcome, outcome.election_key * 2, outcome.divisors)


def other_divisors(outcome):
    divisors = Divisors(outcome.divisors.districts, (Fraction(5), Fraction(1)))
    return showing(outcome, outcome.election_key, divisors)


def other_elected(outcome):
    first, *rest = outcome.mandates
    return replace(outcome, mandates=(replace(first, elected=(*first.elected[1:], PEOPLE[-1])), *rest))


@pytest.mark.parametrize("sabotage", [exchanged, other_party_seats, other_key, other_divisors, other_elected])
def test_every_published_figure_is_checked(sabotage):
    outcome = law.allocate(replace(VOTES, candidates=PEOPLE), Rules())
    assert sign_off.signed_off(outcome) is outcome
    with pytest.raises(BipropError, match="nothing is published"):
        sign_off.signed_off(sabotage(outcome))


def test_a_fallback_that_breaks_its_tie_the_wrong_way_is_stopped(monkeypatch):
    monkeypatch.setattr(alone, "_break_tie", lambda *_: (single.Shares((3, 0, 0)), False))
    with pytest.raises(BipropError, match="It goes to B"):
        sign_off.signed_off(law.allocate(falling_back(600, 200, 3), Rules("zug")))


def test_a_forgotten_winners_seat_is_stopped(monkeypatch):
    monkeypatch.setattr(lower, "honour_winners", lambda winners, seated, *_: (winners, seated.problem))
    with pytest.raises(BipropError, match="D0"):
        sign_off.signed_off(
            law.allocate(election([[51, 49], [700, 300]], [1, 3], (2, 2)), Rules(winner_seat=True))
        )


def test_the_command_shows_and_writes_nothing(monkeypatch, tmp_path):
    honest = law.allocate
    monkeypatch.setattr(law, "allocate", lambda *given: exchanged(honest(*given)))
    monkeypatch.chdir(tmp_path)
    result = run(
        "allocate", save("votes.csv", "district,seats,A,B\nN,4,900,100\nS,4,200,700\n"), "--out", "out"
    )
    assert (result.exit_code, result.stdout) == (5, "")
    assert "please report it" in flowing(result.stderr) and not list(Path().glob("out/*"))


def test_what_is_left_unchecked_is_said(monkeypatch):
    dropping = law.allocate(election([[60, 40], [61, 40]], [1, 1], (1, 1)), Rules(winner_seat=True), seed="1")
    assert "independent check" not in said(sign_off.signed_off(dropping))
    monkeypatch.setattr(sign_off, "MOST_LISTS", 3)
    assert "more than 3 lists" in said(sign_off.signed_off(dropping))


@pytest.mark.slow
@pytest.mark.parametrize("command", ["allocate", "margins", "compare", "simulate", "fit"])
def test_every_output_says_that_the_checker_was_not_run(monkeypatch, tmp_path, command):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sign_off, "MOST_LISTS", 3)
    table = "district,seats,A,B\nD0,4,900,100\nD1,4,200,700\n"
    if command == "fit":
        table = ",A,B,total\nD0,900,100,4\nD1,200,700,4\ntotal,5,3,\n"
    more = {"fit": ["--round"], "simulate": ["--runs", 20]}.get(command, [])
    shown = run(command, save("table.csv", table), *more, "--out", "out")
    assert "more than 3 lists" in flowing(shown.output)
    (page,), (data,) = Path("out").glob("*.html"), Path("out").glob("*.json")
    assert "more than 3 lists" in page.read_text("utf-8")
    assert "more than 3 lists" in data.read_text("utf-8")
