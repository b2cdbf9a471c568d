"""Zip files with the same bytes on every platform and at any time."""

import io
from collections.abc import Iterable, Mapping
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

_UNIX = 3  # zipfile would note the system that it runs on


def packed(parts: Mapping[str, Iterable[bytes]], compress: bool = False) -> bytes:
    """The parts by name, each given in pieces. All are dated 1980, the format's first day.

    Compress only what is large: Pythons come with zlib or with zlib-ng, which compress to different bytes.
    """
    with ZipFile(file := io.BytesIO(), "w") as archive:
        for name, pieces in parts.items():
            part = ZipInfo(name)
            part.create_system, part.external_attr = _UNIX, 0o644 << 16
            part.compress_type = ZIP_DEFLATED if compress else ZIP_STORED
            with archive.open(part, "w") as target:
                target.writelines(pieces)
    return file.getvalue()
