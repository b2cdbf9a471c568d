"""A running ``biprop serve``, and what its users do."""

import json
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.command import start

# Whichever way the lot falls, each party takes one district.
TIED = "district,seats,Red,Green\nNorth,1,10,10\nSouth,1,10,10\n"


@contextmanager
def serving(*words, **keys):
    with start("serve", *words, **keys) as process:
        try:
            yield process, process.stdout.readline().decode().strip()
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def address():
    with serving("--port", 0, "--no-browser") as (_, address):
        yield address


def press(page, label):
    with page.expect_event("load"):
        page.get_by_role("button", name=label).last.click()
    return page


def follow(page, label):
    with page.expect_event("load"):
        page.get_by_role("link", name=label).click()
    return page


def upload(page, name, content, field="#votes"):
    data = content.encode() if isinstance(content, str) else content
    with page.expect_event("load"):
        page.set_input_files(field, {"name": name, "mimeType": "text/plain", "buffer": data})
    return page


def to_result(page, rules="plain"):
    press(page, "Next: the rules").check(f"#base-{rules}")
    return press(page, "Next: the result")


def download(page, label):
    with page.expect_download() as started:
        page.locator("a, button").get_by_text(label).click()
    return Path(started.value.path()).read_bytes()


def result(page):
    return json.loads(download(page, "Data (JSON)"))


def cell(page, label):
    return page.get_by_label(label, exact=True).and_(page.locator(".sheet input"))
