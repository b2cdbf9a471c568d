"""The reading options that only some formats can honour. The others concern further tables too."""

from collections.abc import Iterator

from biprop.errors import Fault, Remedy
from biprop.messages import Message
from biprop.model.notices import Notice
from biprop.readers.inputs import ReadOptions
from biprop.readers.vote_files import ADD_UP, VoteFiles

_OF_TABLES = ("sheet", "layout", "district_column", "party_column", "votes_column", "seats_column")
_OF_CELLS = ("where", "absent")  # to pass over one of these would count other votes than were asked for
_WITH_UNITS = (*ADD_UP, "onegov", "ech", "zurich_feed")
_HONOURED: dict[str | None, tuple[str, ...]] = {
    None: (*_OF_TABLES, *_OF_CELLS),  # a spreadsheet
    "onegov": ("sheet", "election"),
    "ech": ("election",),
    "zurich_feed": ("election",),
}


def unhonoured(files: VoteFiles, options: ReadOptions) -> list[str]:
    given = {setting for setting, _ in options.settings()}
    return sorted(given & set().union(*_HONOURED.values()) - set(_HONOURED.get(files.format, ())))


def refused_options(files: VoteFiles, options: ReadOptions) -> Iterator[Fault]:
    file, settings = files.documents[0].name, [own for own in unhonoured(files, options) if own in _OF_CELLS]
    if options.units and files.format not in _WITH_UNITS:
        settings.append("units")
    if options.leave_out and not files.format and any(files.formats):
        settings.append("leave_out")
    for setting in settings:
        yield Fault(Message("reading.not_honoured"), file, remedies=(_omit(setting),))
    if files.format not in ADD_UP and options.district_seats:
        remedy = Remedy("district_seats", advice=Message("remedies.omit_district_seats"))
        yield Fault(Message("reading.has_seats"), file, remedies=(remedy,))


def ignored_options(files: VoteFiles, options: ReadOptions) -> Iterator[Notice]:
    for setting in unhonoured(files, options):
        yield Notice(Message("reading.not_honoured"), remedies=(_omit(setting),), for_operator=True)


def _omit(setting: str) -> Remedy:
    return Remedy(setting, advice=Message("remedies.omit"))
