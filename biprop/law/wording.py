"""The rules in plain sentences."""

from biprop.messages import Message
from biprop.model.rules import Rules
from biprop.rounding.methods import method


def method_name(name: str) -> Message:
    if name.startswith("stationary"):
        return Message("rules.method_stationary", offset=method(name).offset)
    return Message(f"rules.method_{name}")


def describe(rules: Rules) -> list[Message]:
    """One sentence for each rule in force, in the statutes' order."""
    sentences = [describe_quorum(rules), *_apportionment(rules)]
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
        parts.append(Message("rules.district_quorum", share=rules.district_quorum))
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
