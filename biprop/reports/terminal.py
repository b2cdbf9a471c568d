"""An allocation as text for the terminal."""

from biprop.law.allocation import Allocated, Allocation, Impossible, pending_ties
from biprop.law.wording import describe, method_name
from biprop.messages import Message
from biprop.model.lots import Tie
from biprop.model.rules import rules_name
from biprop.reports import layout, majority_seats
from biprop.reports.layout import Printer
from biprop.reports.terminal_tables import DistrictTable, PartyTable

_MOST_CELLS = 20_000  # districts × parties with seats; nobody reads more in a terminal


def render(allocation: Allocation, language: str = "en", width: int = 80) -> list[str]:
    """The lines, in the statutes' order. What needs the reader's action comes last, next to the prompt."""
    out, rules = Printer(language, width), allocation.rules
    lines = head(allocation, out)
    lines += out.notes([Message("regions.final")] if allocation.is_final else [])
    lines += out.section("terminal.rules", out.paragraphs(describe(rules), "- "), name=rules_name(rules))
    for region in allocation.regions:
        lines += ["", *out.title(Message("regions.heading", name=region.name))]
        lines += _apportionment(region.allocation, out)
    if allocation.regions:
        lines += _whole_parliament(allocation, out)
    else:
        lines += _apportionment(allocation, out)
    if isinstance(allocation, Allocated):
        lines += _with_majority_seats(allocation, out) + _elected(allocation, out)
    lines += lots(allocation, out)
    if isinstance(allocation, Impossible):
        lines += out.section("terminal.conflict", out.paragraphs(allocation.conflict.reasons))
    return lines + [line for tie in pending_ties(allocation) for line in _question(tie, out)]


def head(allocation: Allocation, out: Printer) -> list[str]:
    looks = allocation.election.looks
    title = looks.title_in(out.language) or out.text(Message("terminal.title"))
    return out.title(f"{title} ({looks.date})" if looks.date else title) + warnings(allocation, out)


def warnings(allocation: Allocation, out: Printer) -> list[str]:
    status = [] if isinstance(allocation, Allocated) else [Message(f"terminal.status_{allocation.status}")]
    return out.notes([*status, *(notice.message for notice in allocation.notices if notice.prominent)], "!! ")


def lots(allocation: Allocation, out: Printer) -> list[str]:
    lines = []
    for lot in allocation.lots:
        note = [Message("terminal.lot_note", note=lot.note)] if lot.note else []
        lines += out.paragraphs([lot.tie.question], "- ") + out.paragraphs([lot.outcome, *note], "  ")
    return out.section("terminal.lots", lines)


def _apportionment(allocation: Allocation, out: Printer) -> list[str]:
    districts = _districts(allocation, out) if isinstance(allocation, Allocated) else []
    return _parties(allocation, out) + districts + _uncontested(allocation, out)


def _whole_parliament(allocation: Allocation, out: Printer) -> list[str]:
    """The parties' seats, region by region; nothing while any are open."""
    if allocation.party_seats is None or isinstance(allocation, Impossible):
        return []
    shown = [party for party, seats in enumerate(allocation.party_seats) if seats]
    lines = [(out.text(region.name), region.allocation.party_seats or ()) for region in allocation.regions]
    lines.append((out.text(Message("terminal.total")), allocation.party_seats))
    *rows, total = (
        [name, *(out.number(seats[party]) for party in shown), out.number(sum(seats))]
        for name, seats in lines
    )
    header = [
        *out.words("regions.region"),
        *(allocation.election.parties[party] for party in shown),
        total[0],
    ]
    table = layout.table(header, rows, out.width, footer=[total])
    return ["", *out.title(Message("regions.whole")), *table]


def _with_majority_seats(allocation: Allocated, out: Printer) -> list[str]:
    if not allocation.election.majority_seats:
        return []
    lines = majority_seats.table(allocation)
    *rows, total = ([out.text(name), *map(out.number, seats)] for name, seats in lines)
    table = layout.table(list(map(out.text, majority_seats.HEADINGS)), rows, out.width, footer=[total])
    return out.section("regions.whole", table + out.notes(majority_seats.sentences(allocation.election)))


def _parties(allocation: Allocation, out: Printer) -> list[str]:
    table = PartyTable(out, allocation)
    notes = table.legend()
    if allocation.election.party_seats is not None:
        notes.append(Message("terminal.party_seats_given"))
    elif allocation.election_key is not None:
        notes.append(Message("terminal.election_key", key=out.number(allocation.election_key)))
    if allocation.party_seats != allocation.upper_seats:
        notes.append(Message("terminal.with_uncontested"))
    return out.section("terminal.parties", table.lines() + out.notes(notes))


def _districts(allocation: Allocated, out: Printer) -> list[str]:
    if len(allocation.seats) * allocation.seats.any(axis=0).sum() > _MOST_CELLS:
        return out.section(
            "terminal.districts", out.paragraphs([Message("limits.not_printed", limit=_MOST_CELLS)])
        )
    table = DistrictTable(out, allocation)
    check = Message("terminal.check", method=method_name(allocation.lower_method))
    checks = [check] if any(allocation.divisors.districts) else []
    return out.section("terminal.districts", table.lines() + out.notes([*table.legend(), *checks]))


def _uncontested(allocation: Allocation, out: Printer) -> list[str]:
    election = allocation.election
    sentences = [
        Message(
            "terminal.no_list" if walkover.party is None else "terminal.single_list",
            district=election.districts[walkover.district],
            seats=election.district_seats[walkover.district],
            party="" if walkover.party is None else election.parties[walkover.party],
        )
        for walkover in allocation.uncontested
    ]
    return out.section("terminal.uncontested", out.paragraphs(sentences, "- "))


def _elected(allocation: Allocated, out: Printer) -> list[str]:
    header, rows = out.words("terminal.district", "terminal.party", "terminal.name", "terminal.votes"), []
    for mandates in allocation.mandates:
        name = allocation.election.list_name(mandates.cell)
        rows += [[*name, person.name, out.number(person.votes)] for person in mandates.elected]
        if mandates.vacant:
            rows.append([*name, out.text(Message("terminal.vacant", count=mandates.vacant)), ""])
    return out.section("terminal.elected", layout.register(header, rows, out.width)) if rows else []


def _question(tie: Tie, out: Printer) -> list[str]:
    lines = out.paragraphs([tie.question])
    for number, option in enumerate(tie.options, 1):
        lines += out.paragraphs([option.label], f"  {number}: ")
    return out.section("terminal.pending", lines, tie=tie.id)
