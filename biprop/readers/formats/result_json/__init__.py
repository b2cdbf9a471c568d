"""Our own result.json as an input."""

from biprop.readers.formats.marks import format_of
from biprop.readers.formats.result_json.content import read
from biprop.readers.inputs import Document

__all__ = ["read", "recognises"]


def recognises(document: Document) -> bool:
    return format_of(document) == "result_json"
