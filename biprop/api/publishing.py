"""The files of any outcome, for the result and for the errors that take its place."""

from dataclasses import dataclass
from pathlib import Path

from biprop.api import doubts
from biprop.api.documents import FilePath, path_of
from biprop.errors import Fault, InputError, LotNeeded, NoApportionment
from biprop.law.allocation import Allocation
from biprop.messages import LANGUAGES, Message
from biprop.reports.lot_file import Ties
from biprop.reports.output import is_input
from biprop.tasks.lot_placement import blank_lot_file
from biprop.tasks.publish import publish, result_request


@dataclass(frozen=True)
class Publisher:
    outcome: Allocation
    inputs: tuple[Path, ...]  # which no output may replace
    delivery_folder: Path | None  # if every table in a folder was read, our own would be next time

    def lot_file(self) -> str | None:
        content = blank_lot_file(Ties.of(self.outcome), "en")
        return content.decode() if content else None

    def write(self, folder: FilePath, lang: str = "en") -> list[Path]:
        """Write what the command's ``--out`` writes, and return the paths, with any lot file first."""
        folder, language = path_of(folder, "folder"), str(lang).lower()
        if language not in LANGUAGES:
            raise InputError(Fault(Message("rules.not_a_choice", value=str(lang), choices=LANGUAGES), "lang"))
        if self.delivery_folder and is_input(folder, [self.delivery_folder]):
            raise InputError(
                Fault(Message("api.folder_is_input", other=str(folder / "results")), str(folder))
            )
        published = publish(request := result_request(self.outcome, folder, language, self.inputs))
        doubts.warn(notice.text() for notice in request.notices if notice.prominent)
        doubts.warn(
            Message("output.kept", file=str(file.path), kept_as=str(file.kept_as)) for file in published.kept
        )
        paths = [folder / name for name in published.written]
        if lot_file := published.lot_file:
            doubts.warn([Message("api.lot_unused", file=str(lot_file.path))] if lot_file.is_filled_in else [])
            paths.insert(0, lot_file.path)
        return list(dict.fromkeys(paths))

    def equip(self, error: LotNeeded | NoApportionment) -> None:
        """Let the error write the files, as the result would have."""
        error.write = self.write
        if isinstance(error, LotNeeded):
            error.lot_file = self.lot_file() or ""
            error.add_note(str(Message("api.how_to_draw")))
