"""``biprop.verify``."""

from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from typing import Any, Unpack

import pandas as pd

from biprop.analysis.verify import ClaimVerdict, Contradictions
from biprop.api import doubts, frames
from biprop.api.display import Digest, Displayed
from biprop.api.documents import FileOrTable, input_of
from biprop.api.elections import seed_of
from biprop.api.read import LoadedElection, opened, sentences, urgent
from biprop.api.settings import Inputs, ReadingKeywords, new_request
from biprop.api.tables import is_labelled
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.reports import verdict as report
from biprop.tasks import verify as task

_LIST = {"district": str, "party": str, "votes": float}


class Verification(Displayed):
    """The verdict on a published result. It is true exactly if it is `valid`."""

    def __init__(self, outcome: ClaimVerdict | Contradictions) -> None:
        self._outcome = outcome
        self._verdict = outcome if isinstance(outcome, ClaimVerdict) else None

    @property
    def valid(self) -> bool:
        return self._outcome.valid

    def __bool__(self) -> bool:
        return self.valid

    @property
    def tied(self) -> bool:
        """Whether the result is only one of several lawful ones, by a lot that was not handed in."""
        return bool(self._verdict and self._verdict.open_lots)

    @property
    def summary(self) -> str:
        """One sentence, which vouches for no more than was checked."""
        return str(report.summary(self._outcome))

    @property
    def reasons(self) -> list[str]:
        """What is wrong, beyond the `wrong_quotients`."""
        if isinstance(outcome := self._outcome, Contradictions):
            return [fault.text() for fault in outcome.faults]
        return [reason.text() for reason in outcome.reasons]

    @property
    def notices(self) -> list[str]:
        """What a reader should know about the votes and their allocation."""
        return sentences(self._verdict.allocation.notices) if self._verdict else []

    @cached_property
    def wrong_seats(self) -> pd.DataFrame:
        """The lists whose `claimed` seats differ from the nearest `lawful` ones."""
        rows = _wrong_seats(self._verdict) if self._verdict else ()
        return frames.tidy(rows, _LIST | {"claimed": int, "lawful": int})

    @cached_property
    def wrong_quotients(self) -> pd.DataFrame:
        """The lists whose `quotient` under the published divisors does not round to their `seats`."""
        rows = _wrong_quotients(self._verdict) if self._verdict else ()
        figures = dict.fromkeys(["district_divisor", "party_divisor", "quotient"], float)
        return frames.tidy(rows, _LIST | figures | {"seats": int})

    def _digest(self) -> Digest:
        table = self.wrong_quotients if self.wrong_seats.empty else self.wrong_seats
        return Digest(self.notices, self.summary, self.reasons, table)


def verify(
    source: LoadedElection | Inputs,
    /,
    seats: FileOrTable | None = None,
    divisors: FileOrTable | tuple[Any, Any] | None = None,
    *,
    votes: LoadedElection | FileOrTable | None = None,
    draw: int | str | None = None,
    **keywords: Unpack[ReadingKeywords],
) -> Verification:
    """Check a published result against an election: what `read` returns, or what it takes.

    `seats` and `divisors` are paths or labelled tables; `divisors` may be the pair of the districts' and the
    parties'. Without `seats`, the result that came with the election is checked, and all of a result.json or
    report.xlsx. `votes` are the original votes, to compare the election's with. The other keywords are
    those of `allocate`.

    Raises `InputError` where the material does not suffice for a verdict.
    """
    election = opened(source, keywords) if isinstance(source, LoadedElection) else None
    load_request = election._request if election else new_request(source, keywords)
    if isinstance(divisors, tuple | list) and len(divisors) == 2 and all(map(is_labelled, divisors)):
        divisors = dict(zip(("district", "party"), divisors, strict=True))
    encoding = load_request.options.encoding
    claimed_seats, claimed_divisors = (
        None if table is None else input_of(table, argument, encoding)
        for argument, table in (("seats", seats), ("divisors", divisors))
    )
    original = (
        votes._dossier
        if isinstance(votes, LoadedElection)
        else None
        if votes is None
        else input_of(votes, "votes", encoding)
    )

    def warning(dossier: Dossier) -> AbstractContextManager[None]:
        doubts.warn(notice.text() for notice in ([] if election else urgent(dossier, load_request)))
        doubts.warn([] if dossier.rules else [Message("api.plain_rules")])
        return nullcontext()

    # The files themselves go on trial, unless the caller has changed their votes.
    on_trial = election._dossier if election and election._typed else load_request
    request = task.VerifyRequest(on_trial, claimed_seats, claimed_divisors, original, seed_of(draw))
    return Verification(task.verify(request, warning))


def _wrong_seats(verdict: ClaimVerdict) -> Iterable[list[object]]:
    election = verdict.allocation.election
    if verdict.table and verdict.nearest:
        for district, party in verdict.wrong_seats:
            seats = (table[district][party] for table in (verdict.table, verdict.nearest.table))
            yield [*election.list_name((district, party)), election.votes[district, party], *seats]


def _wrong_quotients(verdict: ClaimVerdict) -> Iterable[list[object]]:
    election = verdict.allocation.election
    for own in verdict.wrong_quotients():
        figures = map(frames.approximate, (election.votes[own.cell], *own.divisors, own.quotient))
        yield [*election.list_name(own.cell), *figures, own.seats]
