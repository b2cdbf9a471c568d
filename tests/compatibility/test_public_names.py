"""public-names.txt is a promise: add to it deliberately, and never remove or change a line."""

from pathlib import Path

from tests.compatibility.surface import surface

PROMISED = set(Path(__file__).with_name("public-names.txt").read_text("utf-8").splitlines())


def test_nothing_promised_is_gone():
    assert PROMISED - set(surface()) == set()


def test_nothing_becomes_public_by_accident():
    assert set(surface()) - PROMISED == set()
