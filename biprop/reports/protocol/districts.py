"""The protocol's account of each district: its lists with their divisions, and every candidate."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from biprop.law.allocation import Allocated, Mandates
from biprop.law.findings import uncontested_districts
from biprop.law.voters import voter_number
from biprop.law.wording import vacancy
from biprop.messages import Message, number_text
from biprop.model.election import Candidate, Election, ListName
from biprop.model.rules import Rules
from biprop.reports.marks import district_cautions
from biprop.reports.protocol.apportionment import legend, marked_seats, shown_quotient
from biprop.reports.protocol.blocks import Block, Column, Composer

_FEW_LISTS = 8  # a table of so many moves to the next page with its first candidates


class DistrictAccounts:
    """Holds what is looked up by a list's name, whatever its region."""

    def __init__(self, allocation: Allocated, out: Composer) -> None:
        self._whole = election = allocation.election
        self._out = out
        self._awaited = {election.districts[district] for district in allocation.awaited}
        self._mandates = {election.list_name(held.cell): held for held in allocation.mandates}
        self._cautions = district_cautions(allocation)
        self._additional = additional_votes(election)
        self._candidates: defaultdict[ListName, list[Candidate]] = defaultdict(list)
        for candidate in election.candidates:
            self._candidates[candidate.district, candidate.party].append(candidate)

    def blocks(self, region: Allocated, district: int) -> list[Block]:
        """`region` is the outcome that has the district's party divisors; `district` counts within it."""
        election, out, divisor = region.election, self._out, region.divisors.districts[district]
        name = election.districts[district]
        beside = [Message("protocol.seat_count", seats=election.district_seats[district])]
        beside += [Message("protocol.divisor_is", divisor=out.text(divisor))] if divisor else []
        blocks = [out.heading(name, 2, beside)]
        blocks += out.paragraphs(self._cautions.get(name, ()), "warning", sticky=True)
        parties = [party for party, stood in enumerate(election.votes.stood[district].tolist()) if stood]
        if name in self._awaited:
            return blocks + out.paragraphs([Message("protocol.awaited")])
        if district in uncontested_districts(region):
            blocks += out.paragraphs([Message("protocol.uncontested")], sticky=bool(parties))
        people = [
            block for party in election.parties for block in self._candidate_list((name, party), region.rules)
        ]
        if parties:
            sticky = bool(people) and len(parties) <= _FEW_LISTS
            blocks.append(out.table(self._list_columns(region, district, parties)) | {"sticky": sticky})
            blocks += legend(region, [(district, party) for party in parties], out, sticky)
        return blocks + people

    def _list_columns(self, region: Allocated, district: int, parties: Sequence[int]) -> Iterator[Column]:
        election, rules, out = region.election, region.rules, self._out
        cells = [(district, party) for party in parties]
        names, votes = list(map(election.list_name, cells)), [election.votes[cell] for cell in cells]
        yield Column(Message("protocol.list"), [name[1] for name in names], [Message("protocol.total")], 1)
        if any(name in self._additional for name in names):
            personal = [sum(person.votes for person in self._candidates[name]) or None for name in names]
            yield Column.added_up(Message("protocol.candidate_votes"), personal)
            yield Column.added_up(
                Message("protocol.additional"), [self._additional.get(name) for name in names]
            )
        yield Column.added_up(Message("protocol.party_votes"), votes)
        is_weighted = rules.votes_per_voter != "one" or rules.round_voter_numbers
        if is_weighted and not region.each_district_alone and district not in uncontested_districts(region):
            numbers = (voter_number(own, election.district_seats[district], rules) for own in votes)
            places = 0 if rules.round_voter_numbers else 2
            yield Column(Message("protocol.voters"), [number_text(n, out.language, places) for n in numbers])
        if not region.each_district_alone and region.divisors.districts[district]:
            yield Column(Message("protocol.party_divisor"), [region.divisors.parties[own] for own in parties])
        quotients = [shown_quotient(region.quotient(cell), region.lower_method, out) for cell in cells]
        yield Column(Message("protocol.quotient"), quotients)
        seats = [marked_seats(region, cell, out) for cell in cells]
        yield Column(Message("protocol.seats"), seats, [int(region.seats[district].sum())], is_bold=True)

    def _candidate_list(self, name: ListName, rules: Rules) -> list[Block]:
        """The list's candidates in the order of their votes, and what becomes of any vacant seat."""
        out, held = self._out, self._mandates.get(name)
        people = [
            [out.text(entry) for entry in (_particulars(person), person.votes, outcome)]
            for person, outcome in _standings(self._candidates[name], held)
        ]
        if not people and not held:
            return []
        elected, vacant = (len(held.elected), held.vacant) if held else (0, 0)
        return [
            {
                "kind": "candidates",
                "text": out.text(
                    Message("protocol.list_seats", district=name[0], party=name[1], seats=elected + vacant)
                ),
                "continued": out.text(Message("protocol.continued", district=name[0], party=name[1])),
                "votes": out.text(Message("protocol.votes")) if people else "",
                "people": people,
                "elected": elected,
                "vacancy": out.text(vacancy(self._whole, rules, held) if held and vacant else None),
            }
        ]


def additional_votes(election: Election) -> dict[ListName, Fraction | int]:
    """The votes that count for a list but for none of its candidates, where the units state or imply them.

    A list is left out if its votes were changed afterwards, for the units then no longer add up to them.
    """
    parts: defaultdict[ListName, list[tuple[Fraction | int, Fraction | int | None]]] = defaultdict(list)
    for unit in election.units:
        personal: defaultdict[str, int] = defaultdict(int)
        for (party, _), votes in unit.candidate_votes.items():
            personal[party] += votes
        for party, total in unit.votes.items() if unit.reported else ():
            implied = total - personal[party] if party in personal or not total else None
            parts[unit.district, party].append((total, unit.additional_votes.get(party, implied)))
    table, found = election.votes_by_name(), {}
    for (district, party), own in parts.items():
        known = [additional for _, additional in own if additional is not None and additional >= 0]
        if len(known) == len(own) and sum(total for total, _ in own) == table[district].get(party):
            found[district, party] = sum(known)
    # Nothing but zeros is what an input looks like that has lost them.
    return found if any(found.values()) else {}


def _particulars(person: Candidate) -> str:
    """As on the ballot paper (SAR 152.111 §21)."""
    return ", ".join(filter(None, (person.name, person.year_of_birth, person.occupation, person.residence)))


def _standings(candidates: Sequence[Candidate], held: Mandates | None) -> Iterator[tuple[Candidate, Message]]:
    """Each candidate with the outcome. A list without a seat has no substitutes."""
    if held is None:
        for person in sorted(candidates, key=lambda person: (-person.votes, person.position, person.name)):
            yield person, Message("protocol.not_elected")
        return
    yield from ((person, Message("protocol.elected")) for person in held.elected)
    ranked = list(enumerate(held.substitutes, 1))
    for rank, person in ranked:
        if person in held.unordered:  # it shares its ranks until a lot is drawn
            shared = [own for own, other in ranked if other.votes == person.votes]
            yield person, Message("protocol.substitute_open", first=shared[0], last=shared[-1])
        else:
            yield person, Message("protocol.substitute", rank=rank)
