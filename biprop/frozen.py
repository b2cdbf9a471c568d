"""``@frozen`` is ``@dataclass(frozen=True)`` at half the cost of starting up.

Python compiles six methods for each such class, and a command needs some eighty classes. That took several
times as long as allocating a canton. Here all classes share the three methods that need no compiling.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform, overload

Class = TypeVar("Class", bound=type)


@overload
def frozen(cls: Class, /) -> Class: ...
@overload
def frozen(*, eq: bool = True, kw_only: bool = False) -> Callable[[Class], Class]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: type | None = None, /, *, eq: bool = True, kw_only: bool = False) -> Any:
    """Make a class of fields that never change. With `eq`, two are equal if their fields are.

    >>> @frozen
    ... class Seat:
    ...     party: str
    ...     note: str = field(default="", compare=False)
    >>> Seat("Red"), len({Seat("Red"), Seat("Red", "by lot"), Seat("Blue")})
    (Seat(party='Red', note=''), 2)
    """

    def build(plain: type) -> type:
        built: Any = dataclass(frozen=True, eq=False, repr=False, kw_only=kw_only)(plain)
        if "__repr__" not in vars(built):
            built.__repr__ = _shown
        if eq:
            key = attrgetter("__class__", *(own.name for own in fields(built) if own.compare))
            built.__eq__ = lambda one, other: (
                key(one) == key(other) if type(one) is type(other) else NotImplemented
            )
            built.__hash__ = lambda one: hash(key(one)[1:])
        return plain

    return build if cls is None else build(cls)


def _shown(instance: Any) -> str:
    values = (f"{own.name}={getattr(instance, own.name)!r}" for own in fields(instance) if own.repr)
    return f"{type(instance).__qualname__}({', '.join(values)})"
