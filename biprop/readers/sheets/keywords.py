"""What a heading means, in English, German, French or Italian.

A heading is a keyword only if all its words are, so "Sitzberg", "Liste 1" and "Kreis 3" are names.
"""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache


class Role(Enum):
    NAME = auto()  # of a district or a party
    DISTRICT = auto()
    UNIT = auto()  # a counting unit
    PARTY = auto()
    VOTES = auto()
    SEATS = auto()
    TOTAL = auto()
    LIKELY_TOTAL = auto()  # "Total Stadt Zürich", but perhaps a party: the figures decide
    PERHAPS_TOTAL = auto()  # "Kanton Zug" or "Ensemble", but probably a name
    ID = auto()
    SHARE = auto()
    OTHER = auto()  # turnout, blank votes, remarks


KEY_ROLES = (Role.DISTRICT, Role.UNIT, Role.PARTY, Role.VOTES, Role.SEATS)  # those that mark a header


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


# Where several columns could hold the districts or the parties, the earlier word wins.
DISTRICT = _words(
    "wahlkreis wahlkreise district districts constituency constituencies arrondissement arrondissements "
    "circondario circondari circonscription circonscriptions circoscrizione circoscrizioni collegio "
    "wahlkreisname wk kreis kreise cercle cercles circolo circoli distrikt distretto distretti bezirk "
    "bezirke"
)
_WIDER = _words("region regione kanton canton cantone")
UNIT = _words(
    "gemeinde gemeinden gemeindename commune communes comune comuni municipality municipalities zahlkreis "
    "zaehlkreis auszahlkreis zahleinheit stimmkreis wahlbezirk wahlburo wahllokal unit units "
    "precinct bureau ufficio entity gebiet ort"
)
PLACES = DISTRICT + UNIT + _WIDER
PARTY = _words(
    "listengruppe listengruppen partei parteien parteiname party parties parti partis partito partiti "
    "liste listen listes listenname listenbezeichnung list lists lista group groupe groupes gruppo gruppi"
)
VOTES = _words("votes vote stimmen stimmenzahl parteistimmen listenstimmen suffrages voix voti suffragi")
SEATS = _words(
    "seats seat sitze sitzzahl mandate mandates mandats mandati sieges siege seggi magnitude sitzanzahl"
)
TOTAL = _words(
    "total totals totale totali totaux tot sum summe summen somme somma gesamt insgesamt gesamttotal "
    "gesamtsumme gesamtergebnis gesamtstimmen kantonstotal zusammen σ"
)
SUBTOTAL = _words("subtotal subtotale zwischentotal zwischensumme")
WHOLE = _words(
    "kanton canton cantone schweiz suisse svizzera switzerland alle all tous toutes tutti tutte ensemble "
    "overall ganzer ganze ergebnis"
)
SHARE = _words(
    "percent percentage pct prozent pourcent pourcentage percentuale anteil share wahleranteil "
    "waehleranteil stimmenanteil parteistarke parteistaerke"
)
ID = _words(
    "id nr no num numero nummer code codice bfs bfsnr ofs ust index wahlkreisnummer wahlkreisnr "
    "listennummer listennr gemeindenummer gemeindenr kreisnummer"
)
ELECTION = _words("year jahr wahljahr annee anno date datum data election elezione wahl wahlgang")
NAME = _words("name nom nome bezeichnung")
OTHER = _words(
    "turnout beteiligung wahlbeteiligung stimmbeteiligung participation partecipazione affluenza "
    "blank blanks empty leer leere leerstimmen blanc blancs blanches bianche bianchi bianco "
    "invalid spoilt spoiled void ungultig ungultige ungueltig ungueltige nul nuls nulle nulli "
    "valid gultig gultige gueltig gueltige valables valides validi valide vereinzelte "
    "ballots wahlzettel stimmzettel bulletins schede eingelegte eingegangene rentres "
    "electorate eligible registered voters wahlberechtigte stimmberechtigte wahlende wahler stimmende "
    "wahlerzahl wahlerzahlen electeurs inscrits votants elettori iscritti votanti aventi diritto "
    "population einwohner bevolkerung habitants abitanti popolazione "
    "denomination intestazione parteibezeichnung "
    "kandidatenstimmen zusatzstimmen nominatifs complementaires candidate kandidat candidat candidato "
    "remark remarks comment comments note notes bemerkung bemerkungen anmerkung anmerkungen kommentar notiz "
    "remarque remarques commentaire osservazioni status counted ausgezahlt "
    "source quelle fonte rank rang voter cast abgegebene exprimes average durchschnitt moyenne "
    "divisor diviseur divisore wahlkreisdivisor listengruppendivisor parteidivisor quorum"
)
# These make any heading an aside: "Taux de participation", "Unveränderte Wahlzettel".
_TELLING = _words(
    "turnout wahlbeteiligung stimmbeteiligung stimmbet wahlbet taux affluenza stimmberechtigte "
    "wahlberechtigte stimmrechtsausweise wahlzettel stimmzettel ballots bulletins schede ungultige "
    "einwohnerzahl wohnbevolkerung"
)
_FILLERS = _words(
    "name names nom nome bezeichnung anzahl anz zahl number nombre electoral electorale elettorale general "
    "generale complessivo station"
)
# At the end of a heading these are a name: "Party A", "Kreis Au".
_LINKS = _words(
    "n of the de des du d der die di dei del della in im en a au per pro par zu and und et e ohne sans senza "
    "counting polling grand"
)
_SOURCE = re.compile(r"[*#†¹²³©]|(quellen?|sources?|fonte|stand|notes?|hinweis|anmerkung|export\w*)\b", re.I)
_KINDS = {
    word: role
    for role, vocabulary in {
        Role.DISTRICT: DISTRICT + _WIDER,
        Role.UNIT: UNIT,
        Role.PARTY: PARTY,
        Role.VOTES: VOTES,
        Role.SEATS: SEATS,
        Role.TOTAL: TOTAL,
        Role.LIKELY_TOTAL: SUBTOTAL,
        Role.ID: ID,
        Role.SHARE: SHARE,
        Role.OTHER: OTHER + ELECTION,
    }.items()
    for word in vocabulary
}
# "Total Sitze" is seats, "Wahlkreis-Nr." an id and "Stimmen der Liste" votes.
_PRECEDENCE = (
    *(Role.SHARE, Role.OTHER, Role.SEATS, Role.LIKELY_TOTAL, Role.TOTAL),
    *(Role.VOTES, Role.ID, Role.UNIT, Role.PARTY, Role.DISTRICT),
)


def words(heading: str) -> list[str]:
    """The words that count: in lower case, without accents, marks of footnotes and words such as "of"."""
    spelt = re.sub("[¹²³⁴]|\\(s\\)", "", heading[:200]).replace("°", "r").replace("º", "r")
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spelt))
    parted = re.sub("(?<=[a-z]{3})(?=[A-Z][a-z])", " ", bare).casefold()
    found = re.findall(r"[^\W_]+", parted)
    telling = [word for word in found[:-1] if word not in _LINKS] + found[-1:]
    return [word for word in telling if word not in _FILLERS]


@lru_cache(maxsize=20_000)
def role_of(heading: str) -> Role:
    """
    >>> [role_of(each).name for each in ("Anzahl Sitze", "SP in %", "Total Zug", "Totalp", "Liste 1")]
    ['SEATS', 'SHARE', 'LIKELY_TOTAL', 'NAME', 'NAME']
    """
    if re.search(r"(?<![0-9])(?<![0-9] )%", heading[:200]) or heading.endswith("%"):
        return Role.SHARE
    found = words(heading)
    if heading.casefold() in NAME or any(word in _TELLING for word in found):
        return Role.OTHER
    kinds = {_KINDS.get(word, Role.NAME) for word in found if not re.fullmatch(r"(19|20)\d\d", word)}
    if kinds and Role.NAME not in kinds:
        role = next(role for role in _PRECEDENCE if role in kinds)
        named_by_year = role in (Role.DISTRICT, Role.UNIT, Role.PARTY) and any(map(str.isdigit, found))
        return Role.NAME if named_by_year else role
    if heading in ("#", "Unnamed: 0"):
        return Role.ID
    if kinds & {Role.TOTAL, Role.LIKELY_TOTAL}:
        return Role.LIKELY_TOTAL
    return Role.PERHAPS_TOTAL if found and (found[0] in WHOLE or found[-1] in WHOLE) else Role.NAME


def mentions(heading: str, vocabulary: tuple[str, ...]) -> bool:
    return any(word in vocabulary for word in words(heading))


def rank(heading: str, vocabulary: tuple[str, ...]) -> int:
    """The place of the heading's best word in the vocabulary."""
    return min(
        (vocabulary.index(word) for word in words(heading) if word in vocabulary), default=len(vocabulary)
    )


def subject(heading: str) -> str:
    """The party or district that a heading such as "SP Sitze" or "Stimmen SP" is about."""
    return " ".join(word for word in words(heading) if word not in (*VOTES, *SEATS, *SHARE))


def without_votes(heading: str) -> str:
    """The "SP" of "SP Stimmen" or "Stimmen SP"."""
    parts = heading.split(" ")
    return " ".join(part for part in parts if part.strip("():").casefold() not in VOTES)


def is_source(text: str) -> bool:
    """Whether it begins as only a footnote does."""
    return _SOURCE.match(text) is not None


def is_footnote(text: str) -> bool:
    """For a text without figures beside it; with them, "Liste 9: EDU" is a name."""
    return is_source(text) or len(text) > 60 or re.match(r"\(?\d\)|[^:]{1,30}:(\s|$)", text) is not None
