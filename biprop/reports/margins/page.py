"""The margins as one HTML file."""

from collections.abc import Callable
from fractions import Fraction
from itertools import groupby

from biprop.analysis.margins.changes import Change
from biprop.analysis.margins.study import Study
from biprop.law.allocation import Allocated
from biprop.law.wording import describe
from biprop.model.rules import rules_title
from biprop.reports.html.colours import party_looks
from biprop.reports.html.environment import render_page
from biprop.reports.margins.charts import SHADES, shade
from biprop.reports.margins.wording import CALLS, Wording
from biprop.reports.study_marks import page_marks


def render(
    study: Study,
    language: str,
    trial_address: Callable[[Change], str] | None = None,
    words: Wording[Allocated] | None = None,
) -> str:
    """The page. With `trial_address`, each close call links to where it can be tried."""
    result, election = study.result, study.result.election
    district_votes, party_seats = election.votes.district_totals(), result.party_seats or ()
    return render_page(
        "margins/page.html",
        language,
        ["margins/margins.css"],
        study=study,
        calls=study.calls[:CALLS],
        result=result,
        election=election,
        marks=page_marks([result]),
        seats=result.seats.tolist(),
        words=words or Wording(result, language),
        rules=(rules_title(result.rules), describe(result.rules)),
        looks=party_looks(election.parties, election.looks.colours),
        ranked=sorted(range(len(party_seats)), key=lambda party: -party_seats[party]),
        districts=[
            (district, {margin.cell[1]: margin for margin in own})
            for district, own in groupby(study.margins, lambda margin: margin.cell[0])
        ],
        trial_address=trial_address,
        shade=lambda change: shade(change, district_votes),
        shades=SHADES,
        percent=_percent,
    )


def _percent(part: Fraction | int, whole: Fraction | int) -> str:
    """A bar's length; the shortest still shows."""
    return f"{max(float(100 * Fraction(part) / whole), 0.4):.1f}%"
