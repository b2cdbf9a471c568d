"""BAZI's text format. It brings its own rules."""

import re
from collections.abc import Sequence

from biprop.model.dossier import Dossier
from biprop.readers.formats.marks import ascii_start
from biprop.readers.inputs import Document, ReadOptions

_TAG = re.compile(rb"(?im)(?:^|\r|^\xef\xbb\xbf|^\xff\xfe|^\xfe\xff)[ \t]*=[a-z]{3,20}=")


def recognises(document: Document) -> bool:
    return _TAG.search(ascii_start(document.data, 2000)) is not None


def read(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    # Every input is shown to `recognises`; the parser would add 2% to the start of them all.
    from biprop.readers.formats.bazi.districts import read_file

    return read_file(documents, options)
