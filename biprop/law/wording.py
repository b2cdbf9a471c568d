"""The rules and their statute in plain sentences, fit for voters: no preset's id, key or doubt of ours."""

from biprop.law.allocation import Mandates, Uncontested
from biprop.law.rules import preset_of
from biprop.messages import Message
from biprop.model.days import day_of
from biprop.model.election import Election
from biprop.model.rules import Rules, marked_if_changed, rules_title
from biprop.rounding.methods import method

_VACANCIES = {
    "nomination": "statutes.vacant_nomination",
    "by-election": "statutes.vacant_by_election",
    "signatories": "statutes.vacant_signatories",
    "deputies": "statutes.vacant_deputies",
}


def legal_basis(election: Election, rules: Rules) -> Message | None:
    """The statute to cite, with any departure from it. None without one, or before it had this method.

    The date of the text is named only for an election that is known to be no older than that text.
    """
    preset, day = preset_of(rules), str(day_of(election.looks.date) or "")
    if not preset.act or (day and day < preset.since):
        return None
    basis = Message("statutes.basis", place=rules_title(Rules(rules.base)), act=preset.act)
    if preset.as_of and preset.as_of <= day:
        year, month, day = preset.as_of.split("-")
        basis = Message("statutes.basis_as_of", basis=basis, year=year, month=month, day=day)
    return marked_if_changed(basis, rules)


def vacancy(election: Election, rules: Rules, mandates: Mandates) -> Message:
    """How many of a list's seats are vacant, and how the canton fills them."""
    preset, seats = preset_of(rules), mandates.vacant
    if not mandates.elected:
        return Message("statutes.nobody_named", seats=seats)
    if preset.sole_list and election.votes.stood[mandates.cell[0]].sum() == 1:
        return Message("statutes.vacant_by_election", seats=seats, article=preset.sole_list)
    if preset.vacancy is None:
        return Message("statutes.vacant", seats=seats)
    way, article = preset.vacancy
    return Message(_VACANCIES[way], seats=seats, article=article)


def why_uncontested(election: Election, rules: Rules, walkover: Uncontested) -> Message:
    """Why a district leaves the apportionment, and which article fills its seats."""
    preset, seats = preset_of(rules), election.district_seats[walkover.district]
    facts = {"district": election.districts[walkover.district], "seats": seats}
    if walkover.party is not None:
        said = Message("law.single_list", party=election.parties[walkover.party], **facts)
        return Message("statutes.cited", text=said, article=preset.sole_list) if preset.sole_list else said
    if preset.by_majority and seats < preset.by_majority[0]:
        return Message("statutes.small_commune", article=preset.by_majority[1], **facts)
    said = Message("law.no_list", **facts)
    return Message("statutes.no_list", text=said, article=preset.no_list) if preset.no_list else said


def method_name(name: str) -> Message:
    if name.startswith("stationary"):
        return Message("rules.method_stationary", offset=method(name).offset)
    return Message(f"rules.method_{name}")


def describe(rules: Rules) -> list[Message]:
    """One sentence for each rule in force, in the statutes' order."""
    sentences = [describe_quorum(rules), *_apportionment(rules)]
    if preset_of(rules).by_region:
        sentences.insert(0, Message("statutes.by_region"))
    if rules.winner_seat:
        sentences.append(Message("rules.winner_seat"))
    if rules.uncontested != "error":
        sentences.append(Message(f"rules.uncontested_{rules.uncontested}"))
    if rules.fallback != "none":
        sentences.append(Message("rules.fallback"))
    return sentences


def describe_quorum(rules: Rules) -> Message:
    parts = []
    if rules.district_quorum is not None:
        key = "statutes.quorum_in_region" if preset_of(rules).by_region else "rules.district_quorum"
        parts.append(Message(key, share=rules.district_quorum))
    if rules.total_quorum is not None:
        parts.append(Message(f"rules.total_quorum_{rules.total_quorum_base}", share=rules.total_quorum))
    return Message(f"rules.quorum_{rules.quorum}", parts=parts) if parts else Message("rules.no_quorum")


def _apportionment(rules: Rules) -> list[Message]:
    upper, lower = method_name(rules.upper_method), method_name(rules.lower_method)
    if rules.each_district_alone:
        return [Message("rules.each_district_alone", method=lower)]
    rounded = "_rounded" if rules.round_voter_numbers else ""
    same = rules.upper_method == rules.lower_method
    return [
        Message(f"rules.voters_{rules.votes_per_voter}{rounded}"),
        Message("rules.one_method" if same else "rules.two_methods", upper=upper, lower=lower),
    ]
