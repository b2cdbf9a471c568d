"""``@frozen`` is ``@dataclass(frozen=True)`` at a fraction of the cost of starting up.

Python compiles six methods for each such class, and a command needs some eighty classes. That took several
times as long as allocating a canton. Here none is compiled.
"""

from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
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
        plain.__doc__ = plain.__doc__ or plain.__name__  # or `dataclass` works out a signature for it
        built: Any = dataclass(init=False, eq=False, repr=False, kw_only=kw_only)(plain)
        built.__init__ = _initialiser(built)
        built.__setattr__ = built.__delattr__ = _refuse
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


def _initialiser(cls: type) -> Callable[..., None]:
    defaults = {own.name: own.default for own in fields(cls)}
    positional = [own.name for own in fields(cls) if not own.kw_only]
    without_default = [(own.name, own.default_factory) for own in fields(cls) if own.default is MISSING]
    finish = getattr(cls, "__post_init__", None)

    def initialise(instance: Any, /, *given: Any, **named: Any) -> None:
        placed = dict(zip(positional, given, strict=False), **named)
        values = defaults | placed
        if len(placed) != len(given) + len(named) or len(values) != len(defaults):
            raise TypeError(f"{cls.__name__} takes each of {list(defaults)} once")
        for name, factory in without_default:
            if name not in placed:
                if factory is MISSING:
                    raise TypeError(f"{cls.__name__} needs {name}")
                values[name] = factory()
        object.__setattr__(instance, "__dict__", values)
        if finish:
            finish(instance)

    return initialise


def _refuse(instance: Any, name: str, *value: Any) -> None:
    raise FrozenInstanceError(f"{type(instance).__name__}.{name} cannot change")


def _shown(instance: Any) -> str:
    values = (f"{own.name}={getattr(instance, own.name)!r}" for own in fields(instance) if own.repr)
    return f"{type(instance).__qualname__}({', '.join(values)})"
