"""The build's promises, and the bridge's."""

import base64
import hashlib
import os
import re
import tomllib

import pytest

from browser import build as builder
from browser.bridge import for_frame
from tests.support.paths import ROOT


@pytest.mark.slow
def test_it_replaces_an_earlier_build_by_the_same_bytes(build, built, tmp_path):
    again = tmp_path / "again.html"
    again.write_bytes(built.read_bytes()[:5000])
    done = build(again, cwd=tmp_path)
    assert hashlib.sha256(built.read_bytes()).hexdigest() in done.stdout
    assert list(tmp_path.iterdir()) == [again]
    assert again.stat().st_size <= 55 * 10**6


@pytest.mark.slow
def test_each_part_comes_with_its_licence(built):
    licences = dict(re.findall(r"<summary>(\w+).*?</summary><pre>([^<]*)", built.read_text("utf-8")))
    parts = [name.split("-")[0] for group in ("runtime", "libraries", "pdf") for name in builder.LOCK[group]]
    assert sorted(licences) == sorted(["biprop", *parts])
    assert all(
        re.search("permission|redistribution|grant", text, re.IGNORECASE) for text in licences.values()
    )
    assert "Mozilla Public License Version 2.0" in licences["pyodide"]
    assert all(font in licences["typst"] for font in ("Libertinus", "New Computer Modern", "DejaVu"))


def test_the_lock_has_every_dependency_that_the_page_needs():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needed = {requirement.partition(">=")[0] for requirement in project["dependencies"]}
    pinned = {name.split("-")[0] for group in builder.LOCK.values() for name in group}
    assert needed - pinned == {"joblib", "pandas", "waitress"}


def test_it_leaves_other_files_alone(tmp_path):
    (report := tmp_path / "report.html").write_text("<!DOCTYPE html>mine")
    for target, reason in (report, "exists"), (tmp_path, "exists"), (tmp_path / "no" / "a.html", "no folder"):
        with pytest.raises(builder.BuildError, match=reason):
            builder.build(target)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["<!DOCTYPE html>mine"]


@pytest.mark.skipif(os.name == "nt", reason="the stand-in for npm is a shell script")
def test_a_file_that_is_not_the_pinned_one_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(builder.BuildError, match=r"Install Node\.js"):
        builder.build(tmp_path / "biprop.html")
    (npm := tmp_path / "npm").write_text(f'#!/bin/sh\necho other >"$4/{next(iter(builder.LOCK["runtime"]))}"')
    npm.chmod(0o755)
    with pytest.raises(builder.BuildError, match=r"is not the file that browser/lock\.toml pins"):
        builder.build(tmp_path / "biprop.html")
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["biprop-offline", "npm"]


def test_only_what_a_page_allows_may_run_in_its_frame():
    policy = f"script-src 'sha256-{base64.b64encode(hashlib.sha256(b'own()').digest()).decode()}'"
    page = for_frame('<head></head><script>other()</script><script type="module">own()</script>', policy, "N")
    assert "script-src 'nonce-N'" in page
    assert "<script>other()</script>" in page
    assert re.search(r'<script nonce="N" type="module">[^<]*own\(\)</script>', page)
