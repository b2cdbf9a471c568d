"""Workbooks and archives do not show on which platform they were written."""

import io
import os
import sys
import zipfile
import zlib

import pytest

from biprop.reports.archive import packed
from biprop.reports.workbook import book
from biprop.reports.workbook.report import render
from tests.support import workbook_cases as cases


def on_windows(monkeypatch, write):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(os, "linesep", "\r\n")
        assert zipfile.ZipInfo().create_system == 0  # so zipfile believes it
        return write()


@pytest.mark.parametrize("streamed", [False, True])
def test_a_workbook_has_the_same_bytes_on_windows(monkeypatch, streamed):
    monkeypatch.setattr(book, "_MOST_CELLS_UNPACKED", 0 if streamed else 10**6)
    allocation = cases.real()["uri-2020"]
    usual = render(allocation, "de")
    assert on_windows(monkeypatch, lambda: render(allocation, "de")) == usual


def test_a_cantons_workbook_has_the_same_bytes_with_another_compressor(monkeypatch):
    allocation, compressor = cases.real()["zurich-2023"], zlib.compressobj
    usual = render(allocation, "de")
    monkeypatch.setattr(zlib, "compressobj", lambda _, *others: compressor(1, *others))
    assert render(allocation, "de") == usual


def test_an_archive_holds_its_parts_and_no_trace_of_time_or_platform(monkeypatch):
    parts = {"charts/Zürich.svg": [b"<svg", b"/>\n"]}
    assert on_windows(monkeypatch, lambda: packed(parts)) == packed(parts)
    with zipfile.ZipFile(io.BytesIO(packed(parts))) as archive:
        assert archive.read("charts/Zürich.svg") == b"<svg/>\n"
        assert archive.infolist()[0].date_time == (1980, 1, 1, 0, 0, 0)
