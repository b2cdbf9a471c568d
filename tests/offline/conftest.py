"""The offline edition is built once for all its tests."""

import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.support.paths import ROOT


@pytest.fixture(autouse=True)
def patience():
    """Python is slower in a browser, and a busy machine slower still."""
    expect.set_options(timeout=30_000)
    yield
    expect.set_options(timeout=None)


@pytest.fixture(scope="session")
def build():
    """Runs the build's command."""
    if not (shutil.which("npm") and shutil.which("node")):
        pytest.skip("Node.js and npm are not on PATH")
    command = sys.executable, ROOT / "browser" / "build.py"
    return lambda path, **keys: subprocess.run([*command, path], capture_output=True, text=True, **keys)


@pytest.fixture(scope="session")
def built(build, tmp_path_factory):
    path = tmp_path_factory.mktemp("offline") / "bi prop ü.html"
    done = build(path)
    assert done.returncode == 0, done.stderr
    return path
