"""The keywords of `read`, `allocate` and `verify`, and the LoadRequest that they amount to."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, TypedDict

import pandas as pd

from biprop.api.documents import FileOrTable, FilePath, input_of, path_of
from biprop.api.elections import RulesLike, rules_of
from biprop.api.tables import name_of
from biprop.readers.files import document
from biprop.readers.inputs import FILES
from biprop.tasks.load import LoadRequest

Inputs = FilePath | pd.DataFrame | Sequence[FilePath]


class ReadingKeywords(TypedDict, total=False):
    """The command's options of the same names. None is as good as leaving one out."""

    rules: RulesLike | None
    lots: FilePath | Iterable[FilePath] | None
    candidates: FileOrTable | Sequence[FilePath] | None
    majority_seats: FileOrTable | None
    accepted: str | Iterable[str] | Mapping[str, str] | None
    units: FileOrTable | None
    supersede: str | Iterable[str] | Mapping[str, str] | None
    party_seats: FileOrTable | None
    district_seats: FileOrTable | None
    sheet: str | None
    election: str | None
    layout: Literal["districts-in-rows", "parties-in-rows", "long"] | None
    district_column: str | None
    party_column: str | None
    votes_column: str | None
    seats_column: str | None
    decimal_mark: Literal["point", "comma"] | None
    encoding: str | None
    leave_out: str | Iterable[str] | None
    keep: str | Iterable[str] | None
    where: str | Iterable[str] | Mapping[str, object] | None
    absent: str | Iterable[str] | None
    rename: str | Iterable[str] | Mapping[str, str] | None
    others: str | Iterable[str] | None


def new_request(inputs: object, keywords: Mapping[str, Any]) -> LoadRequest:
    """`inputs` is one, or a list of them."""
    files = [input_of(given, "votes", keywords.get("encoding")) for given in _several(inputs)]
    return amended(LoadRequest(files), keywords)


def amended(request: LoadRequest, keywords: Mapping[str, Any]) -> LoadRequest:
    """A keyword that takes several values adds to the request's. Every other replaces what it has."""
    if unknown := sorted(keywords.keys() - ReadingKeywords.__annotations__.keys()):
        known = ", ".join(ReadingKeywords.__annotations__)
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}; the reading keywords are {known}")
    encoding = keywords.get("encoding") or request.options.encoding
    beside: dict[str, Any] = {}
    options: dict[str, Any] = {}
    for keyword, value in keywords.items():
        if value is None:
            continue
        if keyword == "rules":
            beside[keyword] = value if isinstance(value, str | Path) else rules_of(value)
        elif keyword == "lots":
            beside[keyword] = [path_of(path, keyword) for path in _several(value)]
        elif keyword in ("candidates", "party_seats", "majority_seats"):
            are_files = (
                keyword == "candidates"
                and isinstance(value, list | tuple)
                and value
                and all(map(_is_path, value))
            )
            beside[keyword] = list(map(Path, value)) if are_files else input_of(value, keyword, encoding)
        elif keyword == "accepted":
            beside[keyword] = tuple(dict.fromkeys([*request.accepted, *_texts(keyword, value)]))
        elif keyword in FILES:
            options[keyword] = document(input_of(value, keyword, encoding))
        elif isinstance(earlier := getattr(request.options, keyword), tuple):
            options[keyword] = tuple(dict.fromkeys([*earlier, *_texts(keyword, value)]))
        else:
            options[keyword] = name_of(value)
    return replace(request, options=replace(request.options, **options), **beside)


def _is_path(given: object) -> bool:
    return isinstance(given, str | os.PathLike)


def _texts(keyword: str, given: object) -> list[str]:
    """A dict stands for texts with an equals sign: ``{"year": [2019, 2023]}`` or ``{"CVP": "Mitte"}``."""
    if keyword in ("where", "rename", "supersede", "accepted") and isinstance(given, Mapping):
        return [f"{name_of(key)}={name_of(value)}" for key in given for value in _several(given[key])]
    return list(map(name_of, _several(given)))


def _several(given: object) -> list[object]:
    if isinstance(given, str | bytes | os.PathLike | pd.DataFrame | pd.Series | Mapping) or not isinstance(
        given, Iterable
    ):
        return [given]
    return list(given)
