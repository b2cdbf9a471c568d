"""The routes. A form is answered with a new draft's address, so that reloading never sends it again."""

from dataclasses import replace
from functools import partial
from threading import Lock

from flask import Flask, Response, abort, request
from werkzeug.exceptions import Conflict, HTTPException

from biprop.errors import BipropError, InputError
from biprop.messages import Message
from biprop.readers.limits import MEGABYTE
from biprop.tasks.remembered import WHILE_WAITING
from biprop.version import __version__
from biprop.web import finality, forms, guard, history, render, work_file
from biprop.web.draft import DISTRICTS, NIGHT, Draft
from biprop.web.pages import PAGES, detour, start
from biprop.web.store import Store

_PLACE = ("row", "table", "tab")
_TROUBLES = {403: "web.foreign", 410: "web.gone", 413: "web.too_large"}


def create_app(port: int) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.request_class = guard.RequestInMemory
    app.config.update(guard.LIMITS)
    app.before_request(partial(guard.refuse_foreign, port))
    app.before_request(_give_up_if_abandoned)
    app.after_request(guard.with_headers)
    app.register_error_handler(Exception, _trouble)
    store = Store()
    app.add_url_rule("/", "start", start.show)
    app.add_url_rule("/", "open", partial(_open, store), methods=["POST"])
    app.add_url_rule("/<key>/<page>", "show", partial(_show, store))
    app.add_url_rule("/<key>/<page>", "change", partial(_change, store, Lock()), methods=["POST"])
    return app


def _give_up_if_abandoned() -> None:
    WHILE_WAITING.set(guard.stop_if_abandoned)


def _open(store: Store) -> Response:
    try:
        draft = start.chosen(forms.fields())
    except InputError as error:
        if _from_script():
            raise
        return start.show(error.faults)
    is_ready = draft.goal in (NIGHT, DISTRICTS) or (draft.goal == "check" and draft.rule_keys)
    page = draft.goal if is_ready else "votes"
    return _send_on(render.address(detour(draft, page) or page, store.put(draft)))


def _show(store: Store, key: str, page: str) -> Response:
    draft, newest = _draft(store, key, page), store.newest(key)
    if history.differences(draft, _draft(store, newest, page)):
        if PAGES[page].apply:  # a form always starts from the newest state
            return _redirect(
                render.address(page, newest, **{name: request.args.get(name) for name in _PLACE})
            )
        current = page if page in ("closest", work_file.NAME) else draft.goal.replace("check", "result")
        return _outdated(Message("web.outdated_result"), current, newest)
    if other := detour(draft, page):
        return _redirect(render.address(other, sent=1))
    return PAGES[page].show(draft)


def _change(store: Store, changing: Lock, key: str, page: str) -> Response:
    if page == NIGHT and any(file.filename for file in request.files.values()):
        key = store.newest(key)  # a report can undo nothing, whichever tab it is dropped on
    stored, form = _draft(store, key, page), forms.fields()
    sent = shown = stored.at_rest()
    if (apply := PAGES[page].apply) and detour(shown, page) is None:
        sent = apply(shown, form)
        if "live" in request.args:  # while the user types: the page as it would be, and nothing is kept
            if history.differences(shown, _draft(store, store.newest(key), page)):
                sent = replace(sent, told=(Message("web.outdated_form"),))
            return PAGES[page].show(sent)
    with changing:
        try:
            newest = _draft(store, store.newest(key), page)
            changed = finality.lapsed(history.merged(shown, sent, newest), shown, newest)
        except Conflict:
            return _outdated(Message("web.changed_twice"), page, store.newest(key))
        key = key if vars(changed) == vars(stored) else store.put(changed, after=key)
    # A button names a page, and perhaps a row and a table on it. Whoever stays, stays in the same place.
    target, *place = (form.get("go") or PAGES[page].onward(changed, form) or page).split(" ")
    if target == "election.json" and detour(changed, target):  # saving never fails for what was just typed
        target = work_file.NAME
    stays = target == page and "add" not in form
    query = {name: form.get(name, request.args.get(name)) for name in _PLACE if stays} | dict(
        zip(_PLACE, place, strict=False)
    )
    return _send_on(
        render.address(target, key, added=form.get("add"), focus=form.get("stay") or None, **query)
    )


def _outdated(message: Message, page: str, newest: str) -> Response:
    if _from_script():
        return Response(message.text(render.language()), 409, mimetype="text/plain")
    return render.page("outdated", 409, message=message, current=render.address(page, newest))


def _draft(store: Store, key: str, page: str) -> Draft:
    if page not in PAGES:
        abort(404)
    return store.get(key) or abort(410)


def _send_on(address: str) -> Response:
    """The page's script goes there itself: if anything fails, the user has not left the form."""
    return Response(address, mimetype="text/plain") if _from_script() else _redirect(address)


def _redirect(address: str) -> Response:
    return Response(status=303, headers={"Location": address})


def _trouble(error: Exception) -> Response:
    status = error.code or 500 if isinstance(error, HTTPException) else 500
    detail = f"{type(error).__name__}: {str(error)[:200]}"
    key = _TROUBLES.get(status, "web.defect" if status == 500 else "web.no_page")
    message = Message(key, limit=guard.MOST_BYTES // MEGABYTE, detail=detail, version=__version__)
    text = message.text(render.language())
    if isinstance(error, BipropError):
        status, text = 422, error.text(render.language(), "page")
    if _from_script() or status == 403:
        return Response(text, status, mimetype="text/plain")
    return render.page("trouble", status, message=text)


def _from_script() -> bool:
    return request.headers.get("Accept") == "text/plain"
