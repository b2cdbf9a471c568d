"""The reading options behind a stored result, as its remarks tell them.

A remark's key and values are part of the stored format. They may be forged, so the options are only offered.
"""

from collections.abc import Iterator

from biprop.errors import Setting
from biprop.messages import Message
from biprop.model.election import Election


def recorded_settings(election: Election) -> Iterator[tuple[Setting, Message]]:
    """Each rename and each confirmed correction, with the remark that tells of it."""
    for message in (remark.message for remark in election.provenance.remarks):
        match message.key, message.values:
            case "reading.renamed", {"changes": [*changes]}:
                yield from ((("rename", text), message) for change in changes if (text := _rename(change)))
            case "night.report_corrected" | "night.completes", {"unit": unit, "old": old, "new": new}:
                yield ("supersede", f"{unit}: {old}={new}"), message


def _rename(change: object) -> str | None:
    match change:
        case Message(values={"parts": [*parts], "name": name}):
            return f"{'+'.join(map(str, parts))}={name}"
    return None
