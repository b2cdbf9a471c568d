"""Tell the files that biprop wrote and nobody has changed since. Only these may be replaced or removed.

One of three things vouches for a file: a result's SHA256SUMS, a seal in the file's own first line (a lot
file), or the folder's hidden ledger (all others). Equal content alone never does.
"""

import re
from collections.abc import Collection, Iterable, Mapping
from hashlib import file_digest, sha256
from pathlib import Path
from urllib.parse import quote, unquote

SUMS, LEDGER, CHARTS = "SHA256SUMS", ".biprop-written", "charts"
_IN_EVERY_RESULT = {"report.html", "report.xlsx", "result.json"}
_LINE = re.compile(r"^([0-9a-f]{64})  (\S+)$", re.MULTILINE)
_SEAL = b"# biprop "
_MOST_BYTES = 50_000_000  # of a list or a lot file

Fingerprint = tuple[str, str]  # a file's name within the folder, and its SHA-256


def fingerprints(files: Mapping[str, bytes]) -> set[Fingerprint]:
    return {(name, sha256(data).hexdigest()) for name, data in files.items()}


def listing(files: Iterable[Fingerprint]) -> bytes:
    """As ``sha256sum --check`` reads it."""
    lines = (f"{digest}  {quote(name, errors='surrogatepass')}\n" for name, digest in sorted(files))
    return "".join(lines).encode()


def listed(path: Path) -> set[Fingerprint]:
    """What a file written by `listing` holds; nothing if it has any other form."""
    data = content(path)
    try:
        lines = _LINE.findall(data.decode("ascii"))
        found = {(unquote(name, errors="surrogatepass"), digest) for digest, name in lines}
    except UnicodeError:
        return set()
    return found if listing(found) == data else set()


def vouched_by_sums(folder: Path, names: Collection[str]) -> set[Fingerprint]:
    """SHA256SUMS and its files, if it is that of a result whose files are among `names`."""
    files = listed(folder / SUMS) if SUMS in names else set()
    is_ours = _IN_EVERY_RESULT <= {name for name, _ in files} <= set(names) - {SUMS}
    return files | fingerprints({SUMS: listing(files)}) if is_ours else set()


def for_ledger(files: Mapping[str, bytes]) -> set[Fingerprint]:
    """Those of a set of files for which nothing else will vouch."""
    if SUMS in files:
        return set()
    return fingerprints({name: data for name, data in files.items() if not is_sealed(data)})


def earlier_charts(files: Mapping[str, bytes], recorded: Iterable[Fingerprint]) -> list[str]:
    """The recorded charts of a set. They are named after its last file.

    >>> earlier_charts({"margins.json": b""}, [("charts/margins-lists.svg", ""), ("charts/compare.svg", "")])
    ['charts/margins-lists.svg']
    """
    if not (last := next(reversed(list(files)), "")).endswith(".json"):
        return []
    pattern = rf"{CHARTS}/{re.escape(last.removesuffix('.json'))}(-[\w-]+)?\.svg"
    return sorted(name for name, _ in recorded if re.fullmatch(pattern, name))


def fingerprint(folder: Path, name: str) -> Fingerprint | None:
    """None for a link, which biprop never writes, and for what cannot be read."""
    path = folder / name
    try:
        if path.is_symlink() or not path.is_file():
            return None
        with path.open("rb") as file:
            return name, file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def sealed(text: bytes) -> bytes:
    """The text under a comment with its checksum."""
    return _SEAL + sha256(text).hexdigest()[:16].encode() + b"\n" + text


def is_sealed(data: bytes) -> bool:
    return data.startswith(_SEAL) and sealed(data.partition(b"\n")[2]) == data


def content(path: Path) -> bytes:
    """Empty for what is no readable file, or is too large to be a list or a lot file."""
    try:
        return path.read_bytes() if path.is_file() and path.stat().st_size <= _MOST_BYTES else b""
    except OSError:
        return b""
