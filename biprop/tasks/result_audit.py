"""The figures that result.json stores beside the claim, held against those that its own votes give."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from biprop.analysis.claims import count_of
from biprop.analysis.verify import ClaimVerdict
from biprop.checker.figures import key_faults
from biprop.exact import parse_exact
from biprop.law.allocation import Allocation, LotPending
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.reports import result_json

# The checker has judged the seats, party seats and elected. Any divisors that work are right.
_DERIVED = (
    *("status", "trial_draw", "below_quorum", "voter_numbers", "each_district_alone", "winner_seat_dropped"),
    *("uncontested", "tied_parties", "tied_cells", "lots", "pending_lots", "optional_lots", "conflict"),
    *("party_seats", "substitutes", "vacant"),
)
_LATER = ("failed_controls", "outstanding_units", "awaited", "final")
_DIVISORS = ("election_key", "district_divisors", "party_divisors")
# These vary with the language and the release.
_SENTENCES = {"question", "label", "outcome", "reasons", "text"}
_LONGEST = 70


def stored_faults(stored: Mapping[str, Any], verdict: ClaimVerdict) -> Iterator[Message]:
    """`verdict` is on the claim in `stored`, by its own votes, rules and lots."""
    asked = _as_asked(verdict.allocation, stored.get("pending_lots"))
    written = result_json.outcome(asked)
    # Through JSON, so that both sides are of the same types.
    due: Mapping[str, Any] = json.loads(
        json.dumps({key: written[key] for key in (*_DERIVED, *_LATER, *_DIVISORS, "regions")})
    )
    if stored["status"] != due["status"]:
        yield Message("verify.stored_status", stored=stored["status"], due=due["status"])
        return
    # Earlier releases stored none of the later keys.
    later = [key for key in _LATER if key in stored]
    stored, due = _without_doubts(stored), _without_doubts(due)
    yield from _figure_faults(stored, due, [*_DERIVED, *later], verdict.allocation, verdict.claim)
    regions, due_regions = stored.get("regions", []), due["regions"]
    if not isinstance(regions, list) or len(regions) != len(due_regions):
        yield _differs("regions", regions, due_regions)
    else:
        for region, own, own_due in zip(verdict.allocation.regions, regions, due_regions, strict=True):
            keys = [key for key in own_due if key not in _DIVISORS]
            yield from map(region.about, _figure_faults(own, own_due, keys, region.allocation, verdict.claim))
    if verdict.valid:
        yield from _mark_faults(stored, verdict)


def _without_doubts(content: Mapping[str, Any]) -> Mapping[str, Any]:
    """What counts as doubtful is a judgement, which may differ by release. Contradictions are arithmetic."""
    if not isinstance(controls := content.get("failed_controls"), list):
        return content
    kept = [own for own in controls if not isinstance(own, dict) or own.get("contradiction") is not False]
    return {**content, "failed_controls": kept}


def _as_asked(allocation: Allocation, stored: object) -> Allocation:
    """Version 1.0.0 asked for one district without the winner's seat at a time."""
    if not (isinstance(allocation, LotPending) and isinstance(stored, list)):
        return allocation
    asked = [entry.get("tie") for entry in stored if isinstance(entry, dict)]
    earlier = allocation.pending[0].stands_for
    return replace(allocation, pending=(earlier,)) if earlier and asked == [earlier.id] else allocation


def _figure_faults(
    stored: Mapping[str, Any], due: Mapping[str, Any], keys: Sequence[str], outcome: Allocation, claim: Claim
) -> Iterator[Message]:
    """Of the whole parliament, or of one region."""
    for key in keys:
        if not _agree(stored.get(key), due[key]):
            yield _differs(key, stored.get(key), due[key])
    for key in _DIVISORS:
        if _gaps(stored.get(key)) != _gaps(due.get(key)):
            yield _differs(key, stored.get(key), due.get(key))
    if not claim.seats and stored.get("election_key") is not None and due["election_key"] is not None:
        divisor = parse_exact(str(stored["election_key"]))
        yield from key_faults(count_of(outcome), outcome.upper_seats or (), divisor)


def _mark_faults(stored: Mapping[str, Any], verdict: ClaimVerdict) -> Iterator[Message]:
    """Which lists are lifted or held at a bound depends on the divisors, so the stored ones count."""
    election = verdict.allocation.election
    lifted, bounded, with_bounds = (
        [list(election.list_name(cell)) for cell in cells]
        for cells in (
            verdict.quotients("lifted"),
            verdict.quotients("bounded"),
            (*election.minimum_seats, *election.maximum_seats),
        )
    )
    if stored.get("lifted") != lifted:
        yield _differs("lifted", stored.get("lifted"), lifted)
    # A list at its bound may be marked also where its quotient is on the signpost.
    marked = stored.get("bounded")
    if not (isinstance(marked, list) and all(name in marked for name in bounded)) or any(
        name not in with_bounds for name in marked
    ):
        yield _differs("bounded", marked, bounded)


def _agree(stored: Any, due: Any) -> bool:
    """Objects are compared in the keys that both have, since releases add keys."""
    if isinstance(stored, dict) and isinstance(due, dict):
        keys = (stored.keys() & due.keys()) - _SENTENCES
        return bool(keys or not due) and all(_agree(stored[key], due[key]) for key in keys)
    if isinstance(stored, list) and isinstance(due, list):
        return len(stored) == len(due) and all(map(_agree, stored, due))
    return bool(stored == due)


def _figures(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _figures(entry) for key, entry in value.items() if key not in _SENTENCES}
    return list(map(_figures, value)) if isinstance(value, list) else value


def _gaps(value: Any) -> Any:
    return list(map(_gaps, value)) if isinstance(value, list) else value is None


def _differs(key: str, stored: Any, due: Any) -> Message:
    """In two lists of one length, the first entry that differs is enough."""
    if isinstance(stored, list) and isinstance(due, list) and len(stored) == len(due):
        compared = (_gaps(stored), _gaps(due)) if key in _DIVISORS else (stored, due)
        at = list(map(_agree, *compared)).index(False)
        return _differs(f"{key}[{at}]", stored[at], due[at])
    texts = (json.dumps(_figures(value), ensure_ascii=False, default=str) for value in (stored, due))
    found, expected = (text if len(text) <= _LONGEST else text[:_LONGEST] + "…" for text in texts)
    return Message("verify.stored_differs", key=key, stored=found, due=expected)
