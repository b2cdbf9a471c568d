"""Workbooks as a spreadsheet user handles them: edited with openpyxl, recalculated in real LibreOffice."""

import io
import shutil
import subprocess

import openpyxl
import pytest

from biprop.readers.formats import own_workbook
from biprop.readers.inputs import Document, ReadOptions

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not on the PATH")

# Otherwise LibreOffice may keep the stored values.
_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop>
</item>
</oor:items>
"""


def converted(workbooks, folder, kind="xlsx"):
    """Each named workbook, recalculated and saved again by one run of LibreOffice."""
    profile = folder / "profile"
    (profile / "user").mkdir(parents=True, exist_ok=True)
    (profile / "user" / "registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE)
    paths = {name: folder / f"{number}.xlsx" for number, name in enumerate(workbooks)}
    for name, path in paths.items():
        path.write_bytes(workbooks[name])
    command = ["soffice", f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", kind]
    subprocess.run(
        [*command, "--outdir", folder / "out", *paths.values()], check=True, capture_output=True, timeout=600
    )
    return {name: (folder / "out" / f"{path.stem}.{kind}").read_bytes() for name, path in paths.items()}


def opened(data, formulas=False):
    return openpyxl.load_workbook(io.BytesIO(data), data_only=not formulas)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def cell_of(sheet, row, column, below=0):
    """The cell in the row that starts with `row` (or so many `below` it), under the heading `column`."""
    label = next(cell for cell in sheet["A"][4:] if cell.value == row)
    heading = next(cell for cell in sheet[4] if cell.value == column)
    return sheet.cell(label.row + below, heading.column)


def edited(data, *changes):
    """Saved by openpyxl, which drops the formulas' values. A change is sheet, row, column and new value."""
    book = opened(data, formulas=True)
    for sheet, row, column, value, *below in changes:
        cell_of(book[sheet], row, column, *below).value = value
    return saved(book)


def read_back(data):
    return own_workbook.read([Document("report.xlsx", data)], ReadOptions())


def texts(sheet):
    return [value for row in sheet.values for value in row if isinstance(value, str)]


def failing(book):
    """The party or district and the column of each check that fails, in an English report."""
    found, header = set(), None
    for row in book["Recalculation"].values:
        if row[0] in ("Party", "District"):
            header = row
        elif header:
            found |= {(row[0], title) for title, value in zip(header, row, strict=True) if "✗" in str(value)}
    return found
