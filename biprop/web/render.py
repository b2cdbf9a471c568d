"""Pages in the visitor's language, each with its content security policy."""

from collections.abc import Iterable, Sequence

from flask import Response, request, url_for

from biprop.errors import Fault
from biprop.frozen import frozen
from biprop.law.allocation import open_ties
from biprop.messages import LANGUAGES
from biprop.readers.grids.cells import column_letter
from biprop.reports.html.environment import content_policy, render_page
from biprop.web.guard import MOST_BYTES

_STYLES = ("web/web.css",)
_SCRIPTS = ("web/form.js", "web/grid.js", "web/frames.js")
_MOST_FIELDS = 2500  # of a table on one page; browsers crawl with many more


def language() -> str:
    """The one chosen on the page, else the browser's."""
    asked = [request.args.get("lang", ""), *(tag for tag, weight in request.accept_languages if weight)]
    codes = (tag.lower().partition("-")[0].replace("gsw", "de") for tag in asked)
    return next((code for code in codes if code in LANGUAGES), "en")


def address(page: str | None = None, key: str | None = None, **query: object) -> str:
    """A page of the present draft or of `key`; without a page, the start. A chosen language stays."""
    values = {"lang": request.args.get("lang"), **query}
    if page is None:
        return url_for("start", **values)  # type: ignore[arg-type]
    key = key or (request.view_args or {})["key"]
    return url_for("show", key=key, page=page, **values)  # type: ignore[arg-type]


def page(name: str, /, status: int = 200, **context: object) -> Response:
    shared = {"address": address, "page": name, "most_bytes": MOST_BYTES, "letter": column_letter}
    shared["open_ties"] = open_ties
    text = render_page(f"web/{name}.html", language(), _STYLES, _SCRIPTS, **shared, **context)
    policy = content_policy(_STYLES, _SCRIPTS).replace("form-action 'none'", "form-action 'self'")
    response = Response(text, status)
    response.headers["Content-Security-Policy"] = (
        f"{policy}; connect-src 'self'; frame-src 'self'; frame-ancestors 'none'"
    )
    return response


@frozen
class Window:
    """The rows of a table that one page shows, of `every` row below its header."""

    rows: Sequence[int]
    every: range
    step: int

    @classmethod
    def onto(cls, every: range, columns: int, marked: Iterable[int] = ()) -> "Window":
        """At the row that was asked for, else at the first marked one."""
        step = max(_MOST_FIELDS // columns, 1)
        wanted = request.args.get("row", next(iter(marked), every.start), type=int)
        first = max(min(wanted - every.start, len(every) - 1), 0) // step * step
        return cls(every[first : first + step], every, step)


def fault_rows(faults: Iterable[Fault]) -> list[int]:
    return [fault.cell[0] for fault in faults if fault.cell]
