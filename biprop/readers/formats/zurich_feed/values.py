"""The values of the feed, checked as they are used. Most are null until a district is counted."""

import re
from typing import Any

from biprop.errors import InputError
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.election import MOST_SEATS
from biprop.model.names import clean
from biprop.readers import limits
from biprop.readers.formats.json_values import fault_at, shown


@frozen
class FeedValue:
    """A value of the feed, with its place for a message. What is missing is null."""

    value: Any
    file: str
    path: str = ""

    def __getitem__(self, key: str) -> "FeedValue":
        if not isinstance(self.value, dict | None):
            raise self.unexpected(Message("result_json.object"))
        return FeedValue((self.value or {}).get(key), self.file, f"{self.path}.{key}")

    def entries(self) -> list["FeedValue"]:
        if not isinstance(self.value, list | None):
            raise self.unexpected(Message("result_json.list"))
        return [
            FeedValue(entry, self.file, f"{self.path}[{at}]") for at, entry in enumerate(self.value or ())
        ]

    def text(self) -> str:
        if isinstance(self.value, bool | list | dict):
            raise self.unexpected(Message("result_json.text"))
        text = "" if self.value is None else str(self.value)
        limits.check(self.file, "characters", len(text), limits.MOST_CHARACTERS)
        return clean(text)

    def name(self) -> str:
        if not (name := self.text()):
            raise self.unexpected(Message("result_json.name"))
        return name

    def whole(self, if_null: int | None = None) -> int:
        if self.value is None and if_null is not None:
            return if_null
        digits = str(self.value).removesuffix(".0")
        if not re.fullmatch("[0-9]{1,11}", digits) or int(digits) > MOST_SEATS:
            raise self.unexpected(Message("result_json.whole", limit=MOST_SEATS))
        return int(digits)

    def flag(self) -> bool:
        if not isinstance(self.value, bool | None):
            raise self.unexpected(Message("result_json.switch"))
        return bool(self.value)

    def unexpected(self, expected: Message) -> InputError:
        return self.error(Message("zurich_feed.expected", value=shown(self.value), expected=expected))

    def error(self, message: Message) -> InputError:
        return InputError(fault_at(self.file, self.path, message))
