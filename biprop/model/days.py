"""Dates, which an election keeps as the text that its user wrote."""

import re
from contextlib import suppress
from datetime import date

_SWISS = re.compile(r"([0-9]{1,2})\. ?([0-9]{1,2})\. ?([0-9]{4})\b")


def day_of(text: str) -> date | None:
    """The day in ISO or in Swiss form, perhaps with a time after it; None for any other text.

    >>> day_of("2023-02-12") == day_of("12.2.2023") == date(2023, 2, 12), day_of("Frühling 2023")
    (True, None)
    """
    with suppress(ValueError):
        if swiss := _SWISS.match(text):
            return date(*map(int, reversed(swiss.groups())))
        return date.fromisoformat(text[:10])
    return None


def iso_form(text: str) -> str:
    """For showing and comparing: a day in Swiss form as if it were typed in ISO form. Other text stays.

    >>> iso_form("4.4.2027"), iso_form("04.03.2027"), iso_form("2027-04-04")
    ('2027-04-04', '2027-03-04', '2027-04-04')
    >>> [iso_form(text) for text in ("4.4.27", "4/3/2027", "31.2.2027", "4.4.2027, 19 Uhr")]
    ['4.4.27', '4/3/2027', '31.2.2027', '4.4.2027, 19 Uhr']
    """
    return str(day_of(text) or text) if _SWISS.fullmatch(text) else text
