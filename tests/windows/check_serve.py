"""The page, served by Windows on the loopback interface."""

import io
from urllib.parse import urljoin, urlsplit
from urllib.request import ProxyHandler, Request, build_opener
from zipfile import ZipFile

from tests.windows import samples
from tests.windows.systems import differences

visit = build_opener(ProxyHandler({})).open


def upload(address, name, text):
    body = (
        f'--part\r\nContent-Disposition: form-data; name="votes"; filename="{name}"\r\n\r\n{text}\r\n--part--'
    )
    request = Request(address, body.encode(), {"Content-Type": "multipart/form-data; boundary=part"})
    return visit(request, timeout=120)


def downloaded(address):
    """The start page, an upload, and all files of its result."""
    assert "Kantonsratswahl Zürich 2023" in visit(address, timeout=120).read().decode()
    page = upload(address, "Stimmen Süd.csv", samples.FOREIGN)
    assert "Čović" in page.read().decode()
    page = visit(page.url.removesuffix("votes") + "rules", b"base=zurich", timeout=120)
    archive = visit(urljoin(page.url, "results.zip?lang=de"), timeout=120).read()
    with ZipFile(io.BytesIO(archive)) as files:
        assert "protocol.pdf" in files.namelist()
        return {"results.zip": archive} | {name: files.read(name) for name in files.namelist()}


def test_the_page_gives_the_same_files(windows, linux):
    with linux.start("biprop", "serve", "--port", 0, "--no-browser") as running:
        usual = downloaded(running.first_line())
    with windows.beside("server") as address:
        assert differences(downloaded(address), usual) == []


def test_a_busy_port_is_explained(windows):
    with windows.beside("server") as address:
        port = urlsplit(address).port
        refused = windows.biprop("serve", "--port", port, "--no-browser", status=5)
    assert f"Port {port} cannot be used (another program is using it)" in refused.stderr
