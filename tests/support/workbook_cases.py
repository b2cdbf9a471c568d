"""One small allocation for each thing that a workbook has to show."""

from dataclasses import replace
from fractions import Fraction
from functools import cache

from biprop.law.allocate import allocate
from biprop.law.allocation import pending_ties
from biprop.model.election import Candidate, Election, Votes
from biprop.model.lots import Decision
from biprop.model.provenance import Provenance
from biprop.model.rules import Rules
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_inputs
from tests.support.paths import ELECTIONS

METHODS = ("standard", "down", "up", "geometric", "harmonic", "stationary:0.3", "stationary:1/3")
AWKWARD_NAMES = ("=1+1", "<r>&</r>", "{=A1}", "#N/A", "Total", "007", "1+2", "http://a.example", "@x*")
ORDINARY = [[12100, 5300, 3050, 410], [7300, 9400, None, 290], [2150, 1720, 4800, 130]]


def election(votes, seats, **parts):
    districts = ("North", "South", "East", "West")[: len(votes)]
    parties = ("Red", "Green", "Blue", "Pink")[: len(votes[0])]
    checksums = (("votes.csv", "5e" * 32),)
    return replace(
        Election(districts, parties, tuple(seats), Votes.of(votes), provenance=Provenance(checksums)), **parts
    )


def ordinary(**parts):
    return election(ORDINARY, (9, 8, 5), **parts)


def drawn(election, rules):
    """With every lot drawn for its last options."""
    decisions = []
    while pending_ties(allocation := allocate(election, rules, decisions)):
        for tie in allocation.pending:
            options = tuple(option.name for option in tie.options[-tie.count :])
            decisions.append(Decision(tie.id, options, "Drawn in public"))
    return allocation


def candidates():
    people = {"Red": [90, 80, 70, 70, 5], "Green": [60], "Blue": [3, 4]}
    standing = [
        Candidate("North", party, f"{party} {position}", votes, position)
        for party, figures in people.items()
        for position, votes in enumerate(figures, 1)
    ]
    return election([[500, 480, 20]], (4,), candidates=tuple(standing))


def _methods():
    for name in METHODS:
        rules = Rules(upper_method=name, lower_method=name)
        yield name, allocate(election([row[:3] for row in ORDINARY], (9, 8, 5)), rules)
        yield f"{name} lot", drawn(election([[70, 70], [30, 30]], (3, 3), party_seats=(3, 3)), rules)
        yield f"{name} upper lot", drawn(election([[700, 700, 700]], (7,)), rules)


def _features():
    plain, tie = Rules(), election([[60, 40, 20], [30, 20, 10]], (3, 3), party_seats=(3, 2, 1))
    yield "quorum", allocate(ordinary(), Rules("zug"))
    yield "both quorums", allocate(ordinary(), Rules("zurich", quorum="all", total_quorum=17))
    shares = [[Fraction("0.7"), Fraction("0.1"), Fraction("9.2")], [Fraction("1.4"), 5, Fraction("13.6")]]
    yield "quorum at equality", allocate(election(shares, (9, 11)), Rules(district_quorum=7, total_quorum=7))
    missed = election([[5 * 10**15 - 1, 95 * 10**15 + 1]], (40,))
    yield "quorum missed by one vote", allocate(missed, Rules(total_quorum=5))
    yield "rounded voter numbers", allocate(ordinary(), Rules("swiss", round_voter_numbers=True))
    yield "given party seats", allocate(ordinary(party_seats=(8, 8, 5, 1)), Rules("zurich"))
    mixed = election([[51, 400, 49, 2], [5000, 9000, 1000, 30]], (1, 5), others=frozenset({"Green"}))
    yield "others", allocate(mixed, Rules("zug"))
    yield (
        "others without a quorum",
        allocate(replace(mixed, others=frozenset({"Red"})), Rules(winner_seat=True)),
    )
    yield "others alone", allocate(mixed, Rules(each_district_alone=True))
    yield "lot", drawn(tie, plain)
    yield "trial draw", allocate(tie, plain, seed="7")
    yield "lifted", allocate(election([[51, 49], [5000, 1000]], (1, 5), party_seats=(2, 4)), Rules("zug"))
    conflict = election([[60, 40], [70, 30], [10, 900]], (1, 1, 4), party_seats=(1, 5))
    yield "winner dropped", drawn(conflict, Rules("zug"))
    first = election([[97, 97], [400, 510]], (1, 4))
    yield "first place open", allocate(first, Rules("graubuenden"))
    yield (
        "winner named",
        allocate(first, Rules("graubuenden"), [Decision("winner North: Green / Red", ("Green",))]),
    )
    yield "bounds", allocate(ordinary(minimum_seats={(2, 3): 1}, maximum_seats={(0, 0): 3}), plain)
    quiet = election([[900, 70, 500], [0, 40, None], [None] * 3, [300, 20, 710]], (5, 2, 3, 4))
    yield "uncontested", allocate(quiet, Rules("valais", total_quorum=3))
    yield "nothing contested", allocate(election([[5, None]], (2,)), Rules("valais"))
    yield "district without seats", allocate(election(ORDINARY, (9, 0, 5)), Rules("zurich"))
    yield "each district alone", allocate(ordinary(), Rules(each_district_alone=True))
    yield "fallback", allocate(election([[900, 12], [0, 3]], (1, 1)), Rules("zug", winner_seat=False))
    yield "long votes", allocate(election([[10**20 + 1, 10**20, 3], [7, 10**18 + 9, 2]], (1, 2)), plain)
    yield "thirds", allocate(election([[Fraction(100, 3), 21], [8, Fraction(50, 7)]], (3, 2)), plain)
    yield "candidates", allocate(candidates(), plain)
    flagged = (
        ordinary()
        .with_provenance(partial_count=True, test_data=True)
        .with_looks(colours={"Red": "#aa0000"}, source="Test & co")
    )
    yield "flags", allocate(flagged.with_looks(title="A & B", date="2026-03-08"), plain)
    votes = Votes.of(
        [[100 + (7 * row + 3) * (column + 2) ** 2 % 97 for column in range(9)] for row in range(9)]
    )
    named = Election(AWKWARD_NAMES, AWKWARD_NAMES, (5,) * 9, votes).with_looks(title="=1+1")
    yield "awkward names", drawn(named, plain)
    escapes = ("a_x0041_b", "_x005F_", "_x0041_x0042_", "yes")
    yield "names like escapes", allocate(ordinary(parties=escapes), Rules("zug"))


@cache
def allocated():
    return dict([*_methods(), *_features()])


@cache
def unfinished():
    return {
        "lot pending": allocate(election([[7, 7], [7, 7]], (3, 1), party_seats=(2, 2)), Rules()),
        "candidates tied": allocate(replace(candidates(), district_seats=(6,)), Rules()),
        "impossible": allocate(election([[900, 12], [0, 3]], (1, 1)), Rules()),
    }


@cache
def real():
    readings = {folder.name: read_inputs([folder], ReadOptions()) for folder in ELECTIONS}
    return {name: allocate(each.election, each.rules, each.decisions) for name, each in readings.items()}


def facts(election):
    """All that an election holds, in a form that can be compared; its checksums belong to the file."""
    return vars(election.with_provenance(checksums=())) | {"votes": election.votes.rows(), "checksums": ()}


def everything():
    return real() | allocated() | unfinished()
