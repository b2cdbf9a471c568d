"""Where an election's figures come from."""

from dataclasses import dataclass

from biprop.messages import Message
from biprop.model.notices import Notice


@dataclass(frozen=True)
class Provenance:
    """None of it can move a seat."""

    checksums: tuple[tuple[str, str], ...] = ()  # name and SHA-256 of each input file, the votes first
    partial_count: bool = False
    test_data: bool = False
    remarks: tuple[Notice, ...] = ()  # by the readers, such as columns that were left out

    @property
    def file(self) -> str | None:
        """The name of the votes' file."""
        return self.checksums[0][0] if self.checksums else None

    def notices(self) -> tuple[Notice, ...]:
        marks = (self.test_data, Message("law.test_data")), (self.partial_count, Message("law.partial_count"))
        return (*(Notice(message, prominent=True) for is_set, message in marks if is_set), *self.remarks)
