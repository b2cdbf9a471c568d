"""The routes. A form is answered with a new draft's address, so that reloading never sends it again."""

from functools import partial

from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException

from biprop.messages import Message
from biprop.readers.limits import MEGABYTE
from biprop.version import __version__
from biprop.web import forms, guard, render
from biprop.web.draft import Draft
from biprop.web.pages import PAGES, detour, start
from biprop.web.store import Store

_TROUBLES = {403: "web.foreign", 410: "web.gone", 413: "web.too_large"}


def create_app(port: int) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.request_class = guard.RequestInMemory
    app.config.update(guard.LIMITS)
    app.before_request(partial(guard.refuse_foreign, port))
    app.after_request(guard.with_headers)
    app.register_error_handler(Exception, _trouble)
    store = Store()
    app.add_url_rule("/", "start", start.show)
    app.add_url_rule("/", "open", partial(_open, store), methods=["POST"])
    app.add_url_rule("/<key>/<page>", "show", partial(_show, store))
    app.add_url_rule("/<key>/<page>", "change", partial(_change, store), methods=["POST"])
    return app


def _open(store: Store) -> Response:
    if (draft := start.chosen(forms.fields())) is None:
        return _send_on(render.address(nothing=1))
    return _send_on(render.address(detour(draft, "votes") or "votes", store.put(draft)))


def _show(store: Store, key: str, page: str) -> Response:
    draft = _draft(store, key, page)
    if other := detour(draft, page):
        return Response(status=303, headers={"Location": render.address(other, sent=1)})
    return PAGES[page].show(draft)


def _change(store: Store, key: str, page: str) -> Response:
    draft, form = _draft(store, key, page), forms.fields()
    if detour(draft, page) is None and (apply := PAGES[page].apply):
        changed = apply(draft, form)
        if "live" in request.args:  # while the user types: the page as it would be, and nothing is kept
            return PAGES[page].show(changed)
        key = key if vars(changed) == vars(draft) else store.put(changed)
    target, _, row = form.get("go", "votes" if page == "file" else page).partition(" ")
    row = row or (request.args.get("row", "") if target == page and "add" not in form else "")
    return _send_on(render.address(target, key, row=row or None, added=form.get("add")))


def _draft(store: Store, key: str, page: str) -> Draft:
    if page not in PAGES:
        abort(404)
    return store.get(key) or abort(410)


def _send_on(address: str) -> Response:
    """The page's script goes there itself: if anything fails, the user has not left the form."""
    if _from_script():
        return Response(address, mimetype="text/plain")
    return Response(status=303, headers={"Location": address})


def _trouble(error: Exception) -> Response:
    status = error.code or 500 if isinstance(error, HTTPException) else 500
    detail = f"{type(error).__name__}: {str(error)[:200]}"
    key = _TROUBLES.get(status, "web.defect" if status == 500 else "web.no_page")
    message = Message(key, limit=guard.MOST_BYTES // MEGABYTE, detail=detail, version=__version__)
    if _from_script() or status == 403:
        return Response(message.text(render.language()), status, mimetype="text/plain")
    return render.page("trouble", status, message=message)


def _from_script() -> bool:
    return request.headers.get("Accept") == "text/plain"
