"""The tables beside the votes, under the names that the votes had or under those that they were given."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.renaming import under_either_names
from biprop.readers.returns import CandidateSheets
from biprop.readers.tables import side_tables

ClaimReader = Callable[[Document, Election, ReadOptions], Claim]


def with_candidates(dossier: Dossier, tables: Sequence[CandidateSheets], options: ReadOptions) -> Dossier:
    from biprop.readers.tables import candidates  # a plain table of votes does without

    return candidates.with_candidates(dossier, tables, options)


def with_majority_seats(dossier: Dossier, file: Document, options: ReadOptions) -> Dossier:
    from biprop.readers.tables.majority_seats import read_majority_seats

    seats = read_majority_seats(file, dossier, options)
    return replace(dossier, election=replace(dossier.election, majority_seats=seats))


def with_party_seats(dossier: Dossier, file: Document, options: ReadOptions) -> Dossier:
    def read(named: Dossier) -> Dossier:
        seats = side_tables.read_party_seats(file, named.election, options)
        return replace(named, election=replace(named.election, party_seats=seats))

    seats = under_either_names(dossier, read, Dossier.regrouped).election.party_seats
    return replace(dossier, election=replace(dossier.election, party_seats=seats))


def claim_in(dossier: Dossier, read: ClaimReader, file: Document, options: ReadOptions) -> Claim:
    """The seats or divisors that `read` finds in the file."""
    found = under_either_names(
        dossier, lambda named: replace(named, claim=read(file, named.election, options)), Dossier.regrouped
    )
    return found.claim or Claim()
