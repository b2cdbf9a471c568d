"""Which rows and columns of a wide table are districts and parties, going by their figures too."""

from bisect import bisect
from collections import Counter
from collections.abc import Collection, Sequence
from functools import partial
from itertools import groupby, pairwise

from biprop.messages import Message, quoted
from biprop.readers.grids.numbers import is_absent, is_figure
from biprop.readers.sheets import keywords
from biprop.readers.sheets.keywords import Role, mentions, subject
from biprop.readers.sheets.survey import Heading, Survey, keep, leave_out, verdicts

_TOTALS = (Role.TOTAL, Role.LIKELY_TOTAL, Role.PERHAPS_TOTAL)


def sort_out(
    survey: Survey, lines: list[Heading], cells: Sequence[Sequence[str]], seats: Sequence[str] | None
) -> list[Heading]:
    """Give each district (with its `seats`) or party one of the roles NAME, OTHER or a kind of total."""
    shared = {topic for topic, count in Counter(subject(line.text) for line in lines).items() if count > 1}
    named = [index for index, line in enumerate(lines) if line.role is Role.NAME] or [0]
    found = []
    for index, line in enumerate(lines):
        if survey.keeps(line) or survey.drops(line) or (line.role is Role.OTHER and not line.text):
            found.append(line)
            continue
        role = _role_by_figures(survey, line, cells[index], shared)
        if role is Role.ID and seats is None:
            role = _id_or_party(survey, line, cells[index], index > named[0], index < named[-1])
        role = _party_role(role, cells[index]) if seats is None else _district_role(role, seats[index])
        found.append(survey.leave_out(line) if role is Role.OTHER else line.taken_as(role))
    if seats is None:
        _mind_the_places(survey, lines, found, cells)
    return found


def _mind_the_places(
    survey: Survey, headed: Sequence[Heading], lines: Sequence[Heading], cells: Sequence[Sequence[str]]
) -> None:
    """Parties stand together. Figures about the ballots, such as blank votes, stand before or after them."""
    filled = [index for index in range(len(lines)) if any(map(is_figure, cells[index]))]
    parties = [index for index in filled if lines[index].role is Role.NAME]
    asides = [
        index
        for index in filled
        if lines[index].role is Role.OTHER
        and lines[index].text
        and headed[index].role not in (Role.NAME, Role.SEATS, Role.SHARE)
    ]
    blocks = [list(block) for _, block in groupby(parties, key=partial(bisect, asides))]
    main = max(blocks, key=len, default=[])
    apart = [index for block in blocks if block is not main for index in block]
    if len(main) < 3 * len(apart) or any(_is_abbreviation(lines[index]) for index in apart):
        main, apart = parties, []
    for line in (lines[index] for index in asides if main and main[0] < index < main[-1]):
        if not survey.drops(line):
            message = Message("sheets.among_parties", name=line.name)
            survey.notice(message, True, keep(line.name, Message("remedies.if_party")))
    if doubtful := [index for index in apart if not survey.keeps(lines[index])]:
        usual = sorted(_size(cells[party]) for party in main)[len(main) // 2]
        survey.doubt(lines[index] for index in doubtful if _size(cells[index]) <= usual)
        _ask_about_strangers(survey, [lines[index] for index in doubtful if _size(cells[index]) > usual])


def _ask_about_strangers(survey: Survey, lines: Sequence[Heading]) -> None:
    if lines:
        raise survey.refusal(
            Message("sheets.apart_from_parties", names=quoted(line.shown for line in lines)),
            lines[0].at,
            *verdicts(map(survey.handle, lines), (line.name for line in lines)),
        )


def _is_abbreviation(line: Heading) -> bool:
    return len(line.text) < 6 and sum(map(str.isupper, line.text)) > 1


def _size(cells: Sequence[str]) -> int:
    """A rough sum, good enough to tell a large column from a small one before its numbers are read."""
    return sum(int("".join(filter(str.isdecimal, cell))[:12] or 0) for cell in cells[:60])


def _role_by_figures(survey: Survey, line: Heading, cells: Sequence[str], shared: Collection[str]) -> Role:
    """Shares, and the seats won that a gazette prints beside each party's votes, are no votes."""
    repeated = bool(shared) and subject(line.text) in shared
    if line.role is Role.NAME and repeated and mentions(line.text, (*keywords.SEATS, *keywords.SHARE)):
        return Role.SHARE
    first = next((cell for cell in cells if not is_absent(cell)), "")
    if first.endswith("%") and all(cell.endswith("%") or not is_figure(cell) for cell in cells):
        if line.role is Role.NAME and line.text and not repeated:
            survey.notice(Message("sheets.shares", name=line.shown), prominent=True)
        return Role.SHARE
    return line.role if line.text else Role.PERHAPS_TOTAL


def _id_or_party(
    survey: Survey, line: Heading, cells: Sequence[str], after_one: bool, before_one: bool
) -> Role:
    """A party may be called "ID" or "No". Ids stand before the parties, or count upward."""
    if not after_one or keywords.words(line.text) not in (("id",), ("no",)) or not all(map(_is_vote, cells)):
        return Role.ID
    if counts_upward(cells):
        return Role.ID
    if not before_one:
        survey.fault(
            Message("sheets.id_or_party", name=line.shown),
            line.at,
            keep(line.name, Message("remedies.if_party")),
            leave_out(line.name, Message("remedies.if_no_party")),
        )
    return Role.NAME


def counts_upward(cells: Sequence[str]) -> bool:
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 10]
    return len(numbers) > 1 and all(second == first + 1 for first, second in pairwise(numbers))


def _is_vote(cell: str) -> bool:
    return is_absent(cell) or is_figure(cell)


def _party_role(role: Role, cells: Sequence[str]) -> Role:
    if role is Role.PARTY:  # "Die PARTEI" has votes; a column of list names has none
        return Role.NAME if any(map(is_figure, cells)) else Role.OTHER
    return role if role is Role.NAME or role in _TOTALS else Role.OTHER


def _district_role(role: Role, seats: str) -> Role:
    """Whatever has seats of its own is a district or a total, even if its name is a keyword."""
    if role is Role.NAME or role in _TOTALS:
        return role
    if role in (Role.DISTRICT, Role.UNIT):
        return Role.PERHAPS_TOTAL
    if role in (Role.SEATS, Role.SHARE) or not is_figure(seats):
        return Role.OTHER
    return Role.LIKELY_TOTAL
