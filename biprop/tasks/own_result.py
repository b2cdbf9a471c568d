"""A result.json or report.xlsx of ours on trial. It must hold by its own votes, rules and lots."""

import os
from dataclasses import replace

from biprop.analysis.regional_verdict import Judge, judged
from biprop.analysis.sufficiency import verify_published
from biprop.analysis.verify import ClaimVerdict, verify
from biprop.errors import InputError
from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Allocation
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.readers import load
from biprop.readers.files import Input, document, unpacked
from biprop.readers.formats import own_workbook, result_json
from biprop.readers.grids.json_tree import parse_json
from biprop.readers.inputs import Document, ReadOptions
from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.result_audit import stored_faults


class SelfContradiction(InputError):
    """The file contradicts itself too badly for the rest to be checked."""


@frozen
class OwnResult:
    document: Document
    dossier: Dossier  # as the file has it

    def verdict(self, dossier: Dossier, draw: str | None, other_divisors: bool) -> ClaimVerdict:
        """Judge the file by `dossier`, which may have other votes, rules, lots or divisors, and by itself."""
        verdict = own = self._by_itself()
        if dossier.claim and (dossier is not self.dossier or draw is not None):
            allocation = self._allocation(dossier, draw)
            # We write every figure, so one that the file lacks is a fault. Other tables may be incomplete.
            judge: Judge = verify_published if other_divisors else verify
            verdict = self._with_unfit_lots(judged(judge, allocation, dossier.claim))
        faults, is_audited = self._file_faults(own)
        if verdict.valid and not own.valid:
            faults += [Message("verify.not_by_itself"), *own.seat_faults, *own.other_faults]
        verdict = replace(verdict, other_faults=(*verdict.other_faults, *faults))
        if is_audited:
            return replace(verdict, also_checked=("stored",))
        return replace(verdict, unchecked=(Message("verify.cells_not_compared"),))

    def _by_itself(self) -> ClaimVerdict:
        try:
            allocation = self._allocation(self.dossier, None)
        except InputError as error:  # we write no result for votes that its rules refuse
            raise SelfContradiction(*error.args) from None
        if self.dossier.claim is None:
            _refuse_spared_lot(allocation)
            return self._with_unfit_lots(ClaimVerdict(allocation, Claim(sources=(self.document.name,))))
        return self._with_unfit_lots(judged(verify, allocation, self.dossier.claim))

    def _allocation(self, dossier: Dossier, draw: str | None) -> Allocation:
        """Lots from outside overrule the stored ones."""
        outside = [decision for decision in dossier.decisions if decision not in self.dossier.decisions]
        overruled = {decision.tie for decision in outside}
        inside = [decision.offered() for decision in dossier.decisions if decision.tie not in overruled]
        return allocate(AllocateRequest(replace(dossier, decisions=(*inside, *outside)), draw))

    def _with_unfit_lots(self, verdict: ClaimVerdict) -> ClaimVerdict:
        """A stored lot that fits no tie is a finding."""
        stored = [decision.offered() for decision in self.dossier.decisions]
        unfit = (lot for lot in verdict.allocation.set_aside if lot.decision in stored)
        faults = dict.fromkeys(fault.message for lot in unfit for fault in lot.faults)
        return replace(verdict, other_faults=(*verdict.other_faults, *faults))

    def _file_faults(self, own: ClaimVerdict) -> tuple[list[Message], bool]:
        """What is wrong with the figures beside the claim, and whether they could be checked at all."""
        if result_json.recognises(self.document):
            return list(stored_faults(parse_json(self.document, is_ours=True), own)), True
        from biprop.tasks.workbook_audit import alterations  # with openpyxl and XlsxWriter

        found = alterations(self.document)
        faults = [Message("verify.edited", names=found.places)] if found.places else []
        if (self.dossier.claim is None) == isinstance(own.allocation, Allocated):
            faults.append(Message("verify.workbook_status", due=own.allocation.status))
        return faults, found.cells_compared or bool(faults)


def _refuse_spared_lot(allocation: Allocation) -> None:
    """Version 1.0.0 stopped for a lot at ties that the law decides, or that make no difference."""
    fell_back = allocation.each_district_alone and not allocation.rules.each_district_alone
    was_drawn = any(lot.tie.stage in ("upper", "district") for lot in allocation.lots)
    if (
        isinstance(allocation, Allocated)
        and (fell_back or (allocation.upper and allocation.upper.tie))
        and not was_drawn
    ):
        raise InputError(Message("verify.lot_spared"))


def read_own_result(source: Input) -> OwnResult | None:
    """None for any other input. A pipe is never taken for a file of ours, as it can be read only once."""
    if not isinstance(source, Document) and not os.path.isfile(source):  # noqa: PTH113 (odd names raise)
        return None
    content = unpacked(document(source))
    if not (result_json.recognises(content) or own_workbook.recognises(content)):
        return None
    try:
        dossier = load.read_documents([content], ReadOptions())
    except InputError as error:
        if all(fault.contradiction for fault in error.faults):
            raise SelfContradiction(*error.args) from None
        raise
    claim = dossier.claim and replace(dossier.claim, sources=(content.name,))
    return OwnResult(content, replace(dossier, claim=claim))
