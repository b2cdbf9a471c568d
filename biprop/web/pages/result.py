"""Step 3: the report, its files, and how close it was."""

from collections.abc import Callable

from flask import Response, abort, request

from biprop.analysis.margins.changes import Change
from biprop.analysis.margins.study import Study
from biprop.law.allocation import Allocated, Allocation
from biprop.reports import bundle, result_json
from biprop.reports.html import report as html_report
from biprop.reports.margins import files as margins_files
from biprop.reports.margins import page as margins_page
from biprop.reports.protocol import pdf as protocol
from biprop.reports.workbook import report as workbook_report
from biprop.tasks import margins as margins_task
from biprop.tasks.publish import result_files
from biprop.tasks.remembered import remembered
from biprop.web import downloads, render
from biprop.web.draft import Draft
from biprop.web.finality import left_to_do
from biprop.web.guard import stop_if_abandoned
from biprop.web.outcome import allocation_of, dossier_of

_MOST_LISTS = 1500  # for margins, which under some rules take about a minute by then
_MOST_SHOWN = 50_000  # cells of a report that is shown unasked


def _protocol(allocation: Allocation, language: str) -> bytes:
    if not (isinstance(allocation, Allocated) and protocol.has_protocol(allocation)):
        abort(404)
    return protocol.render(allocation, language)


DOWNLOADS: dict[str, Callable[[Allocation, str], bytes | str]] = {
    "protocol.pdf": _protocol,
    "report.xlsx": workbook_report.render,
    "report.html": html_report.render,
    "result.json": result_json.render,
    "election.json": result_json.render,  # it holds the whole election, at every status
    "results.zip": lambda allocation, language: downloads.archive(result_files(allocation, language)),
}


def show(draft: Draft) -> Response:
    allocation, language = allocation_of(draft), render.language()
    looks, large = allocation.election.looks, allocation.election.votes.units.size > _MOST_SHOWN
    return render.page(
        "result",
        draft=draft,
        allocation=allocation,
        large=large,
        files=() if large else _tables_and_charts(allocation, language),
        notices=[
            *(notice for notice in allocation.notices if notice.for_operator),
            *dossier_of(draft).advice,
            *protocol.operator_notices(allocation, language),
        ],
        can_be_final=not (allocation.is_final or left_to_do(draft)),
        has_protocol=protocol.has_protocol(allocation),
        untitled=not (looks.title_in(language) and looks.date) and "untitled" not in request.args,
    )


def report(draft: Draft) -> Response:
    return downloads.framed(_rendered("report.html", allocation_of(draft), render.language()))


def closest(draft: Draft) -> Response:
    """It shows at once. Which charts there are is known only with the margins, so it asks for them later."""
    allocation, is_complete = allocation_of(draft), "charts" in request.args
    return render.page(
        "closest",
        draft=draft,
        allocation=allocation,
        large=_has_many_lists(allocation),
        files=list(_margin_files(allocation, render.language()) if is_complete else margins_files.NAMES),
        is_complete=is_complete,
    )


def margins(draft: Draft) -> Response:
    return downloads.framed(
        margins_page.render(_study(allocation_of(draft)), render.language(), _trial_address)
    )


def margins_download(draft: Draft) -> Response:
    return downloads.one_of(_margin_files(allocation_of(draft), render.language()), "margins")


def published_file(draft: Draft) -> Response:
    return downloads.one_of(_tables_and_charts(allocation_of(draft), render.language()), "tables")


def download(name: str, draft: Draft) -> Response:
    return downloads.attachment(name, _rendered(name, allocation_of(draft), render.language()))


_tables_and_charts = remembered(2)(bundle.tables_and_charts)


@remembered(3)
def _rendered(name: str, allocation: Allocation, language: str) -> bytes | str:
    return DOWNLOADS[name](allocation, language)


def _trial_address(change: Change) -> str:
    """What if, with a close call's votes filled in."""
    field = f"c-{change.cell[0] + 1}-{change.cell[1] + 2}"
    return render.address("what-if", None, **{field: f"{change.sign * change.votes:+}"})


def _has_many_lists(allocation: Allocation) -> bool:
    return margins_task.MarginsRequest(allocation).lists > _MOST_LISTS


@remembered(2)
def _margin_files(allocation: Allocation, language: str) -> dict[str, bytes]:
    return margins_files.margin_files(allocation, _study(allocation), language)


@remembered(2)
def _study(allocation: Allocation) -> Study:
    if _has_many_lists(allocation):
        abort(404)
    return margins_task.margins(margins_task.MarginsRequest(allocation), stop_if_abandoned) or abort(404)
