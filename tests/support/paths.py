"""Where the tests find their data."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
ELECTIONS = sorted(path.parent for path in (ROOT / "elections").glob("*/election.toml"))
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="other people's sample files are not here")
