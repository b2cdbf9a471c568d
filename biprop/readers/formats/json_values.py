"""Parsed JSON, checked value by value with the place of each fault."""

import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from biprop.errors import Fault, InputError
from biprop.messages import Message, shorten
from biprop.readers import limits

# A shape is a function that converts one value or raises InputError, a dict of shapes, or one of these.
Shape = Any


class Items(NamedTuple):
    shape: Shape
    length: int | None = None


class Nullable(NamedTuple):
    shape: Shape


class IfThere(NamedTuple):
    """The value of a key that may be missing."""

    shape: Shape


def checked(file: str, value: object, shape: Mapping[str, Shape], path: str = "") -> dict[str, Any]:
    """The keys of `shape`, converted. Other keys are ignored, so that later releases may add some."""
    checker = _Checker(file)
    converted: dict[str, Any] = checker.check(value, shape, path)
    if checker.faults:
        raise InputError(*checker.faults)
    return converted


def shown(value: object) -> str:
    """A value as a message quotes it."""
    brackets: dict[type, str] = {list: "[…]", dict: "{…}"}
    return shorten(brackets.get(type(value)) or json.dumps(value, ensure_ascii=False))


def expected(key: str, value: object, **values: object) -> InputError:
    return InputError(Message("result_json.expected", value=shown(value), expected=Message(key, **values)))


def of_type(key: str, wanted: type) -> Callable[[object], Any]:
    def check(value: object) -> object:
        if type(value) is not wanted:
            raise expected(key, value)
        return value

    return check


def fault_at(file: str, path: str, message: Message) -> Fault:
    return Fault(message, file, Message("rules.key", key=path.lstrip(".")) if path else None)


class _Checker:
    def __init__(self, file: str) -> None:
        self.file = file
        self.faults: list[Fault] = []

    def check(self, value: Any, shape: Shape, path: str) -> Any:
        if len(self.faults) >= limits.MOST_FAULTS:
            raise InputError(*self.faults)
        if isinstance(shape, Nullable):
            return None if value is None else self.check(value, shape.shape, path)
        if isinstance(shape, IfThere):
            return self.check(value, shape.shape, path)
        if isinstance(shape, Items):
            return self._items(value, shape, path)
        if isinstance(shape, dict):
            return self._keys(value, shape, path)
        try:
            return shape(value)
        except InputError as error:
            return self._refuse(path, error)

    def _items(self, value: Any, shape: Items, path: str) -> Any:
        if not isinstance(value, list):
            return self._refuse(path, expected("result_json.list", value))
        if shape.length not in (None, len(value)):
            wrong = Message("result_json.length", found=len(value), count=shape.length)
            return self._refuse(path, InputError(wrong))
        if callable(shape.shape):
            with suppress(InputError):  # a million votes take seconds less without their places
                return tuple(map(shape.shape, value))
        return tuple(self.check(item, shape.shape, f"{path}[{index}]") for index, item in enumerate(value))

    def _keys(self, value: Any, shapes: Mapping[str, Shape], path: str) -> Any:
        if not isinstance(value, dict):
            return self._refuse(path, expected("result_json.object", value))
        for key in shapes:
            if key not in value and not isinstance(shapes[key], IfThere):
                self._refuse(f"{path}.{key}", InputError(Message("result_json.missing")))
        return {key: self.check(value[key], shapes[key], f"{path}.{key}") for key in shapes if key in value}

    def _refuse(self, path: str, error: InputError) -> Any:
        self.faults.append(fault_at(self.file, path, error.faults[0].message))
