"""From the disk to documents."""

import errno
import io
import os
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePath

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.model.names import fold
from biprop.readers import limits
from biprop.readers.inputs import Document
from biprop.readers.sheets.keywords import words

Input = Path | Document  # a file on the disk, or an upload
_OF_CONTENTS = words(
    "Gemeinde commune comune Listen Liste lists Stimmen votes Resultat Resultate result results risultati "
    "Kandidaten Kandidierende candidates candidats candidati listes résultats Ergebnis"
)


def document(path: Input) -> Document:
    """A file's bytes, named by its path as the user gave it; with / everywhere, since results store it."""
    if isinstance(path, Document):
        return path
    try:
        with path.open("rb") as file:
            limits.check(str(path), "bytes", path.stat().st_size, limits.MOST_BYTES)
            # A pipe has no size, so it is read in steps.
            data = bytearray()
            while step := file.read(limits.MEGABYTE):
                data += step
                limits.check(str(path), "bytes", len(data), limits.MOST_BYTES)
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(Fault(_why_not(error, path), str(path))) from None
    return Document(path.as_posix(), bytes(data), path)


def unpacked(packed: Document) -> Document:
    """The content of a gzipped file; any other file as it is."""
    limits.check(packed.name, "bytes", len(packed.data), limits.MOST_BYTES)
    if not packed.data.startswith(b"\x1f\x8b"):
        return packed
    import gzip

    try:
        with gzip.GzipFile(fileobj=io.BytesIO(packed.data)) as file:
            size = 0
            while step := file.read(limits.MEGABYTE):  # measured first, so that a bomb takes no memory
                size += len(step)
                limits.check(packed.name, "unpacked", size, limits.MOST_BYTES)
            file.seek(0)
            return Document(packed.name, file.read(size), packed.path)
    except (OSError, EOFError, zlib.error):
        raise InputError(Fault(Message("reading.damaged"), packed.name)) from None


def short_names_of(files: Sequence[Document]) -> list[str]:
    """What a record calls each file: its name, with as many of its folders as tell it from the others."""
    paths = [PurePath(file.name).parts for file in files]
    ends = Counter(parts[-depth:] for parts in set(paths) for depth in range(1, len(parts) + 1))
    names, seen = [], Counter[str]()
    for parts in paths:
        depth = next((depth for depth in range(1, len(parts)) if ends[parts[-depth:]] == 1), len(parts))
        seen[name := "/".join(parts[-depth:])] += 1
        names.append(f"({seen[name]}) {name}" if seen[name] > 1 else name)
    return names


def place_in(title: str, places: Iterable[str]) -> str | None:
    """The one of the `places` that a file or a sheet is called after, as in "04 Dorf-Kandidaten"."""

    def core(text: str) -> list[str]:
        return [word for word in words(text) if not word.isdecimal() and word not in _OF_CONTENTS]

    places = list(filter(None, dict.fromkeys(places)))
    found = [place for place in places if fold(place) == fold(title)]
    if not found and (wanted := core(title)):
        numbers = {word for word in words(title) if word.isdecimal()}
        alike = (place for place in places if core(place) == wanted)
        found = [place for place in alike if numbers >= {w for w in words(place) if w.isdecimal()}]
    return found[0] if len(found) == 1 else None


def _why_not(error: Exception, path: Path) -> Message:
    """Windows calls a name with * or a quote invalid, and opening a folder forbidden."""
    is_no_name = isinstance(error, OSError) and error.errno == errno.EINVAL and not os.path.lexists(path)
    if is_no_name and '"' in str(path):
        return Message("reading.stray_quote")
    if is_no_name or isinstance(error, FileNotFoundError | NotADirectoryError):
        return Message("reading.no_file")
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on odd names)
        return Message("reading.is_folder")
    return Message("reading.unreadable", reason=getattr(error, "strerror", None) or str(error))
