"""Python 3.12 changed how `sum` rounds floats, so an output that rested on one would show the version."""

import builtins
import sys
from pathlib import Path

import pytest

from tests.command import run
from tests.support.paths import ROOT

ZUG = ROOT / "elections" / "zug-2018"


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        ("allocate", ZUG),
        ("allocate", ZUG, "--rules", "swiss"),
        ("allocate", ROOT / "elections" / "zurich-city-2018"),
        ("margins", ZUG),
        ("compare", ZUG),
        ("simulate", ZUG, "--runs", 20),
        ("fit", ROOT / "tests" / "compatibility" / "format-1" / "fit-input" / "direct.csv"),
    ],
    ids=lambda words: words[0],
)
def test_no_output_adds_floats_with_sum(monkeypatch, tmp_path, words):
    usual, places = sum, set()

    def watched(numbers, start=0):
        total, caller = usual(numbers, start), sys._getframe(1)
        if type(total) is float and Path(caller.f_code.co_filename).is_relative_to(ROOT / "biprop"):
            places.add(f"{caller.f_code.co_filename}:{caller.f_lineno}")
        return total

    monkeypatch.setattr(builtins, "sum", watched)
    assert run(*words, "--out", tmp_path).exit_code == 0
    assert not sorted(places)
