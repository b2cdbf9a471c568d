"""The tags of a .bazi file, with their lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from biprop.errors import Fault
from biprop.messages import Message, shorten
from biprop.model.names import clean
from biprop.model.notices import Notice
from biprop.readers import limits
from biprop.readers.inputs import Document
from biprop.readers.text import decode

_TAGS = {
    **dict.fromkeys(["titel", "title"], "title"),
    **dict.fromkeys(["methode", "methoden", "method", "methods"], "method"),
    **dict.fromkeys(["eingabe", "input"], "input"),
    **dict.fromkeys(["distriktoption", "districtoption"], "option"),
    **dict.fromkeys(["distrikt", "district"], "district"),
    **dict.fromkeys(["mandate", "mandates", "seats", "genauigkeit", "accuracy"], "seats"),
    **dict.fromkeys(["daten", "data"], "data"),
    **dict.fromkeys(["ende", "end"], "end"),
    **dict.fromkeys(["kodierung", "encoding"], "encoding"),
    **dict.fromkeys(["ausgabe", "output", "patts", "ties"], "display"),
    "info": "info",
}
_TAG = re.compile(r"=([^\s=]{1,40})= *")
_ENCODING = re.compile(rb"(?i)=(?:kodierung|encoding)=[ \t]*([\w-]{1,40})")

Line = tuple[int, str]  # its number and its text


@dataclass
class Block:
    """The lines of one district."""

    name: Line
    seats: Line | None = None
    data: list[Line] | None = None


@dataclass
class BaziFile:
    file: str
    settings: dict[str, Line] = field(default_factory=dict)
    blocks: list[Block] = field(default_factory=list)
    has_districts: bool = False
    faults: list[Fault] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def fault(self, line: Line, message: Message) -> None:
        if len(self.faults) < limits.MOST_FAULTS:
            self.faults.append(Fault(message, self.file, Message("reading.line", line=str(line[0]))))

    def refuse(self, line: Line, key: str, **values: object) -> None:
        self.fault(line, Message(key, **{"value": shorten(line[1]), **values}))


def parse(document: Document, encoding: str | None) -> BaziFile:
    source = BaziFile(document.name)
    lines = _lines(document, encoding)
    within = None
    for number, text in lines:
        match = _TAG.match(text)
        tag = _TAGS.get(match[1].lower()) if match else None
        if within == "info" and not _ends_info(source, tag, number):
            continue
        if not match and within == "data":
            _add(source, "row", (number, text))
        elif not match or tag is None:
            source.refuse(
                (number, match[0].strip() if match else text), "bazi.unknown_tag" if match else "bazi.stray"
            )
            within = within if match else None
        elif tag == "end":
            if after := next(lines, None):
                source.notices.append(
                    Notice(Message("bazi.after_end", line=str(after[0])), prominent=True, for_operator=True)
                )
            return source
        else:
            within = tag
            _add(source, tag, (number, text[match.end() :]))
    source.faults.append(Fault(Message("bazi.no_end"), source.file))
    return source


def _ends_info(source: BaziFile, tag: str | None, number: int) -> bool:
    """As in BAZI, free text after the votes runs to the end and may quote other tags."""
    if tag in ("end", "encoding") or (tag and not any(block.data for block in source.blocks[:1])):
        return True
    if tag == "data" and not source.notices:
        source.notices.append(
            Notice(Message("bazi.data_in_info", line=str(number)), prominent=True, for_operator=True)
        )
    return False


def _add(source: BaziFile, tag: str, line: Line) -> None:
    if tag == "district":
        if source.blocks and not source.has_districts:
            source.refuse(source.blocks[0].name, "bazi.before_district")
        source.has_districts = True
        source.blocks.append(Block(line))
    elif tag in ("seats", "data", "row"):
        if not source.blocks:
            source.blocks.append(Block((line[0], "")))
        _add_to_block(source, source.blocks[-1], tag, line)
    elif (
        tag in ("method", "input", "option", "title") and source.settings.setdefault(tag, line)[1] != line[1]
    ):
        source.refuse(line, "bazi.tag_twice")


def _add_to_block(source: BaziFile, block: Block, tag: str, line: Line) -> None:
    if (tag == "seats" and block.seats) or (tag == "data" and block.data is not None):
        source.refuse(line, "bazi.tag_twice")
    if tag == "seats":
        block.seats = line
        return
    if block.data is None:
        block.data = []
    if line[1]:
        block.data.append(line)


def _lines(document: Document, encoding: str | None) -> Iterator[Line]:
    text = _decoded(document, encoding).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    limits.check(document.name, "rows", text.count("\n"), limits.MOST_ROWS)
    for number, line in enumerate(text.split("\n"), 1):
        limits.check(document.name, "characters", len(line), limits.MOST_CHARACTERS)
        if cleaned := clean(line):
            yield number, cleaned


def _decoded(document: Document, encoding: str | None) -> str:
    """Editors save as Unicode and leave the tag as it was, so the tag counts only for other bytes."""
    text, inferred = decode(document, encoding)
    if inferred is None:
        return text
    declared = _ENCODING.search(document.data)
    if declared and declared[1].lower() not in (b"utf8", b"utf-8", b"iso-8859-1"):
        return decode(document, declared[1].decode())[0]
    return text if inferred == "windows-1252" else document.data.decode("iso-8859-1")
