"""What `read`, `allocate` and `verify` take and return is a promise: add to it, and never remove."""

import pytest

import biprop
from biprop.api.settings import ReadingKeywords
from tests.command import TIED, save
from tests.support.paths import ROOT

CANDIDATE = "district party name votes position"
# For each attribute, its columns if it is a tidy frame.
PROMISED = {
    "read": {
        "votes": "",
        "district_seats": "",
        "candidates": CANDIDATE,
        "rules": "",
        "notices": "",
        "with_votes": "",
    },
    "allocate": {
        **dict.fromkeys(["seats", "party_seats", "district_divisors", "party_divisors", "election_key"], ""),
        **dict.fromkeys(["lifted", "notices", "rules", "lot_file", "write"], ""),
        "parties": "votes share voter_number quorum quorum_district_share quorum_total_share seats divisor",
        "districts": "votes seats divisor",
        "lists": "district party votes district_divisor party_divisor quotient seats lifted",
        "elected": CANDIDATE,
        "substitutes": CANDIDATE + " rank tied",
        "regions": "votes share voter_number quorum quorum_district_share quorum_total_share seats divisor "
        "election_key",
        "failed_controls": "kind district unit party text id contradiction reason",
        "outstanding_units": "district unit",
        "final": "",
    },
    "verify": {
        **dict.fromkeys(["valid", "tied", "summary", "reasons", "notices"], ""),
        "wrong_seats": "district party votes claimed lawful",
        "wrong_quotients": "district party votes district_divisor party_divisor quotient seats",
    },
}
KEYWORDS = """rules lots candidates party_seats district_seats sheet election layout district_column
    party_column votes_column seats_column decimal_mark encoding leave_out keep"""
KEYWORDS += " where absent rename others"
KEYWORDS += " units supersede majority_seats accepted"


@pytest.mark.parametrize("function", PROMISED)
def test_the_attributes_and_columns(function):
    returned = getattr(biprop, function)(ROOT / "elections" / "zug-2018")
    assert {name for name in dir(returned) if not name.startswith("_")} == PROMISED[function].keys()
    for name, columns in PROMISED[function].items():
        assert not columns or list(getattr(returned, name)) == columns.split()


def test_the_keywords():
    assert set(ReadingKeywords.__annotations__) == set(KEYWORDS.split())


def test_the_files_of_a_tie(tmp_path):
    with pytest.raises(biprop.LotNeeded) as tie:
        biprop.allocate(save(tmp_path / "votes.csv", TIED), rules="plain")
    assert tie.value.write(folder=tmp_path / "out", lang="en")[0].read_text("utf-8") == tie.value.lot_file
