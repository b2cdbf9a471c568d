"""The set of files that makes up a published result."""

from biprop.law.allocation import Allocated, Allocation
from biprop.messages import Message
from biprop.reports import csv_files, layout, ownership, result_json, terminal
from biprop.reports.html import report as html_report
from biprop.reports.html.charts import CHART_NAMES, chart_files
from biprop.reports.marks import control_findings, marks, other_notices, stamps
from biprop.reports.protocol import pdf as protocol
from biprop.reports.workbook import report as workbook_report

# Not every outcome has these, and an earlier run's must not stay beside one that lacks them.
OPTIONAL_FILES = (
    "protocol.pdf",
    "seats.csv",
    "divisors.csv",
    "parties.csv",
    "elected.csv",
    "seats-notes.txt",
    *CHART_NAMES,
)


def result_files(allocation: Allocation, language: str = "en") -> dict[str, bytes]:
    """Each file's name and content. The last is SHA256SUMS, which lists the others."""
    files = {
        "report.html": html_report.render(allocation, language).encode("utf-8", "backslashreplace"),
        "report.xlsx": workbook_report.render(allocation, language),
        "result.json": result_json.render(allocation, language).encode(),
    }
    if isinstance(allocation, Allocated) and protocol.has_protocol(allocation):
        files["protocol.pdf"] = protocol.render(allocation, language)
    files |= tables_and_charts(allocation, language)
    return files | {ownership.SUMS: ownership.listing(ownership.fingerprints(files))}


def tables_and_charts(allocation: Allocation, language: str) -> dict[str, bytes]:
    """The small files of the set, which newsrooms take singly."""
    tables = _tables(allocation, language) if isinstance(allocation, Allocated) else {}
    return tables | chart_files(allocation, language)


def _tables(allocation: Allocated, language: str) -> dict[str, bytes]:
    files = {
        "seats.csv": csv_files.seats_csv(allocation),
        "divisors.csv": csv_files.divisors_csv(allocation),
        "parties.csv": csv_files.parties_csv(allocation),
    }
    if allocation.election.candidates:
        files["elected.csv"] = csv_files.elected_csv(allocation)
    if allocation.lots or allocation.failed_controls or marks(allocation):
        files["seats-notes.txt"] = _notes(allocation, language)
    return files


def _notes(allocation: Allocated, language: str) -> bytes:
    """What the CSV files cannot say without ceasing to be plain tables."""
    out = layout.Printer(language)
    lines = out.paragraphs([Message("protocol.about_tables")])
    lines += out.notes(list(stamps(allocation).values()), "!! ")
    lines += out.notes(other_notices(allocation, prominent=True), "!! ")
    lines += out.section("protocol.controls", out.paragraphs(control_findings(allocation), "- "))
    lines += terminal.lots(allocation, out)
    return ("\n".join(lines) + "\n").encode()
