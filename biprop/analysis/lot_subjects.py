"""What a lot is about. A tie holds this only in its sentences, and nothing else reads it from there."""

from typing import Any

from biprop.messages import Message
from biprop.model.election import ListName
from biprop.model.lots import Option, Tie


def district_of(tie: Tie) -> str:
    """Of a tie for first place, or in a district by itself."""
    return str(_value(tie.question, "district"))


def list_of(tie: Tie) -> ListName:
    """Of a tie between candidates."""
    return _list_name(_value(tie.question, "list"))


def sure_seats(option: Option) -> int:
    """A party's seats if it loses the lot of the upper apportionment."""
    return int(_value(option.label, "fewer"))


def lucky_lists(option: Option) -> list[ListName]:
    """Those that get a tied seat of the lower apportionment."""
    return list(map(_list_name, _value(option.label, "lists")))


def dropped_districts(option: Option) -> list[str]:
    """Those that go without the winner's seat."""
    return list(_value(option.label, "districts"))


def _list_name(label: Message) -> ListName:
    return _value(label, "district"), _value(label, "party")


def _value(message: Message, key: str) -> Any:
    return message.values[key]
