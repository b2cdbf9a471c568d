"""Write a set of files into a folder: whole, and without losing any file that is there."""

from collections.abc import Collection, Mapping
from pathlib import Path

from biprop.frozen import frozen
from biprop.law.allocation import Allocation
from biprop.model.notices import Notice
from biprop.reports.lot_file import Ties
from biprop.reports.output import KeptFile, replace_files, reserved
from biprop.tasks import lot_placement
from biprop.tasks.lot_placement import LotFile

_LOT = "lot"


@frozen
class PublishRequest:
    folder: Path
    files: Mapping[str, bytes]  # by name; the last one's presence shows that the set is whole
    inputs: Collection[Path] = ()  # which no output may replace
    outdated: Collection[str] = ()  # what an earlier run may have written, and must not stay beside this set
    ties: Ties | None = None  # the open ones get a lot file, in the `language`
    language: str = "en"
    notices: Collection[Notice] = ()  # what the files lack; the front end must say so


@frozen
class Published:
    written: tuple[str, ...]
    kept: tuple[KeptFile, ...]  # the front end must say so
    lot_file: LotFile | None


def publish(request: PublishRequest) -> Published:
    """Write the files. Raises an OutputError, with the folder as it was, if that cannot be done."""
    folder, files, outdated, lot_file = request.folder, dict(request.files), [*request.outdated], None
    with reserved(folder):
        if request.ties is not None:
            untouched = lot_placement.untouched(folder, _LOT, request.inputs)
            outdated += [path.name for path in untouched]
            lot_file = lot_placement.place(request.ties, request.language, folder, _LOT, untouched)
        if lot_file and lot_file.new_content:
            files = {lot_file.path.name: lot_file.new_content} | files
        return Published(tuple(files), replace_files(folder, files, request.inputs, outdated), lot_file)


def result_request(
    allocation: Allocation, folder: Path, language: str = "en", inputs: Collection[Path] = ()
) -> PublishRequest:
    """The request that publishes an outcome: the reports, the tables, the checksums and any lot file."""
    from biprop.reports import bundle  # with Jinja and XlsxWriter
    from biprop.reports.protocol.pdf import operator_notices

    files = bundle.result_files(allocation, language)
    notices = operator_notices(allocation, language)
    return PublishRequest(
        folder, files, inputs, bundle.OPTIONAL_FILES, Ties.of(allocation), language, notices
    )


def result_files(allocation: Allocation, language: str = "en") -> dict[str, bytes]:
    """What publishing the outcome puts into an empty folder, for an archive."""
    lot_file = lot_placement.blank_lot_file(Ties.of(allocation), language)
    files = result_request(allocation, Path(), language).files
    return ({f"{_LOT}.toml": lot_file} if lot_file else {}) | dict(files)
