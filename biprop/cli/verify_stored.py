"""Verifying a result.json or report.xlsx of ours. Contradictory figures fail it: exit 1, not 2."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from biprop.analysis.verify import Verdict, verify
from biprop.cli import console
from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.law.election import Claim
from biprop.law.rules import Rules
from biprop.messages import Message
from biprop.readers import load, own_workbook, result_json
from biprop.readers.files import unpacked
from biprop.readers.inputs import Document, Reading, ReadOptions
from biprop.readers.json_values import parse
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
    reading: Reading  # as the file has it, without the call's options

    def verdict(self, reading: Reading, seed: str | None) -> Verdict:
        """On the claim in `reading`, to which the call may have added; the file must also hold by itself."""
        with _contradictions_fail():
            own = self._judged(self.reading, None)
        faults = [*self._edits(), *self._figure_faults(own)]
        verdict = own
        if reading.claim and (reading is not self.reading or seed is not None):
            verdict = self._judged(reading, seed)
        if verdict.valid and not own.valid:
            faults += [Message("verify.not_by_itself"), *own.seat_faults, *own.other_faults]
        console.tell_notices(verdict.allocation.notices)
        return replace(verdict, other_faults=(*verdict.other_faults, *faults), also_checked=("stored",))

    def _judged(self, reading: Reading, seed: str | None) -> Verdict:
        """The call's lots overrule the stored ones, and a stored lot that fits no tie is a finding."""
        outside = [each for each in reading.decisions if each not in self.reading.decisions]
        overruled = {each.tie for each in outside}
        inside = [each for each in reading.decisions if each.tie not in overruled]
        election, rules, faults = reading.election, reading.rules or Rules(), list[Message]()
        try:
            allocation = allocate(election, rules, [*inside, *outside], seed, reading.notices)
        except InputError as error:
            allocation = allocate(election, rules, outside, seed, reading.notices)
            faults = [fault.message for fault in error.faults]
        verdict = verify(allocation, reading.claim) if reading.claim else Verdict(allocation, Claim())
        return replace(verdict, other_faults=(*verdict.other_faults, *faults))

    def _edits(self) -> list[Message]:
        messages = (notice.message for notice in self.reading.notices)
        edited = [each.values["names"] for each in messages if each.key == "own_workbook.edited"]
        return [Message("verify.edited", names=names) for names in edited]

    def _figure_faults(self, own: Verdict) -> Iterator[Message]:
        if result_json.recognises(self.document):
            yield from stored_faults(parse(self.document), own)
        elif (self.reading.claim is None) == (own.allocation.status == "allocated"):
            yield Message("verify.workbook_status", due=own.allocation.status)


def read_stored(path: Path) -> Stored | None:
    """None for any other input, and for a pipe, which can be read only once."""
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on odd names)
        return None
    document = unpacked(load.document(path))
    if not (result_json.recognises(document) or own_workbook.recognises(document)):
        return None
    with _contradictions_fail():
        return Stored(document, load.read_documents([document], ReadOptions()))


@contextmanager
def _contradictions_fail() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if all(fault.message.key in _CONTRADICTIONS for fault in error.faults):
            raise Inconsistent(*error.args) from None
        raise
