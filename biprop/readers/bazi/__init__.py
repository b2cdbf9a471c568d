"""BAZI's text format. It brings its own rules."""

import re
from collections.abc import Sequence

from biprop.readers.inputs import Document, Reading, ReadOptions
from biprop.readers.marks import ascii_start

_TAG = re.compile(rb"(?im)(?:^|\r|^\xef\xbb\xbf|^\xff\xfe|^\xfe\xff)[ \t]*=[a-z]{3,20}=")


def recognises(document: Document) -> bool:
    return _TAG.search(ascii_start(document.data, 2000)) is not None


def read(documents: Sequence[Document], options: ReadOptions) -> Reading:
    from biprop.readers.bazi.districts import read_file

    return read_file(documents, options)
