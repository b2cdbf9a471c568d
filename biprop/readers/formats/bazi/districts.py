"""The districts and lists of a .bazi file."""

import re
from collections.abc import Sequence
from dataclasses import replace

from biprop.errors import Fault, InputError, Remedy, raise_faults
from biprop.messages import Message, shorten
from biprop.model.dossier import Dossier
from biprop.model.notices import Notice
from biprop.readers.formats.bazi.rules import read_rules
from biprop.readers.formats.bazi.syntax import BaziFile, Block, Line, parse
from biprop.readers.formats.lists import District, PartyList, group_lists
from biprop.readers.grids.numbers import read_count, read_number
from biprop.readers.inputs import Document, ReadOptions

_ROW = re.compile(
    r'(?:"(?P<quoted>[^"]+)"[ ,;]*+|(?P<bare>[^ ,;"]+)[ ,;]++)(?P<votes>[^ ,;"]++)[ ,;]*+(?P<third>[^"]*)'
)
_VOTES = re.compile(r"[0-9]++\.?[0-9]*+|\.[0-9]+|[0-9]+(?:['’][0-9]{3})+(?:\.[0-9]+)?")
_THIRD_COLUMNS = {
    "none": re.compile("-*"),
    "display": re.compile(r"naive?|etc\.?|sub|diff|3rdcol"),
    "minimum": re.compile(r"mindestbedingung|minimum|min|min\(lo[kc]al\)"),
    "maximum": re.compile("maximumsbedingung|maximum|max"),
    "range": re.compile(r"mintomax|min\.\.max"),
}
_RANGE = re.compile(r"([0-9]{0,10}) *\.\. *(?:([0-9]{1,10})|oo|)")


def read(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    raise_faults(Fault(Message("bazi.one_file"), extra.name) for extra in documents[1:])
    source = parse(documents[0], options.encoding)
    rules, third = read_rules(source), _third_column(source)
    title = source.settings.get("title", (0, ""))[1]
    districts = [_district(source, block, index, third) for index, block in enumerate(source.blocks, 1)]
    raise_faults(source.faults)
    if len(districts) > 1 and not rules.each_district_alone:
        _join_at_colons(source, districts)
        _note_bounds(source, districts, third)
    _cap_independents(source, districts)
    dossier = group_lists(districts, source.file)
    election = dossier.election.with_looks(title=title).remarked(source.notices)
    return replace(dossier, election=election, rules=rules)


def _third_column(source: BaziFile) -> str:
    number, text = source.settings.get("input", (0, ""))
    title = [*re.split("[,;]+", text), "", ""][2].strip()
    for meaning, titles in _THIRD_COLUMNS.items():
        if titles.fullmatch(title.lower()):
            if meaning == "display":
                source.notices.append(Notice(Message("bazi.display_column", value=title), for_operator=True))
            return meaning
    source.refuse((number, title), "bazi.unknown_column")
    return "display"


def _district(source: BaziFile, block: Block, index: int, third: str) -> District:
    name = " ".join(block.name[1].replace('"', " ").split()) or str(index)
    district = District(name, 0)
    if block.seats is None or block.data is None:
        source.refuse(block.name, "bazi.no_seats" if block.seats is None else "bazi.no_data", district=name)
    elif re.search(r"[0-9](?:[,; -]|\.\.)++[0-9]", block.seats[1]):
        source.refuse(block.seats, "bazi.several_seats")
    else:
        try:
            district.seats = _seats(block.seats[1].rstrip(",; "))
        except InputError as error:
            source.fault(block.seats, error.faults[0].message)
    for line in block.data or ():
        try:
            district.lists.append(_list(line, third))
        except InputError as error:
            source.fault(line, error.faults[0].message)
    return district


def _seats(text: str) -> int:
    seats = read_count(text, "point")
    if seats is None:
        raise InputError(Message("bazi.not_seats", value=text))
    return seats


def _list(line: Line, third: str) -> PartyList:
    text = line[1]
    if text.lstrip('"').startswith("+"):
        raise _wrong("bazi.alliance", text)
    row = _ROW.fullmatch(text)
    name = (row["quoted"] or row["bare"]).strip() if row else ""
    if not row or not name or not _VOTES.fullmatch(row["votes"]):
        raise _wrong("bazi.not_a_row", text)
    party_list = PartyList(name, read_number(row["votes"].rstrip("."), "point") or 0)
    value = row["third"].rstrip(",; ")
    if value.lower() in ("", "null") or third == "display":
        return party_list
    if third == "none":
        # "Red 12,500" must not become 12 votes, as it does in BAZI.
        if value.strip("-") not in ("", "0"):
            raise _wrong("bazi.extra_value", text)
        return party_list
    return _bounded(party_list, {"minimum": f"{value}..", "maximum": f"..{value}"}.get(third, value), text)


def _bounded(party_list: PartyList, bounds: str, text: str) -> PartyList:
    match = _RANGE.fullmatch(bounds)
    if not match or (match[1] and match[2] and int(match[1]) > int(match[2])):
        raise _wrong("bazi.not_bounds", text)
    party_list.minimum, party_list.maximum = int(match[1] or 0), int(match[2]) if match[2] else None
    if party_list.minimum and not party_list.votes:
        raise _wrong("bazi.minimum_without_votes", text)
    return party_list


def _wrong(key: str, text: str) -> InputError:
    return InputError(Message(key, value=shorten(text)))


def _join_at_colons(source: BaziFile, districts: Sequence[District]) -> None:
    """Across districts, BAZI counts "Young Reds:Red" towards the party after the last colon."""
    joined: dict[str, list[str]] = {}
    for district in districts:
        parts = [party_list for party_list in district.lists if ":" in party_list.name.rstrip(":")]
        district.lists = [
            party_list for party_list in district.lists if ":" not in party_list.name.rstrip(":")
        ]
        whole = {party_list.name: party_list for party_list in district.lists}
        for part in parts:
            party = part.name.rstrip(":").rpartition(":")[2].strip()
            joined.setdefault(party, []).append(part.name)
            if party not in whole:
                whole[party] = PartyList(party, maximum=0)
                district.lists.append(whole[party])
            _add(whole[party], part)
    for party, lists in joined.items():
        source.notices.append(
            Notice.about([party], Message("bazi.colons", lists=list(dict.fromkeys(lists))), for_operator=True)
        )


def _add(whole: PartyList, part: PartyList) -> None:
    whole.votes += part.votes
    whole.minimum += part.minimum
    whole.maximum = None if whole.maximum is None or part.maximum is None else whole.maximum + part.maximum


def _note_bounds(source: BaziFile, districts: Sequence[District], third: str) -> None:
    """Where BAZI 2024.02 does not heed the bounds of a biproportional election, its seats may differ."""
    lists = [(district, party_list) for district in districts for party_list in district.lists]
    if capped := [
        own.name for district, own in lists if own.maximum is not None and own.maximum < district.seats
    ]:
        notice = Notice.about(dict.fromkeys(capped), Message("bazi.maximum_heeded"), True, for_operator=True)
        source.notices.append(notice)
    if third == "range" and (lifted := [own.name for _, own in lists if own.minimum]):
        notice = Notice.about(dict.fromkeys(lifted), Message("bazi.minimum_heeded"), True, for_operator=True)
        source.notices.append(notice)


def _cap_independents(source: BaziFile, districts: Sequence[District]) -> None:
    """BAZI takes a name that begins with "indep" for one person."""
    capped = [
        party_list for d in districts for party_list in d.lists if party_list.name.lower().startswith("indep")
    ]
    for party_list in capped:
        party_list.minimum, party_list.maximum = (
            min(party_list.minimum, 1),
            0 if party_list.maximum == 0 else 1,
        )
    if capped:
        names = list(dict.fromkeys(party_list.name for party_list in capped))
        remedies = (Remedy.in_words(Message("bazi.rename_parties")),)
        source.notices.append(
            Notice.about(names, Message("bazi.independents"), True, remedies=remedies, for_operator=True)
        )
