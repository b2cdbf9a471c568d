"""The lists of records in a JSON file as grids, each named by its path."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from biprop.errors import Fault, InputError
from biprop.messages import Message, shorten
from biprop.model.names import clean
from biprop.readers import limits
from biprop.readers.grids.cells import Grid, Position, Stored
from biprop.readers.grids.json_tree import parse_json
from biprop.readers.inputs import Document

Keys = tuple[str, ...]  # the way to a value

_OUTERMOST = "records"  # the name of the list that is the whole file
_LONGEST_PATH = 1000  # characters; each heading repeats those of the objects around it


class RecordGrid(Grid):
    """Its first row holds the keys, and each further row a record."""

    def row_number(self, row: int) -> int:
        return row

    def place(self, at: Position) -> Message:
        names = {"sheet": self.sheet, "name": shorten(self[0, at[1]])}
        if at[0] == 0:
            return Message("records.key", **names)
        return Message("records.record", record=str(at[0]), **names)

    def whole_place(self) -> Message:
        return Message("records.list", sheet=self.sheet)


def read_sheets(document: Document, encoding: str | None = None) -> list[Grid]:
    """A record within a record also has the outer one's values, so that a list knows its district."""
    lists = _RecordLists(document.name)
    lists.gather(parse_json(document, encoding), (), None, 0)
    if not lists.found:
        raise InputError(Fault(Message("records.none"), document.name))
    return [lists.grid(path) for path in lists.found]


@dataclass(slots=True)
class _Record:
    path: Keys  # of its list
    outer: "_Record | None"
    cells: dict[Keys, str] = field(default_factory=dict)

    def lineage(self) -> Iterator["_Record"]:
        """From the outermost record to this one."""
        if self.outer:
            yield from self.outer.lineage()
        yield self


class _RecordLists:
    def __init__(self, file: str) -> None:
        self.file = file
        self.found: dict[Keys, list[_Record]] = {}
        self._paths: dict[tuple[Keys, str], Keys] = {}  # so that all records share their keys' memory
        self._cells = limits.CellCount(file)

    def gather(self, value: Any, path: Keys, record: _Record | None, depth: int) -> None:
        """Put the value at `path` into the record that it stands in, and find the records within it."""
        limits.check(self.file, "nesting", depth, limits.MOST_NESTING)
        if isinstance(value, dict):
            for key, inner in value.items():
                self.gather(inner, self._longer(path, key), record, depth + 1)
        elif isinstance(value, list) and any(isinstance(item, dict) for item in value):
            self._gather_records(value, path, record, depth)
        elif record and value != []:
            record.cells[path] = self._text(value)

    def grid(self, path: Keys) -> Grid:
        records = self.found[path]
        columns: dict[Keys, Keys] = {}  # each value's path, and that of its list
        for record in (outer for inner in records for outer in inner.lineage()):
            self._cells.add(len(record.cells) if record.path != path else 0)
            columns.update(dict.fromkeys(record.cells, record.path))
        self._cells.add(len(records) * len(columns))
        rows = [_headings(columns)]
        for record in records:
            cells = {keys: text for outer in record.lineage() for keys, text in outer.cells.items()}
            rows.append([cells.get(keys, "") for keys in columns])
        return RecordGrid(self.file, rows, _dotted(path) or _OUTERMOST)

    def _gather_records(self, items: list[Any], path: Keys, outer: _Record | None, depth: int) -> None:
        records = self.found.setdefault(path, [])
        limits.check(self.file, "sheets", len(self.found), limits.MOST_SHEETS)
        for item in items:
            if not isinstance(item, dict):
                place = Message("records.list", sheet=_dotted(path) or _OUTERMOST)
                message = Message("records.no_record", record=str(len(records) + 1))
                raise InputError(Fault(message, self.file, place))
            records.append(_Record(path, outer))
            self.gather(item, path, records[-1], depth + 1)

    def _longer(self, path: Keys, key: str) -> Keys:
        if (path, key) not in self._paths:
            limits.check(self.file, "characters", sum(map(len, path)) + len(key), _LONGEST_PATH)
            limits.check(self.file, "columns", len(self._paths), limits.MOST_COLUMNS)
            self._paths[path, key] = (*path, key)
        return self._paths[path, key]

    def _text(self, value: Any) -> str:
        if isinstance(value, str):
            limits.check(self.file, "characters", len(value), limits.MOST_CHARACTERS)
            return value if isinstance(value, Stored) else clean(value)
        if isinstance(value, bool):
            return "TRUE" if value else "FALSE"
        return "" if value is None else "[…]" if isinstance(value, list) else str(value)


def _headings(columns: dict[Keys, Keys]) -> list[str]:
    """The keys within their record. Those that an outer and an inner record share get their lists' names."""
    short = {keys: _dotted(keys[len(path) :]) for keys, path in columns.items()}
    uses = Counter(short.values())
    return [heading if uses[heading] == 1 else _dotted(keys) for keys, heading in short.items()]


def _dotted(keys: Keys) -> str:
    return clean(".".join(keys))
