"""The part of the build that runs in Pyodide: only that Python can compile for itself.

It compresses too, so that the bytes do not depend on the zlib of the machine that builds.
"""

import gzip
import io
import marshal
import re
import shutil
import sys
import tarfile
from collections.abc import Iterable, Iterator
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from zipfile import ZipFile, ZipInfo

Files = Iterable[tuple[str, bytes]]

_CHECKOUT, _OUT = Path("/checkout"), Path("/out")
_UNUSED = re.compile(
    r"\.(pyi|pxd|pyx|h|c|a|pc|ini)$|/tests/|_tests\.|-linux-gnu\.so$|\.data/|\.dist-info/(?!METADATA)"
    r"|^numpy/(f2py|_pyinstaller|random/_examples)/|^werkzeug/debug/"
)


def libraries(*wheels: str) -> None:
    with ZipFile(standard := io.BytesIO(), "w") as archive:
        for name, data in _compiled(_members(_OUT / "python_stdlib.zip")):
            archive.writestr(ZipInfo(name), data)
    runtime = {path.name: path.read_bytes() for path in _OUT.glob("pyodide*")}
    _write("runtime", (runtime | {"python_stdlib.zip": standard.getvalue()}).items())
    members = (member for wheel in wheels for member in _members(Path("/wheels", wheel)))
    _write("libraries", _compiled((name, data) for name, data in members if not _UNUSED.search(name)))


def application() -> None:
    """The package as its wheel has it, and the bridge."""
    files = [("bridge.py", (_CHECKOUT / "browser" / "bridge.py").read_bytes()), *_folder("biprop")]
    files += [(f"biprop/{name}", data) for part in ("templates", "elections") for name, data in _folder(part)]
    _write("application", _compiled(files))
    _write("templates", _compiled_templates())


def _compiled_templates() -> Files:
    """Jinja's cache, filled where the browser will have it. Compiling takes longer than an election."""
    for archive in Path("/packed/libraries.tar.gz"), _OUT / "application.tar.gz":
        shutil.unpack_archive(archive, "/app")
    sys.path.insert(0, "/app")
    from jinja2 import Environment, FileSystemBytecodeCache

    from biprop.reports.html.environment import environment

    def postponed(*_: object, **__: object) -> None:
        raise LookupError

    pages = environment("en")
    # Jinja applies a filter to a constant at once if it can, and ours depend on the language.
    pages.filters.update(dict.fromkeys(pages.filters.keys() - Environment().filters.keys(), postponed))
    (cache := Path("/app/compiled")).mkdir()
    pages.bytecode_cache = FileSystemBytecodeCache(str(cache))
    for name in pages.list_templates(["html", "svg"]):
        pages.get_template(name)
    return [(f"compiled/{path.name}", path.read_bytes()) for path in cache.iterdir()]


def _folder(name: str) -> Iterator[tuple[str, bytes]]:
    for path in sorted((_CHECKOUT / name).rglob("*")):
        inside = path.relative_to(_CHECKOUT)
        if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in inside.parts):
            yield str(inside), path.read_bytes()


def _members(path: Path) -> Files:
    with ZipFile(path) as archive:
        return [(name, archive.read(name)) for name in sorted(archive.namelist()) if not name.endswith("/")]


def _compiled(files: Files) -> Iterator[tuple[str, bytes]]:
    """Bytecode in the place of each source: compiling would take the browser longer than all else."""
    for name, data in files:
        if name.endswith(".py"):
            # Docstrings are a megabyte of the file. Pyodide and our commands read theirs.
            terse = not name.startswith(("biprop/", "pyodide/", "_pyodide/"))
            code = compile(data, name, "exec", dont_inherit=True, optimize=2 if terse else 0)
            yield f"{name}c", MAGIC_NUMBER + bytes(12) + marshal.dumps(code)
        else:
            yield name, data


def _write(part: str, files: Files) -> None:
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w", format=tarfile.USTAR_FORMAT) as archive:
        for name, data in sorted(files):
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    (_OUT / f"{part}.tar.gz").write_bytes(gzip.compress(packed.getvalue(), 6, mtime=0))


if __name__ == "__main__":
    libraries(*sys.argv[2:]) if sys.argv[1] == "libraries" else application()
