"""For .ci/run: ``python installed.py PROGRAM`` takes a bundled election through the installed page."""

import io
import json
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener
from zipfile import ZipFile


def walk(address):
    visit = build_opener(ProxyHandler({})).open
    assert "Kantonsratswahl Zürich 2023" in visit(address).read().decode()
    folder = visit(address, b"bundled=zurich-2023").url.removesuffix("votes")
    for page, words in ("votes", "3’565’562"), ("rules", "Aargau"), ("report", "Wahlschlüssel"):
        assert words in visit(f"{folder}{page}?lang=de").read().decode(), page
    assert "The seats are right" in visit(folder + "check").read().decode()
    files = ZipFile(io.BytesIO(visit(folder + "results.zip").read()))
    assert json.loads(files.read("result.json"))["party_seats"][:3] == [46, 36, 29]


if __name__ == "__main__":
    command = [sys.argv[1], "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            walk(server.stdout.readline().strip())
        finally:
            server.terminate()
