"""Zipped XML, streamed within the limits."""

import io
import zipfile
import zlib
from collections.abc import Callable
from xml.parsers import expat

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.readers import limits
from biprop.readers.inputs import Document

# What zipfile and expat raise on damaged bytes.
DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, expat.ExpatError),
    *(EOFError, OSError, LookupError, ValueError, RuntimeError, OverflowError),
)
Attributes = dict[str, str]


def damaged(file: str) -> InputError:
    return InputError(Fault(Message("reading.damaged"), file))


class Archive:
    """Opening it refuses zip bombs: zipfile never unpacks more than the sizes that are checked here."""

    def __init__(self, document: Document) -> None:
        self.file = document.name
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(document.data))
        except DAMAGE:
            raise damaged(self.file) from None
        parts = self._zip.infolist()
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
            raise damaged(self.file)
        size = sum(part.file_size for part in parts)
        limits.check(self.file, "unpacked", size, limits.MOST_UNPACKED_BYTES)
        if size > 5 * limits.MEGABYTE:
            limits.check(self.file, "packing", size // len(document.data), limits.MOST_PACKING)
        self.names = frozenset(self._zip.namelist())

    def elements(self, part: str) -> list[tuple[str, Attributes]]:
        """The tags and attributes of a small part, in order and without their prefixes."""
        found: list[tuple[str, Attributes]] = []

        def start(tag: str, attributes: Attributes) -> None:
            found.append((tag, {key.rpartition(":")[2]: value for key, value in attributes.items()}))
            limits.check(self.file, "cells", len(found), limits.MOST_ROWS)

        self.parse(part, start, lambda tag, text: None)
        return found

    def parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str, str], None],
        mixed: Callable[[str], None] | None = None,
    ) -> None:
        """Calls `start` with each tag and its attributes, and `end` with each tag and its own text.

        Where text and tags are mixed, `mixed` gets each piece of text instead.
        """
        depth, text = 0, ""

        def opened(tag: str, attributes: Attributes) -> None:
            nonlocal depth, text
            depth, text = depth + 1, ""
            if depth > limits.MOST_NESTING:
                raise limits.too_much(self.file, "nesting", limits.MOST_NESTING)
            start(tag.rpartition(":")[2] if ":" in tag else tag, attributes)

        def closed(tag: str) -> None:
            nonlocal depth
            depth -= 1
            end(tag.rpartition(":")[2] if ":" in tag else tag, text)

        def read(more: str) -> None:
            nonlocal text
            text += more
            if len(text) > limits.MOST_CHARACTERS:
                raise limits.too_much(self.file, "characters", limits.MOST_CHARACTERS)

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = (
            opened,
            closed,
            mixed or read,
        )
        parser.StartDoctypeDeclHandler = self._refuse_doctype
        self._feed(part, parser)

    def _feed(self, part: str, parser: expat.XMLParserType) -> None:
        try:
            with self._zip.open(part) as stream:
                while chunk := stream.read(4 * limits.MEGABYTE):
                    parser.Parse(chunk)
            parser.Parse(b"", True)
        except InputError:
            raise
        except DAMAGE:
            raise damaged(self.file) from None

    def _refuse_doctype(self, *_: object) -> None:
        """No workbook has a document type, and every XML bomb needs one."""
        raise InputError(Fault(Message("reading.doctype"), self.file))
