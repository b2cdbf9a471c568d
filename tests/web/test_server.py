"""The command, and what keeps a result confidential."""

import io
import json
import signal
import socket
import sys
import tempfile
import threading
from http.client import HTTPConnection
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import pytest
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from biprop.readers.inputs import Document
from biprop.tasks.source import Source
from biprop.web.app import create_app
from biprop.web.draft import Draft
from biprop.web.server import Server
from biprop.web.store import Store
from tests.command import PLAIN, run
from tests.web.installed import walk
from tests.web.visitor import address, serving  # noqa: F401

OWN = "http://127.0.0.1:8000/"


@pytest.fixture
def client():
    return create_app(8000).test_client()


@pytest.mark.slow
def test_the_walk_of_the_installed_check(address):  # noqa: F811
    walk(address)


@pytest.mark.slow
def test_it_opens_the_browser_and_ends_on_ctrl_c():
    says = f"{sys.executable} -c \"import sys; print('opened', sys.argv[1])\" %s"
    with serving("--port", 0, environment={"BROWSER": says}) as (process, url):
        assert process.stdout.readline().decode().split() == ["opened", url]
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
        assert b"Traceback" not in process.stderr.read()


def test_a_busy_port_is_explained_or_avoided():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        refused = run("serve", "--port", port, "--no-browser")
        assert (refused.exit_code, f"Port {port} cannot be used" in refused.stderr) == (5, True)
        waitress = Server([port, 0])._waitress
        host, other = waitress.socket.getsockname()
        waitress.close()
    assert host == "127.0.0.1" and other != port


@pytest.mark.slow
def test_large_uploads_and_responses_never_touch_the_disk(monkeypatch):
    made = []
    for name in "TemporaryFile", "NamedTemporaryFile", "mkstemp":
        monkeypatch.setattr(tempfile, name, lambda *args, **keys: made.append(args) or io.BytesIO())
    server = Server([0])
    threading.Thread(target=server.run, daemon=True).start()
    # Werkzeug and waitress spool from 0.5 MB on, and responses from 1 MB.
    votes = "district,seats,Red\n" + "".join(f"{'n' * 490}{row},1,5\n" for row in range(3100))
    boundary, body = encode_multipart({"votes": FileStorage(io.BytesIO(votes.encode()), "votes.csv")})
    connection = HTTPConnection(urlsplit(server.address).netloc)
    connection.request("POST", "/", body, {"Content-Type": f"multipart/form-data; boundary={boundary}"})
    (answer := connection.getresponse()).read()
    connection.request("GET", answer.headers["Location"])
    page = connection.getresponse().read()
    connection.close()
    server._waitress.close()
    assert b"Understood: 3,100 districts" in page and min(len(body), len(page)) > 1_500_000
    assert made == []


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": OWN[:-1], "Sec-Fetch-Site": "same-origin"}, 303),
        ({"Host": "localhost:8000"}, 303),
        ({"Host": "example.invalid:8000"}, 403),
        ({"Host": "127.0.0.1.example.invalid:8000"}, 403),
        ({"Host": "127.0.0.1"}, 403),
        ({"Origin": "http://example.invalid"}, 403),
        ({"Origin": "http://127.0.0.1:8001"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
    ],
)
def test_only_its_own_host_and_origin_are_answered(client, headers, status):
    assert client.post(OWN, data={"votes-pasted": PLAIN}, headers=headers).status_code == status


def test_every_answer_has_a_strict_policy_and_is_not_cached(client):
    votes = OWN[:-1] + client.post(OWN, data={"bundled": "uri-2020"}).location
    others = (votes.replace("votes", page) for page in ("report", "margins", "report.html", "nowhere"))
    for url in OWN, votes, *others:
        headers = client.get(url).headers
        policy = headers["Content-Security-Policy"]
        assert policy.startswith("default-src 'none'") and "frame-ancestors" in policy
        assert "unsafe" not in policy and headers["Cache-Control"] == "no-store"


def test_no_path_in_a_request_is_opened(client, tmp_path):
    (tmp_path / "votes.csv").write_text(PLAIN)
    (tmp_path / "election.toml").write_text('format = 1\nrules = "zug"\n')
    for name in str(tmp_path), "../elections/uri-2020":
        assert client.post(OWN, data={"bundled": name}).status_code == 404
    (tmp_path / "rules.toml").write_text('base = "zug"\n')
    settings = io.BytesIO(f'format = 1\nrules = "{tmp_path}/rules.toml"\n'.encode())
    files = [(io.BytesIO(PLAIN.encode()), "votes.csv"), (settings, "election.toml")]
    assert "There is no preset" in client.post(OWN, data={"votes": files}, follow_redirects=True).text
    empty = (io.BytesIO(), str(tmp_path / "votes.csv"))
    assert "No table of votes" in client.post(OWN, data={"votes": empty}, follow_redirects=True).text


def test_too_large_an_upload_and_a_forgotten_election_are_explained(client):
    refused = client.post(OWN, data=b"x" * (50 * 10**6 + 1), content_type="multipart/form-data; boundary=x")
    assert (refused.status_code, "more than the 50 MB" in refused.text) == (413, True)
    gone = client.get(f"{OWN}unknown/votes", headers={"Accept-Language": "rm, it-CH;q=0.8, en;q=0.5"})
    assert (gone.status_code, "non è più in memoria" in gone.text) == (410, True)


def test_the_store_is_bounded_and_counts_a_shared_file_once():
    def draft():
        return Draft(Source((Document("scan.pdf", b"%PDF-" + bytes(395)),)))

    store, first = Store(most_drafts=4, most_bytes=1000), draft()
    keys = [store.put(Draft(first.source)) for _ in range(5)]
    assert [store.get(key) is not None for key in keys] == [False, True, True, True, True]
    second, third = store.put(draft()), store.put(draft())
    assert [store.get(key) is not None for key in (keys[-1], second, third)] == [False, True, True]


@pytest.mark.slow
def test_abandoned_simulations_neither_block_saving_nor_go_on(monkeypatch):
    running, ended = threading.Semaphore(0), threading.Semaphore(0)

    def endless(request, advance):
        running.release()
        try:
            while not threading.Event().wait(0.05):
                advance(1)
        finally:
            ended.release()

    monkeypatch.setattr("biprop.web.pages.study.simulate", endless)
    server = Server([0])
    threading.Thread(target=server.run, daemon=True).start()
    visit = build_opener(ProxyHandler({})).open
    folder = visit(server.address, b"bundled=uri-2020").url.removesuffix("votes")
    place = urlsplit(folder)
    reloads = [HTTPConnection(place.netloc) for _ in range(8)]
    for connection in reloads:
        connection.request("GET", place.path + "simulate-report")
    assert running.acquire(timeout=60)
    assert json.load(visit(folder + "election.json", timeout=60))["status"] == "allocated"
    for connection in reloads:
        connection.close()
    assert ended.acquire(timeout=60)
    server._waitress.close()
