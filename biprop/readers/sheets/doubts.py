"""Hold the figures against the headings: leave out what both speak against, and ask where they differ."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from biprop.messages import Message, quoted
from biprop.model.election import Votes
from biprop.readers.grids.numbers import Number
from biprop.readers.sheets import keywords
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.findings import Finding, Reason
from biprop.readers.sheets.keywords import Role, mentions
from biprop.readers.sheets.measures import splits
from biprop.readers.sheets.sums import LONG_ODDS, find_sums
from biprop.readers.sheets.survey import Heading, Survey, verdicts
from biprop.readers.sheets.suspects import PartyFigures, Suspect

_CONFIRMING: dict[Reason, tuple[str, ...]] = {
    "seats": keywords.SEATS,
    "shares": keywords.SHARE + keywords.TURNOUT,
    "numbering": keywords.ID,
    "constant": keywords.ELECTION,
    "exceeds": keywords.ELECTORATE,
    "ballots": keywords.ELECTORATE,
    "sum": keywords.VALID,
    "outside": keywords.BLANK + keywords.ELECTORATE,
}
_ABBREVIATION = re.compile(r"[A-ZÄÖÜ]{1,4}|[A-Z][a-z][A-Z]")
_PARTY_WORD = re.compile(
    r"partei|d[eé]mo[ck]ra|so[cz]ial|lib[eé]ral|[ck]onserv|republi|christ|chrétien|unione?\b|allian|labour|"
    r"\b(cent(re|er|ro)|mitte|lega|grüne?|greens?|verts?|verdi|reds?|rot|rouge|blue|blau|bleu|yellow|gelb)\b",
    re.IGNORECASE,
)
_MOST_ASKED = 12
Doubt = tuple[Heading, Finding]


def settle_doubts(survey: Survey, figures: Figures, table: Votes) -> None:
    """Change the roles of what is no party, or raise one question. `table` is `figures.table()`."""
    districts = _having(figures.districts, Role.NAME) or _having(figures.districts, Role.PERHAPS_TOTAL)
    if not districts:
        return
    _leave_out_codes(survey, figures)
    doubts = list(_district_doubts(survey, figures, table))
    if doubts:
        raise _question(survey, doubts, are_parties=False)
    lines = figures.parties
    parties = _having(lines, Role.NAME, Role.PERHAPS_TOTAL)
    numbers = PartyFigures(
        table.units[districts, :-1].T,
        table.scale,
        (table.units[districts, -1] // table.scale).astype(np.int64),
        parties,
        sorted(set(range(len(lines))).difference(parties)),
        {index for index in parties if survey.keeps(lines[index])},
    )
    suspects = [suspect for suspect in numbers.suspects() if not _is_beside_subtotal(lines, suspect)]
    doubts = [*_party_doubts(survey, lines, suspects, numbers), *_heading_doubts(survey, lines, numbers)]
    if doubts:
        raise _question(survey, doubts, are_parties=True)


def _having(lines: Sequence[Heading], *roles: Role) -> list[int]:
    return [index for index, line in enumerate(lines) if line.role in roles]


def _is_beside_subtotal(lines: Sequence[Heading], suspect: Suspect) -> bool:
    """By its figures, a subtotal looks like the valid votes; but it does not claim to cover all parties."""
    return suspect.reason == "outside" and mentions(lines[suspect.others[0]].text, keywords.SUBTOTAL)


def _leave_out_codes(survey: Survey, figures: Figures) -> None:
    """A line that gives for each district the number of the row that adds it up is no party."""
    lines, rows = figures.parties, figures.values
    numberings = [at for at, line in enumerate(lines) if line.role is not Role.NAME]
    for ids in (at for at in numberings if mentions(lines[at].text, keywords.ID)):
        numbered, parties = {row[ids]: row for row in rows if row[ids]}, _having(lines, Role.NAME)
        for codes in (at for at in parties if not survey.keeps(lines[at])):
            members: dict[Number | None, list[list[Number | None]]] = {}
            for row in rows:
                members.setdefault(row[codes], []).append(row)
            others = [at for at in parties if at != codes]
            if others and any(
                all(sum(part[at] or 0 for part in parts) == (whole[at] or 0) for at in others)
                for code, parts in members.items()
                if len(parts) > 1 and (whole := numbered.get(code)) and whole not in parts
            ):
                lines[codes] = survey.leave_out_for(lines[codes], "codes", [lines[ids].shown])


def _district_doubts(survey: Survey, figures: Figures, table: Votes) -> Iterator[Doubt]:
    """A district may be of any size, but not the exact sum of others."""
    lines, parties = figures.districts, _having(figures.parties, Role.NAME)
    named = _having(lines, Role.NAME)
    sums = find_sums(table.units[:, parties], named, dict.fromkeys(named, LONG_ODDS)) if parties else {}
    for index, parts in sorted(sums.items()):
        if not survey.keeps(lines[index]):
            yield lines[index], Finding("in-doubt", "sum", tuple(lines[part].shown for part in parts))


def _party_doubts(
    survey: Survey, lines: list[Heading], suspects: Sequence[Suspect], numbers: PartyFigures
) -> Iterator[Doubt]:
    parties = [lines[index] for index in numbers.parties]
    largest = [lines[suspect.line] for suspect in suspects if suspect.reason == "exceeds"]
    grouped = _grouped(lines, suspects, {name for party in parties + largest for name in _names_in(party)})
    counted = numbers.parties.copy()
    for suspect in suspects:
        line, others = lines[suspect.line], tuple(lines[other].shown for other in suspect.others)
        if not line.text:  # no heading speaks against the figures; all else is checked as a total
            if suspect.is_sure and suspect.reason in ("seats", "shares"):
                lines[suspect.line] = survey.leave_out_for(
                    replace(line, text=survey.handle(line)), suspect.reason, ()
                )
            continue
        if line.role is Role.PERHAPS_TOTAL and (suspect.reason == "sum" or not suspect.is_sure):
            continue  # it is checked as a total
        if suspect.reason == "exceeds" and set(grouped.values()) & _names_in(line):
            counted.append(suspect.line)  # it has seats or a share, as the other parties have
            continue
        is_confirmed = suspect.line in grouped or mentions(line.text, _CONFIRMING[suspect.reason])
        may_be_party = suspect.reason in ("exceeds", "ballots")
        if suspect.is_sure and is_confirmed and not (may_be_party and keywords.names_party(line.text)):
            lines[suspect.line] = survey.leave_out_for(line, suspect.reason, others)
        elif may_be_party and not is_confirmed and (not suspect.is_sure or _is_like_parties(line, parties)):
            survey.doubt([line])
        else:
            yield line, Finding("in-doubt", suspect.reason, others)
    if grouped:
        _drop_shared_word(lines, counted)


def _names_in(line: Heading) -> set[str]:
    return {line.text, *(part for split in splits(line.text) for part in split)}


def _grouped(lines: Sequence[Heading], suspects: Sequence[Suspect], names: set[str]) -> dict[int, str]:
    """Seats or shares that are named after several parties in one way, as "Oak won" and "Elm won" are."""
    groups: dict[str, dict[int, str]] = {}
    for suspect in suspects:
        for first, last in splits(lines[suspect.line].text) if suspect.reason in ("seats", "shares") else ():
            for party, measure in ((first, last), (last, first)):
                if party in names and measure not in names:
                    groups.setdefault(measure, {})[suspect.line] = party
    return {line: party for group in groups.values() if len(group) > 1 for line, party in group.items()}


def _drop_shared_word(lines: list[Heading], parties: Sequence[int]) -> None:
    """Beside "Oak won" and "Elm won", the parties "Oak cast" and "Elm cast" are Oak and Elm."""
    stems = [{last: first for first, last in splits(lines[index].text)} for index in parties]
    shared = set.intersection(*map(set, stems)) if len(stems) > 1 else set()
    for index, stem in zip(parties, stems, strict=True) if shared else ():
        lines[index] = replace(lines[index], text=stem[min(shared, key=len)])


def _is_like_parties(line: Heading, parties: Sequence[Heading]) -> bool:
    """Whether it is headed like a party: "Liste 3", "Greens", or an abbreviation among abbreviations."""

    def first_word(heading: Heading) -> str:
        return re.split(r"[\W\d_]", heading.text)[0]

    is_short = _ABBREVIATION.fullmatch(line.text) and any(_ABBREVIATION.fullmatch(p.text) for p in parties)
    is_in_series = all(first_word(party) == first_word(line) for party in parties)
    return bool(is_short or is_in_series or sounds_like_party(line.text))


def sounds_like_party(heading: str) -> bool:
    return bool(keywords.names_party(heading) or _PARTY_WORD.search(heading))


def _heading_doubts(survey: Survey, lines: Sequence[Heading], numbers: PartyFigures) -> Iterator[Doubt]:
    """Blank votes that would win the election, and a party called "seats" that is as small as seats are."""
    if len(numbers.seats) < 2 or not numbers.parties:
        return
    strongest, seats = numbers.totals[numbers.parties].max(), numbers.seats.sum()
    unconfirmed = set(numbers.parties) - numbers.confirmed
    for index, line in enumerate(lines):
        total = numbers.totals[index]
        if total > strongest and line.role is Role.OTHER and not survey.drops(line):
            if len(keywords.words(line.text)) == 1 and mentions(line.text, keywords.BLANK):
                yield line, Finding("in-doubt", "strongest")
        elif (
            total <= 2 * seats < strongest / 5
            and index in unconfirmed
            and mentions(line.text, keywords.SEATS)
        ):
            yield line, Finding("in-doubt", "seats")


def _question(survey: Survey, doubts: Sequence[Doubt], are_parties: bool) -> Exception:
    for line, finding in doubts:
        survey.found(line, finding.use, finding.reason, finding.others)
    reasons: dict[Finding, list[str]] = {}
    for line, finding in doubts[:_MOST_ASKED]:
        reasons.setdefault(finding, []).append(line.shown)
    clauses = [
        Message("sheets.reason", names=quoted(names), why=finding.why) for finding, names in reasons.items()
    ]
    asked = [line for line, _ in doubts[:_MOST_ASKED]]
    return survey.refusal(
        Message("sheets.parties_in_doubt" if are_parties else "sheets.districts_in_doubt", reasons=clauses),
        asked[0].at,
        *verdicts(map(survey.handle, asked), (line.name for line in asked)),
    )
