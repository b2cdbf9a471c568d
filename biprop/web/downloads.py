"""Files as answers: to be saved, or to be shown in a frame."""

import re
from collections.abc import Mapping
from html import unescape
from pathlib import PurePath

from flask import Response, abort, request

from biprop.reports.archive import packed

_MOST_BYTES_UNPACKED = 10**7
_POLICY = re.compile(rb'<meta http-equiv="Content-Security-Policy" content="([^"]*)"')


def attachment(name: str, content: bytes | str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{PurePath(name).name}"'}
    return Response(_bytes(content), headers=headers, mimetype="application/octet-stream")


def framed(report: bytes | str) -> Response:
    """A report as it is, under its own content security policy, to be shown inside one of our pages."""
    data = _bytes(report)
    policy = unescape((_POLICY.search(data) or abort(404))[1].decode())
    return Response(data, headers={"Content-Security-Policy": f"{policy}; frame-ancestors 'self'"})


def archive(files: Mapping[str, bytes]) -> bytes:
    is_large = sum(map(len, files.values())) > _MOST_BYTES_UNPACKED
    return packed({name: [content] for name, content in files.items()}, compress=is_large)


def one_of(files: Mapping[str, bytes], name: str) -> Response:
    """The file of a set that the address names, else all of them as `name`.zip."""
    if "file" not in request.args:
        return attachment(f"{name}.zip", archive(files))
    wanted = request.args["file"]
    return attachment(wanted, files[wanted]) if wanted in files else abort(404)


def _bytes(content: bytes | str) -> bytes:
    return content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
