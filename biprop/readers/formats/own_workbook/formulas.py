"""The formulas of a workbook, which its grids leave out."""

import posixpath

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.utils.cell import coordinate_to_tuple

from biprop.model.names import clean
from biprop.readers.grids.archive import Archive, Attributes
from biprop.readers.grids.cells import Position
from biprop.readers.inputs import Document

_LINKS = "xl/_rels/workbook.xml.rels"


def read_formulas(document: Document, sheet: str) -> dict[Position, str]:
    """Each formula of the named sheet, without its equals sign."""
    archive = Archive(document)
    links = {link.get("Id"): link.get("Target", "") for _, link in archive.elements(_LINKS)}
    formulas = _Formulas()
    for tag, entry in archive.elements("xl/workbook.xml"):
        if tag == "sheet" and clean(entry["name"]) == sheet:
            part = posixpath.normpath(posixpath.join("xl", links[entry["id"]])).lstrip("/")
            archive.parse(part, formulas.start, formulas.end)
    return formulas.found


class _Formulas:
    """Excel saves a run of like formulas only once, as a "shared" one."""

    def __init__(self) -> None:
        self.found: dict[Position, str] = {}
        self._cell = ""
        self._run: str | None = None
        self._first_of_run: dict[str, tuple[str, str]] = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._cell = attributes.get("r", "")
        elif tag == "f":
            self._run = attributes.get("si")

    def end(self, tag: str, text: str) -> None:
        if tag == "f" and self._cell[-1:].isdigit():
            row, column = coordinate_to_tuple(self._cell)
            self.found[row - 1, column - 1] = text if self._run is None else self._shared(self._run, text)

    def _shared(self, run: str, text: str) -> str:
        first, origin = self._first_of_run.setdefault(run, (text, self._cell))
        try:
            return text or str(Translator(f"={first}", origin).translate_formula(self._cell))[1:]
        except (TokenizerError, TranslatorError):
            return first
