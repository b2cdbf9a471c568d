"""Results are confidential until they are published: who may ask, and what the browser may do with a page."""

import io
from typing import IO, Any

from flask import Request, Response, abort, has_request_context, request

from biprop.readers.limits import MEGABYTE

MOST_BYTES = 50 * MEGABYTE  # of one request
_MOST_FIELDS = 50_000
_HEADERS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",  # with none at all, browsers would send our own forms as "Origin: null"
    "X-Content-Type-Options": "nosniff",
}
LIMITS = {
    "MAX_CONTENT_LENGTH": MOST_BYTES,
    "MAX_FORM_MEMORY_SIZE": MOST_BYTES,
    "MAX_FORM_PARTS": _MOST_FIELDS,
}


class RequestInMemory(Request):
    """Werkzeug would write a larger upload to a temporary file."""

    def _get_file_stream(self, *args: Any, **kwargs: Any) -> IO[bytes]:
        return io.BytesIO()


def refuse_foreign(port: int) -> None:
    """Another site could reach us by pointing its name at this computer, or by sending a form."""
    host = request.headers.get("Host", "").lower()
    own = [f"{name}:{port}" for name in ("127.0.0.1", "localhost")]
    if (host if ":" in host else f"{host}:80") not in own:
        abort(403)
    if request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        abort(403)
    if request.method == "POST" and request.headers.get("Sec-Fetch-Site", "same-origin") != "same-origin":
        abort(403)


def with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    response.headers.setdefault("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")
    return response


def stop_if_abandoned(_steps: int = 0) -> None:
    """Ends the request if its browser has gone elsewhere. It also serves as a task's progress report."""
    if has_request_context() and request.environ.get("waitress.client_disconnected", bool)():
        abort(408)
