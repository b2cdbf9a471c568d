"""candidates.csv: a row for each candidate, with district, party, name, votes and perhaps the position."""

from dataclasses import replace

from biprop.escaping import unescape
from biprop.law.candidates import UNKNOWN_POSITION
from biprop.messages import Message, shorten
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate, Election
from biprop.model.names import KnownNames, fold
from biprop.readers.files import unpacked
from biprop.readers.grids.columns import Columns, find_columns
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.sheets import keywords
from biprop.readers.sheets.keywords import Role, role_of, words

_PERSON = (
    "candidate candidates kandidat kandidatin kandidierende kandidatur candidat candidato candidata person"
)
_OWN_VOTES = ("votes", "stimmen", "stimmenzahl", "suffrages", "voix", "voti", "suffragi")
# The first meaning that has one of a heading's words wins. "Rang" and "Nr." say nothing of the ballot paper.
_MEANINGS = {
    None: (*keywords.SHARE, *keywords.ID),
    "position": ("position", "listenposition", "listenplatz", "platz", "reihenfolge", "posizione", "ordre"),
    "votes": (*_OWN_VOTES, "kandidatenstimmen"),
    "first name": ("first", "firstname", "given", "vorname", "prenom"),
    "name": ("last", "lastname", "family", "surname", "nachname", "familienname", "famille", "cognome"),
    "candidate": tuple(_PERSON.split()),
    "district": keywords.DISTRICT,
    "unit": keywords.UNIT,
    "party": ("partei", "parteiname", "party", "parti", "partito"),
    "list": keywords.PARTY,
}
_BARE_NAMES = ("name", "names", "nom", "nome", "fullname")
_NO_PERSON = ("zusatzstimmen", "kandidatenstimmen", *keywords.VOTES)


def with_candidates(dossier: Dossier, document: Document, options: ReadOptions) -> Dossier:
    """The order of the rows means nothing. Rows that hold no candidate get a notice."""
    election = dossier.election
    columns = _columns(document, election, options)
    districts, parties = KnownNames(election.districts), KnownNames(election.parties, dossier.spellings)
    unwanted = set(map(fold, options.leave_out))
    found: list[Candidate] = []
    seen: dict[object, str] = {}
    for row in columns.rows():
        if unwanted and unwanted & {fold(columns.text(row, key)) for key in ("district", "party")}:
            continue
        if _is_no_candidate(columns, row, districts, parties):
            columns.left_out.append(row)
            continue
        district = _position(columns, row, "district", districts) if "district" in columns.index else 0
        party = _position(columns, row, "party", parties)
        name = unescape(f"{columns.name(row, 'name')} {columns.text(row, 'first name')}".strip())
        votes, position = columns.whole(row, "votes"), columns.whole(row, "position", UNKNOWN_POSITION)
        if district is None or party is None:
            continue
        candidate = Candidate(*election.list_name((district, party)), name, votes, position)
        if not election.votes.stood[district, party]:
            message = Message("candidates.no_list", district=candidate.district, party=candidate.party)
            columns.refuse(row, "party", message)
        _check_new(columns, row, candidate, seen)
        found.append(candidate)
    if not found and not columns.faults:
        columns.refuse(columns.header, "name", Message("candidates.empty"))
    return replace(dossier, election=replace(election, candidates=tuple(found))).remarked(columns.finish())


def _columns(document: Document, election: Election, options: ReadOptions) -> Columns:
    columns = find_columns(read_grids(unpacked(document), options.encoding), _meaning, ["votes"])
    index = columns.index
    if "name" in index and "bare name" in index:  # "Cognome" and "Nome"
        index.setdefault("first name", index["bare name"])
    # A candidate's own party may differ from the list that he or she stands on.
    for name, choices in (
        ("name", ("name", "bare name", "candidate")),
        ("party", ("list", "party")),
        ("district", ("district", "unit")),
    ):
        if present := [choice for choice in choices if choice in index]:
            index[name] = index.pop(present[0])
    columns.require(["district", "party", "name"] if len(election.districts) > 1 else ["party", "name"])
    columns.settle_mark(options.decimal_mark, ["votes"])
    return columns


def _meaning(heading: str) -> str | None:
    if fold(heading).replace("_", "") in _BARE_NAMES:
        return "bare name"
    found = set(words(heading))
    if "%" in heading or len(found) > 4:
        return None
    return next((name for name, vocabulary in _MEANINGS.items() if found.intersection(vocabulary)), None)


def _position(columns: Columns, row: int, column: str, known: KnownNames) -> int | None:
    name = columns.name(row, column)
    if (position := known.find(unescape(name))) is None and name:
        key = "candidates.unknown_district" if column == "district" else "candidates.unknown_party"
        columns.refuse(row, column, Message(key, name=shorten(name), choices=known.names))
    return position


def _is_no_candidate(columns: Columns, row: int, districts: KnownNames, parties: KnownNames) -> bool:
    """A note, a total, or a list's additional votes."""
    cells, name = columns.grid.rows[row], columns.text(row, "name")
    if name and (role_of(name) is Role.TOTAL or any(word in _NO_PERSON for word in words(name))):
        return True
    if columns.text(row, "votes"):
        return not name and any(role_of(cell) in (Role.TOTAL, Role.LIKELY_TOTAL) for cell in cells)
    district, party = (unescape(columns.text(row, column)) for column in ("district", "party"))
    is_known = districts.find(district) is not None or parties.find(party) is not None
    return len(set(cells) - {""}) == 1 and not is_known


def _check_new(columns: Columns, row: int, candidate: Candidate, seen: dict[object, str]) -> None:
    """Namesakes are allowed, but whoever is printed twice on the ballot paper has the same votes twice."""
    place = candidate.district, candidate.party, candidate.position
    figures = candidate.district, candidate.party, candidate.name, candidate.votes
    if figures in seen:
        columns.refuse(row, "name", Message("candidates.twice", name=shorten(candidate.name)))
    elif candidate.position != UNKNOWN_POSITION and place in seen:
        message = Message("candidates.position_taken", position=candidate.position, name=shorten(seen[place]))
        columns.refuse(row, "position", message)
    seen[place] = seen[figures] = candidate.name
