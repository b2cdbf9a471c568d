"""Finds the translation keys that the code, the templates and the report's scripts can build."""

import ast
import re
from collections.abc import Collection, Iterator
from pathlib import Path

from jinja2 import Environment, nodes

HOLE = "{}"
_CALLS = ("Message", "t")  # their first argument is a key, whatever it looks like
_FILE_ENDINGS = {"csv", "css", "html", "js", "json", "toml", "txt", "xlsx"}

Text = tuple[str, bool]  # a string in the source, and whether it is the first argument of one of these calls


def spellings(path: Path, entries: Collection[str]) -> set[str]:
    """The keys in a file. A part that is computed stands as ``{}``, as in ``rules.method_{}``."""
    source, areas = path.read_text("utf-8"), {key.partition(".")[0] for key in entries}
    if path.suffix == ".js":
        return _in_script(source, entries) if path.parent.name == "report" else set()
    texts = _in_python(ast.parse(source)) if path.suffix == ".py" else _in_page(Environment().parse(source))
    return {text for text, is_argument in texts if is_argument or _looks_like_key(text, areas)}


def _looks_like_key(text: str, areas: Collection[str]) -> bool:
    """The start of a key, such as ``"law."`` before a plus sign, counts too, and then lacks an entry."""
    match = re.fullmatch(r"(\w+)\.([\w{}-]*)", text)
    is_file = text in ("protocol.pdf", "protocol.typ")  # "reading.pdf" is a key
    return match is not None and not is_file and match[1] in areas and match[2] not in _FILE_ENDINGS


def _in_python(node: ast.AST, is_argument: bool = False) -> Iterator[Text]:
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value, is_argument
    elif isinstance(node, ast.JoinedStr):
        yield (
            "".join(part.value if isinstance(part, ast.Constant) else HOLE for part in children),
            is_argument,
        )
        children = [part for part in children if not isinstance(part, ast.Constant)]
    takes_key = isinstance(node, ast.Call) and node.args and getattr(node.func, "id", "") in _CALLS
    for child in children:
        yield from _in_python(child, bool(takes_key) and child is node.args[0])


def _in_page(node: nodes.Node, is_argument: bool = False) -> Iterator[Text]:
    children = list(node.iter_child_nodes())
    if isinstance(node, nodes.Const) and isinstance(node.value, str):
        yield node.value, is_argument
    elif isinstance(node, nodes.Concat):
        yield (
            "".join(str(part.value) if isinstance(part, nodes.Const) else HOLE for part in children),
            is_argument,
        )
        children = [part for part in children if not isinstance(part, nodes.Const)]
    takes_key = isinstance(node, nodes.Call) and node.args and getattr(node.node, "name", "") in _CALLS
    for child in children:
        yield from _in_page(child, bool(takes_key) and child is node.args[0])


def _in_script(source: str, entries: Collection[str]) -> set[str]:
    """The report's scripts are given the area ``selfcheck``, and name its entries without the area."""
    said = re.findall(r'\b(?:say|sentence)\(["`]([\w${}]+)["`]', source)
    passed_on = {f"selfcheck.{word}" for word in re.findall(r'"(\w+)"', source)}.intersection(entries)
    return {"selfcheck." + re.sub(r"\$\{\w+\}", HOLE, word) for word in said} | passed_on
