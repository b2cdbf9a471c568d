"""Runs in the browser's worker: hands a request to the application, and fits its answer to a frame."""

import base64
import hashlib
import io
import json
import re
import secrets
import sys
from importlib import invalidate_caches
from typing import Protocol
from zipfile import ZipFile

from jinja2 import FileSystemBytecodeCache
from werkzeug.test import EnvironBuilder, run_wsgi_app

from biprop.messages import LANGUAGES
from biprop.reports.html.environment import environment
from biprop.web.app import create_app

_INLINE = re.compile(r"<(script|style)\b([^>]*)>(.*?)</\1>", re.DOTALL)
_POLICY = re.compile(r'<meta http-equiv="Content-Security-Policy" content="([^"]*)">')
_EMBEDDED = re.compile(r'(<(?:iframe|img)\b[^>]*\s)src="(?!data:)')
_PRELUDE = "const { location, history, fetch } = window.offline;"


class JsBytes(Protocol):
    """A Uint8Array, as Pyodide hands it over."""

    def to_bytes(self) -> bytes: ...


class NeedsPdfEngine(BaseException):
    """Passes Flask by. The shell then repeats the request, with typst's wheel."""


class Bridge:
    """`nonce` marks the scripts and styles that may run."""

    def __init__(self, nonce: str) -> None:
        self._app, self._nonce = create_app(80), nonce
        sys.meta_path.append(self)
        for language in LANGUAGES:
            environment(language).bytecode_cache = FileSystemBytecodeCache("/app/compiled")

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        """Python asks here last for a module that it lacks."""
        if name == "typst":
            raise NeedsPdfEngine

    def install(self, wheel: JsBytes) -> None:
        ZipFile(io.BytesIO(wheel.to_bytes())).extractall("/app")
        invalidate_caches()

    def answer(self, request: str, body: JsBytes) -> tuple[str, bytes]:
        """The response's head, as JSON, and its body. `request` is JSON too: see `send` in engine.js."""
        asked, drawn = json.loads(request), list[str]()

        def draw_key(nbytes: int | None = None) -> str:
            drawn.append(f"{asked['key']}{len(drawn)}")
            return drawn[-1]

        # The keys come with the request, so that repeating it puts the same drafts at the same addresses.
        secrets.token_urlsafe = draw_key
        environ = EnvironBuilder(
            asked["address"], method=asked["method"], headers=asked["headers"], data=body.to_bytes()
        )
        chunks, status, headers = run_wsgi_app(self._app, environ.get_environ(), buffered=True)
        content = b"".join(chunks)
        is_page = (
            headers.get("Content-Type", "").startswith("text/html") and "Content-Disposition" not in headers
        )
        if is_page and not asked.get("asIs"):
            content = for_frame(content.decode(), headers["Content-Security-Policy"], self._nonce).encode()
        return json.dumps(
            {"status": int(status[:3]), "headers": list(headers), "changed": bool(drawn)}
        ), content


def for_frame(page: str, policy: str, nonce: str) -> str:
    """A page whose addresses lead to the shell, and that may still run only what its policy allows.

    A frame inherits the policy of the page around it. One nonce therefore stands in for each page's hashes.
    """
    allowed = " ".join([policy, *_POLICY.findall(page)])

    def marked(element: re.Match[str]) -> str:
        tag, attributes, text = element.groups()
        if f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'" not in allowed:
            return element[0]
        return f'<{tag} nonce="{nonce}"{attributes}>{_PRELUDE if tag == "script" else ""}{text}</{tag}>'

    head = (
        f'<head><meta http-equiv="Content-Security-Policy" content="script-src \'nonce-{nonce}\'; '
        f'style-src \'nonce-{nonce}\'"><script nonce="{nonce}">frameElement.attach(window)</script>'
    )
    page = _INLINE.sub(marked, _POLICY.sub("", page))
    return _EMBEDDED.sub(r'\1data-src="', page).replace("<head>", head, 1)
