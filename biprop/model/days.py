"""Dates, which an election keeps as the text that its user wrote."""

import re
from contextlib import suppress
from datetime import date


def day_of(text: str) -> date | None:
    """The day in ISO or in Swiss form, perhaps with a time after it; None for any other text.

    >>> day_of("2023-02-12") == day_of("12.2.2023") == date(2023, 2, 12), day_of("Frühling 2023")
    (True, None)
    """
    with suppress(ValueError):
        if swiss := re.match(r"([0-9]{1,2})\. ?([0-9]{1,2})\. ?([0-9]{4})\b", text):
            return date(*map(int, reversed(swiss.groups())))
        return date.fromisoformat(text[:10])
    return None
