"""Call the command line as a user would, inside this process or as a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner

from biprop.cli import main
from tests.support.paths import ROOT

PLAIN = "district,seats,Red,Green\nNorth,3,1200,\nSouth,4,700,2100\n"
# Red and Blue can swap one seat between North and South.
TIED = "district,seats,Red,Green,Blue\nNorth,3,60,40,20\nSouth,3,30,20,10\n"
# Red is owed both seats but stood only in North.
IMPOSSIBLE = "district,seats,Red,Green\nNorth,1,900,12\nSouth,1,,3\n"


def run(*words):
    """The result has `exit_code`, `stdout` and `stderr`."""
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


def start(*words, environment=(), **keys):
    variables = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUNBUFFERED": ""} | dict(environment)
    keys = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | keys
    return subprocess.Popen([sys.executable, "-m", "biprop", *map(str, words)], env=variables, **keys)


def save(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, "utf-8")
    return name


def contents(folder):
    """Every file, hidden ones and charts too."""
    paths = *Path(folder).iterdir(), *Path(folder).glob("charts/*")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths if path.is_file()}


def flowing(text):
    """Without the terminal's line breaks and padding."""
    return " ".join(text.split())
