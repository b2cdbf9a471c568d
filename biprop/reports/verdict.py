"""A verdict, for the terminal and as JSON."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from biprop.analysis.verify import Verdict, has_election_key
from biprop.errors import Fault
from biprop.exact import exact_text, root
from biprop.law.wording import rules_name
from biprop.messages import Message, localise, number_text
from biprop.model.election import Cell
from biprop.reports import layout
from biprop.reports.csv_files import divisor_rows
from biprop.reports.json_text import json_text
from biprop.reports.quotients import quotient_text
from biprop.rounding.methods import method

Contradictions = tuple[Fault, ...]  # in a stored result that could not be checked any further

_MOST_LINES = 200  # of one list in the terminal; JSON has them all


def as_json(outcome: Verdict | Contradictions, language: str) -> str:
    document: dict[str, object] = {"format": 1, "valid": False, "tied": False}
    document |= dict.fromkeys(["wrong_seats", "wrong_quotients", "wrong_votes", "working_divisors"], ())
    if not isinstance(outcome, Verdict):
        return json_text(document | _sentences(Message("verify.invalid"), outcome, language))
    name = outcome.allocation.election.list_name
    document |= {
        "valid": outcome.valid,
        "tied": bool(outcome.open_lots),
        "wrong_seats": list(map(name, outcome.wrong_seats)),
        "wrong_quotients": list(map(name, outcome.quotients("wrong"))),
        "wrong_votes": outcome.wrong_votes,
        "working_divisors": [
            {"kind": kind, "name": name, "divisor": divisor} for kind, name, divisor in _working(outcome)
        ],
    }
    return json_text(
        document | _sentences(_summary(outcome), outcome.seat_faults + outcome.other_faults, language)
    )


def as_text(outcome: Verdict | Contradictions, language: str, width: int) -> list[str]:
    if not isinstance(outcome, Verdict):
        return layout.heading(Message("verify.invalid").text(language), "═")[1:] + _bullets(
            outcome, language, width
        )
    page = _Page(outcome, language, width)
    return [*page.opening(), *page.seats(), *page.quotients(), *page.working_divisors(), *page.others()][1:]


def _sentences(summary: Message, reasons: Sequence[Message | Fault], language: str) -> dict[str, object]:
    return {"summary": summary.text(language), "reasons": [each.text(language) for each in reasons]}


def _bullets(messages: Sequence[Message | Fault], language: str, width: int) -> list[str]:
    texts = [each.text(language) for each in messages[:_MOST_LINES]]
    return [line for text in texts for line in layout.paragraph(text, width, "- ")] + _rest(
        len(messages), language
    )


def _rest(count: int, language: str) -> list[str]:
    return [Message("verify.rest", count=count - _MOST_LINES).text(language)] if count > _MOST_LINES else []


def _summary(verdict: Verdict) -> Message:
    has_seats = verdict.claim.seats is not None
    if verdict.seat_faults:
        return Message("verify.wrong_seats" if has_seats else "verify.invalid")
    if verdict.other_faults:
        return Message("verify.invalid")
    if verdict.quotients("wrong"):
        return Message("verify.faulty_divisors" if has_seats else "verify.wrong_divisors")
    if verdict.table is None:
        return Message(f"verify.valid_{verdict.allocation.status}")
    return Message("verify.valid_tied" if verdict.open_lots else "verify.valid")


def _working(verdict: Verdict) -> list[tuple[str, str, str]]:
    """Divisors for the lawful table, where the published ones or their seats are wrong."""
    if not (verdict.nearest and verdict.divisors and (verdict.quotients("wrong") or verdict.seat_faults)):
        return []
    rows = divisor_rows(verdict.nearest.allocation)
    return [(kind, name, exact_text(divisor)) for kind, name, divisor in rows]


@dataclass(frozen=True)
class _Page:
    """Each public method gives one section, or nothing where there is nothing to say."""

    verdict: Verdict
    language: str
    width: int

    def opening(self) -> list[str]:
        verdict, allocation = self.verdict, self.verdict.allocation
        notes = [Message("verify.rules", name=rules_name(allocation.rules)), *self._scope()]
        if verdict.open_lots:
            notes.append(Message("verify.tied"))
            notes += [lot.tie.question for lot in verdict.open_lots]
        notes += [lot.outcome for lot in allocation.lots]
        if lifted := verdict.quotients("lifted"):
            notes.append(Message("verify.lifted", lists=list(map(self._label, lifted))))
        return layout.heading(_summary(verdict).text(self.language), "═") + self._bullets(notes)

    def seats(self) -> list[str]:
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
            lines += self._heading("verify.cells_nearest" if verdict.nearest.open_lots else "verify.cells")
            lines += self._table(["votes", "claimed", "lawful"], rows, len(verdict.wrong_seats))
        return lines + self._heading("verify.why") + self._bullets(verdict.seat_faults)

    def quotients(self) -> list[str]:
        if not (wrong := self.verdict.quotients("wrong")):
            return []
        seats = "lawful" if self.verdict.claim.seats is None else "claimed"
        rows = list(map(self._quotient_row, wrong[:_MOST_LINES]))
        table = self._table(["division", "quotient", "gives", seats], rows, len(wrong))
        return self._heading("verify.quotients") + table

    def working_divisors(self) -> list[str]:
        if not (working := _working(self.verdict)):
            return []
        rows = [[self._word(kind), name, self._exact(divisor)] for kind, name, divisor in working]
        header = ["", "", self._word("divisor")]
        return self._heading("verify.working") + layout.table(header, rows, self.width, left=(0, 1))

    def others(self) -> list[str]:
        faults = self.verdict.other_faults
        return self._heading("verify.others") + self._bullets(faults) if faults else []

    def _scope(self) -> Iterable[Message]:
        """What was checked, and what could not be."""
        verdict, claim = self.verdict, self.verdict.claim
        allocation = verdict.complete
        parts = {
            "seats": (claim.seats, True),
            "party_seats": (claim.party_seats, True),
            "key": (claim.election_key, has_election_key(allocation)),
            "divisors": (verdict.divisors, True),
            "elected": (claim.elected, bool(allocation.election.candidates)),
        }
        checked = [name for name, (given, possible) in parts.items() if given is not None and possible]
        if checked := checked + list(verdict.also_checked):
            yield Message("verify.checked", parts=[Message(f"verify.part_{name}") for name in checked])
        yield from (
            Message(f"verify.unchecked_{name}")
            for name, (given, possible) in parts.items()
            if given and not possible
        )
        if allocation.election.party_seats is not None:
            yield Message("verify.unchecked_upper")

    def _quotient_row(self, cell: Cell) -> list[str]:
        verdict = self.verdict
        assert verdict.divisors is not None and verdict.table is not None
        divisors = verdict.divisors.districts[cell[0]], verdict.divisors.parties[cell[1]]
        texts = ["?" if each is None else number_text(each, self.language) for each in divisors]
        figures = [self._word("no_divisor"), ""]
        if square := verdict.divisors.squared_quotient(verdict.allocation.election.votes[cell], *cell):
            quotient, rounding = root(square), method(verdict.complete.lower_method)
            gives = "/".join(map(str, sorted(set(rounding.roundings(quotient)))))
            figures = [self._exact(quotient_text(quotient, rounding)), gives]
        division = " ÷ ".join([self._votes(cell), *texts])
        return [*self._name(cell), division, *figures, str(verdict.table[cell[0]][cell[1]])]

    def _table(self, columns: Sequence[str], rows: list[list[str]], count: int) -> list[str]:
        header = list(map(self._word, ["district", "party", *columns]))
        return layout.table(header, rows, self.width, left=(0, 1)) + _rest(count, self.language)

    def _bullets(self, messages: Sequence[Message]) -> list[str]:
        return _bullets(messages, self.language, self.width)

    def _heading(self, key: str) -> list[str]:
        return layout.heading(Message(key).text(self.language))

    def _word(self, key: str) -> str:
        return Message(f"verify.column_{key}").text(self.language)

    def _name(self, cell: Cell) -> tuple[str, str]:
        return self.verdict.allocation.election.list_name(cell)

    def _label(self, cell: Cell) -> Message:
        district, party = self._name(cell)
        return Message("common.list", district=district, party=party)

    def _votes(self, cell: Cell) -> str:
        return number_text(self.verdict.allocation.election.votes[cell], self.language)

    def _exact(self, plain: str) -> str:
        return localise(plain, self.language)
