from biprop.reports.html.colours import party_looks


def colours(parties, own=()):
    return [look.colour for look in party_looks(parties, dict(own))]


def test_an_unknown_party_does_not_get_a_known_ones_colour():
    blue, orange = colours(["Alternative", "Aufrecht"])
    beside = colours(["Alternative", "Aufrecht", "FDP", "Die Mitte"])
    assert len(set(beside)) == 4 and not {blue, orange} & set(beside)


def test_own_colours_come_first_and_only_as_hexadecimal():
    assert colours(["SP", "FDP"], {"SP": "#000001", "FDP": "red;}"}) == ["#000001", *colours(["FDP"])]
