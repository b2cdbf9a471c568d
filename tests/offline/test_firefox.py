"""The file gives a result in Firefox, which is driven through its own Marionette protocol."""

import json
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from zipfile import ZipFile

import pytest

from tests.support.paths import ROOT

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
pytestmark = [pytest.mark.slow, pytest.mark.skipif(not FIREFOX, reason="Firefox is not on PATH")]

VISIT = """const done = arguments[0];
const found = async (look) => {
  while (!look()) await new Promise((resume) => setTimeout(resume, 100));
  return look();
};
const page = () => document.querySelector("#stage:not([aria-busy]) > iframe")?.contentDocument;
(async () => {
  (await found(() => page()?.querySelector("[value=zurich-2023]"))).click();
  document.getElementById("keep").click();
  await found(() => page()?.querySelector(".sheet"));
  page().querySelector(".steps [value=result]").click();
  const verdict = () => page()?.querySelector("iframe")?.contentDocument.getElementById("verdict");
  await found(() => ["passed", "failed"].includes(verdict()?.dataset.state));
  const seen = [verdict().dataset.state, document.getElementById("keep").checked];
  page().querySelector("a[href*='results.zip']").click();
  return seen;
})().catch(String).then(done);"""


def appeared(path):
    deadline = time.monotonic() + 180
    while not (path.exists() and path.stat().st_size):
        assert time.monotonic() < deadline, f"{path.name} did not appear"
        time.sleep(0.1)
    return path


@contextmanager
def firefox(profile):
    """Gives a function that sends a command and returns its answer. Downloads go to the profile's folder."""
    settings = {"marionette.port": 0, "browser.download.folderList": 2, "browser.download.dir": str(profile)}
    # Its own services are not to look for the internet.
    settings |= {"network.dns.disabled": True, "browser.download.alwaysOpenPanel": False}
    lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});" for name, value in settings.items())
    (profile / "user.js").write_text("\n".join(lines))
    words = FIREFOX, "--headless", "--marionette", "--no-remote", "--profile", profile
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            port = int(appeared(profile / "MarionetteActivePort").read_text())
            with socket.create_connection(("127.0.0.1", port), 300) as link, link.makefile("rb") as answers:

                def receive():
                    return json.loads(
                        answers.read(int(b"".join(iter(lambda: answers.read(1) or b":", b":"))))
                    )

                def command(name, **arguments):
                    text = json.dumps([0, 0, f"WebDriver:{name}", arguments])
                    link.sendall(f"{len(text)}:{text}".encode())
                    *_, error, answer = receive()
                    assert error is None, error
                    return answer.get("value")

                receive()
                command("NewSession", timeouts={"script": 180_000})
                yield command
        finally:
            process.terminate()


def test_zurich_gets_its_official_seats(built, tmp_path):
    with firefox(tmp_path) as command:
        command("Navigate", url=built.as_uri())
        assert command("ExecuteAsyncScript", script=VISIT) == ["passed", True]
        files = ZipFile(appeared(tmp_path / "results.zip"))
    official = (ROOT / "elections" / "zurich-2023" / "official-seats.csv").read_bytes()
    assert files.read("seats.csv").splitlines() == official.splitlines()
    assert files.read("protocol.pdf").startswith(b"%PDF")
