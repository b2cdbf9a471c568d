import csv
import io
import json
from decimal import Decimal
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose

from biprop.messages import LANGUAGES
from tests.command import contents, flowing, run, save
from tests.support.browser import PHONE, browser, overflow, tabs  # noqa: F401


def triangle(north, south, red, green):
    return save(
        "table.csv", f",Red,Green,total\nNorth,30,,{north}\nSouth,10,20,{south}\ntotal,{red},{green},\n"
    )


def fitted(*words, status=0):
    result = run("fit", *words, "--json")
    assert result.exit_code == status, result.stderr
    return json.loads(result.stdout)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("table.xlsx")
    return "table.xlsx"


def test_a_direct_fit_comes_with_its_divisors():
    result = fitted(triangle(2, 4, 4, 2))
    assert (result["verdict"], result["limit_error"], result["fading_cells"]) == ("direct", 0, [])
    assert_allclose(result["table"], [[2, 0], [2, 2]])
    assert_allclose(
        [[30, 0], [10, 20]] / np.outer(result["row_divisors"], result["column_divisors"]), result["table"]
    )


def test_decimals_and_fractions_are_exact():
    result = fitted(triangle("1/3", "0.1", "2/6", "1/10"))
    assert (result["verdict"], result["fading_cells"]) == ("limit", [["South", "Red"]])
    assert fitted(triangle("0.30000000000000000001", 1, "0.3", 1), status=3)["verdict"] == "oscillates"


def test_without_a_fit_both_limits_are_shown():
    result = fitted(triangle(4, 2, 2, 4), status=3)
    assert (result["table"], result["limit_error"]) == (None, 4)
    assert_allclose([result["row_limit"], result["column_limit"]], [np.diag([4, 2]), np.diag([2, 4])])
    shown = run("fit", "table.csv", "--round")
    assert shown.exit_code == 3
    assert "North 4 0 4 South 0 2 2" in flowing(shown.stdout)
    assert "North 2 0 2 South 0 4 4" in flowing(shown.stdout)
    assert "No fit exists" in shown.stderr and "Row North needs 4" in shown.stderr


def test_a_precarious_fit_is_warned_of():
    assert "close to not existing" in run("fit", triangle("2.9999999", "3.0000001", 3, 3)).stderr


def test_printed_totals_are_the_sums_of_the_printed_cells():
    save("table.csv", ",A,B,C,total\nx,1,1,1,1\ny,1,1,1,2\ntotal,1,1,1,\n")
    lines = [line.split() for line in run("fit", "table.csv").stdout.splitlines()]
    table = np.array([list(map(Decimal, line[1:])) for line in lines if len(line) == 5 and "." in line[1]])
    assert table[0].tolist() == [Decimal("0.333333")] * 3 + [Decimal("0.999999")]
    assert (table[:2].sum(axis=0) == table[2]).all() and (table[:, :3].sum(axis=1) == table[:, 3]).all()


def test_whole_numbers_keep_both_sets_of_totals():
    save("table.csv", ",A,B,C,total\nx,1.4,1.3,1.3,4\ny,0.4,0.35,0.25,1\nz,0.2,0.35,0.45,1\ntotal,2,2,2,\n")
    # Rounding each cell by itself gives 3 in all. Of the six ways to add three, this has the largest product.
    assert fitted("table.csv", "--round")["rounded"] == [[1, 2, 1], [1, 0, 0], [0, 0, 1]]


def test_a_tie_between_whole_tables_waits_for_a_lot():
    save("table.csv", ",Red,Green,total\nNorth,7,7,3\nSouth,7,7,1\ntotal,2,2,\n")
    result = fitted("table.csv", "--round", status=4)
    assert (result["rounded"], len(result["tied_cells"])) == (None, 4)
    assert (
        "biprop fit table.csv --round --out out --lot"
        in run("fit", "table.csv", "--round", "--out", "out").stderr
    )
    outcomes = [
        fitted("table.csv", "--round", "--lot", save("lot.toml", result["lot_file"].replace("[]", drawn)))[
            "rounded"
        ]
        for drawn in ("[1]", "[2]")
    ]
    assert sorted(outcomes) == [[[1, 2], [1, 0]], [[2, 1], [0, 1]]]
    assert "Trial draw" in run("fit", "table.csv", "--round", "--draw", 1).stderr


def test_the_files_hold_the_table_and_names_stay_text():
    save("table.csv", "Title\n\nx;=1+1;<b>;Total\nNorth;1;0,5;2\nSouth;1;1;1\nTotal;1;2;3\n")
    assert run("fit", "table.csv", "--out", "out").exit_code == 0
    files, root = contents("out"), 5**0.5
    expected = [[3 - root, root - 1, 2], [root - 2, 3 - root, 1], [1, 2, 3]]
    header, *rows = csv.reader(io.StringIO(files["fit.csv"].decode()))
    assert header == ["", "'=1+1", "<b>", "total"]
    assert_allclose([list(map(float, row[1:])) for row in rows], expected)
    header, *rows = list(openpyxl.load_workbook("out/fit.xlsx", data_only=True).active.values)[-4:]
    assert header[1:3] == ("=1+1", "<b>")
    assert_allclose([row[1:] for row in rows], expected)
    assert b"<b>" not in files["fit.html"]
    assert fitted("out/fit.csv")["columns"] == json.loads(files["fit.json"])["columns"] == ["=1+1", "<b>"]


def test_files_of_an_earlier_run_go_and_an_input_is_never_replaced():
    run("fit", triangle(2, 4, 4, 2), "--round", "--out", "out")
    before = contents("out")
    assert run("fit", "out/fit.csv", "--out", "out").exit_code == 2
    assert contents("out") == before and "rounded.csv" in before
    run("fit", triangle(4, 2, 2, 4), "--out", "out")
    assert contents("out").keys() == {
        ".biprop-written",
        "row-limit.csv",
        "column-limit.csv",
        "fit.xlsx",
        "fit.html",
        "fit.json",
    }


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    ("totals", "status"),
    [((0, 0, 0, 0), 0), ((0, 2, 1, 1), 0), ((1, 0, 0, 1), 3), ((3, 3, 3, 3), 0), ((4, 2, 2, 5), 3)],
)
def test_every_kind_of_result_is_written_in_every_language(totals, status, language):
    result = run("fit", triangle(*totals), "--round", "--out", "out", "--lang", language)
    assert result.exit_code == status, result.stderr
    assert f'<html lang="{language}">' in Path("out/fit.html").read_text("utf-8")


@pytest.mark.parametrize("total", ["1e-150", "1", "1e150"])
def test_extreme_numbers_are_read_and_written(total):
    save(
        "table.csv", f",A,B,total\nx,1e150,1e-150,{total}\ny,1E+150,1e-150,{total}\ntotal,{total},{total},\n"
    )
    assert_allclose(fitted("table.csv", "--out", "out")["table"], np.full((2, 2), float(total) / 2))


def test_a_workbook_has_float_totals_and_may_need_its_sheet_named():
    rows = [
        [None, "A", "B", "Total"],
        ["x", 1, None, 1 / 3],
        ["y", 1, 1, 1 / 3],
        ["Total", 1 / 3 + 1e-15, 1 / 3],
    ]
    assert fitted(workbook(One=rows))["verdict"] == "limit"
    assert '--sheet "One" or --sheet "Two"' in run("fit", workbook(One=rows, Two=rows)).stderr
    assert fitted("table.xlsx", "--sheet", "Two")["rows"] == ["x", "y"]


def test_all_faults_are_listed_with_their_places():
    result = run("fit", save("table.csv", ",A,A,total\nx,-3,NaN,3,4\n,1,1e999,\ntotal,2,2.5,\n"), "--round")
    assert result.exit_code == 2
    places = [line.split(":")[1].removeprefix(" table.csv, line ") for line in result.stderr.splitlines()]
    assert sorted(place.replace(", column ", "") for place in places) == [
        "1C",
        "2B",
        "2C",
        "2E",
        "3A",
        "3C",
        "3D",
        "4C",
    ]


@pytest.mark.parametrize("text", ["", "total\n", ",A,B\nx,1,2\ntotal,1,2\n", ",A,total\nx,1,1\ny,1,1\n"])
def test_a_table_without_both_sets_of_totals_is_refused(text):
    result = run("fit", save("table.csv", text))
    assert (result.exit_code, "both named “total”" in result.stderr) == (2, True)


def test_an_ambiguous_number_is_not_guessed():
    save("table.csv", ";A;total\nx;1;1,500\ntotal;1500;\n")
    assert run("fit", "table.csv").exit_code == 2
    assert fitted("table.csv", "--decimal-mark", "point")["table"] == [[1500]]


def test_a_grand_total_that_fits_nothing_is_pointed_out():
    assert "grand total 7" in run("fit", save("table.csv", ",A,total\nx,1,2\ntotal,2,7\n")).stderr


@pytest.mark.slow
def test_the_page_draws_the_fading_cell_below_the_first_block(tabs):  # noqa: F811
    run("fit", triangle(3, 3, 3, 3), "--out", "out")
    page = tabs.show(Path("out/fit.html").read_text("utf-8"), viewport=PHONE)
    box = page.locator("#pattern path.fading").evaluate(
        "path => ['x', 'y', 'width'].map(k => path.getBBox()[k])"
    )
    assert box[0] == 0 and box[1] == box[2] > 0
    assert "2 after step 1 and 0.1875 after step 30" in page.inner_text("#curve figcaption")  # 6 / (t + 2)
    assert overflow(page) == 0


def test_a_large_table_gets_a_small_page():
    weights = np.random.default_rng(0).integers(0, 4, (250, 30))
    lines = [f"r{at},{','.join(map(str, row))},3" for at, row in enumerate(weights)]
    save("table.csv", "\n".join([f",{','.join(map(str, range(30)))},total", *lines, "total" + ",25" * 30]))
    assert fitted("table.csv", "--out", "out")["verdict"] == "direct"
    page = Path("out/fit.html").read_text("utf-8")
    assert len(page) < 50_000 and "One square stands for several cells" in page


def test_short_lines_under_a_wide_heading_cannot_claim_a_huge_table():
    save("table.csv", "," * 16_000 + "total\n" + "x,1\n" * 1000 + "total,1\n")
    result = run("fit", "table.csv")
    assert (result.exit_code, "10,000,000" in result.stderr) == (2, True)
