"""A verdict, as sections for the terminal and the page, and as JSON."""

from collections.abc import Iterable, Sequence

from biprop.analysis.sufficiency import left_out_of_votes
from biprop.analysis.verify import ClaimedQuotient, ClaimVerdict, Contradictions, has_election_key
from biprop.errors import Fault, Remedy
from biprop.exact import exact_text
from biprop.frozen import frozen
from biprop.law.allocation import Allocated
from biprop.law.standing import control_notices
from biprop.messages import FrontEnd, Message, localise
from biprop.model.election import Cell
from biprop.model.lots import list_label
from biprop.model.rules import rules_title
from biprop.reports import layout
from biprop.reports.csv_files import divisor_rows
from biprop.reports.json_text import json_text
from biprop.reports.layout import Printer, Sentence
from biprop.reports.quotients import quotient_text
from biprop.rounding.methods import method

_MOST_LINES = 200  # of one list in the terminal; JSON has them all
_PARTS = {
    "seats": Message("verify.part_seats"),
    "party_seats": Message("verify.part_party_seats"),
    "election_key": Message("verify.part_key"),
    "divisors": Message("verify.part_divisors"),
    "elected": Message("verify.part_elected"),
    "stored": Message("verify.part_stored"),
    "votes": Message("verify.part_votes"),
}
_IN_HEADLINE = {
    "seats": Message("verify.word_seats"),
    "divisors": Message("verify.word_divisors"),
    "elected": Message("verify.word_elected"),
}


@frozen
class VerdictSection:
    """Sentences, or a table whose first two columns are names."""

    title: str | None  # a message's key
    sentences: Sequence[str] = ()
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    rest: Sequence[str] = ()  # says how many lines are left off


def as_json(outcome: ClaimVerdict | Contradictions, language: str, front_end: FrontEnd) -> str:
    document: dict[str, object] = {"format": 1, "valid": outcome.valid, "tied": False}
    document |= dict.fromkeys(["wrong_seats", "wrong_quotients", "wrong_votes", "working_divisors"], ())
    reasons: Sequence[Message | Fault]
    if isinstance(outcome, ClaimVerdict):
        reasons = outcome.reasons
        document |= _findings(outcome, language)
    else:
        reasons = outcome.faults
        document |= {"checked": ["stored"], "missing": (), "partial_count": False}
    document["sources"] = _sources(outcome)
    document["summary"] = summary(outcome).text(language)
    document["reasons"] = [reason.text(language, front_end) for reason in reasons]
    return json_text(document)


def as_text(
    outcome: ClaimVerdict | Contradictions, language: str, front_end: FrontEnd, width: int
) -> list[str]:
    out = Printer(language, width, front_end)
    lines = out.title(summary(outcome))
    for section in sections(outcome, out):
        table = layout.table(section.header, section.rows, width, left=(0, 1)) if section.rows else []
        body = [*out.paragraphs(section.sentences, "- "), *table, *section.rest]
        lines += out.section(section.title, body) if section.title else body
    return lines


def sections(outcome: ClaimVerdict | Contradictions, out: Printer) -> list[VerdictSection]:
    """All that there is to say below the headline. Only the first has no title."""
    if not isinstance(outcome, ClaimVerdict):
        return _bullets(None, outcome.faults, out)
    page = _VerdictText(outcome, out)
    return page.notes() + page.seats() + page.quotients() + page.working_divisors() + page.others()


def summary(outcome: ClaimVerdict | Contradictions) -> Message:
    """The headline. It vouches for no more than was checked."""
    if not isinstance(outcome, ClaimVerdict):
        return Message("verify.invalid")
    election, headline = outcome.allocation.election, _headline(outcome)
    if outcome.valid and (names := left_out_of_votes(election, outcome.claim)):
        headline = Message("verify.without", headline=headline, names=names)
    if election.provenance.partial_count:
        return Message("verify.of_partial_count", headline=headline)
    if outcome.valid and any(notice.gap for notice in election.remarks):
        return Message("verify.of_incomplete_votes", headline=headline)
    return headline


def origin(outcome: ClaimVerdict | Contradictions) -> list[Message]:
    """Where the claim came from, if from files, and what of them could not be checked."""
    notes = [Message("verify.sources", files=files)] if (files := _sources(outcome)) else []
    return [*notes, *outcome.unchecked] if isinstance(outcome, ClaimVerdict) else notes


def _sources(outcome: ClaimVerdict | Contradictions) -> Sequence[str]:
    if isinstance(outcome, ClaimVerdict):
        return outcome.claim.sources
    return list(dict.fromkeys(fault.file for fault in outcome.faults if fault.file))


def _findings(verdict: ClaimVerdict, language: str) -> dict[str, object]:
    election = verdict.allocation.election
    return {
        "tied": bool(verdict.open_lots),
        "wrong_seats": list(map(election.list_name, verdict.wrong_seats)),
        "wrong_quotients": list(map(election.list_name, verdict.quotients("wrong"))),
        "wrong_votes": verdict.wrong_votes,
        "working_divisors": [
            {"kind": kind, "name": name, "divisor": divisor} for kind, name, divisor in _working(verdict)
        ],
        "checked": _checked(verdict),
        "missing": [message.text(language) for message in verdict.missing],
        "unchecked": [message.text(language) for message in verdict.unchecked],
        "partial_count": election.provenance.partial_count,
    }


def _bullets(title: str | None, sentences: Sequence[Sentence], out: Printer) -> list[VerdictSection]:
    texts = [out.text(sentence) for sentence in sentences[:_MOST_LINES]]
    return [VerdictSection(title, texts, rest=_rest(len(sentences), out))] if texts else []


def _rest(count: int, out: Printer) -> list[str]:
    key = "verify.rest_in_json" if out.front_end == "command" else "verify.rest"
    return [out.text(Message(key, count=count - _MOST_LINES))] if count > _MOST_LINES else []


def _headline(verdict: ClaimVerdict) -> Message:
    has_seats = verdict.claim.seats is not None
    if verdict.seat_faults:
        return Message("verify.wrong_seats") if has_seats else Message("verify.invalid")
    if verdict.other_faults:
        return Message("verify.invalid")
    if verdict.quotients("wrong"):
        return Message("verify.faulty_divisors") if has_seats else Message("verify.wrong_divisors")
    if verdict.failed_controls:
        return Message("verify.invalid" if verdict.table is None else "regions.votes_contradict")
    if verdict.table is None:
        is_impossible = verdict.allocation.status == "impossible"
        return Message("verify.valid_impossible") if is_impossible else Message("verify.valid_lot-needed")
    if verdict.open_lots:
        return Message("verify.valid_tied")
    words = [_IN_HEADLINE[part] for part in _checked(verdict) if part in _IN_HEADLINE]
    return Message("verify.valid", parts=words or [Message("verify.word_figures")])


def _checked(verdict: ClaimVerdict) -> list[str]:
    """The parts that were claimed and could be checked."""
    claim, allocation = verdict.claim, verdict.complete
    parts = {
        "seats": claim.seats is not None,
        "party_seats": claim.party_seats is not None,
        "election_key": any(
            own.claim.election_key is not None and has_election_key(own.complete)
            for own in verdict.regions or [verdict]
        ),
        "divisors": verdict.divisors is not None,
        "elected": claim.elected is not None and bool(allocation.election.candidates),
    }
    return [*(part for part, is_checked in parts.items() if is_checked), *verdict.also_checked]


def _working(verdict: ClaimVerdict) -> list[tuple[str, str, str]]:
    """Divisors for the lawful table, where the published ones or their seats are wrong."""
    lawful = verdict.nearest and verdict.nearest.allocation
    if not (
        isinstance(lawful, Allocated)
        and verdict.divisors
        and (verdict.quotients("wrong") or verdict.seat_faults)
    ):
        return []
    return [(kind, name, exact_text(divisor)) for kind, name, divisor in divisor_rows(lawful)]


@frozen
class _VerdictText:
    """Each public method gives one section, or nothing where there is nothing to say."""

    verdict: ClaimVerdict
    out: Printer

    def notes(self) -> list[VerdictSection]:
        verdict, allocation = self.verdict, self.verdict.allocation
        rules = Message("verify.rules", name=rules_title(allocation.rules))
        notes: list[Message | Fault] = [*origin(verdict), rules, *self._scope()]
        # The open contradictions stand among the faults.
        others = [own for own in allocation.failed_controls if own.message not in verdict.failed_controls]
        notes += [notice.message for notice in control_notices(others)]
        if verdict.open_lots:
            notes.append(Message("verify.tied"))
            notes += [lot.tie.question for lot in verdict.open_lots]
        notes += [lot.outcome for lot in allocation.lots]
        if lifted := verdict.quotients("lifted"):
            notes.append(Message("verify.lifted", lists=[list_label(self._name(cell)) for cell in lifted]))
        return _bullets(None, notes, self.out)

    def seats(self) -> list[VerdictSection]:
        verdict = self.verdict
        if not verdict.seat_faults:
            return []
        lines = []
        if verdict.wrong_seats and verdict.nearest and verdict.table:
            tables = verdict.table, verdict.nearest.table
            rows = [
                [*self._name(cell), self._votes(cell), *(str(table[cell[0]][cell[1]]) for table in tables)]
                for cell in verdict.wrong_seats[:_MOST_LINES]
            ]
            columns = ["verify.column_votes", "verify.column_claimed", "verify.column_lawful"]
            key = "verify.cells_nearest" if verdict.nearest.open_lots else "verify.cells"
            lines = self._table(key, columns, rows, len(verdict.wrong_seats))
        return lines + _bullets("verify.why", verdict.seat_faults, self.out)

    def quotients(self) -> list[VerdictSection]:
        if not (wrong := self.verdict.wrong_quotients()):
            return []
        seats = "verify.column_lawful" if self.verdict.claim.seats is None else "verify.column_claimed"
        rows = list(map(self._quotient_row, wrong[:_MOST_LINES]))
        columns = ["verify.column_division", "verify.column_quotient", "verify.column_gives", seats]
        return self._table("verify.quotients", columns, rows, len(wrong))

    def working_divisors(self) -> list[VerdictSection]:
        if not (working := _working(self.verdict)):
            return []
        kinds = {"district": "verify.column_district", "party": "verify.column_party"}
        rows = [
            [*self.out.words(kinds[kind]), name, localise(divisor, self.out.language)]
            for kind, name, divisor in working
        ]
        header = ["", "", *self.out.words("verify.column_divisor")]
        return [VerdictSection("verify.working", header=header, rows=rows)]

    def others(self) -> list[VerdictSection]:
        return _bullets(
            "verify.others", (*self.verdict.other_faults, *self.verdict.failed_controls), self.out
        )

    def _scope(self) -> Iterable[Message | Fault]:
        """What was checked, and what could not be."""
        verdict, claim, checked = self.verdict, self.verdict.claim, _checked(self.verdict)
        if checked:
            yield Message("verify.checked", parts=[_PARTS[part] for part in checked])
        if claim.election_key and "election_key" not in checked:
            yield Message("verify.unchecked_key")
        if claim.elected and "elected" not in checked:
            yield Fault(Message("verify.unchecked_elected"), remedies=(Remedy("candidates"),))
        if verdict.allocation.election.party_seats is not None:
            yield Message("verify.unchecked_upper")
        if verdict.missing:
            yield from (Message("verify.fails_regardless"), *verdict.missing)
        if unfit := [lot.decision.tie for lot in verdict.allocation.set_aside]:
            yield Message("verify.lots_unused", ties=unfit)

    def _quotient_row(self, own: ClaimedQuotient) -> list[str]:
        texts = ["?" if divisor is None else self.out.number(divisor) for divisor in own.divisors]
        figures = [*self.out.words("verify.column_no_divisor"), ""]
        if own.quotient:
            rounding = method(own.method)
            gives = "/".join(map(str, sorted(set(rounding.roundings(own.quotient)))))
            figures = [localise(quotient_text(own.quotient, rounding), self.out.language), gives]
        division = " ÷ ".join([self._votes(own.cell), *texts])
        return [*self._name(own.cell), division, *figures, str(own.seats)]

    def _table(
        self, title: str, columns: Sequence[str], rows: list[list[str]], count: int
    ) -> list[VerdictSection]:
        header = self.out.words("verify.column_district", "verify.column_party", *columns)
        return [VerdictSection(title, header=header, rows=rows, rest=_rest(count, self.out))]

    def _name(self, cell: Cell) -> tuple[str, str]:
        return self.verdict.allocation.election.list_name(cell)

    def _votes(self, cell: Cell) -> str:
        return self.out.number(self.verdict.allocation.election.votes[cell])
