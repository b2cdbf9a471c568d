"""What the protocol holds, from title to signatures (SAR 152.111 §§19–22; NG 132.2 Art. 51; SZ §22)."""

from collections import defaultdict
from datetime import date

from biprop.law import wording
from biprop.law.allocation import Allocated
from biprop.messages import Message, localise
from biprop.model.days import day_of
from biprop.model.election import Election
from biprop.model.rules import rules_title
from biprop.model.units import Ballots
from biprop.reports.html.districts import reported_ballots
from biprop.reports.html.environment import day_text
from biprop.reports.html.parliament import Parliament, parliament_of, per_cent
from biprop.reports.marks import control_findings, marks, other_notices
from biprop.reports.protocol.apportionment import steps
from biprop.reports.protocol.blocks import Block, Column, Composer
from biprop.reports.protocol.districts import DistrictAccounts
from biprop.reports.typography import semicolon
from biprop.version import __version__

_BLANK_SIGNATURES = ("", "")
_BALLOT_HEADINGS = {
    "eligible_voters": Message("protocol.eligible_voters"),
    "received": Message("protocol.received"),
    "blank": Message("protocol.blank"),
    "invalid": Message("protocol.invalid"),
    "valid": Message("protocol.valid"),
    "blank_votes": Message("protocol.blank_votes"),
}


def record(allocation: Allocated, language: str) -> dict[str, object]:
    """All that the template sets, but the logo."""
    election, looks, out = allocation.election, allocation.election.looks, Composer(language)
    parliament = parliament_of(allocation)
    status = Message("protocol.final" if allocation.is_final else "page.provisional")
    facts = [Message("protocol.held_on", date=day_text(looks.date, language))] if looks.date else []
    districts = {*election.districts, *(won.district for won in election.majority_seats)}
    facts.append(Message("protocol.size", seats=parliament.size, districts=len(districts)))
    # PDF/A demands a date, and the clock's would change the bytes.
    created = day_of(looks.signed_on) or day_of(looks.date) or date(1970, 1, 1)
    return {
        "language": language,
        "created": {"year": created.year, "month": created.month, "day": created.day},
        "authority": out.text(looks.authority),
        "kicker": out.text(Message("protocol.kicker")),
        "title": out.text(looks.title_in(language) or Message("protocol.untitled")),
        "facts": " · ".join(map(out.text, facts)),
        "marks": " · ".join(map(out.text, [status, *marks(allocation).values()])),
        "page": out.text(Message("protocol.page", number="{number}", count="{count}")),
        "blocks": _body(allocation, parliament, out) + _close(allocation, parliament, out),
    }


def _body(allocation: Allocated, parliament: Parliament, out: Composer) -> list[Block]:
    election = allocation.election
    regions = [
        (own.name, own.allocation) for own in allocation.regions if isinstance(own.allocation, Allocated)
    ]
    apportionments = [] if allocation.regions else steps(allocation, out, 1)
    for number, (name, region) in enumerate(regions):
        apportionments += out.section(
            Message("protocol.region", name=name), steps(region, out, 2, explained=not number)
        )
    places = {
        name: (region, district)
        for region in (allocation, *(region for _, region in regions))
        for district, name in enumerate(region.election.districts)
    }
    accounts = DistrictAccounts(allocation, out)
    districts = [block for name in election.districts for block in accounts.blocks(*places[name])]
    return [
        *out.paragraphs(other_notices(allocation, prominent=True), "warning"),
        *out.section(Message("protocol.result"), _result(allocation, parliament, out)),
        *out.section(Message("protocol.basis"), _basis(allocation, out)),
        *out.section(Message("protocol.count"), _count(election, out)),
        *out.section(Message("protocol.controls"), out.paragraphs(control_findings(allocation), "item")),
        *apportionments,
        *out.section(Message("protocol.districts"), districts),
        *out.section(Message("protocol.majority"), _majority(election, out)),
        *out.section(Message("protocol.lots"), _lots(allocation, out)),
        *out.section(Message("protocol.notices"), out.paragraphs(other_notices(allocation, False), "item")),
    ]


def _basis(allocation: Allocated, out: Composer) -> list[Block]:
    rules = allocation.rules
    basis = wording.legal_basis(allocation.election, rules) or rules_title(rules)
    return out.paragraphs([basis], sticky=True) + out.paragraphs(wording.describe(rules), "item")


def _party(name: str) -> Message | str:
    return name or Message("protocol.no_party")


def _result(allocation: Allocated, parliament: Parliament, out: Composer) -> list[Block]:
    election, parties = allocation.election, parliament.ranked
    votes = dict(zip(election.parties, election.votes.party_totals(), strict=True))
    names = [_party(party.name) for party in parties]
    columns = [
        Column(Message("protocol.party"), names, [Message("protocol.total")], share=1),
        Column.added_up(Message("protocol.party_votes"), [votes.get(party.name) for party in parties]),
        Column(Message("protocol.voter_share"), [localise(own.voter_share, out.language) for own in parties]),
    ]
    if election.majority_seats:
        apportioned = [party.seats - party.by_majority for party in parties]
        columns.append(Column.added_up(Message("protocol.by_proportion"), apportioned))
        columns.append(Column.added_up(Message("protocol.by_majority"), [own.by_majority for own in parties]))
    columns.append(Column.added_up(Message("protocol.seats"), [party.seats for party in parties], True))
    notes = _open_seats(parliament)
    if turnout := _turnout(reported_ballots(election), out):
        notes.append(Message("protocol.turnout", share=turnout))
        notes += _so_far(election)
    return [out.table(columns), *out.paragraphs(notes)]


def _turnout(ballots: Ballots, out: Composer) -> str:
    """In per cent; empty if it is not known."""
    if ballots.received is None or not ballots.eligible_voters:
        return ""
    return localise(per_cent(ballots.received, ballots.eligible_voters), out.language)


def _so_far(election: Election) -> list[Message]:
    return [Message("report.ballots_so_far")] if election.outstanding_units else []


def _open_seats(parliament: Parliament) -> list[Message]:
    count = parliament.open_seats
    return [Message("protocol.open_seats", count=count, size=parliament.size)] if count else []


def _count(election: Election, out: Composer) -> list[Block]:
    """The units that have reported, and the ballots' figures where they are known."""
    blocks, late = [], defaultdict[str, list[str]](list)
    for unit in election.outstanding_units:
        late[unit.district].append(unit.name or unit.district)
    if late or any(unit.name for unit in election.units):
        total = len(election.units)
        reported = Message("protocol.reported", reported=total - len(election.outstanding_units), total=total)
        blocks += out.paragraphs([reported], sticky=True)
    outstanding = (
        Message("protocol.outstanding", district=name, units=semicolon(out.language).join(late[name]))
        for name in late
    )
    blocks += out.paragraphs(outstanding, "item")
    if known := election.ballots_by_district():
        rows = [known.get(district, Ballots()) for district in election.districts]
        totals = reported_ballots(election)
        columns = [
            Column(
                Message("protocol.district"),
                election.districts,
                [Message("protocol.total")] * bool(totals),
                1,
            )
        ]
        columns += [
            Column(heading, [getattr(row, figure) for row in rows], [getattr(totals, figure)] * bool(totals))
            for figure, heading in _BALLOT_HEADINGS.items()
        ]
        turnouts = [_turnout(row, out) for row in rows]
        columns.append(Column(Message("report.turnout"), turnouts, [_turnout(totals, out)] * bool(totals)))
        blocks += [out.table(columns), *out.paragraphs(_so_far(election), "note")]
    return blocks


def _majority(election: Election, out: Composer) -> list[Block]:
    won = election.majority_seats
    columns = [
        Column(Message("protocol.district"), [own.district for own in won], [Message("protocol.total")], 1),
        Column(Message("protocol.name"), [own.name for own in won], share=1),
        Column(Message("protocol.party"), [_party(own.party) for own in won], share=1),
        Column.added_up(Message("protocol.seats"), [own.seats for own in won]),
    ]
    return [out.table(columns)] if won else []


def _lots(allocation: Allocated, out: Composer) -> list[Block]:
    blocks = []
    for lot in allocation.lots:
        note = [Message("protocol.lot_note", note=lot.note)] if lot.note else []
        blocks += out.paragraphs([" ".join(map(out.text, [lot.tie.question, lot.outcome, *note]))], "item")
    return blocks or out.paragraphs([Message("protocol.no_lot")])


def _close(allocation: Allocated, parliament: Parliament, out: Composer) -> list[Block]:
    """The signatures share their page with the seats that they vouch for, and with the right of appeal."""
    looks, checksums = allocation.election.looks, allocation.election.provenance.checksums
    sources = [Message("protocol.source", source=looks.source)] if looks.source else []
    sources += [Message("protocol.program", version=__version__)]
    sources += [Message("protocol.checksums", count=len(checksums))] if checksums else []
    inputs = out.paragraphs(sources, sticky=True)
    inputs += [
        {"kind": "checksum", "text": out.text(name), "digest": digest, "sticky": number > len(checksums) - 4}
        for number, (name, digest) in enumerate(checksums)
    ]
    seated = (party for party in parliament.ranked if party.seats)
    summary = semicolon(out.language).join(
        f"{out.text(_party(party.name))} {out.text(party.seats)}" for party in seated
    )
    attested = [Message("protocol.summary", seats=summary)] if summary else []
    attested += _open_seats(parliament)
    signatures: Block = {
        "kind": "signatures",
        "place": [out.text(looks.place), out.text(Message("protocol.place"))],
        "date": [out.text(day_text(looks.signed_on, out.language)), out.text(Message("protocol.date"))],
        "names": [
            out.text(name or Message("protocol.signature")) for name in looks.signatories or _BLANK_SIGNATURES
        ],
    }
    appeal = out.paragraphs((part for part in looks.appeal.split("\n\n") if part.strip()), sticky=True)
    return [
        *out.section(Message("protocol.inputs"), inputs),
        *out.section(Message("protocol.appeal"), appeal),
        out.heading(Message("protocol.attestation")),
        *out.paragraphs([*attested, Message("protocol.attested")], sticky=True),
        signatures,
    ]
