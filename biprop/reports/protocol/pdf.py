"""Typeset the protocol as PDF/A with typst, in memory and with typst's own fonts alone.

All text reaches the template as JSON, so no name is ever read as markup.
"""

import base64
import json
import unicodedata
from functools import cache, lru_cache
from typing import Any

from biprop.errors import InputError, Remedy
from biprop.law.allocation import Allocated, Allocation
from biprop.messages import Message
from biprop.model.notices import Notice
from biprop.reports.protocol.record import record
from biprop.reports.typography import isolated
from biprop.resources import TEMPLATES

# Districts × parties, and candidates. The National Council stays within both.
MOST_CELLS, MOST_CANDIDATES = 3000, 8000
_PROBE = b"""#set document(date: datetime(year: 1970, month: 1, day: 1))
#sys.inputs.at("text", default: none)
#if "logo" in sys.inputs { image(bytes(json(bytes(sys.inputs.logo))), width: 1cm, height: 1cm) }"""
_IN_THE_FONTS = frozenset(map(chr, [*range(0x20, 0x7F), *range(0xA0, 0x180)])) | set("–—‘’“”„…†‡→\u202f")


def has_protocol(allocation: Allocation) -> bool:
    """Without seats there is nothing to sign, and above a size nothing that anyone could read."""
    election = allocation.election
    fits = election.votes.stood.size <= MOST_CELLS and len(election.candidates) <= MOST_CANDIDATES
    return fits and isinstance(allocation, Allocated)


def render(allocation: Allocated, language: str = "en") -> bytes:
    """The PDF. Raises an InputError if the logo is damaged."""
    text = _record_text(allocation, language)
    stand_ins = {ord(sign): f"[{_code_point(sign)}]" for sign in _unprintable(text)}
    inputs = {"record": isolated(text.translate(stand_ins))}
    if logo := allocation.election.looks.logo:
        inputs["logo"] = _checked_logo(logo)
    return _typeset((TEMPLATES / "protocol" / "protocol.typ").read_bytes(), inputs)


def operator_notices(allocation: Allocation, language: str = "en") -> list[Notice]:
    """What the protocol lacks, or why it is left out."""
    if not isinstance(allocation, Allocated):
        return []
    if not has_protocol(allocation):
        too_large = Message("protocol.too_large", cells=MOST_CELLS, candidates=MOST_CANDIDATES)
        return [Notice(too_large, prominent=True, for_operator=True)]
    notices = []
    if signs := _unprintable(_record_text(allocation, language)):
        lacking = Message("protocol.lacking", signs=list(map(_code_point, signs)))
        notices.append(Notice(lacking, prominent=True, for_operator=True))
    if not allocation.election.looks.appeal.strip():
        remedy = Remedy.in_words(Message("protocol.give_appeal"), Message("protocol.give_appeal_on_page"))
        no_appeal = Message("protocol.no_appeal")
        notices.append(Notice(no_appeal, allocation.is_final, remedies=(remedy,), for_operator=True))
    return notices


@lru_cache(1)  # the notices need it after the PDF
def _record_text(allocation: Allocated, language: str) -> str:
    return json.dumps(record(allocation, language), ensure_ascii=False)


def _unprintable(text: str) -> list[str]:
    """The characters that would vanish, or show as something else."""
    return sorted(sign for sign in set(text) - _IN_THE_FONTS if not _is_printable(sign))


@cache
def _is_printable(sign: str) -> bool:
    """A character for private use means something else in each font."""
    return unicodedata.category(sign) != "Co" and _can_set({"text": sign})


def _code_point(sign: str) -> str:
    return f"U+{ord(sign):04X}"


def _checked_logo(data_uri: str) -> str:
    """The picture's bytes as a JSON array, since typst takes only text."""
    try:
        picture = base64.b64decode(data_uri.partition(",")[2])
    except ValueError:
        picture = b""
    # typst takes a JPEG that breaks off, which would print half grey: its last scan lacks the end mark.
    is_cut = picture.startswith(b"\xff\xd8") and picture.rfind(b"\xff\xd9") < picture.rfind(b"\xff\xda")
    numbers = json.dumps(list(picture))
    if is_cut or not _can_set({"logo": numbers}):
        raise InputError(Message("protocol.damaged_logo"))
    return numbers


def _can_set(inputs: dict[str, str]) -> bool:
    """PDF/A refuses a character that no font has, and a picture that cannot be decoded."""
    import typst

    try:
        _typeset(_PROBE, inputs)
    except typst.TypstError:
        return False
    return True


def _typeset(source: bytes, inputs: dict[str, str]) -> bytes:
    import typst

    return typst.compile(source, format="pdf", font_paths=_fonts(), sys_inputs=inputs, pdf_standards="a-2u")


@cache
def _fonts() -> Any:
    import typst

    return typst.Fonts(include_system_fonts=False)
