"""Where a lot file goes. One that a person has written in is evidence, and is never replaced or moved."""

import os
import tomllib
from collections.abc import Collection, Iterator
from itertools import count
from pathlib import Path

from biprop.frozen import frozen
from biprop.reports.lot_file import Ties, written
from biprop.reports.output import is_input
from biprop.reports.ownership import content, is_sealed, sealed


@frozen
class LotFile:
    """The file that is to be filled in, or that already was."""

    path: Path
    new_content: bytes | None = None  # None if the file is there already
    is_filled_in: bool = False  # it holds the outcome of a pending lot, but was not handed in


def blank_lot_file(ties: Ties, language: str) -> bytes | None:
    """None if nothing is left to decide."""
    return sealed(written(ties, language).encode()) if ties.pending or ties.optional else None


def untouched(folder: Path, stem: str, inputs: Collection[Path]) -> list[Path]:
    """The lot files of earlier runs that are as biprop wrote them, and that record no real lot."""
    ours = (path for path in _existing(folder, stem) if not path.is_symlink() and is_sealed(content(path)))
    return [path for path in ours if not _by_hand(path) and not is_input(path, inputs)]


def place(
    ties: Ties, language: str, folder: Path, stem: str, replaceable: Collection[Path] = ()
) -> LotFile | None:
    """The first name under which nothing is lost. None if nothing is left to decide."""
    if (data := blank_lot_file(ties, language)) is None:
        return None
    # Filling in the file and then not handing it in is the likeliest slip, and a lot is drawn only once.
    pending = {tie.id for tie in ties.pending}
    for path in reversed(_existing(folder, stem)):
        if any(entry.get("drawn") and str(entry.get("tie")) in pending for entry in _by_hand(path)):
            return LotFile(path, is_filled_in=True)
    path = next(
        path
        for path in _names(folder, stem)
        if path in replaceable or not os.path.lexists(path) or data in (content(path), sealed(content(path)))
    )
    return LotFile(path, data if path in replaceable or not os.path.lexists(path) else None)


def _names(folder: Path, stem: str) -> Iterator[Path]:
    return (folder / (f"{stem}.toml" if number == 1 else f"{stem}-{number}.toml") for number in count(1))


def _existing(folder: Path, stem: str) -> list[Path]:
    """In the order of their numbers, of which some may be missing."""
    numbers = (path.stem.removeprefix(f"{stem}-") for path in folder.glob(f"{stem}-*.toml"))
    later = sorted(int(number) for number in numbers if number.isascii() and number.isdigit())
    paths = [folder / f"{stem}.toml", *(folder / f"{stem}-{number}.toml" for number in later)]
    return [path for path in paths if os.path.lexists(path)]


def _by_hand(path: Path) -> list[dict[str, object]]:
    """The entries that a person has written in. A trial draw can be repeated at will."""
    try:
        entries = tomllib.loads(content(path).decode("utf-8-sig")).get("lot")
    except (ValueError, RecursionError):
        return []
    tables = [entry for entry in entries if isinstance(entry, dict)] if isinstance(entries, list) else []
    return [
        entry for entry in tables if entry.get("note") or (entry.get("drawn") != [] and "seed" not in entry)
    ]
