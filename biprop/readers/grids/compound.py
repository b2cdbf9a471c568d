"""The streams of a compound file, the container of an .xls workbook ([MS-CFB]).

xlrd's own reader follows a circular chain of sectors for ever. Here each sector can be taken only once.
"""

import struct
from collections.abc import Iterator

_HEADER = struct.Struct("<30xH16xi8xi4xi4x109i")
_ENTRY = struct.Struct("<64sHB49xiI4x")
_SMALL, _SMALL_SECTOR = 4096, 64  # streams below this size share one stream, in sectors of their own
_STREAM = 2  # the kind of a directory entry


class CompoundFile:
    """Damage raises LookupError, ValueError or struct.error."""

    def __init__(self, data: bytes) -> None:
        shift, directory, self._small_table, more, *tables = _HEADER.unpack_from(data)
        self._size = {9: 512, 12: 4096}[shift]
        self._sectors = _split(data[self._size :], self._size)
        while more >= 0:
            *further, more = _numbers(self._sectors.pop(more))
            tables += further
        self._following = _numbers(b"".join(self._sectors.pop(at) for at in tables if at >= 0))
        entries = list(_ENTRY.iter_unpack(self._read(directory)))
        self._small_streams = entries[0][3]
        self.streams: dict[str, list[tuple[int, int]]] = {}  # the first sector and size of each, by name
        for name, length, kind, start, size in entries:
            if kind == _STREAM:
                key = name[: length - 2].decode("utf-16-le", "replace").lower()
                self.streams.setdefault(key, []).append((start, size))

    def take(self, name: str) -> bytes:
        """The stream's content. Several of one name mean embedded documents, and the outer one is first."""
        start, size = self.streams[name][0]
        if size >= _SMALL:
            content = self._read(start)
        else:
            sectors = _split(self._read(self._small_streams), _SMALL_SECTOR)
            content = b"".join(_chain(sectors, _numbers(self._read(self._small_table)), start))
        if len(content) < size:
            raise ValueError("the stream is cut off")
        return content[:size]

    def _read(self, start: int) -> bytes:
        return b"".join(_chain(self._sectors, self._following, start))


def _split(data: bytes, size: int) -> dict[int, bytes]:
    return {start // size: data[start : start + size] for start in range(0, len(data), size)}


def _numbers(data: bytes) -> memoryview:
    return memoryview(data).cast("i")


def _chain(sectors: dict[int, bytes], following: memoryview, at: int) -> Iterator[bytes]:
    while at >= 0:
        yield sectors.pop(at)
        at = following[at]
