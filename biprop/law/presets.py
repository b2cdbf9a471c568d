"""The statutes that the presets rest on."""

from functools import cache
from typing import Any

from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.population import SeatRule
from biprop.model.rules import preset_tables

# These cantons publish their statute in several languages. Any other is cited in its own.
_TRANSLATED_ACTS = {"graubuenden": "statutes.act_graubuenden", "valais": "statutes.act_valais"}


@frozen
class Preset:
    """A preset's `about` in presets.toml. Dates are in ISO form; what is not known or not ruled is empty."""

    name: str
    confidence: Message  # how sure we are; like the notes, for the operator alone
    notes: tuple[Message, ...] = ()
    place: str = ""
    statute: str = ""  # in short, for the operator
    act: Message | str = ""  # as a publication cites it
    as_of: str = ""  # the date of the text that was read
    since: str = ""  # the day on which the method came into force
    by_region: bool = False
    vacancy: tuple[str, str] | None = None  # how a list's surplus seats are filled, and the article
    sole_list: str = ""  # the article on a district with one list
    no_list: str = ""  # the article on a district without any
    no_list_in_doubt: bool = False  # it speaks of a whole election without lists
    unfillable: str = ""  # the article that sends a commune's unfillable seats to a by-election
    by_majority: tuple[int, str] | None = None  # communes below so many seats elect by majority; the article
    parliament: int | None = None  # its seats
    district_seats: SeatRule | None = None  # how they are shared among the districts
    quorum_base_in_doubt: bool = False  # the overall quorum may have moved from votes to voter numbers


@cache
def presets() -> dict[str, Preset]:
    found = {}
    for name, table in preset_tables().items():
        about: dict[str, Any] = {
            key: tuple(fact) if isinstance(fact, list) else fact for key, fact in table["about"].items()
        }
        about["confidence"] = Message(f"rules.{about['confidence']}")
        about["notes"] = tuple(Message(f"rules.{note}") for note in about.get("notes", ()))
        if "district_seats" in about:
            about["district_seats"] = SeatRule(**about["district_seats"])
        if name in _TRANSLATED_ACTS:
            about["act"] = Message(_TRANSLATED_ACTS[name])
        found[name] = Preset(name, **about)
    return found
