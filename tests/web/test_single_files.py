"""Whatever an archive holds is also offered by itself."""

import io
import re
import zipfile
from html import unescape

import pytest

from tests.command import PLAIN
from tests.web.no_script import Visit


def linked(html):
    return [unescape(address) for address in re.findall(r'<a [^>]*href="([^"]*(?:file|charts)=[^"]*)"', html)]


@pytest.mark.parametrize("given", [{"files": {"votes.csv": PLAIN}}, {"bundled": "uri-2020"}])
def test_closest_seats_offers_just_the_files_of_its_archive(given):
    visit = Visit(**given).allocate().send(go="closest")
    archive = zipfile.ZipFile(io.BytesIO(visit.get("margins-files").data))
    visit.open(linked(visit.html)[-1])
    singly = [visit.get(address.partition("/")[2].partition("/")[2]).data for address in linked(visit.html)]
    assert singly == [archive.read(name) for name in archive.namelist()]
    assert "charts/margins-closest.svg" in visit.text
