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
from biprop.reports.protocol.apportionment import legend, marked_seats, shown_quotient
from biprop.reports.protocol.blocks import Block, Column, Composer

Standing = tuple[Candidate, Message]


class DistrictAccounts:
    def __init__(self, allocation: Allocated, out: Composer) -> None:
        self._whole = election = allocation.election
        self._out = out
        self._awaited = {election.districts[district] for district in allocation.awaited}
        self._mandates = {election.list_name(held.cell): held for held in allocation.mandates}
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
        parties = [party for party, stood in enumerate(election.votes.stood[district].tolist()) if stood]
        if name in self._awaited:
            return blocks + out.paragraphs([Message("protocol.awaited")])
        if district in uncontested_districts(region):
            blocks += out.paragraphs([Message("protocol.uncontested")], sticky=bool(parties))
        people = self._candidate_table(region, district)
        if parties:
            blocks.append(out.table(self._list_columns(region, district, parties)) | {"sticky": bool(people)})
            blocks += legend(region, [(district, party) for party in parties], out, sticky=bool(people))
        vacancies = [
            Message("protocol.of_list", party=party, text=vacancy(self._whole, region.rules, held))
            for party in election.parties
            if (held := self._mandates.get((name, party))) and held.vacant
        ]
        return blocks + people + out.paragraphs(vacancies, "item")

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

    def _candidate_table(self, region: Allocated, district: int) -> list[Block]:
        election = region.election
        rows: list[Standing] = []
        subheadings, elected = [], set[int]()
        for party, seats in enumerate(region.seats[district].tolist()):
            name = election.list_name((district, party))
            held = self._mandates.get(name)
            if standings := list(_standings(self._candidates[name], held)):
                subheadings.append((len(rows), Message("protocol.list_seats", party=name[1], seats=seats)))
                elected.update(range(len(rows), len(rows) + len(held.elected if held else ())))
                rows += standings
        heading = Message("protocol.candidates", district=election.districts[district])
        columns = [
            Column(heading, [_particulars(person) for person, _ in rows], share=1),
            Column(Message("protocol.votes"), [person.votes for person, _ in rows]),
            Column(Message("protocol.outcome"), [outcome for _, outcome in rows]),
        ]
        return [self._out.table(columns, subheadings, elected)] if rows else []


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


def _standings(candidates: Sequence[Candidate], held: Mandates | None) -> Iterator[Standing]:
    """In the order of their votes. A list without a seat has no substitutes."""
    if held is None:
        for person in sorted(candidates, key=lambda person: (-person.votes, person.position, person.name)):
            yield person, Message("protocol.not_elected")
        return
    yield from ((person, Message("protocol.elected")) for person in held.elected)
    for rank, person in enumerate(held.substitutes, 1):
        is_open = person in held.unordered
        yield (
            person,
            Message("protocol.substitute_open") if is_open else Message("protocol.substitute", rank=rank),
        )
