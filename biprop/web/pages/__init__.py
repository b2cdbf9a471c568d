"""Every page of a draft: what it needs first, how it is shown, and what its form changes."""

from collections.abc import Callable
from functools import partial

from flask import Response

from biprop.frozen import frozen
from biprop.web.draft import Draft
from biprop.web.forms import Form
from biprop.web.outcome import final, outcome, rules_of
from biprop.web.pages import check, file, lot, result, rules, votes, what_if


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
    (_status, "votes"),
    (lambda draft: _status(draft) != "impossible", "votes"),
    (lambda draft: _status(draft) == "allocated", "lot"),
)
_NOTHING, _READING, _VOTES, _OUTCOME, _SEATS = 0, 1, 2, 4, 6

PAGES = {
    "file": WebPage(_NOTHING, file.show, file.apply, file.onward),
    "votes": WebPage(_READING, votes.show, votes.apply),
    "rules": WebPage(_VOTES, rules.show, rules.apply),
    "lot": WebPage(_OUTCOME, lot.show, lot.apply, lot.onward),
    "check": WebPage(_OUTCOME, check.show, check.apply),
    "result": WebPage(_SEATS, result.show),
    "report": WebPage(_SEATS, result.report),
    "closest": WebPage(_SEATS, result.closest),
    "margins": WebPage(_SEATS, result.margins),
    "what-if": WebPage(_SEATS, what_if.show, what_if.apply),
    **{name: WebPage(_OUTCOME, partial(result.download, name)) for name in result.DOWNLOADS},
}


def detour(draft: Draft, page: str) -> str | None:
    """The page that has to come before this one, if any."""
    return next((helps for holds, helps in _STEPS[: PAGES[page].needs] if not holds(draft)), None)
