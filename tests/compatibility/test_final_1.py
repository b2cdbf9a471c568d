"""A result that was stored as final before some of the doubts were known."""

import json
from pathlib import Path

from tests.command import flowing, run

STORED = str(Path(__file__).parent / "final-1" / "result.json")


def test_it_stays_final_and_verifies_and_the_doubts_are_pointed_out(tmp_path):
    result = run("allocate", STORED, "--json", "--out", str(tmp_path / "again"))
    assert json.loads(result.stdout)["final"]
    assert flowing(result.stderr).count("stored as final without this doubt") == 3
    for file in STORED, str(tmp_path / "again" / "result.json"):
        assert run("verify", file).exit_code == 0
