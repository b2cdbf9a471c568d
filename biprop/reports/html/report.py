"""The report as one HTML file for voters, which checks itself in the reader's browser."""

from markupsafe import Markup

from biprop.law import wording
from biprop.law.allocation import Allocated, Allocation, apportionments
from biprop.law.standing import control_notices
from biprop.messages import NUMBER_MARKS, catalogue
from biprop.model.rules import rules_title
from biprop.reports.html import charts, districts, steps, tables
from biprop.reports.html.environment import content_policy, render_page, render_text
from biprop.reports.html.hemicycle import hemicycle
from biprop.reports.html.parliament import parliament_of, per_cent
from biprop.reports.marks import control_findings, district_cautions, stamps

_STYLES = ("report/report.css",)
_SCRIPTS = tuple(
    f"report/{name}.js" for name in ("exact", "read", "check_lists", "check_parties", "district", "page")
)


def render(allocation: Allocation, language: str) -> str:
    """The result; or, with a lot pending or no allocation possible, a page that says just that."""
    on_controls = control_notices(allocation.failed_controls)
    notices = [notice for notice in allocation.published_notices if notice not in on_controls]
    context = _common(allocation) | {
        "warnings": [notice.message for notice in notices if notice.prominent],
        "remarks": [notice.message for notice in notices if not notice.prominent],
        "controls": control_findings(allocation),
        "title": allocation.election.looks.title_in(language),
        "stamps": list(stamps(allocation).values()),
        "rules_title": rules_title(allocation.rules),
        "pattern": charts.zero_pattern(allocation, language),
    }
    if not isinstance(allocation, Allocated):
        return render_page("report/no_result.html", language, _STYLES, (), **context)
    return render_page(
        "report/result.html", language, _STYLES, _SCRIPTS, **context, **_result(allocation, language)
    )


def policy() -> str:
    """A content security policy under which a server can send any report."""
    return content_policy(_STYLES, _SCRIPTS)


def _common(allocation: Allocation) -> dict[str, object]:
    return {
        "allocation": allocation,
        "election": allocation.election,
        "rules": allocation.rules,
        "wording": wording,
        "symbols": tables.MARKS,
        "list_names": lambda cells: [tables.list_title(allocation.election, cell) for cell in cells],
    }


def _result(allocation: Allocated, language: str) -> dict[str, object]:
    election, parliament, fair = (
        allocation.election,
        parliament_of(allocation),
        charts.fair_shares(allocation),
    )
    regions = [own for own in apportionments(allocation) if isinstance(own, Allocated)]
    anchors, ballots = districts.anchors(election), election.ballots_by_district()
    return {
        "parliament": parliament,
        "hemicycle": hemicycle(parliament, language),
        "anchors": anchors,
        "cautions": district_cautions(allocation),
        "homes": districts.homes(allocation),
        "steps": [_steps(own, number, anchors, language) for number, own in enumerate(regions)],
        "slates": list(districts.district_slates(allocation)),
        "ballots": ballots,
        "all_ballots": districts.reported_ballots(election),
        "per_cent": per_cent,
        "fair": fair,
        "fair_chart": fair and charts.fair_chart(fair, language),
        # The rules and the words for the script. Every figure it takes from the displayed text.
        "settings": {
            "numberMarks": NUMBER_MARKS[language],
            "marks": tables.MARKS,
            "words": catalogue("selfcheck", language),
            "delegations": len(parliament.delegations),
            "regions": list(map(steps.script_rules, regions)),
        },
    }


def _steps(allocation: Allocated, number: int, anchors: dict[str, str], language: str) -> Markup:
    context = _common(allocation) | steps.figures(allocation, language)
    return Markup(render_text("report/steps.html", language, number=number, anchors=anchors, **context))
