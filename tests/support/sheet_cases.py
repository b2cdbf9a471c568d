"""Small spreadsheets for the readers' tests."""

import io

import openpyxl
import pytest

from biprop.errors import InputError
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.load import read_documents

WIDE = "district,seats,Red,Green\nNorth,3,1200,\nSouth,4,700,2100\n"
EXPECTED = {"North": (3, {"Red": 1200}), "South": (4, {"Red": 700, "Green": 2100})}


def text_file(content, name="votes.csv"):
    return Document(name, content.encode() if isinstance(content, str) else content)


def workbook(change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book.worksheets[0])
    book.save(data := io.BytesIO())
    return data.getvalue()


def read(content, **options):
    if "district_seats" in options:
        options["district_seats"] = text_file(options["district_seats"], "seats.csv")
    return read_documents([text_file(content)], ReadOptions(**options))


def contents(reading):
    """Each district's seats, and the votes of the parties that stood there."""
    election = reading.election
    return {
        district: (seats, {party: v for party, v in zip(election.parties, row, strict=True) if v is not None})
        for district, seats, row in zip(
            election.districts, election.district_seats, election.votes.rows(), strict=True
        )
    }


def said(reading):
    return "\n".join(notice.message.text() for notice in reading.remarks)


def refusal(call, *arguments, **options):
    with pytest.raises(InputError) as caught:
        call(*arguments, **options)
    assert all(caught.value.text(language) for language in ("de", "fr", "it"))
    return caught.value
