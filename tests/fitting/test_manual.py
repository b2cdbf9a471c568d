import doctest

from tests.support.paths import ROOT


def test_the_examples_in_the_manual_run():
    failed, attempted = doctest.testfile(
        str(ROOT / "docs/fitting.md"), module_relative=False, encoding="utf-8"
    )
    assert attempted and not failed
