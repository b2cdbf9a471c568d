"""``@frozen`` refuses and accepts what a frozen dataclass does."""

import pickle
from dataclasses import FrozenInstanceError, dataclass, field, replace
from functools import cached_property

import pytest

from biprop.frozen import frozen


def _classes(decorator):
    @decorator
    class Seat:
        party: str
        number: int = 1
        notes: list = field(default_factory=list)
        district: str = field(default="North", kw_only=True)

        def __post_init__(self):
            if self.number < 0:
                raise ValueError

    return Seat


@frozen
class Stored:
    votes: int

    @cached_property
    def twice(self):
        return 2 * self.votes


CALLS = [
    (("Red",), {}),
    (("Red", 2, ["by lot"]), {"district": "South"}),
    ((), {"number": 3, "party": "Red"}),
    ((), {}),
    ((), {"number": 3}),
    (("Red",), {"party": "Blue"}),
    (("Red",), {"colour": "red"}),
    (("Red", 2, [], "South"), {}),
    (("Red", -1), {}),
]


@pytest.mark.parametrize(("given", "named"), CALLS)
def test_a_call_ends_as_with_a_dataclass(given, named):
    def outcome(decorator):
        try:
            return list(vars(_classes(decorator)(*given, **named)).items())
        except (TypeError, ValueError) as error:
            return type(error)

    assert outcome(frozen) == outcome(dataclass(frozen=True))


def test_nothing_changes_and_nothing_is_shared():
    seat = _classes(frozen)
    one = seat("Red")
    with pytest.raises(FrozenInstanceError):
        one.party = "Blue"
    with pytest.raises(FrozenInstanceError):
        del one.party
    assert one.notes is not seat("Red").notes
    assert replace(one, number=2) == seat("Red", 2)


def test_it_caches_and_pickles():
    assert pickle.loads(pickle.dumps(Stored(3))).twice == 6
