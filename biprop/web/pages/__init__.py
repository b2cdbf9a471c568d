"""Every page of a draft: what it needs first, how it is shown, and what its form changes."""

from collections.abc import Callable
from functools import partial

from flask import Response

from biprop.frozen import frozen
from biprop.web import downloads, work_file
from biprop.web.draft import DISTRICTS, NIGHT, Draft
from biprop.web.forms import Form
from biprop.web.outcome import faulty_adjustments, final, outcome, rules_of
from biprop.web.pages import (
    about,
    check,
    districts,
    file,
    lot,
    night,
    result,
    rules,
    sheets,
    study,
    votes,
    what_if,
)


@frozen
class WebPage:
    needs: int  # so many of the steps must be done
    show: Callable[[Draft], Response]
    apply: Callable[[Draft, Form], Draft] | None = None
    onward: Callable[[Draft, Form], str | None] = lambda draft, form: None  # where no button names a page


def _status(draft: Draft) -> str | None:
    allocation = outcome(draft).allocation
    return allocation.status if allocation else None


# What must hold, in order, and the page that helps if it does not.
_STEPS: tuple[tuple[Callable[[Draft], object], str], ...] = (
    (lambda draft: draft.source.attempt.dossier, "file"),
    (lambda draft: final(draft).dossier, "votes"),
    (rules_of, "rules"),
    (lambda draft: draft.is_typed or draft.original.parties, NIGHT),
    (lambda draft: _status(draft) or not faulty_adjustments(draft), "rules"),
    (_status, "votes"),
    (lambda draft: not faulty_adjustments(draft), "rules"),
    (lambda draft: _status(draft) != "impossible", "votes"),
    (lambda draft: _status(draft) == "allocated", "lot"),
)
_NOTHING, _READING, _VOTES, _RULES, _OUTCOME, _SEATS = 0, 1, 2, 4, 6, 9

PAGES = {
    "file": WebPage(_NOTHING, file.show, file.apply, file.onward),
    "votes": WebPage(_READING, votes.show, votes.apply),
    "rules": WebPage(_VOTES, rules.show, rules.apply, rules.onward),
    NIGHT: WebPage(_VOTES, night.show, night.apply),
    "mend": WebPage(_VOTES, night.show_mending, night.mend, night.after_mending),
    "entry-sheets.zip": WebPage(_VOTES, sheets.download),
    DISTRICTS: WebPage(_NOTHING, districts.show, districts.apply),
    "district-seats-files": WebPage(_NOTHING, districts.download),
    "lot": WebPage(_OUTCOME, lot.show, lot.apply, lot.onward),
    "check": WebPage(_OUTCOME, check.show, check.apply),
    "result": WebPage(_SEATS, result.show),
    "report": WebPage(_SEATS, result.report),
    "closest": WebPage(_SEATS, result.closest),
    "margins": WebPage(_SEATS, result.margins),
    "margins-files": WebPage(_SEATS, result.margins_download),
    "result-files": WebPage(_SEATS, result.published_file),
    "about": WebPage(_VOTES, about.show, about.apply, about.onward),
    "what-if": WebPage(_SEATS, what_if.show, what_if.apply),
    **{name: WebPage(_OUTCOME, partial(result.download, name)) for name in result.DOWNLOADS},
    work_file.NAME: WebPage(
        _NOTHING, lambda draft: downloads.attachment(work_file.NAME, work_file.written(draft))
    ),
}
for _name, _needs in ("compare", _SEATS), ("simulate", _RULES):
    PAGES[_name] = WebPage(_needs, partial(study.show, _name), partial(study.apply, _name))
    PAGES[f"{_name}-report"] = WebPage(_needs, partial(study.report, _name))
    PAGES[f"{_name}-files"] = WebPage(_needs, partial(study.download, _name))


def detour(draft: Draft, page: str) -> str | None:
    """The page that has to come before this one, if any."""
    return next((helps for holds, helps in _STEPS[: PAGES[page].needs] if not holds(draft)), None)
