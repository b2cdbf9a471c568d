"""``biprop serve``: the web page, on this computer only."""

import threading
import webbrowser

import click

from biprop.cli import console, options
from biprop.messages import Message

_USUAL_PORT = 8642


@click.command()
@click.option(
    "--port",
    metavar="N",
    type=click.IntRange(0, 65535),
    help=f"Listen on this port; 0 takes a free one.  [default: {_USUAL_PORT}, or a free one]",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@options.language
def command(port: int | None, no_browser: bool, language: str) -> None:
    """Open the web page: from a spreadsheet to a report in three steps.

    The page works offline, is reachable from this computer only, and follows the browser's language.
    Elections are kept in memory until you stop it with Ctrl-C.
    """
    from biprop.web.server import Server

    server = Server([_USUAL_PORT, 0] if port is None else [port])
    console.show(server.address)
    console.tell(Message("web.serving", address=server.address))
    if not no_browser:
        # Some browsers return only when they are closed.
        threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
    server.run()
    raise KeyboardInterrupt  # waitress returns on Ctrl-C, which every command answers with status 130
