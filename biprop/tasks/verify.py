"""Verify a published result against the votes and the rules."""

import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace
from pathlib import Path, PurePath

from biprop.analysis import originals
from biprop.analysis.regional_verdict import judged
from biprop.analysis.sufficiency import left_out_of_votes, missing_votes, verify_published
from biprop.analysis.verify import ClaimVerdict, Contradictions
from biprop.errors import Fault, InputError, Remedy, raise_faults
from biprop.frozen import frozen
from biprop.law.allocation import Allocation
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.model.regions import division_of
from biprop.model.rules import Rules, preset_tables
from biprop.readers.beside import claim_in
from biprop.readers.files import Input, document
from biprop.readers.inputs import ReadOptions
from biprop.readers.tables.side_tables import read_divisors, read_seats
from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.load import LoadRequest, completed, load
from biprop.tasks.original_votes import load_original
from biprop.tasks.own_result import OwnResult, SelfContradiction, read_own_result

Watcher = Callable[[Dossier], AbstractContextManager[object]]


class NothingToVerify(InputError):
    """There are votes, but no published result."""


@frozen
class VerifyRequest:
    """Without `seats`, the result that came with the votes is checked."""

    votes: Dossier | LoadRequest
    seats: Input | Claim | None = None  # a table, perhaps with divisors at its edges, or a result of ours
    divisors: Input | Claim | None = None  # these replace any others
    original: Input | Dossier | None = None  # the original votes, to compare `votes` with
    draw: str | None = None  # the seed of a trial draw
    source: Input | None = None  # the file behind a Dossier; if it is a result of ours, all of it is checked


def verify(request: VerifyRequest, watcher: Watcher = nullcontext) -> ClaimVerdict | Contradictions:
    """Say whether the result holds. Where the material allows no verdict, an InputError says what is missing.

    Once the votes are read, the rest of the work is done inside ``watcher(dossier)``.
    """
    try:
        return _verdict(request, watcher)
    except SelfContradiction as error:
        return Contradictions(error.faults)


def _verdict(request: VerifyRequest, watcher: Watcher) -> ClaimVerdict:
    published, original, own = _read(request)
    original = original and originals.named_alike(original, published.election)
    dossier = originals.joined(published, original) if original else published
    with watcher(dossier):
        # A result of ours that admits to incomplete votes claims no more than it has.
        if not (own and missing_votes(own.dossier)):
            raise_faults(missing_votes(dossier))
        dossier = _with_tables(dossier, request, None if own else request.seats)
        if own:
            verdict = own.verdict(dossier, request.draw, other_divisors=request.divisors is not None)
        else:
            verdict = _on_published(dossier, request.draw)
    verdict = replace(verdict, failed_controls=tuple(_open_contradictions(verdict.allocation)))
    return originals.compared(verdict, published.election, original.election) if original else verdict


def _open_contradictions(allocation: Allocation) -> Iterator[Message]:
    """No result is called right while the figures that it rests on contradict each other."""
    for control in allocation.failed_controls:
        if control.is_contradiction and control.reason is None:
            yield control.message


def _read(request: VerifyRequest) -> tuple[Dossier, Dossier | None, OwnResult | None]:
    """The votes that the result rests on; the original ones, if apart; and the file of ours on trial."""
    votes, seats = request.votes, request.seats
    if seats is not None and not isinstance(seats, Claim) and (own := read_own_result(seats)):
        if request.original is not None:
            raise InputError(Message("verify.votes_twice"))
        return own.dossier, _original(votes, own.dossier, own), own
    source = votes.inputs[0] if isinstance(votes, LoadRequest) and votes.inputs else request.source
    if isinstance(source, Path):
        _refuse_results_folder(source)
    own = read_own_result(source) if source is not None and seats is None else None
    if request.original is not None and isinstance(votes, LoadRequest):
        # A result of ours has been through the options already, which are for the original votes.
        options = ReadOptions(leave_out=votes.options.leave_out) if own else votes.options
        votes = replace(votes, options=options, shares_options=True)
    published = _loaded(votes, own)
    if request.original is None:
        return published, None, own
    given = request.original
    wanted = (
        given if isinstance(given, Dossier) else LoadRequest([given], _options(request), shares_options=True)
    )
    original = _original(wanted, published, own)
    rules_chosen = isinstance(votes, LoadRequest) and votes.rules is not None
    return published, replace(original, rules=None) if rules_chosen else original, own


def _original(votes: Dossier | LoadRequest, published: Dossier, own: OwnResult | None) -> Dossier:
    if isinstance(votes, Dossier):
        return votes
    return load_original(votes, published.election) if own else load(votes)


def _loaded(votes: Dossier | LoadRequest, own: OwnResult | None) -> Dossier:
    """`own` is the first input, already read."""
    if isinstance(votes, LoadRequest):
        if own and len(votes.inputs) == 1 and votes.options == ReadOptions():
            return completed(own.dossier, votes)
        votes = load(votes)
    if own and votes.claim:
        return replace(votes, claim=replace(votes.claim, sources=(own.document.name,)))
    return votes


def _with_tables(dossier: Dossier, request: VerifyRequest, seats: Input | Claim | None) -> Dossier:
    """The seats replace all that came with the votes; the divisors replace only its divisors."""
    options, divisors = _options(request), request.divisors
    if seats is not None:
        claim = seats if isinstance(seats, Claim) else claim_in(dossier, read_seats, document(seats), options)
        dossier = replace(dossier, claim=claim)
    if divisors is not None:
        if not isinstance(divisors, Claim):
            divisors = claim_in(dossier, read_divisors, document(divisors), options)
        dossier = replace(dossier, claim=(dossier.claim or Claim()).updated(divisors))
    return dossier


def _on_published(dossier: Dossier, draw: str | None) -> ClaimVerdict:
    if dossier.claim is None or dossier.claim == Claim():
        remedies = (
            Remedy("seats", advice=Message("verify.give_seats")),
            Remedy("divisors", advice=Message("verify.give_divisors")),
        )
        raise NothingToVerify(Fault(Message("verify.nothing"), remedies=remedies))
    verdict = judged(verify_published, allocate(AllocateRequest(dossier, draw)), dossier.claim)
    if not verdict.valid:
        raise_faults(_doubts(dossier, dossier.claim))
    return verdict


def _doubts(dossier: Dossier, claim: Claim) -> Iterator[Fault]:
    """Why a result that fails may be right all the same."""
    if names := left_out_of_votes(dossier.election, claim):
        yield Fault(Message("verify.left_out_of_votes", names=names))
    division = division_of(dossier.election, dossier.rules or Rules())
    if gaps := [Fault(notice.message) for notice in division.notices if notice.gap]:
        yield from (Fault(Message("verify.incomplete_votes")), *gaps)
    # An export brings an official result, but not its canton's rules.
    is_export = dossier.election.provenance.file in {PurePath(source).name for source in claim.sources}
    if dossier.rules is None and is_export and (fitting := tuple(_presets_that_give(dossier, claim))):
        yield Fault(Message("verify.rules_unknown"), remedies=(Remedy("rules", fitting),))


def _presets_that_give(dossier: Dossier, claim: Claim) -> Iterator[str]:
    for name in preset_tables():
        with suppress(InputError):
            allocation = allocate(AllocateRequest(replace(dossier, rules=Rules(name))))
            if judged(verify_published, allocation, claim).valid:
                yield name


def _options(request: VerifyRequest) -> ReadOptions:
    return request.votes.options if isinstance(request.votes, LoadRequest) else ReadOptions()


def _refuse_results_folder(path: Path) -> None:
    """A verdict on one of its files would seem to cover them all."""
    names = {name for name in ("result.json", "SHA256SUMS", "election.toml") if os.path.lexists(path / name)}
    if names == {"result.json", "SHA256SUMS"}:
        raise InputError(Message("verify.results_folder", file=str(path / "result.json")))
