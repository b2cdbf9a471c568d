"""An eCH-0252 file, streamed: only the elements that matter are kept, under their names without prefix."""

import codecs
import re
from collections.abc import Callable
from xml.etree.ElementTree import Element, ParseError, SubElement

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from biprop.errors import Fault, InputError
from biprop.messages import Message, shorten
from biprop.model.names import clean
from biprop.readers import limits
from biprop.readers.inputs import Document

_ROOT = "{http://www.ech.ch/xmlns/eCH-0252/2}delivery"
_MOST_KEPT = 2_000_000  # elements at a time; a candidate needs about ten
_MOST_NAMES = 10_000  # of elements and attributes, since the parser remembers each

# Gets a finished element and its parent, and says whether it has used the element up.
Consumer = Callable[[Element, Element], bool]


def parse(document: Document, wanted: frozenset[str], consume: Consumer | None = None) -> Element:
    """The tree of the `wanted` elements. Any other is skipped with all that it holds."""
    builder = _TreeBuilder(document.name, wanted, consume)
    # A byte-order mark outranks the declaration, which Windows tools leave as it was.
    utf16 = document.data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    parser = DefusedXMLParser(target=builder, encoding="UTF-16" if utf16 else None, forbid_dtd=True)
    step = 4 * limits.MEGABYTE
    try:
        for start in range(0, len(document.data), step):
            parser.feed(document.data[start : start + step])
        parser.close()
    except InputError:
        raise
    except DefusedXmlException:
        raise InputError(Fault(Message("ech.doctype"), document.name)) from None
    except (ParseError, LookupError, ValueError) as error:
        line, column = getattr(error, "position", (1, 0))
        message = Message("ech.not_well_formed", line=str(line), column=str(column + 1))
        raise InputError(Fault(message, document.name)) from None
    return builder.root


def text(element: Element, path: str) -> str:
    return clean(element.findtext(path) or "")


def count(element: Element, path: str, file: str) -> int:
    """A whole number that the standard requires."""
    value, tag = text(element, path), path.rpartition("/")[2]
    if not (value.isascii() and value.isdigit() and len(value) <= 10):
        key = "ech.not_a_count" if value else "ech.missing"
        raise InputError(Fault(Message(key, tag=tag, within=_named(element), value=shorten(value)), file))
    return int(value)


def flag(element: Element, path: str, file: str) -> bool | None:
    value = text(element, path)
    if value.lower() not in ("", "true", "1", "false", "0"):
        message = Message("ech.not_a_flag", tag=path.rpartition("/")[2], value=shorten(value))
        raise InputError(Fault(message, file))
    return value.lower() in ("true", "1") if value else None


def polling_day(root: Element) -> str:
    """The date, without the time zone that it may carry."""
    return re.sub(r"(?:Z|[-+]\d\d:\d\d)\Z", "", text(root, "*/pollingDay"))


def is_recalled(root: Element) -> bool:
    """Whether the header withdraws the delivery: action 3 of eCH-0058."""
    return text(root, "deliveryHeader/action") == "3"


def _named(element: Element) -> str:
    ids = [text(element, child.tag) for child in element if child.tag.endswith("Identification")]
    return " ".join([f"<{element.tag}>", *map(shorten, ids[:1])])


class _TreeBuilder:
    def __init__(self, file: str, wanted: frozenset[str], consume: Consumer | None) -> None:
        self.root = Element("delivery")
        self._file, self._wanted, self._consume = file, wanted, consume
        self._open: list[tuple[Element, int]] = []  # each with the count of elements kept before it
        self._skipping = self._kept = 0
        self._names: set[str] = set()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if attributes or tag not in self._names:
            self._names.update([tag], attributes)
            self._limit(len(self._names), _MOST_NAMES)
        if len(self._open) + self._skipping >= limits.MOST_NESTING:
            raise limits.too_much(self._file, "nesting", limits.MOST_NESTING)
        if not self._open:
            if tag != _ROOT:
                raise InputError(Fault(Message("ech.other_standard", value=shorten(tag)), self._file))
            self._open.append((self.root, 0))
        elif self._skipping or (name := tag.rpartition("}")[2]) not in self._wanted:
            self._skipping += 1
        else:
            self._open.append((SubElement(self._open[-1][0], name), self._kept))
            self._kept += 1
            self._limit(self._kept, _MOST_KEPT)

    def data(self, more: str) -> None:
        if not self._skipping and not len(element := self._open[-1][0]):
            element.text = (element.text or "") + more
            limits.check(self._file, "characters", len(element.text), limits.MOST_CHARACTERS)

    def end(self, tag: str) -> None:
        if self._skipping:
            self._skipping -= 1
            return
        element, kept_before = self._open.pop()
        if self._open and self._consume and self._consume(element, self._open[-1][0]):
            del self._open[-1][0][-1]
            self._kept = kept_before

    def close(self) -> None:
        """The parser calls this at the end."""

    def _limit(self, number: int, most: int) -> None:
        if number > most:
            excess = Message("ech.most_elements", limit=most)
            raise InputError(Fault(Message("reading.too_much", excess=excess), self._file))
