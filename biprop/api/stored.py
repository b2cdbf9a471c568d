"""Verifying a result.json or report.xlsx of ours. Contradictory figures fail it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

from biprop.analysis.verify import Verdict, verify
from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.model.rules import Rules
from biprop.readers import load
from biprop.readers.files import unpacked
from biprop.readers.formats import own_workbook, result_json
from biprop.readers.formats.json_values import parse
from biprop.readers.inputs import Document, ReadOptions
from biprop.reports.result_audit import stored_faults

_CONTRADICTIONS = {
    *("result_json.against_status", "result_json.no_candidate"),
    *("own_workbook.typed_votes", "own_workbook.typed_quotient"),
    *("law.no_votes", "law.totals_differ", "law.party_seats_alone"),
}


class Inconsistent(InputError):
    """The file contradicts itself too badly for the rest to be checked."""


@dataclass(frozen=True)
class Stored:
    document: Document
    dossier: Dossier  # as the file has it, without the call's options

    def verdict(self, dossier: Dossier, seed: str | None) -> Verdict:
        """On the claim in `reading`, to which the call may have added; the file must also hold by itself."""
        unchanged = not dossier.claim or (dossier is self.dossier and seed is None)
        own = self._own
        return self.with_own_faults(own if unchanged else self._judged(dossier, seed))

    def with_own_faults(self, verdict: Verdict) -> Verdict:
        """Add what is wrong with the file by its own votes, rules and lots."""
        own = self._own
        faults = [*self._edits(), *self._figure_faults(own)]
        if verdict.valid and not own.valid:
            faults += [Message("verify.not_by_itself"), *own.seat_faults, *own.other_faults]
        return replace(verdict, other_faults=(*verdict.other_faults, *faults), also_checked=("stored",))

    @cached_property
    def _own(self) -> Verdict:
        with _contradictions_fail():
            return self._judged(self.dossier, None)

    def _judged(self, dossier: Dossier, seed: str | None) -> Verdict:
        """The call's lots overrule the stored ones, and a stored lot that fits no tie is a finding."""
        outside = [each for each in dossier.decisions if each not in self.dossier.decisions]
        overruled = {each.tie for each in outside}
        inside = [each for each in dossier.decisions if each.tie not in overruled]
        election, rules, faults = dossier.election, dossier.rules or Rules(), list[Message]()
        try:
            allocation = allocate(election, rules, [*inside, *outside], seed)
        except InputError as error:
            allocation = allocate(election, rules, outside, seed)
            faults = [fault.message for fault in error.faults]
        verdict = verify(allocation, dossier.claim) if dossier.claim else Verdict(allocation, Claim())
        return replace(verdict, other_faults=(*verdict.other_faults, *faults))

    def _edits(self) -> list[Message]:
        messages = (notice.message for notice in self.dossier.remarks)
        edited = [each.values["names"] for each in messages if each.key == "own_workbook.edited"]
        return [Message("verify.edited", names=names) for names in edited]

    def _figure_faults(self, own: Verdict) -> Iterator[Message]:
        if result_json.recognises(self.document):
            yield from stored_faults(parse(self.document), own)
        elif (self.dossier.claim is None) == (own.allocation.status == "allocated"):
            yield Message("verify.workbook_status", due=own.allocation.status)


def read_stored(document: Document) -> Stored | None:
    """None for any other input."""
    document = unpacked(document)
    if not (result_json.recognises(document) or own_workbook.recognises(document)):
        return None
    with _contradictions_fail():
        return Stored(document, load.read_documents([document], ReadOptions()))


def with_divisors(claim: Claim | None, divisors: Claim) -> Claim:
    """The claim with divisors that were published apart from it."""
    districts, parties = divisors.district_divisors, divisors.party_divisors
    return replace(claim or Claim(), district_divisors=districts, party_divisors=parties)


@contextmanager
def _contradictions_fail() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if all(fault.message.key in _CONTRADICTIONS for fault in error.faults):
            raise Inconsistent(*error.args) from None
        raise
