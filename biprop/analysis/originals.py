"""The votes that a result was calculated from, held against the original ones."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from biprop.analysis.verify import ClaimVerdict
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.election import Election, ListName
from biprop.model.names import fold, matching
from biprop.model.notices import Notice
from biprop.model.rules import rules_title


def named_alike(original: Dossier, copy: Election) -> Dossier:
    """The original under the copy's district names, where only one has an export's long names."""
    own = original.election.districts
    found = matching(own, copy.districts)
    renaming = {old: new for old, new in found.items() if fold(old) != fold(new) and new not in own}
    return original.regrouped(original.election.regrouping(districts=renaming)) if renaming else original


def joined(published: Dossier, original: Dossier) -> Dossier:
    """The published result with the original's votes, rules and lots, as far as it has them."""
    notices = list(original.remarks)
    if published.rules and original.rules and published.rules != original.rules:
        names = {"own": rules_title(published.rules), "original": rules_title(original.rules)}
        notices.append(Notice(Message("verify.rules_differ", **names), prominent=True))
    election = _with_original_votes(published.election.settled(), original.election).remarked(notices)
    if original.election.provenance.partial_count:
        election = election.with_provenance(partial_count=True)
    overruled = {decision.tie for decision in original.decisions}
    kept = [decision for decision in published.decisions if decision.tie not in overruled]
    rules = original.rules or published.rules
    return replace(published, election=election, rules=rules, decisions=(*kept, *original.decisions))


def compared(verdict: ClaimVerdict, copy: Election, original: Election) -> ClaimVerdict:
    """The verdict, with every difference between the two as a further fault."""
    faults = differences(copy, original)
    if names := [name for name in copy.left_out if name in (*original.districts, *original.parties)]:
        faults.append(Message("verify.left_out_of_result", names=names))
    return replace(
        verdict,
        other_faults=(*faults, *verdict.other_faults),
        wrong_votes=tuple(_vote_differences(copy, original) if faults else ()),
        also_checked=(*verdict.also_checked, "votes"),
    )


def differences(copy: Election, original: Election) -> list[Message]:
    votes = _vote_differences(copy, original).values()
    return [*_name_differences(copy, original), *votes, *_other_differences(copy, original)]


def _name_differences(copy: Election, original: Election) -> Iterator[Message]:
    for own, other in (copy.districts, original.districts), (copy.parties, original.parties):
        if extra := sorted(set(own) - set(other)):
            yield Message("verify.not_in_original", names=extra)
        if missing := sorted(set(other) - set(own)):
            yield Message("verify.only_in_original", names=missing)


def _vote_differences(copy: Election, original: Election) -> dict[ListName, Message]:
    """A list that one of the two lacks has 0 votes there."""
    own, other = _votes_by_name(copy), _votes_by_name(original)
    return {
        name: Message(
            "verify.vote_differs",
            district=name[0],
            party=name[1],
            copy=own.get(name, 0),
            original=other.get(name, 0),
        )
        for name in other | own
        if own.get(name) != other.get(name)
    }


def _other_differences(copy: Election, original: Election) -> Iterator[Message]:
    """The districts' seats, and the candidates' votes where both have them."""
    seats = dict(zip(original.districts, original.district_seats, strict=True))
    for district, own in zip(copy.districts, copy.district_seats, strict=True):
        if seats.get(district, own) != own:
            yield Message("verify.seats_differ", district=district, copy=own, original=seats[district])
    if copy.candidates and original.candidates:
        first, second = (
            Counter((one.district, one.party, one.name, one.votes) for one in election.candidates)
            for election in (copy, original)
        )
        for district, party, name in dict.fromkeys(
            entry[:3] for entry in (first - second) + (second - first)
        ):
            yield Message("verify.candidate_differs", district=district, party=party, name=name)


def _with_original_votes(copy: Election, original: Election) -> Election:
    """What only one of them states, such as party seats, is kept. Other names leave the copy as it is."""
    if any(_name_differences(copy, original)):
        return copy
    original = original.reordered(copy.districts, copy.parties)
    return replace(
        copy,
        district_seats=original.district_seats,
        votes=original.votes,
        party_seats=original.party_seats or copy.party_seats,
        minimum_seats=original.minimum_seats or copy.minimum_seats,
        maximum_seats=original.maximum_seats or copy.maximum_seats,
        candidates=original.candidates or copy.candidates,
        others=original.others or copy.others,
    )


def _votes_by_name(election: Election) -> dict[ListName, object]:
    return {
        (district, party): votes
        for district, row in zip(election.districts, election.votes.rows(), strict=True)
        for party, votes in zip(election.parties, row, strict=True)
        if votes
    }
