"""Step 3: the report, its files, and how close it was."""

import io
from collections.abc import Callable
from functools import lru_cache
from zipfile import ZIP_DEFLATED, ZipFile

from flask import Response, abort

from biprop.analysis.margins.changes import Change
from biprop.analysis.margins.study import Study
from biprop.law.allocation import Allocation
from biprop.reports import result_json
from biprop.reports.html import report as html_report
from biprop.reports.html.environment import content_policy
from biprop.reports.margins import page as margins_page
from biprop.reports.workbook import report as workbook_report
from biprop.tasks import margins as margins_task
from biprop.tasks.publish import result_files
from biprop.web import render
from biprop.web.draft import Draft
from biprop.web.outcome import allocation_of

_MOST_LISTS = 1500  # for margins, which take about a minute by then
_MOST_SHOWN = 50_000  # cells of a report that is shown unasked


def _archive(allocation: Allocation, language: str) -> bytes:
    with ZipFile(data := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, content in result_files(allocation, language).items():
            archive.writestr(name, content)
    return data.getvalue()


DOWNLOADS: dict[str, Callable[[Allocation, str], bytes | str]] = {
    "report.xlsx": workbook_report.render,
    "report.html": html_report.render,
    "result.json": result_json.render,
    "election.json": result_json.render,  # it holds the whole election, at every status
    "results.zip": _archive,
}


def show(draft: Draft) -> Response:
    allocation = allocation_of(draft)
    large = allocation.election.votes.units.size > _MOST_SHOWN
    return render.page("result", draft=draft, allocation=allocation, large=large)


def report(draft: Draft) -> Response:
    return render.framed(html_report.render(allocation_of(draft), render.language()), html_report.policy())


def closest(draft: Draft) -> Response:
    allocation = allocation_of(draft)
    return render.page("closest", draft=draft, allocation=allocation, large=_has_many_lists(allocation))


def margins(draft: Draft) -> Response:
    allocation = allocation_of(draft)
    if _has_many_lists(allocation) or (study := _study(allocation)) is None:
        abort(404)
    text = margins_page.render(study, render.language(), _trial_address)
    return render.framed(text, content_policy(["margins/margins.css"]))


def download(name: str, draft: Draft) -> Response:
    content = DOWNLOADS[name](allocation_of(draft), render.language())
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(data, headers=headers, mimetype="application/octet-stream")


def _trial_address(change: Change) -> str:
    """What if, with a close call's votes filled in."""
    field = f"c-{change.cell[0] + 1}-{change.cell[1] + 2}"
    return render.address("what-if", None, **{field: f"{change.sign * change.votes:+}"})


def _has_many_lists(allocation: Allocation) -> bool:
    return margins_task.MarginsRequest(allocation).lists > _MOST_LISTS


@lru_cache(2)
def _study(allocation: Allocation) -> Study | None:
    return margins_task.margins(margins_task.MarginsRequest(allocation))
