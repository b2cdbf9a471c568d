"""Election night: who has reported, the files that wait, the controls, and the declaration as final."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from flask import Response, abort, request

from biprop.law.allocation import Allocation
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.names import clean
from biprop.model.notices import Notice
from biprop.model.units import CountingUnit
from biprop.readers.inputs import Document
from biprop.readers.versions import Superseded
from biprop.tasks import arrivals
from biprop.tasks.revisions import units_of
from biprop.tasks.source import UNITS, UNUSED, VOTES, Source, given_name
from biprop.web import forms, render, wording
from biprop.web.carry import reread
from biprop.web.draft import NIGHT, Draft
from biprop.web.finality import controls_of, left_to_do
from biprop.web.outcome import dossier_of, obstacles, outcome, rules_of, uncounted
from biprop.web.pages import file as file_page
from biprop.web.pages import sheets

_FIELDS = {"reports": None, UNITS: UNITS, "majority-seats": "majority-seats", "candidates": "candidates"}
_MOST_NAMED = 8


def show(draft: Draft) -> Response:
    election, count, source = dossier_of(draft).election, outcome(draft), draft.source
    controls, empty = controls_of(draft), uncounted(draft, count)
    units = [
        replace(unit, reported=False) if unit.district in empty and not unit.name else unit
        for unit in units_of(election)
    ]
    districts: dict[str, list[CountingUnit]] = {district: [] for district in election.districts}
    brought: dict[str, list[str]] = defaultdict(list)
    for unit in units:
        districts[unit.district].append(unit)
        if unit.file:
            brought[unit.file].append(unit.name or unit.district)
    has_votes = bool(election.votes.units.any())
    return render.page(
        "night",
        draft=draft,
        allocation=count.allocation,
        election=election,
        units=units,
        districts=districts,
        has_votes=has_votes,
        reviews=arrivals.reviews(source),
        controls=sorted(controls, key=lambda control: control.reason is not None),
        failing={(control.district, control.unit) for control in controls if control.reason is None},
        obstacles=obstacles(count) if has_votes else (),
        uncounted=empty,
        seats=_seats(count.allocation) if has_votes else [],
        left=left_to_do(draft),
        has_rules=rules_of(draft) is not None,
        gaps=_gaps(election, count.allocation),
        lacking=_lacking_candidates(units),
        remarks=[remark for remark in election.remarks if remark.prominent and not remark.gap],
        mendable=dict(_mendable(source)),
        regions=_regions(count.allocation),
        lacks_list=len(brought) > 1 and not (source.table(UNITS) or source.in_force.units),
        sheets=sheets.model(draft),
        files=[file for file in source.documents if source.part(file) != UNUSED],
        brought=brought,
        corrected=_superseded(source) - brought.keys(),
    )


def apply(draft: Draft, form: forms.Form) -> Draft:
    draft = _with_reasons(draft, form)
    for field, part in _FIELDS.items():
        draft = with_files(draft, forms.documents(field), part)
    if lent := {field: file for field in (sheets.LISTS, sheets.PEOPLE) for file in forms.documents(field)}:
        draft = replace(draft, for_sheets={**draft.for_sheets, **lent})
    for review in arrivals.reviews(draft.source) if {"confirm", "reject"} & form.keys() else ():
        if form.get("confirm") == review.names[0] and not review.faults:
            key = "night.confirmed" if review.is_correction and not review.only_adds else "night.counted_now"
            draft = _telling(draft, review.source, Message(key, files=list(review.names)))
        elif form.get("reject") == review.names[0]:
            source = draft.source.without(review.names)
            draft = _telling(draft, source, Message("night.rejected", files=list(review.names)))
    if (name := form.get("withdraw")) in [file.name for file in draft.source.documents]:
        draft = _without(draft, str(name))
    if "final" in form:
        draft = replace(draft, final=form["final"] == "on" and not left_to_do(draft))
    return draft


def with_files(draft: Draft, files: Sequence[Document], part: str | None = None) -> Draft:
    """Takes what it can of the files, and says what became of them."""
    known = [file for file in dict.fromkeys(files) if arrivals.is_known(draft.source, file)]
    if known:
        draft = replace(draft, told=(*draft.told, Message("night.known", files=_few(known))))
    if not (files := [file for file in dict.fromkeys(files) if file not in known]):
        return draft
    if draft.is_typed:  # its tables are read with the typed votes, and their faults shown there
        source = draft.source.holding(files, [part or "candidates"] * len(files))
        return replace(draft, source=replace(source.counting(list(source.waiting)), is_beside_typed=True))
    source = arrivals.received(draft.source, files, part)
    new = source.documents[len(draft.source.documents) :]
    taken = [file for file in new if file.name not in source.waiting]
    source = source.without(list(_sent_again(draft.source, taken)))
    told = [Message("night.taken", count=len(taken), files=_few(taken))] if taken else []
    fallen = _superseded(source)  # a copy of a report that was corrected falls with it
    told += (Message("night.no_effect", file=file.name) for file in taken if file.name in fallen)
    return replace(_telling(draft, source, *told, *_incomplete(source, taken)), goal=NIGHT)


def show_mending(draft: Draft) -> Response:
    """The page of a file as it is, for one that waits. The count goes on without it meanwhile."""
    if (name := _to_mend(draft)) is None:
        return show(draft)
    return file_page.show(replace(draft, source=draft.source.counting([name])), mending=name)


def mend(draft: Draft, form: forms.Form) -> Draft:
    if (name := _to_mend(draft)) is None:
        return apply(draft, form)
    tried = file_page.changed_source(draft.source.counting([name]), form)
    source = replace(tried, parts=draft.source.parts, waiting=draft.source.waiting)
    review = arrivals.review(source, [name])
    if not (review.faults or review.is_correction):
        return _telling(draft, review.source, Message("night.counted_now", files=[name]))
    if source.attempt.dossier is None:
        source = replace(source, options=draft.source.options)
        return _telling(draft, source, Message("night.not_for_all"))
    return _telling(draft, source)


def after_mending(draft: Draft, form: forms.Form) -> str:
    name = _to_mend(draft)
    return "mend" if name and arrivals.review(draft.source, [name]).faults else NIGHT


def _mendable(source: Source) -> Iterator[tuple[str, int]]:
    """The refused files that have cells to type over or a question to answer, each with its number."""
    for review in arrivals.reviews(source):
        number, file = next(pair for pair in enumerate(source.documents) if pair[1].name == review.names[0])
        is_asked = any(wording.of_file(fault).answers for fault in review.faults)
        if (
            review.faults
            and not review.names[1:]
            and (is_asked or file_page.sheets_to_mend(review.source, file))
        ):
            yield file.name, number


def _to_mend(draft: Draft) -> str | None:
    number = request.args.get("table", -1, type=int)
    if number not in range(len(draft.source.documents)):
        abort(404)
    name = draft.source.documents[number].name
    return name if name in draft.source.waiting else None


def _with_reasons(draft: Draft, form: forms.Form) -> Draft:
    """A control's own button accepts it, and Enter all that have a reason. Other reasons stay as typed."""
    typed = {own.id: clean(form.get(f"reason-{own.id}", "")) for own in controls_of(draft)}
    reasons, wanted = {control: text for control, text in typed.items() if text}, form.get("accept")
    taken = {control: reasons.pop(control) for control in list(reasons) if wanted in (control, "")}
    kept = {control: reason for control, reason in draft.accepted.items() if control != form.get("reopen")}
    told = (Message("night.give_reason"),) if wanted and not taken else ()
    return replace(draft, accepted=kept | taken, reasons=reasons, told=told)


def _without(draft: Draft, name: str) -> Draft:
    source = draft.source.without([name])
    if source.attempt.dossier is None:
        return replace(draft, told=(Message("night.needed", file=name), *source.attempt.faults[:1]))
    return _telling(draft, source, Message("night.withdrawn", file=name))


def _telling(draft: Draft, source: Source, *told: Message) -> Draft:
    changed = reread(draft.at_rest(), source)
    return replace(changed, told=(*draft.told, *told, *changed.told))


def _sent_again(source: Source, taken: Sequence[Document]) -> Iterator[str]:
    """The refused files that have come again in order, unless other reports have that name too."""
    names = {given_name(file.name) for file in taken} - {given_name(file.name) for file in source.votes}
    for name, part in source.waiting.items():
        if part == VOTES and given_name(name) in names and arrivals.review(source, [name]).faults:
            yield name


def _incomplete(source: Source, taken: Sequence[Document]) -> Iterator[Message]:
    late = source.attempt.dossier.election.outstanding_units if source.attempt.dossier else []
    for file in taken[:_MOST_NAMED]:
        units = [unit.label for unit in late if unit.file == file.name]
        if units and not arrivals.is_export(file):
            yield Message("night.incomplete", file=file.name, units=units)


def _superseded(source: Source) -> set[str]:
    """The files with a report whose place another has taken."""
    remarks = source.attempt.dossier.election.remarks if source.attempt.dossier else ()
    exports = {revision.files[0] for revision in source.revised}  # gone, so their names are free again
    return {remark.file for remark in remarks if isinstance(remark, Superseded)} - exports


def _gaps(election: Election, allocation: Allocation | None) -> list[Notice]:
    """Why the count is not complete, besides the units that are outstanding."""
    of_units = election.with_provenance(remarks=()).with_units(election.units).provenance.remarks
    notices = dict.fromkeys((*election.remarks, *(allocation.notices if allocation else ())))
    gaps = [notice for notice in notices if notice.gap and notice not in of_units]
    if election.provenance.partial_count and not (gaps or of_units):
        return [Notice(Message("night.marked_partial"), prominent=True)]
    return gaps


def _lacking_candidates(units: Sequence[CountingUnit]) -> set[tuple[str, str]]:
    """The units without votes for a candidate whom others of the district have, by district and name."""
    known: dict[str, set[tuple[str, str]]] = defaultdict(set)
    for unit in units:
        known[unit.district].update(unit.candidate_votes)
    return {
        (unit.district, unit.name)
        for unit in units
        if any(unit.votes.get(party) for party, _ in known[unit.district] - unit.candidate_votes.keys())
    }


def _few(files: Sequence[Document]) -> list[str | Message]:
    rest = [Message("common.more", count=len(files) - _MOST_NAMED)] if files[_MOST_NAMED:] else []
    return [*(file.name for file in files[:_MOST_NAMED]), *rest]


def _regions(allocation: Allocation | None) -> dict[str, Message]:
    """By district, where there are several."""
    if allocation is None:
        return {}
    names = allocation.election.districts
    return {names[row]: region.name for region in allocation.regions for row in region.districts}


def _seats(allocation: Allocation | None) -> list[tuple[str, int]]:
    """The parties that have any, the strongest first. A lot among lists or candidates leaves them known."""
    if allocation is None or allocation.party_seats is None:
        return []
    election = allocation.election
    seats = Counter(dict(zip(election.parties, allocation.party_seats, strict=True)))
    for won in election.majority_seats:
        seats[won.party] += won.seats
    return (+seats).most_common()
