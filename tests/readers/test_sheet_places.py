"""A column that stands apart from the parties, beyond the figures about the ballots."""

from tests.support.sheet_cases import read, refusal

TABLE = "district,seats,Oak,Elm,Ash,blank,{}\nX,3,611,307,203,9,{}\nY,4,209,713,401,7,{}\n"


def prominent(dossier):
    return " ".join(notice.text() for notice in dossier.remarks if notice.prominent)


def test_a_large_one_is_asked_about():
    assert 'between the parties and "Posted"' in str(refusal(read, TABLE.format("Posted", 402, 519)))


def test_a_small_one_is_counted_and_pointed_out_instead_of_the_blank_votes():
    dossier = read(TABLE.format("Tables", 12, 15))
    assert dossier.election.parties == ("Oak", "Elm", "Ash", "Tables")
    assert "Tables" in prominent(dossier) and "blank" not in prominent(dossier)


def test_an_abbreviation_is_a_party_and_makes_the_blank_votes_doubtful():
    dossier = read(TABLE.format("SVP", 402, 519))
    assert dossier.election.parties == ("Oak", "Elm", "Ash", "SVP")
    assert '"blank" stands among the parties' in prominent(dossier)
