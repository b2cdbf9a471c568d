"""The steps of the guide for officials, in an invented canton of four villages."""

import json

from playwright.sync_api import expect

from tests.readers.test_entry_sheets import filled

# The files are written in English, and these words replaced for the German guide.
_GERMAN = {
    "District": "Wahlkreis",
    "Commune": "Gemeinde",
    "communes": "gemeinden",
    "Population": "Bevölkerung",
    "Seats": "Sitze",
    "Party votes": "Parteistimmen",
    "Candidate votes": "Kandidatenstimmen",
    "Party": "Liste",
    "lists": "listen",
    "candidates": "kandidierende",
    "North": "Nord",
    "South": "Süd",
    "Village": "Dorf",
    "Red": "Rot",
    "Green": "Grün",
    "Example election": "Musterwahl",
    "Recounted twice; one ballot is missing.": "Zweimal nachgezählt; ein Wahlzettel fehlt.",
    "Drawn by the chair, 4 April, 7 pm": "Gezogen vom Präsidium, 4. April, 19 Uhr",
}
_POPULATION = "District,Population\nNorth,3100\nSouth,3900\n"
_COMMUNES = (
    "District,Commune,Seats\nNorth,Village A,3\nNorth,Village B,3\nSouth,Village C,4\nSouth,Village D,4\n"
)
_LISTS = "District,Red,Green\nNorth,0,0\nSouth,0,0\n"
_CANDIDATES = "District,Party,Name\n" + "".join(
    f"{district},{party},Person {letter}\n"
    for district, party, letters in (
        ("North", "Red", "AB"),
        ("North", "Green", "CD"),
        ("South", "Red", "EF"),
        ("South", "Green", "GH"),
    )
    for letter in letters
)
# An entry sheet's fields: eligible voters; ballots received, blank, invalid and valid; for each list its two
# candidates', additional and party votes; blank votes. Red wins one seat in North, where its two draw level.
_VILLAGE_A = [800, 405, 2, 3, 400, 230, 210, 60, 500, 340, 280, 70, 690, 10]
_VILLAGE_B = [950, 505, 2, 3, 500, 260, 290, 100, 650, 420, 330, 90, 840, 10]
_VILLAGE_B_CORRECTED = [950, 505, 2, 3, 500, 270, 290, 100, 660, 410, 330, 90, 830, 10]
_VILLAGE_D_ONE_BALLOT_SHORT = [600, 306, 2, 3, 300, 350, 270, 80, 700, 245, 185, 60, 490, 10]
_VILLAGE_C_WITH_A_TYPO = """District,Commune,Party,Name,Candidate votes,Party votes
South,Village C,Red,Person E,7o0,1400
South,Village C,Red,Person F,560,1400
South,Village C,Green,Person G,480,990
South,Village C,Green,Person H,400,990
"""


def follow(reader):
    _share_out_the_seats(reader)
    sheets = _make_the_entry_sheets(reader)
    _count(reader, sheets)
    _draw_the_lot(reader)
    _declare_and_publish(reader)


def _local(reader, text):
    for english, german in _GERMAN.items() if reader.language == "de" else ():
        text = text.replace(english, german)
    return text


def _file(reader, name, text):
    return {_local(reader, name): _local(reader, text).encode()}


def _save_and_go_on(reader):
    saved = reader.download("web.save")
    assert list(saved) == ["election.work.json"]
    reader.press("web.new")
    reader.drop("web.drop", saved)


def _open_the_votes(reader):
    with reader.loading():
        reader.page.locator(".steps").get_by_role("button", name=reader.words("web.step_votes")).click()


def _share_out_the_seats(reader):
    page, ways = reader.page, [reader.control("night.districts"), reader.control("night.start")]
    reader.take("start", page.locator(".masthead"), page.locator(".drop"), ways)
    reader.press("night.districts")
    reader.drop("night.drop_population", _file(reader, "population.csv", _POPULATION))
    reader.field("night.whose_method").select_option(label=reader.words("night.other_place"))
    reader.field("night.total_seats").fill("7")
    reader.press("night.work_out")
    assert reader.download("web.get_html")
    assert reader.download("night.get_table")["district-seats.csv"].endswith(b",4\r\n")


def _make_the_entry_sheets(reader):
    page = reader.page
    reader.press("web.new", "night.start")
    reader.drop("night.drop_list", _file(reader, "communes.csv", _COMMUNES))
    reader.sees("night.progress", reported=0, total=4)
    reader.press("web.view_about")
    page.get_by_label(reader.words("web.about_title"), exact=True).fill(_local(reader, "Example election"))
    reader.field("web.about_date").fill("4.4.2027")
    reader.field("web.signatories").fill("Person X\nPerson Y")
    reader.field("web.appeal").fill("…")
    reader.press("night.to_count", "night.choose_rules")
    reader.field("web.preset_swiss").check()
    reader.press("web.to_result")
    reader.control("night.to_sheets").click()
    reader.drop("night.sheet_lists", _file(reader, "lists.csv", _LISTS))
    reader.drop("web.part_candidates", _file(reader, "candidates.csv", _CANDIDATES))
    reader.take(
        "sheets", page.locator("#sheets"), page.locator(".ways").last, [reader.control("night.get_sheets")]
    )
    archive = reader.download_archive("night.get_sheets")
    _save_and_go_on(reader)
    return [
        (name.removeprefix("votes/"), data) for name, data in archive.items() if name.startswith("votes/")
    ]


def _count(reader, sheets):
    def returned(village, figures):
        name, empty = sheets["ABCD".index(village)]
        return {name: filled(empty, figures)}

    page = reader.page
    own_table = _file(reader, "Village C.csv", _VILLAGE_C_WITH_A_TYPO)
    reader.drop("night.drop", returned("A", _VILLAGE_A) | returned("B", _VILLAGE_B) | own_table)
    reader.sees("night.progress", reported=2, total=4)
    reader.sees("night.refused", files=list(own_table))
    marked = page.locator(".drop"), reader.control("night.mend")
    reader.take("count", page.locator(".night"), page.locator(".waiting"), marked)
    reader.press("night.mend")
    page.locator("[aria-invalid]").fill("700")
    reader.press("web.read_again")
    reader.sees("night.progress", reported=3, total=4)

    reader.drop(
        "night.drop", returned("B", _VILLAGE_B_CORRECTED) | returned("D", _VILLAGE_D_ONE_BALLOT_SHORT)
    )
    reader.sees("night.controls_open", count=1)
    _save_and_go_on(reader)
    reader.field("night.reason").fill(_local(reader, "Recounted twice; one ballot is missing."))
    marked = reader.control("night.confirm"), reader.control("night.accept")
    reader.take("correction", page.locator(".waiting"), page.locator(".control"), marked)
    reader.press("night.confirm", "night.accept")
    reader.sees("night.progress", reported=4, total=4)


def _draw_the_lot(reader):
    page = reader.page
    reader.sees("report.lot_needed")
    reader.press("web.view_lot")
    page.get_by_role("radio", name="Person B").check()
    reader.field("web.lot_note").fill(_local(reader, "Drawn by the chair, 4 April, 7 pm"))
    reader.take("lot", page.locator(".tie"), page.locator(".tie"), [reader.control("web.record")])
    reader.press("web.record")
    reader.sees("web.recorded", outcome="")


def _declare_and_publish(reader):
    page = reader.page
    _open_the_votes(reader)
    page.locator(".understood").wait_for()
    reader.press("night.to_count", "web.view_about")
    expect(reader.field("web.signatories")).to_have_value("Person X\nPerson Y")
    reader.field("web.signed_on").fill("5.4.2027")
    reader.press("web.to_report", "night.view")
    reader.take(
        "declare", page.locator("#closing"), page.locator(".units"), [reader.control("night.declare")]
    )
    reader.press("night.declare")
    reader.sees("night.final_seats")
    reader.press("web.to_report")
    stamp = reader.sees("report.final", reader.report)
    reader.take(
        "publish",
        page.locator(".steps"),
        stamp,
        [reader.control("web.get_pdf"), reader.control("web.get_zip")],
    )
    assert reader.download("web.get_pdf")["protocol.pdf"].startswith(b"%PDF")
    names = reader.download_archive("web.get_zip").keys()
    assert {"report.html", "report.xlsx", "result.json", "SHA256SUMS", "charts/seats.svg"} <= names

    result = reader.download("web.get_json")
    # Red has 1,160 ÷ 3 + 2,100 ÷ 4 = 912 voters, and Green 1,520 ÷ 3 + 1,480 ÷ 4 = 877.
    assert json.loads(result["result.json"])["party_seats"] == [4, 3]
    reader.press("web.view_check")
    reader.check_seats(result)
    page.locator("#verdict.good").wait_for()
