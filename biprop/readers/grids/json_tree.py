"""JSON from anyone, parsed within the limits."""

import json
import re
from collections import Counter
from typing import Any

from biprop.errors import Fault, InputError
from biprop.messages import Message, shorten
from biprop.readers import limits
from biprop.readers.grids.cells import Stored
from biprop.readers.inputs import Document
from biprop.readers.text import ascii_start, decode

_START = re.compile(rb'[\xef\xbb\xbf\xff\xfe\s]*+(?:\{\s*+["}]|\[\s*+[{\[\]])')


def is_json(document: Document) -> bool:
    return _START.match(ascii_start(document.data)) is not None


def parse_json(document: Document, encoding: str | None = None, is_ours: bool = False) -> Any:
    """The file's content. Decimal numbers stay text, so that they are read exactly."""
    file, data = document.name, document.data
    limits.check(file, "cells", data.count(b","), limits.MOST_CELLS)
    limits.check(file, "rows", data.count(b"{") + data.count(b"["), limits.MOST_ROWS)
    text = decode(document, encoding)[0]
    try:
        return json.loads(
            text, parse_float=str if is_ours else Stored, parse_constant=str, object_pairs_hook=_unique_keys
        )
    except RecursionError:
        raise limits.too_much(file, "nesting", limits.MOST_NESTING) from None
    except _RepeatedKey as error:
        key = "result_json.repeated" if is_ours else "records.repeated"
        raise InputError(Fault(Message(key, name=shorten(str(error))), file)) from None
    except ValueError as error:
        place = Message("reading.line", line=str(error.lineno)) if hasattr(error, "lineno") else None
        key = "result_json.syntax" if is_ours else "records.syntax"
        raise InputError(Fault(Message(key), file, place)) from None


class _RepeatedKey(Exception):
    """It would let one file show different results to different programs."""


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    keys = dict(pairs)
    if len(keys) < len(pairs):
        raise _RepeatedKey(Counter(key for key, _ in pairs).most_common(1)[0][0])
    return keys
