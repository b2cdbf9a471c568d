"""The method and the district option of a .bazi file as rules."""

import re

from biprop.messages import Message
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.readers.formats.bazi.syntax import BaziFile, Line
from biprop.rounding.methods import method

_METHODS = {
    "divstd": "standard",
    **dict.fromkeys(["divabr", "divdwn"], "down"),
    **dict.fromkeys(["divauf", "divup", "divupw"], "up"),
    **dict.fromkeys(["divgeo", "huntington", "hill-huntington", "hill/huntington"], "geometric"),
    "divhar": "harmonic",
}
_UNSUPPORTED = {
    "bazi.power_mean": re.compile(r"p *=|divpo[tw]"),
    "bazi.quota_method": re.compile(r"(haq|hq\d|drq|dq\d|quo)(grr|gr1|wta)|hare|hamilton|vinton|droop"),
    "bazi.base_seats": re.compile(r"base\+"),
}


def read_rules(source: BaziFile) -> Rules:
    upper, lower = _methods(source)
    line = source.settings.get("option")
    option = line[1].lower() if line else None
    if not source.has_districts or (option is None and len(source.blocks) == 1):
        return Rules(upper_method=upper, lower_method=upper)
    if option in ("separat", "separate", "seperat", "seperate"):
        return Rules(upper_method=upper, lower_method=upper, each_district_alone=True)
    if option == "nzz":
        return Rules("swiss", round_voter_numbers=True, upper_method=upper, lower_method=lower)
    if option != "biprop":
        source.refuse(line or source.blocks[0].name, "bazi.unknown_option" if line else "bazi.no_option")
    return Rules(upper_method=upper, lower_method=lower)


def _methods(source: BaziFile) -> tuple[str, str]:
    """Those of the upper and the lower apportionment, which BAZI joins with a plus."""
    line = source.settings.get("method")
    if line is None:
        source.notices.append(Notice(Message("bazi.no_method"), for_operator=True))
        return "standard", "standard"
    number, text = line[0], line[1].strip(",; ")
    refusals = [key for key, pattern in _UNSUPPORTED.items() if pattern.search(text.lower())]
    if re.search("[,;]", text) or text.count("+") > 1:
        refusals.insert(0, "bazi.several_methods")
    if refusals:
        source.refuse(line, refusals[0])
        return "standard", "standard"
    names = [_method(source, (number, name.strip())) for name in text.split("+")]
    return names[0], names[-1]


def _method(source: BaziFile, line: Line) -> str:
    name = line[1].lower()
    if stationary := re.fullmatch(r"[rq] *= *([0-9.]{1,20})", name):
        name = f"stationary:{stationary[1]}"
    try:
        return method(_METHODS.get(name, name)).name
    except ValueError:
        source.refuse(line, "bazi.unknown_method")
        return "standard"
