"""The browser's Python counts in 32 bits wherever numpy is not told otherwise. No output may show that."""

import json
from concurrent.futures import ThreadPoolExecutor
from itertools import zip_longest
from pathlib import Path

import pytest

from browser.build import in_pyodide
from tests.offline import outcomes
from tests.support.paths import SHARED, needs_shared

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("build")]


def differences(folder, cases=None):
    """The outputs that differ, each with the first words that do."""
    (folder / "cases.json").write_text(json.dumps(cases))
    with ThreadPoolExecutor() as pool:
        running = pool.submit(in_pyodide, Path(outcomes.__file__), exchange=folder)
        native = outcomes.outcomes(cases)
        running.result()
    theirs = json.loads((folder / "outcomes.json").read_text())
    assert theirs.keys() == native.keys()
    pairs = ((label, zip_longest(native[label].split(), theirs[label].split())) for label in native)
    return {
        label: odd[:3] for label, words in pairs if (odd := [pair for pair in words if len(set(pair)) > 1])
    }


def test_real_random_and_extreme_elections(tmp_path):
    assert differences(tmp_path) == {}


@needs_shared
def test_the_small_hard_cases(tmp_path):
    cases = [json.loads(line) for line in (SHARED / "cases" / "small.jsonl").read_text().splitlines()]
    assert len(cases) == 300
    assert differences(tmp_path, cases) == {}
