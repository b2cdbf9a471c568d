"""The offline edition in Chromium, behind what the server's journeys use of Playwright's Page."""

from contextlib import contextmanager
from functools import partial
from urllib.parse import urlsplit

FRAME = "#stage > iframe"
_SETTLED = """before => {
  const frame = document.querySelector("#stage:not([aria-busy]) > iframe");
  return frame && frame !== before;
}"""
_BY_SELECTOR = {
    *("check", "click", "dblclick", "fill", "focus", "get_attribute", "hover", "inner_text", "input_value"),
    *("press", "select_option", "set_input_files", "uncheck"),
}


class Tab:
    """Locators and scripts go to the page in the frame. `shell` is the browser's tab around it."""

    def __init__(self, shell):
        self.shell = shell
        self._settle()

    def __getattr__(self, name):
        self._settle()
        if name in ("locator", "frame_locator") or name.startswith("get_by_"):
            return getattr(self.shell.frame_locator(FRAME), name)
        if name in _BY_SELECTOR:
            return lambda selector, *more, **keys: getattr(self.locator(selector).first, name)(*more, **keys)
        if name in ("evaluate", "wait_for_selector", "wait_for_function"):
            return getattr(self.shell.main_frame.child_frames[-1], name)
        if name in ("go_back", "go_forward"):
            return partial(self._load, f"history.{name.removeprefix('go_')}()")
        return getattr(self.shell, name)

    @contextmanager
    def expect_event(self, event):
        assert event == "load"
        self._settle()
        before = self.shell.query_selector(FRAME)
        yield
        self._settle(before)

    def goto(self, url):
        """Only within the file, which saves its start."""
        parts = urlsplit(url)
        place = parts.fragment or (f"/?{parts.query}" if parts.query else "/")
        self._load(f"location.hash = {'#' + place!r}")

    def reload(self):
        self.shell.reload()
        self._settle()

    def _load(self, script):
        with self.expect_event("load"):
            self.shell.evaluate(script)

    def _settle(self, before=None):
        self.shell.wait_for_function(_SETTLED, arg=before, timeout=90_000)


class Visitor:
    """One browser profile without a network. It records every request, and what goes wrong."""

    def __init__(self, browser, **options):
        self.context = browser.new_context(offline=True, **options)
        self.requests, self.errors = [], []
        self.context.on("request", lambda request: self.requests.append(request.url))
        self.context.on("weberror", lambda error: self.errors.append(str(error.error)))
        self.context.on(
            "console", lambda message: message.type == "error" and self.errors.append(message.text)
        )

    def open(self, url):
        shell = self.context.new_page()
        shell.goto(url, timeout=90_000)
        return Tab(shell)

    def check(self, address):
        """Nothing went wrong, and nothing was asked for but the file itself."""
        strange = [url for url in self.requests if not url.startswith((address, "blob:", "data:"))]
        errors, self.errors[:], self.requests[:] = list(self.errors), [], []
        assert (strange, errors) == ([], [])
