"""A visitor without JavaScript: each form is sent as a browser would send it."""

import base64
import copy
import io
import json
import re
from html import unescape
from html.parser import HTMLParser

from werkzeug.datastructures import MultiDict

from biprop.web.app import create_app

OWN = "http://127.0.0.1:8000"
PIXEL = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg=="
)


class Fields(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.values, self.answers, self.ties, self._open = MultiDict(), [], [], None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        own = dict(attrs)
        if tag == "input" and (own.get("type", "hidden") in ("hidden", "number") or "checked" in own):
            self.values.add(own["name"], own["value"])
        elif tag == "option" and "selected" in own:
            self.values.add(self._open, own["value"])
        elif tag == "button" and own.get("name") == "answer":
            self.answers.append(own["value"])
        elif tag == "button" and own.get("name") == "record":
            self.ties.append(own["value"])
        elif tag in ("select", "textarea"):
            self._open = own["name"]

    def handle_data(self, data):
        if self.lasttag == "textarea" and data.strip():
            self.values.add(self._open, data)


class Visit:
    def __init__(self, files=(), **fields):
        self._client = create_app(8000).test_client()
        uploads = [(io.BytesIO(v if isinstance(v, bytes) else v.encode()), k) for k, v in dict(files).items()]
        self._post("/", {"votes": uploads, **fields})

    def send(self, changes=(), status=200, **fields):
        """None unticks a box."""
        values = Fields(self.html).values
        for name, value in (dict(changes) | fields).items():
            values.setlist(name, [] if value is None else value if isinstance(value, list) else [value])
        return self._post(self.path, values, status)

    def allocate(self, base="plain"):
        return self.send(go="rules").send(base=base).send(go="result")

    def get(self, page):
        return self._client.get(OWN + self.path.partition("?")[0].rpartition("/")[0] + "/" + page)

    def result(self):
        return json.loads(self.get("election.json").data)

    def record(self, *numbers, note=""):
        """Press the button of the first open tie."""
        return self.send({"drawn-0": list(numbers), "note-0": note}, record=Fields(self.html).ties[0])

    def tab(self):
        """The page as it stands, left open while the visit goes on."""
        return copy.copy(self)

    def open(self, path, status=200):
        return self._arrive(self._client.get(OWN + path, follow_redirects=True), status)

    def _post(self, path, data, status=200):
        return self._arrive(self._client.post(OWN + path, data=data, follow_redirects=True), status)

    def _arrive(self, answer, status):
        assert answer.status_code == status, answer.text.partition("<main>")[2][:3000]
        self.path, self.html = answer.request.full_path, answer.text
        self.page = answer.request.path.rpartition("/")[2]
        main = self.html.partition("<main>")[2].partition("</main>")[0]
        self.text = " ".join(unescape(re.sub("<[^>]*>", "", main)).split())
        return self
