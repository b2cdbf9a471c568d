import os
import subprocess
import sys
from importlib.util import find_spec

import pytest

from tests.support.paths import ROOT

pytestmark = pytest.mark.slow


@pytest.mark.skipif(find_spec("atheris") is None, reason="atheris is built for Linux on x86-64")
def test_a_short_seeded_round_finds_no_crash(tmp_path):
    run = subprocess.run(
        [sys.executable, "-m", "tests.fuzz", "-seed=1", "-runs=2000"],
        capture_output=True,
        text=True,
        errors="replace",
        cwd=ROOT,
        env={**os.environ, "TMPDIR": str(tmp_path), "PYTHONHASHSEED": "0"},
    )
    assert run.returncode == 0, run.stdout[-3000:] + run.stderr[-3000:]
    assert "Done 2000 runs" in run.stderr
