"""What a heading means, in English, German, French or Italian, and less fully in other languages.

A heading is a keyword only if all its words are, so "Sitzberg", "Liste 1" and "Kreis 3" are names.
"""

import re
from enum import Enum, auto
from functools import lru_cache

from biprop.model.names import without_accents
from biprop.readers.sheets import foreign_words as foreign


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


def _words(text: str, *more: tuple[str, ...]) -> tuple[str, ...]:
    return sum(more, tuple(text.split()))


# Where several columns could hold the districts or the parties, the earlier word wins.
DISTRICT = _words(
    "wahlkreis wahlkreise district districts constituency constituencies arrondissement arrondissements "
    "circondario circondari circonscription circonscriptions circoscrizione circoscrizioni collegio "
    "wahlkreisname wk kreis kreise cercle cercles circolo circoli distrikt distretto distretti bezirk "
    "bezirke",
    foreign.DISTRICT,
)
_WIDER = _words("region regione kanton canton cantone") + foreign.WIDER
UNIT = _words(
    "gemeinde gemeinden gemeindename commune communes comune comuni municipality municipalities zahlkreis "
    "zaehlkreis auszahlkreis zahleinheit stimmkreis wahlbezirk wahlburo wahllokal unit units "
    "precinct bureau ufficio entity gebiet ort",
    foreign.UNIT,
)
PLACES = DISTRICT + UNIT + _WIDER
PARTY = _words(
    "listengruppe listengruppen partei parteien parteiname party parties parti partis partito partiti "
    "liste listen listes listenname listenbezeichnung list lists lista group groupe groupes gruppo gruppi",
    foreign.PARTY,
)
ABBREVIATION = _words("kurzel kuerzel parteikurzel listenkurzel sigle sigla abbreviation")  # of a party
VOTES = _words("votes vote stimmen stimmenzahl parteistimmen listenstimmen suffrages voix voti suffragi")
VOTES += foreign.VOTES
LIST_VOTES = _words("parteistimmen listenstimmen") + PARTY
CANDIDATES = _words("kandidatenstimmen kandidierendenstimmen candidate candidates nominatifs preferenziali")
ADDITIONAL = _words("zusatzstimmen additional complementaires complementari complemento")
PERSON = _words(
    "vorname nachname familienname kandidat kandidatin kandidierende prenom candidat cognome candidato "
    "candidate firstname lastname surname"
)
SEATS = _words(
    "seats seat sitz sitze sitzzahl mandate mandates mandats mandati sieges siege seggi seggio "
    "magnitude sitzanzahl",
    foreign.SEATS,
)
TOTAL = _words(
    "total totals totale totali totaux tot sum summe summen somme somma gesamt insgesamt gesamttotal "
    "gesamtsumme gesamtergebnis gesamtstimmen kantonstotal zusammen σ",
    foreign.TOTAL,
)
SUBTOTAL = _words("subtotal subtotale zwischentotal zwischensumme")
_WHOLE = _words(
    "kanton canton cantone schweiz suisse svizzera switzerland alle all tous toutes tutti tutte ensemble "
    "overall ganzer ganze ergebnis",
    foreign.WHOLE,
)
SHARE = _words(
    "percent percentage pct prozent pourcent pourcentage percentuale anteil share wahleranteil "
    "waehleranteil stimmenanteil parteistarke parteistaerke",
    foreign.SHARE,
)
ID = _words(
    "id nr no num numero nummer code codice bfs bfsnr ofs ust index wahlkreisnummer wahlkreisnr "
    "listennummer listennr gemeindenummer gemeindenr kreisnummer lfd plz npa postleitzahl postcode"
)
UNIT_ID = _words("bfs bfsnr ofs ust gemeindenummer gemeindenr", UNIT)  # in the heading of an id
ELECTION = _words("year jahr wahljahr annee anno date datum data election elezione wahl wahlgang")
MOMENT = _words("stand zeit uhrzeit zeitpunkt time timestamp heure ora orario")  # of an interim count
NAME = _words("name nom nome bezeichnung")
TURNOUT = _words(
    "turnout beteiligung wahlbeteiligung stimmbeteiligung participation partecipazione affluenza"
)
TURNOUT += foreign.TURNOUT
BLANK = _words(
    "blank blanks empty leer leere leerstimmen blanc blancs blanches bianche bianchi bianco "
    "invalid spoilt spoiled void ungultig ungultige ungueltig ungueltige nul nuls nulle nulli",
    foreign.BLANK,
)
VALID = _words("valid gultig gultige gueltig gueltige valables valides validi valide") + foreign.VALID
ELECTORATE = _words(
    "electorate eligible registered voters wahlberechtigte stimmberechtigte wahlende stimmende "
    "electeurs inscrits votants elettori iscritti votanti aventi "
    "population einwohner bevolkerung habitants abitanti popolazione",
    foreign.ELECTORATE,
)
OTHER = _words(
    "vereinzelte ballots wahlzettel stimmzettel bulletins schede eingelegte eingegangene eingegangen rentres "
    "wahler wahlerzahl wahlerzahlen diritto zahlkreise zaehlkreise "
    "denomination intestazione parteibezeichnung "
    "remark remarks comment comments note notes bemerkung bemerkungen anmerkung anmerkungen kommentar notiz "
    "remarque remarques commentaire osservazioni status counted ausgezahlt "
    "source quelle fonte rank rang voter cast abgegebene exprimes average durchschnitt moyenne "
    "divisor diviseur divisore wahlkreisdivisor listengruppendivisor parteidivisor quorum "
    "rejected abstentions abstention enthaltungen astenuti astensioni ballot inhabitants additional "
    "kandidierende kandidaten candidates candidats candidati gewahlte gewaehlte elected elus eletti "
    "quotient quoziente verteilungszahl wahlschlussel differenz difference differenza veranderung "
    "kontrolle controle controllo check briefliche",
    TURNOUT,
    BLANK,
    VALID,
    ELECTORATE,
    PERSON,
    CANDIDATES,
    ADDITIONAL,
)
# These make any heading an aside: "Taux de participation", "Unveränderte Wahlzettel".
_TELLING = _words(
    "turnout wahlbeteiligung stimmbeteiligung stimmbet wahlbet taux affluenza stimmberechtigte "
    "wahlberechtigte stimmrechtsausweise wahlzettel stimmzettel ballots bulletins schede ungultige "
    "einwohnerzahl wohnbevolkerung wahlerzahl wahlerzahlen emessi"
)
# Asides whose words, each by itself, could be part of a name.
_ASIDE = re.compile(
    r"(davon|darunter|dont|di cui|of which) .*|leere (linien|zeilen)|nicht vergebene stimmen|absolutes mehr|"
    r".*\b(ohne|sans|senza|without|no) "
    r"(\w*bezeichnung|d[eé]nomination|en-tête|intestazione|(list |party )?name)|"
    r"(anzahl|number of|nombre de|numero di) (listen?|listes|lists|parteien|parties|partis|partiti)",
    re.IGNORECASE,
)
_SHARE_SIGN = re.compile(r"(?<![0-9])(?<![0-9] )%|\+ ?/ ?[-–−]|±")  # or of a change; not in "100% Uri"
_ROW_NUMBERS = re.compile(r"#|Unnamed: 0(\.\d)*|\.\.\.1|level_0|\w+[nN]ummer")  # from pandas and R too
_COMPOUND = re.compile(r"(gesamt|total)(\w{4,})|(\w{4,}?)(total|summe|anzahl|zahl)")
_FILLERS = _words(
    "name names nom nome bezeichnung anzahl anz zahl number nombre electoral electorale elettorale general "
    "generale complessivo station innen papers"
)
# At the end of a heading these are a name: "Party A", "Kreis Au".
_LINKS = _words(
    "n of the de des du d der die di dei del della in im en a au per pro par zu and und et e ohne sans senza "
    "counting polling grand",
    foreign.LINKS,
)
_IN_NAMES = _words(
    "albe electores eleitores wahler voters voter electeurs elettori "
    "diritto candidate kandidat candidat candidato"
)
_RARE_IN_NAMES = tuple(word for word in (*SEATS, *SHARE, *OTHER) if word not in _IN_NAMES)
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


@lru_cache(maxsize=20_000)
def words(heading: str) -> tuple[str, ...]:
    """The words that count: in lower case, without accents, marks of footnotes and words such as "of"."""
    spelt = (
        re.sub(r"[¹²³⁴]|\(s\)|(?<=[^\W\d]) ?\(?\d\)$", "", heading[:200]).replace("°", "r").replace("º", "r")
    )
    parted = re.sub("(?<=[a-z]{3})(?=[A-Z][a-z])", " ", without_accents(spelt)).casefold()
    found = [part for word in re.findall(r"[^\W_]+", parted) for part in _parts(word)]
    telling = [word for word in found[:-1] if word not in _LINKS] + found[-1:]
    return tuple(word for word in telling if word not in _FILLERS)


def _parts(word: str) -> list[str]:
    """German joins "Stimmen" and "Total" into one word."""
    match = None if word in _KINDS or word in _TELLING else _COMPOUND.fullmatch(word)
    parts = list(filter(None, match.groups())) if match else [word]
    return parts if all(part in _KINDS or part in _FILLERS for part in parts) else [word]


@lru_cache(maxsize=20_000)
def role_of(heading: str) -> Role:
    """
    >>> [role_of(text).name for text in ("Anzahl Sitze", "SP in %", "Total Zug", "Totalp", "Liste 1")]
    ['SEATS', 'SHARE', 'LIKELY_TOTAL', 'NAME', 'NAME']
    """
    if _SHARE_SIGN.search(heading[:200]) or heading.endswith("%"):
        return Role.SHARE
    found = words(heading)
    if heading.casefold() in NAME or _ASIDE.fullmatch(heading) or any(word in _TELLING for word in found):
        return Role.OTHER
    kinds = {_KINDS.get(word, Role.NAME) for word in found if not re.fullmatch(r"(19|20)\d\d", word)}
    if kinds and Role.NAME not in kinds:
        role = next(role for role in _PRECEDENCE if role in kinds)
        if role is Role.OTHER and names_party(heading) and mentions(heading, foreign.BLANK):
            return Role.NAME  # "Partido Blanco"
        if role is Role.OTHER and Role.SEATS in kinds and "blanco" in found:
            return Role.NAME  # "Escaños en Blanco" stands in Spain
        named_by_year = role in (Role.DISTRICT, Role.UNIT, Role.PARTY) and any(map(str.isdigit, found))
        return Role.NAME if named_by_year else role
    if _ROW_NUMBERS.fullmatch(heading[:200]):
        return Role.ID
    if kinds & {Role.TOTAL, Role.LIKELY_TOTAL}:
        return Role.LIKELY_TOTAL
    return Role.PERHAPS_TOTAL if found and (found[0] in _WHOLE or found[-1] in _WHOLE) else Role.NAME


def mentions(heading: str, vocabulary: tuple[str, ...]) -> bool:
    return any(word in vocabulary for word in words(heading))


def names_party(heading: str) -> bool:
    """Whether it has a word such as "party" or "list", and none for votes."""
    return mentions(heading, PARTY) and not mentions(heading, VOTES)


def is_doubtful(name: str) -> bool:
    """Whether a name has a word that is rare in a party's, as "Bisherige Sitze" has."""
    return mentions(name, _RARE_IN_NAMES)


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


def named_seats(heading: str) -> tuple[str, int] | None:
    """
    >>> named_seats("Baar (15 Sitze)"), named_seats("Kreis (1 und 2)")
    (('Baar', 15), None)
    """
    match = re.fullmatch(r"(.+?) ?\(([0-9]{1,6}) (\w+)\)", heading[:200])
    return (match[1], int(match[2])) if match and mentions(match[3], SEATS) else None


def is_source(text: str) -> bool:
    """Whether it begins as only a footnote does."""
    return _SOURCE.match(text) is not None


def is_footnote(text: str) -> bool:
    """For a text without figures beside it; with them, "Liste 9: EDU" is a name."""
    return is_source(text) or len(text) > 60 or re.match(r"\(?\d\)|[^:]{1,30}:(\s|$)", text) is not None
