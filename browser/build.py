"""``python browser/build.py biprop.html`` writes the web page as one file that needs only a browser.

It needs pip, Node.js and npm, and nothing installed from this project.
"""

import argparse
import base64
import hashlib
import html
import json
import os
import re
import runpy
import shutil
import subprocess
import sys
import tarfile
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zipfile import ZipFile

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
LOCK: dict[str, dict[str, str]] = tomllib.loads((HERE / "lock.toml").read_text("utf-8"))

_PINNED = {name: checksum for group in LOCK.values() for name, checksum in group.items()}
_WHEELS_FOR = "--python-version=3.14 --platform=pyemscripten_2026_0_wasm32 --platform=manylinux2014_x86_64"
_RUNTIME = "pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json", "python_stdlib.zip"
_SCRIPTS = "bar.js", "journal.js", "engine.js", "frames.js", "tab.js"
_OWN_MARK = b'<meta name="generator" content="biprop offline edition'


class BuildError(Exception):
    """Its text tells the user what to do."""


def build(target: Path) -> None:
    """Write the file, whole or not at all. It replaces only an earlier build."""
    if not target.parent.is_dir():
        raise BuildError(f"There is no folder {target.parent}. Create it, or choose another place.")
    if os.path.lexists(target) and not _is_earlier_build(target):
        raise BuildError(f"{target} exists and is no offline edition of biprop. Choose another name.")
    with TemporaryDirectory(prefix=".biprop-", dir=target.parent) as scratch:
        in_pyodide(HERE / "pack.py", "application", out=Path(scratch))
        page = Path(scratch, "page")
        page.write_bytes(_page(Path(scratch)).encode())
        page.replace(target)


def in_pyodide(script: Path, *arguments: str, **folders: Path) -> str:
    """Run a script in the browser's Python, under Node, and return what it prints.

    It finds the checkout at /checkout, the compiled libraries at /packed, and each of `folders` at /<name>.
    """
    packed = _packed()
    return _node(packed, script, arguments, {"packed": packed, **folders})


def cache() -> Path:
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    return Path(base, "biprop-offline").resolve()


def _is_earlier_build(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as file:
        return _OWN_MARK in file.read(2000)


def _packed() -> Path:
    """The folder of the runtime and the compiled libraries, which change only with the lock."""
    _fetch()
    recipe = b"".join((HERE / name).read_bytes() for name in ("lock.toml", "pack.py", "node.mjs"))
    packed = cache() / f"packed-{_checksum(recipe)[:16]}"
    if not packed.is_dir():
        print("Compiling the libraries, once …", file=sys.stderr)
        with TemporaryDirectory(dir=cache()) as scratch:
            (out := Path(scratch, "out")).mkdir()
            with tarfile.open(cache() / next(iter(LOCK["runtime"]))) as package:
                for name in _RUNTIME:
                    if member := package.extractfile(f"package/{name}"):
                        (out / name).write_bytes(member.read())
            _node(out, HERE / "pack.py", ["libraries", *LOCK["libraries"]], {"out": out, "wheels": cache()})
            if not packed.is_dir():  # another build may have been quicker
                out.rename(packed)
    return packed


def _fetch() -> None:
    """Bring each pinned file into the cache, unless it is there and whole."""
    cache().mkdir(parents=True, exist_ok=True)
    for name in (name for name in _PINNED if not _is_pinned(cache() / name)):
        print(f"Fetching {name} …", file=sys.stderr)
        package, version = name.removesuffix(".tgz").split("-")[:2]
        with TemporaryDirectory(dir=cache()) as scratch:
            if name in LOCK["runtime"]:
                _run(_program("npm"), "pack", f"{package}@{version}", "--pack-destination", scratch)
            else:
                pip = sys.executable, "-m", "pip", "download", "--no-deps", "--only-binary=:all:"
                _run(*pip, *_WHEELS_FOR.split(), "--dest", scratch, f"{package}=={version}")
            if not _is_pinned(Path(scratch, name)):
                raise BuildError(f"The registry's {name} is not the file that browser/lock.toml pins.")
            Path(scratch, name).replace(cache() / name)


def _is_pinned(path: Path) -> bool:
    return path.is_file() and _checksum(path.read_bytes()) == _PINNED[path.name]


def _node(runtime: Path, script: Path, arguments: Iterable[str], folders: Mapping[str, Path]) -> str:
    mounts = json.dumps({name: str(path.resolve()) for name, path in {"checkout": ROOT, **folders}.items()})
    return _run(_program("node"), str(HERE / "node.mjs"), str(runtime), mounts, str(script), *arguments)


def _program(name: str) -> str:
    if path := shutil.which(name):
        return path
    raise BuildError(f"The build needs {name}, which comes with Node.js. Install Node.js 20 or later.")


def _run(*command: str) -> str:
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        raise BuildError(f"This failed: {' '.join(command)}\n{done.stderr.strip()}")
    return done.stdout


def _page(own: Path) -> str:
    def source(name: str) -> str:
        return (HERE / "shell" / name).read_text("utf-8")

    archives = *_packed().glob("*.tar.gz"), *own.glob("*.tar.gz")
    parts = {path.name.removesuffix(".tar.gz"): path.read_bytes() for path in archives}
    parts["pdf"] = (cache() / next(iter(LOCK["pdf"]))).read_bytes()
    words = tomllib.loads(source("words.toml"))
    values = {
        **{name: base64.b64encode(data).decode() for name, data in parts.items()},
        **{name: source(f"{name}.js") for name in ("greeting", "worker")},
        "version": runpy.run_path(str(ROOT / "biprop" / "version.py"))["__version__"],
        "build": _checksum(parts["libraries"] + parts["application"])[:8],
        "style": source("shell.css"),
        "script": "\n".join(map(source, _SCRIPTS)),
        "words": json.dumps(words, ensure_ascii=False).replace("<", "\\u003c"),
        "no_script": "".join(
            f'<p lang="{code}">{html.escape(words["no_script"][code])}</p>' for code in words["no_script"]
        ),
        "licences": "\n".join(
            f"<details><summary>{html.escape(name)}</summary><pre>{html.escape(text)}</pre></details>"
            for name, text in _licences()
        ),
    }
    return re.sub(r"\{\{ (\w+) }}", lambda found: values[found[1]], source("shell.html"))


def _licences() -> Iterator[tuple[str, str]]:
    """Each part's name, with the texts that its makers ask to be passed on."""
    yield "biprop", (ROOT / "LICENSE").read_text("utf-8")
    note = (HERE / "shell" / "runtime.txt").read_text("utf-8")
    yield next(iter(LOCK["runtime"])).removesuffix(".tgz").replace("-", " "), note + _terms(*LOCK["mpl"])
    fonts = (HERE / "shell" / "fonts.txt").read_text("utf-8")
    for wheel in sorted({**LOCK["libraries"], **LOCK["pdf"]}):
        yield " ".join(wheel.split("-")[:2]), _terms(wheel) + (fonts if wheel in LOCK["pdf"] else "")


def _terms(wheel: str) -> str:
    """A wheel's licence files, and the list of what is compiled into it, if it has one."""
    texts = []
    with ZipFile(cache() / wheel) as archive:
        for name in sorted(archive.namelist()):
            if re.search(r"\.dist-info/(.*/)?(LICEN[CS]E|COPYING|NOTICE)[^/]*$", name):
                texts.append(archive.read(name).decode("utf-8", "replace"))
            elif name.endswith(".cyclonedx.json"):
                texts.append("\n".join(map(_component, json.loads(archive.read(name))["components"])))
    return "\n\n".join(texts)


def _component(entry: dict[str, Any]) -> str:
    terms = " AND ".join(licence["expression"] for licence in entry.get("licenses", ()))
    return ", ".join(filter(None, (f"{entry['name']} {entry['version']}", terms, entry.get("author"))))


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def main() -> None:
    parser = argparse.ArgumentParser(description="Write biprop's web page as one file that works offline.")
    parser.add_argument("file", type=Path, help="such as biprop.html")
    target = parser.parse_args().file
    try:
        build(target)
    except (BuildError, OSError) as error:
        parser.exit(2, f"{error}\n")
    data = target.read_bytes()
    print(f"{target}: {len(data) / 10**6:.1f} MB, SHA-256 {_checksum(data)}")


if __name__ == "__main__":
    main()
