"""protocol.pdf, read back with Poppler."""

import base64
import csv
import re
import shutil
import struct
import subprocess
import zlib
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest

from biprop import InputError
from biprop.messages import LANGUAGES
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate, Election, MajoritySeats, Votes
from biprop.model.rules import Rules
from biprop.model.units import Ballots, CountingUnit
from biprop.reports.protocol import pdf
from biprop.reports.protocol.districts import additional_votes
from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.load import LoadRequest, load
from tests.command import PLAIN, TIED, contents, flowing, run, save, start
from tests.support.paths import ELECTIONS, SHARED, needs_shared

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="Poppler is not installed")

PEOPLE = (
    Candidate("North", "Red", "Keller", 500, 1, "1970", "Farmer", "Dorf"),
    Candidate("North", "Red", "Meier", 300, 2),
    Candidate("North", "Red", "Huber", 90, 3),
    Candidate("North", "Green", "Frei", 40, 1),
    Candidate("North", "Green", "Graf", 55, 2),
    Candidate("South", "Green", "Roth", 1100, 1),
)
# By hand: voter numbers 550 and 650, so two seats each; Red takes both in North, and Green both in South.
SMALL = Election(
    ("North", "South"), ("Red", "Green"), (2, 2), Votes.of([[900, 100], [200, 1200]]), candidates=PEOPLE
)
NORTH = CountingUnit(
    "North",
    "Dorf",
    votes={"Red": 900, "Green": 100},
    candidate_votes={(person.party, person.name): person.votes for person in PEOPLE[:5]},
    ballots=Ballots(800, 520, 7, 3, 510, 20),
)
SOUTH = CountingUnit("South", "Stadt", votes={"Red": 200, "Green": 1200}, additional_votes={"Green": 100})


def poppler(data, *options, program="pdftotext"):
    words = [program, *options, "-", *(["-"] if program == "pdftotext" else [])]
    return subprocess.run(words, input=data, capture_output=True, check=True).stdout.decode()


def pages(data):
    """Each page's lines, with single spaces."""
    return ["\n".join(map(flowing, page.splitlines())) for page in poppler(data, "-layout").split("\f")[:-1]]


def outcome(election, rules="swiss"):
    return allocate(AllocateRequest(Dossier(election, Rules(rules))))


def text_of(election, rules="swiss", language="en"):
    return "\n".join(pages(pdf.render(outcome(election, rules), language)))


def table(path):
    with path.open(encoding="utf-8", newline="") as file:
        return {row.pop("district"): row for row in csv.DictReader(file)}


def number(text):
    return Fraction(text.replace(",", ""))


def picture():
    """A red PNG of one pixel."""
    parts = [
        b"IHDR" + struct.pack(">2I5B", 1, 1, 8, 2, 0, 0, 0),
        b"IDAT" + zlib.compress(b"\0\xff\0\0"),
        b"IEND",
    ]
    chunks = (struct.pack(">I", len(part) - 4) + part + struct.pack(">I", zlib.crc32(part)) for part in parts)
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunks)


def with_logo(data):
    return SMALL.with_looks(logo="data:image/png;base64," + base64.b64encode(data).decode())


@pytest.mark.slow
@pytest.mark.parametrize("folder", ELECTIONS, ids=lambda folder: folder.name)
def test_the_text_has_the_official_seats_and_the_divisions_that_give_them(folder):
    dossier = load(LoadRequest([folder]))
    text = "\n".join(pages(pdf.render(allocate(AllocateRequest(dossier)))))
    official, votes = table(folder / "official-seats.csv"), table(folder / "votes.csv")
    result, lower, districts = re.split(r"(?m)^\d (?:Lower apportionment|Results in the districts)$", text)
    accounts = re.split(r"(?m)^\d\.\d+ ", districts)[1:]
    totals = {
        party: sum(int(row[party] or 0) for row in official.values()) for party in dossier.election.parties
    }
    for party, seats in totals.items():
        assert re.search(rf"(?m)^{re.escape(party)} [\d,]+ [\d.]+ {seats}$", result)
    for district, account in zip(dossier.election.districts, accounts, strict=True):
        row = " ".join(rf"\*?{official[district][party]}" for party in totals if totals[party])
        assert re.search(
            rf"(?m)^{re.escape(district)} {row} ", lower.replace(" – ", " 0 ").replace(" – ", " 0 ")
        )
        divisor = number(re.match(rf"{re.escape(district)} .* District divisor (\S+)", account)[1])
        for party in filter(votes[district].get, totals):
            figures = re.search(rf"(?m)^{re.escape(party)} ([\d,.* ]+)$", account)[1].split()
            assert number(figures[0]) == number(votes[district][party])
            assert figures[-1].lstrip("*") == official[district][party]
            if totals[party]:
                quotient = number(figures[0]) / divisor / number(figures[-3])
                assert abs(quotient - number(figures[-2])) <= Fraction(1, 20000)
                assert round(quotient) == (0 if figures[-1] == "*1" else int(figures[-1]))


def test_every_candidate_is_named_in_order_with_the_outcome():
    lines = [line for line in text_of(SMALL).splitlines() if line]
    first = lines.index("North · Red: 2 seats Votes")
    assert lines[first + 1 : first + 7] == [
        "Keller, 1970, Farmer, Dorf 500 elected",
        "Meier 300 elected",
        "Huber 90 substitute 1",
        "North · Green: 0 seats Votes",
        "Graf 55 not elected",
        "Frei 40 not elected",
    ]
    assert "vacant" in lines[lines.index("Roth 1,100 elected") + 1]


def test_substitutes_with_equal_votes_share_their_ranks():
    text = text_of(replace(SMALL, candidates=(*PEOPLE, Candidate("North", "Red", "Suter", 90, 4))))
    assert "Huber 90 substitute 1–2" in text and "Suter 90 substitute 1–2" in text


@needs_shared
@pytest.mark.slow
def test_graubuenden_names_all_its_candidates(tmp_path):
    run(
        "allocate",
        SHARED / "formats/onegov/graubuenden-2022.csv",
        "--rules",
        "graubuenden",
        "--out",
        tmp_path,
    )
    people = re.findall(
        r"(?m)^(Candidate\d+) X [\d,]+ (\w+)", "\n".join(pages(contents(tmp_path)["protocol.pdf"]))
    )
    assert len(dict(people)) == 491 and [result for _, result in people].count("elected") == 120


def test_ballots_and_additional_votes_are_shown_where_known():
    election = SMALL.with_units([NORTH, SOUTH])
    assert additional_votes(election) == {
        ("North", "Red"): 10,
        ("North", "Green"): 5,
        ("South", "Green"): 100,
    }
    text = text_of(election)
    assert "North 800 520 7 3 510 20" in text and "Red 890 10 900 450.00" in text
    assert "Additional" not in text_of(SMALL)
    assert ("North", "Red") not in additional_votes(
        replace(election, votes=Votes.of([[901, 100], [200, 1200]]))
    )


def test_an_accepted_control_is_recorded_with_its_reason():
    election = SMALL.with_units([replace(NORTH, ballots=replace(NORTH.ballots, received=521)), SOUTH])
    (control,) = (own for own in outcome(election).failed_controls if own.kind == "ballots")
    assert all("Failed control" in page for page in pages(pdf.render(outcome(election))))
    text = flowing(text_of(replace(election, accepted={control.id: "One ballot was lost"})))
    assert text.count("One ballot was lost") == 1 and "521" in text


def test_a_district_that_has_not_reported_is_not_said_to_have_no_list():
    election = replace(SMALL, votes=Votes.of([[900, 100], [None, None]]), candidates=())
    text = text_of(election.with_units([NORTH, CountingUnit("South", "Stadt", reported=False)]))
    assert "South, outstanding: Stadt" in text and "2 of the 4 seats are not given out" in text
    assert "South … 0" in text and "No list" not in text


def test_majority_seats_complete_the_parliament():
    text = text_of(replace(SMALL, majority_seats=(MajoritySeats("Valley", "", 1, "Arnold"),)))
    assert (
        "5 seats in 3 districts" in text
        and "Valley Arnold No party 1" in text
        and "Total 2,400 4 1 5" in text
    )


def test_each_region_has_its_own_quorum_and_apportionments():
    # Red has 5% in Sierre, and so no part there; the 8% of Art. 154 hold in each region by itself.
    election = Election(
        ("Sierre", "Sion", "Hérens"), ("Red", "Green"), (4, 3, 1), Votes.of([[20, 380], [620, 310], [40, 70]])
    )
    _, sierre, sion = re.split(r"(?m)^\d Arrondissement : .*", text_of(election, "valais", "fr"))
    assert "Red Sierre 5,00 non" in sierre and "Red Sion 66,67 oui" in sion
    assert all(
        "Première répartition" in own and "Diviseur de groupe de listes" in own for own in (sierre, sion)
    )


@pytest.mark.parametrize(
    ("language", "marks", "page"),
    [
        ("en", "Provisional result · Test data", "Page {} of {}"),
        ("de", "Provisorisches Ergebnis · Testdaten", "Seite {} von {}"),
        ("fr", "Résultat provisoire · Données de test", "Page {} sur {}"),
        ("it", "Risultato provvisorio · Dati di prova", "Pagina {} di {}"),
    ],
)
def test_every_page_is_marked_and_numbered(language, marks, page):
    found = pages(pdf.render(outcome(SMALL.with_provenance(test_data=True)), language))
    assert len(found) > 1
    for count, text in enumerate(found, 1):
        assert marks in text and page.format(count, len(found)) in text


def test_the_office_signs_a_final_result_under_its_own_words():
    looks = {
        "place": "Chur",
        "signed_on": "2022-05-16",
        "appeal": "Within 3 days.",
        "authority": "Chancellery",
    }
    even = Votes.of([[900, 700], [700, 1200]])
    people = (*PEOPLE, Candidate("South", "Red", "Suter", 600, 1))
    election = replace(SMALL, votes=even, candidates=people, declared_final=True).with_looks(
        signatories=("President", "Clerk"), **looks
    )
    found = pages(pdf.render(outcome(election.with_provenance(checksums=(("votes.csv", "ab" * 32),)))))
    assert "Chancellery" in found[0] and all("Final result" in page for page in found)
    for words in "ab" * 32, "Within 3 days.", "Green 2; Red 2", "Chur 16 May 2022", "President Clerk":
        assert words in found[-1]
    assert pdf.operator_notices(outcome(election)) == []


@pytest.mark.slow
def test_the_signatures_never_stand_alone_wherever_the_page_ends():
    for count in range(0, 56, 4):
        more = (Candidate("South", "Red", f"Person {rank}", 100 - rank, rank) for rank in range(count))
        last = pages(pdf.render(outcome(replace(SMALL, candidates=(*PEOPLE, *more)))))[-1]
        assert "Green 2; Red 2" in last and last.count("Name, office and signature") == 2


def test_no_notice_of_appeal_is_invented():
    assert "appeal" not in text_of(SMALL)
    (notice,) = pdf.operator_notices(outcome(SMALL))
    assert notice.for_operator and "right of appeal" in notice.text()


@pytest.mark.parametrize(
    "name",
    [
        '#panic("x")',
        "*a* _b_ $c$ `d`",
        "<e> @f \\ // g",
        'ab"]) cd}',
        "= 1. a -- b... ~",
        "{number}",
        "Ξένη Ёж",
    ],
)
def test_a_name_stays_text(name):
    election = replace(SMALL, parties=(name, "Green"), candidates=(Candidate("North", name, name, 5, 1),))
    text = text_of(election.with_looks(title=name, authority=name, appeal=name, signatories=(name,)))
    assert f"{name} 1,100 45.8 2" in text and f"{name} 5 elected" in text
    assert text.splitlines().count(name) >= 4


def test_what_the_fonts_lack_is_shown_as_a_number_and_reported():
    election = replace(SMALL, parties=("漢 Red\x07\u202e\ud800", "Green\ue000"), candidates=())
    text = text_of(election)
    assert r"[U+6F22] Red\x07\u202e\ud800 1,100" in text and "Green[U+E000] 1,300" in text
    notice = pdf.operator_notices(outcome(election))[0]
    assert notice.prominent and notice.for_operator and "U+6F22 and U+E000" in notice.text()


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
def test_long_names_and_many_parties_stay_within_the_margins_and_apart(language):
    parties = (
        "W" * 90,
        "Sozialdemokratische Partei, Gewerkschaften und Junge " * 2,
        *(f"Party {n}" for n in range(18)),
    )
    votes = Votes.of(
        [[9_000_000 + 1009 * party * (district + 1) for party in range(20)] for district in range(2)]
    )
    people = (Candidate("North", parties[0], "M" * 300, 8_000_000, 1),)
    election = Election(("North", "X" * 120), parties, (21, 20), votes, candidates=people)
    data = pdf.render(outcome(election.with_looks(title="T" * 200), "zurich"), language)
    for page in poppler(data, "-bbox").split("<page ")[1:]:
        words = [
            list(map(float, box))
            for box in re.findall(r'xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)"', page)
        ]
        assert all(left > 60 and right < 548 and bottom < 825 for left, _, right, bottom in words)
        ordered = sorted(words, key=lambda box: (round(box[1]), box[0]))
        assert not [(a, b) for a, b in pairwise(ordered) if a[1] == b[1] and a[2] > b[0] + 1]


def test_it_is_pdf_a_with_the_logo():
    data = pdf.render(outcome(with_logo(picture())))
    assert re.search(rb"pdfaid:part>2<.*pdfaid:conformance>U<", data, re.DOTALL)
    assert " image " in poppler(data, "-list", program="pdfimages")


def test_a_jpeg_that_breaks_off_is_an_error():
    page = pdf.render(outcome(SMALL))
    words = ["pdftoppm", "-jpeg", "-r", "20", "-singlefile", "-"]
    jpeg = subprocess.run(words, input=page, capture_output=True, check=True).stdout
    assert " jpeg " in poppler(pdf.render(outcome(with_logo(jpeg))), "-list", program="pdfimages")
    with pytest.raises(InputError, match="The logo is damaged"):
        pdf.render(outcome(with_logo(jpeg[:-200])))


@pytest.mark.parametrize("data", [picture()[:45], b"no picture", b""])
def test_a_damaged_logo_is_an_error(data):
    with pytest.raises(InputError, match="The logo is damaged"):
        pdf.render(outcome(with_logo(data)))


@pytest.mark.slow
def test_another_process_in_another_time_zone_writes_the_same_bytes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("allocate", save("votes.csv", PLAIN), "--out", "first")
    start("allocate", "votes.csv", "--out", "second", environment={"TZ": "Asia/Tokyo"}).communicate()
    assert Path("first/protocol.pdf").read_bytes() == Path("second/protocol.pdf").read_bytes()


def test_a_lot_is_recorded_and_no_protocol_stays_while_one_is_pending(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("allocate", save("votes.csv", TIED), "--draw", "1", "--out", "out")
    found = pages(contents("out")["protocol.pdf"])
    assert all("Trial draw" in page for page in found) and "not an official lot" in flowing(" ".join(found))
    assert run("allocate", "votes.csv", "--out", "out").exit_code == 4
    assert not [name for name in contents("out") if name.endswith((".pdf", ".csv", ".svg"))]


def test_above_its_size_it_is_left_out_with_a_notice(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("allocate", save("votes.csv", PLAIN), "--out", "out")
    monkeypatch.setattr(pdf, "MOST_CELLS", 3)
    assert "protocol.pdf is left out" in flowing(run("allocate", "votes.csv", "--out", "out").stderr)
    assert "protocol.pdf" not in contents("out")
