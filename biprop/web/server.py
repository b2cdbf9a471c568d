"""The page on waitress, listening on the loopback interface only."""

import errno
import logging
import os
import socket
from collections.abc import Sequence

from waitress.server import create_server

from biprop.errors import BipropError
from biprop.messages import Message
from biprop.web.app import create_app
from biprop.web.guard import MOST_BYTES

_LOOPBACK = "127.0.0.1"
# Waitress takes in a whole request first. Up to this size the page can explain a refusal itself.
_MOST_RECEIVED = 5 * MOST_BYTES
_THREADS = 32  # requests at a time: slow ones leave room for the others
_NEVER = 2**62
# Windows has no text for the errors of sockets. It keeps whole ranges of ports back, with its own EACCES.
_WINDOWS_EACCES = 10013
_REASONS = {
    errno.EADDRINUSE: Message("web.port_taken"),
    errno.EACCES: Message("web.port_reserved"),
    _WINDOWS_EACCES: Message("web.port_reserved"),
}


class Server:
    """Listens on the first of `ports` that is free; 0 is any."""

    def __init__(self, ports: Sequence[int]) -> None:
        listener = _listener(ports)
        port = listener.getsockname()[1]
        self.address = f"http://{_LOOPBACK}:{port}/"
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short wait is no news
        self._waitress = create_server(
            create_app(port),
            sockets=[listener],
            max_request_body_size=_MOST_RECEIVED,
            # Beyond these two sizes, waitress would move a request or a response to a temporary file.
            inbuf_overflow=_NEVER,
            outbuf_overflow=_NEVER,
            threads=_THREADS,
            channel_request_lookahead=1,  # lets a request see that its browser has left
            ident="biprop",
        )

    def run(self) -> None:
        """Until Ctrl-C."""
        self._waitress.run()


def _listener(ports: Sequence[int]) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, ports[0]))
    except OSError as error:
        if ports[1:]:
            return _listener(ports[1:])
        reason = _REASONS.get(error.errno or 0) or os.strerror(error.errno or 0)
        raise BipropError(Message("web.port_busy", port=str(ports[0]), reason=reason)) from None
