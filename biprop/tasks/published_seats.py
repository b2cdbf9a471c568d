"""A seat table that was published for the same votes, under whatever system."""

from dataclasses import replace
from pathlib import Path

from biprop.analysis.compare.sides import PublishedSeats
from biprop.errors import Fault, InputError, Remedy, raise_faults
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.model.election import Election, ListName
from biprop.model.names import matching
from biprop.model.renames import unknown
from biprop.readers.beside import claim_in
from biprop.readers.files import Input, document
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.tables.side_tables import read_seats
from biprop.tasks.load import LoadRequest, load
from biprop.tasks.own_result import read_own_result

_BESIDE_THE_VOTES = Remedy("won_column", advice=Message("compare.give_won_column"))


def published_seats(
    dossier: Dossier, votes: LoadRequest, file: Input | None, won_column: str | None
) -> PublishedSeats:
    """Read `file`, a seat table or a result of ours. `votes` is how the dossier was read.

    With `won_column` the file, or else the votes' own, is read just like the votes, but from that column.
    """
    if file is None or won_column is not None:
        options = replace(votes.options, votes_column=won_column)
        table = load(LoadRequest([file] if file else votes.inputs, options)).election
        rows, checksum = table.votes_by_name().items(), table.provenance.checksums[0]
        figures = {(district, party): won or 0 for district, row in rows for party, won in row.items()}
    else:
        read = document(file)
        checksum = read.checksum
        figures = dict(_claim(dossier, read, checksum[1], votes.options).seats or {})
    due = sum(dossier.election.district_seats)
    if sum(figures.values()) > 2 * due or any(won.denominator != 1 for won in figures.values()):
        message = Message("compare.not_seats", total=sum(figures.values()), seats=due)
        raise InputError(Fault(message, checksum[0], remedies=(_BESIDE_THE_VOTES,)))
    won = {name: int(count) for name, count in figures.items() if count}
    paths = (file,) if isinstance(file, Path) else ()
    return PublishedSeats(_under_its_names(won, dossier.election, checksum[0]), (checksum,), paths)


def _claim(dossier: Dossier, file: Document, digest: str, options: ReadOptions) -> Claim:
    if own := read_own_result(file):
        return own.dossier.claim or Claim()
    if digest not in [digest for _, digest in dossier.election.provenance.checksums[:1]]:
        return claim_in(dossier, read_seats, file, options)
    if dossier.claim is None:  # an export brings its official seats
        raise InputError(Fault(Message("compare.seats_are_votes"), file.name, remedies=(_BESIDE_THE_VOTES,)))
    return dossier.claim


def _under_its_names(won: dict[ListName, int], election: Election, file: str) -> dict[ListName, int]:
    """Raises InputError for a name that the votes lack, and for a district with votes but without seats."""
    found, faults = [], []
    for axis, known in enumerate((election.districts, election.parties)):
        names = list(dict.fromkeys(name[axis] for name in won))
        found.append(matching(names, known))
        faults += [Fault(unknown(name, known), file) for name in names if name not in found[axis]]
    raise_faults(faults)
    districts, parties = found
    contested = zip(
        election.districts, election.votes.district_totals(), election.district_seats, strict=True
    )
    if missing := [
        name for name, votes, due in contested if votes and due and name not in districts.values()
    ]:
        raise InputError(Fault(Message("compare.seats_missing", districts=missing), file))
    return {(districts[district], parties[party]): count for (district, party), count in won.items()}
