"""The main report's short section on the closest seats; ``margins/closest.html`` shows it."""

from biprop.analysis.margins.search import Search
from biprop.law.allocation import Allocated
from biprop.reports.margins.wording import Wording

# The report is wanted at once, so only a few margins are worked out, and only for a canton's size.
_CALLS, _EFFORT, _MOST_LISTS = 3, 16, 500


def closest_seats(result: Allocated, language: str) -> list[str]:
    """The closest calls in sentences; none for a large table, or where a lot has decided."""
    if result.election.votes.stood.sum() > _MOST_LISTS:
        return []
    words = Wording(result, language)
    return [words.call(change) for change in Search(result).closest(_CALLS, _EFFORT)]
