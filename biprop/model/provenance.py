"""Where an election's figures come from."""

from collections.abc import Iterator

from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.changes import Correction, RuleChange
from biprop.model.notices import Notice
from biprop.model.rules import rules_title


@frozen
class Provenance:
    """None of it can move a seat."""

    checksums: tuple[tuple[str, str], ...] = ()  # name and SHA-256 of each input file, the votes first
    partial_count: bool = False
    test_data: bool = False
    remarks: tuple[Notice, ...] = ()  # by the readers, under the names as they were read
    corrections: tuple[Correction, ...] = ()  # typed into the file's cells before it was read
    left_out: tuple[str, ...] = ()  # on request and for good, as while a spreadsheet is read
    rule_change: RuleChange | None = None
    later_doubts: frozenset[str] = frozenset()  # ids of those unknown to the release that stored it as final

    @property
    def file(self) -> str | None:
        """The name of the votes' file."""
        return self.checksums[0][0] if self.checksums else None

    def marks(self) -> Iterator[Notice]:
        if self.test_data:
            yield Notice(Message("law.test_data"), prominent=True)
        if self.partial_count:
            yield Notice(Message("law.partial_count"), prominent=True)

    def change_notices(self) -> Iterator[Notice]:
        if self.corrections:
            corrections = [correction.message for correction in self.corrections]
            yield Notice(Message("changes.corrected", changes=corrections))
        if change := self.rule_change:
            yield Notice(
                Message("changes.rules", chosen=rules_title(change.chosen), own=rules_title(change.own))
            )
