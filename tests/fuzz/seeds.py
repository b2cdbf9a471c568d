"""Small files of every format, for the fuzzer to start from."""

import datetime
import json

from tests.readers import (
    test_bazi,
    test_ech,
    test_folders,
    test_onegov,
    test_records,
    test_sheet_layouts,
    test_short_names,
    test_zurich_feed,
)
from tests.support import other_workbooks, sheet_cases
from tests.support.paths import ROOT

WRITTEN = ROOT / "tests" / "compatibility" / "format-1" / "allocated"

WIDE = sheet_cases.WIDE.encode()
TABLES = [sheet_cases.text_file(table).data for table in test_sheet_layouts.SAME.values()]
OTHER_FORMATS = [test_bazi.TWO.encode(), test_onegov.EXPORT.encode(), (WRITTEN / "result.json").read_bytes()]
ECH = [test_ech.information().encode(), test_ech.results().encode()]
REPORT = (WRITTEN / "report.xlsx").read_bytes()
WORKBOOK = sheet_cases.workbook(
    Votes=[["district", "Red", "Datum"], ["North", 12.5, datetime.date(2023, 2, 12)], ["Total", "=B2", True]],
    Seats=[["district", "seats"], ["North", 3]],
)
RECORDS = [
    json.dumps(content).encode()
    for content in (
        {"results": test_records.RECORDS},
        [{"district": "Hill", "seats": 4, "lists": [{"party": {"name": "Ash"}, "votes": 9.5}]}],
        test_records.as_json(test_onegov.EXPORT, nested=True),
    )
]
FEEDS = [test_zurich_feed.feed(test_zurich_feed.small())]
EXPORTS = [test_short_names.EXPORT.encode(), test_onegov.NAMESAKES.format("", "Au", "", 12, "Bach").encode()]
ROWS = [["district", "seats", "Red"], ["North", 3, 12.5]]
XLS_STREAM, ODS_CONTENT = other_workbooks.xls_stream(ROWS), other_workbooks.ods_content(ROWS)
SETTINGS = (test_folders.SETTINGS + '[spellings]\nGreen = "Vert"\n').encode()
SEAT_TABLES = [
    b"district,Red,Green,Total\nNorth,3,0,3\nSouth,1,3,4\n",
    b"district,party,seats\nNorth,Red,3\n",
]
DIVISORS = [
    b"kind,name,divisor\ndistrict,North,400\nparty,Red,1.027\nparty,Green,sqrt(2/3)\nkey,,770\n",
    b"district,Red,Green,divisor\nNorth,3,0,400\nSouth,1,3,700\ndivisor,1,0.98,\n",
]
WORDS = ["Total", "Total X", "Kanton", "seats", "district", "party", "votes", "Gemeinde", "Leere", "id", "%"]
WORDS += ["Quelle:", "1,234", "1.234", "1e99", "-1", "9" * 30, "North", "Red", "divisor", "null", "[]", "{}"]
