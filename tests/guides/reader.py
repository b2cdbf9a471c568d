"""Someone who follows a guide. Controls are found by the words on them, given as translation keys."""

import io
import re
import zipfile
from pathlib import Path

from playwright.sync_api import expect

from biprop.messages import Message
from tests.guides import camera

_WINDOW = {"width": 940, "height": 560}
_PATIENCE = 90_000  # a simulation on a busy machine


def window(language):
    """Playwright's options for a reader's browser."""
    return {"locale": f"{language}-CH", "viewport": _WINDOW, "device_scale_factor": camera.SCALE}


class Reader:
    def __init__(self, page, language):
        self.page, self.language = page, language
        self.pictures = {}
        page.set_default_timeout(_PATIENCE)

    @property
    def report(self):
        return self.page.frame_locator("iframe")

    def words(self, key, **values):
        return Message(key, **values).text(self.language, "page")

    def control(self, key):
        """The last of that name, since a tab may be called like a button below it."""
        name = re.compile(f"^{re.escape(self.words(key))}$")
        return self.page.get_by_role("button", name=name).or_(self.page.get_by_role("link", name=name)).last

    def field(self, key, **values):
        return self.page.get_by_label(self.words(key, **values)).last

    def loading(self):
        return self.page.expect_event("load")

    def press(self, *keys):
        for key in keys:
            with self.loading():
                self.control(key).click()

    def choose(self, field, files):
        parts = [{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in files.items()]
        field.set_input_files(parts)

    def drop(self, key, files):
        with self.loading():
            self.choose(self.field(key), files)

    def check_seats(self, files):
        group = self.page.get_by_role("group", name=self.words("web.published_seats"))
        self.choose(group.get_by_label(self.words("web.as_file")), files)
        self.press("web.check")

    def download(self, key):
        with self.page.expect_download() as started:
            self.control(key).click()
        return {started.value.suggested_filename: Path(started.value.path()).read_bytes()}

    def download_archive(self, key):
        archive = zipfile.ZipFile(io.BytesIO(*self.download(key).values()))
        return {name: archive.read(name) for name in archive.namelist()}

    def sees(self, key, within=None, **values):
        found = (within or self.page).get_by_text(self.words(key, **values)).filter(visible=True).first
        expect(found).to_be_visible(timeout=_PATIENCE)
        return found

    def take(self, name, top, bottom, marked=()):
        self.pictures[name] = camera.picture(self.page, top, bottom, marked)
