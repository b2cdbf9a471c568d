"""XlsxWriter's worksheets, changed so that even a huge workbook is built in little memory and on no disk."""

import io
import shutil
from collections.abc import Sequence
from gzip import GzipFile
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter.worksheet import Worksheet

_NO_ROWS = "<sheetData/>"


class PlainWorksheet(Worksheet):  # type: ignore[misc]
    def _prepare_formula(self, formula: str, *_: object, **__: object) -> str:
        """XlsxWriter searches each formula for functions newer than Excel 2007, of which we use none."""
        return formula


class StreamedWorksheet(PlainWorksheet):
    """XlsxWriter's mode "constant_memory", with a compressed buffer in place of its temporary file."""

    def _initialize(self, settings: object) -> None:
        super()._initialize(settings)
        self.constant_memory = True
        self.packed_rows = io.BytesIO()
        packer = GzipFile(fileobj=self.packed_rows, mode="wb", compresslevel=1)
        self.fh = self.row_data_fh = io.TextIOWrapper(packer, "utf-8", newline="")

    def _write_optimized_sheet_data(self) -> None:
        """The rows follow in `with_rows`, for here they would all be unpacked at once."""
        self.row_data_fh.close()
        self.fh.write(_NO_ROWS)


def with_rows(workbook: bytes, sheets: Sequence[StreamedWorksheet]) -> bytes:
    """The closed workbook with its streamed rows put in."""
    rows = {f"xl/worksheets/sheet{number}.xml": sheet.packed_rows for number, sheet in enumerate(sheets, 1)}
    with ZipFile(io.BytesIO(workbook)) as frame, ZipFile(file := io.BytesIO(), "w", ZIP_DEFLATED) as whole:
        for part in frame.infolist():
            data = frame.read(part)
            if part.filename not in rows:
                whole.writestr(part, data)
                continue
            before, _, after = data.partition(_NO_ROWS.encode())
            rows[part.filename].seek(0)
            with whole.open(part, "w") as target, GzipFile(fileobj=rows[part.filename], mode="rb") as source:
                target.write(before + b"<sheetData>")
                shutil.copyfileobj(source, target)
                target.write(b"</sheetData>" + after)
    return file.getvalue()
