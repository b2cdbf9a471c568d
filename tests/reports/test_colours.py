from itertools import pairwise

import pytest

from biprop.reports.html.colours import left_to_right, party_looks


def colours(parties, own=()):
    return [look.colour for look in party_looks(parties, dict(own))]


def test_an_unknown_party_does_not_get_a_known_ones_colour():
    blue, orange = colours(["Helvida", "Aufrecht"])
    beside = colours(["Helvida", "Aufrecht", "FDP", "Die Mitte"])
    assert len(set(beside)) == 4 and not {blue, orange} & set(beside)


def test_own_colours_come_first_and_only_as_hexadecimal():
    assert colours(["SP", "FDP"], {"SP": "#000001", "FDP": "red;}"}) == ["#000001", *colours(["FDP"])]


@pytest.mark.parametrize(
    "names",
    [
        "PdA, AL, SP, JUSO, GRÜNE, Junge Grüne, glp, jglp, Aufrecht, EVP, Die Mitte, FDP, JF, SVP, JSVP, EDU",
        "POP, PS, Les VERT-E-S, Vert’libéraux, Le Centre, PLR.Les Libéraux-Radicaux, UDC, Jeunes UDC, MCG",
        "PS, GISO, I Verdi, Verdi liberali, Avanti, Il Centro, PLRT, UDC, Lega dei Ticinesi",
        "SP, SP & GRÜNE, Alternative - die Grünen, Grünliberale, EVP, EVP/BDP, BDP, FDP.Die Liberalen",
        "SPGB, CVP, FDP, SVP",
    ],
)
def test_the_usual_order_in_every_spelling(names):
    usual = names.split(", ")
    assert left_to_right(sorted(usual)) == left_to_right(usual[::-1]) == usual


def test_the_elections_own_order_prevails_and_need_not_name_all():
    parties = ["SVP", "SP", "FDP", "Aufrecht", "Grüne"]
    order = ["Grüne", "Gone", "SP", "SVP", "Aufrecht"]
    assert left_to_right(parties, [*order, "FDP"]) == ["Grüne", "SP", "SVP", "Aufrecht", "FDP"]
    assert left_to_right(parties, ["SP", "FDP", "SVP", "Aufrecht"]) == [
        "SP",
        "Grüne",
        "FDP",
        "SVP",
        "Aufrecht",
    ]


def test_a_party_has_one_colour_in_all_languages_and_its_youth_a_paler_one():
    assert colours(["SVP", "SP", "Grüne", "GLP"]) == colours(["UDC", "PS", "Les Verts", "Verdi liberali"])
    youth, party = party_looks(["JSVP", "SVP"], {})
    assert [party.colour] == colours(["SVP"])
    assert youth.luminance > party.luminance and not youth.is_as_light_as(party)


@pytest.mark.parametrize("names", ["AL SP Grüne GLP EVP Mitte FDP SVP EDU", "SP GLP Mitte", "Grüne EVP"])
def test_usual_neighbours_differ_in_grey(names):
    assert not any(left.is_as_light_as(right) for left, right in pairwise(party_looks(names.split(), {})))
