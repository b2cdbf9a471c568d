"""The two installations that .ci/windows makes, each at work in a folder of its own."""

import json
import os
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

SETUP = Path(os.environ.get("WINDOWS_SETUP", ""))
DRIVE = SETUP / "wine" / "drive_c"
SCRIPTS = r"C:\Wahlbüro Zürich\.venv\Scripts"
_HERE = Path(__file__).parent
_PATIENCE = 120  # seconds


class Ended(NamedTuple):
    stdout: str
    stderr: str


class Running:
    """Wine's services inherit a program's pipes and keep them open, so nothing waits for a pipe's end."""

    def __init__(self, process, encoding):
        self.process, self._encoding = process, encoding
        self._received = {process.stdout: b"", process.stderr: b""}
        for pipe in self._received:
            os.set_blocking(pipe.fileno(), False)

    def written(self):
        """Standard output and standard error so far."""
        for pipe in self._received:
            self._received[pipe] += pipe.read() or b""
        return [
            data.decode(self._encoding, "replace").replace("\r\n", "\n") for data in self._received.values()
        ]

    def wait(self, until=lambda stdout, stderr: False):
        """Until it has ended, or written enough."""
        deadline = time.monotonic() + _PATIENCE
        while self.process.poll() is None and not until(*self.written()):
            assert time.monotonic() < deadline, self.written()
            time.sleep(0.05)
        return self.written()

    def first_line(self):
        stdout, stderr = self.wait(lambda stdout, _: "\n" in stdout)
        assert stdout, stderr
        return stdout.splitlines()[0]

    def end(self, status=0):
        ended = Ended(*self.wait())
        assert self.process.returncode == status, ended.stderr
        assert "Traceback" not in ended.stderr and "Exception ignored" not in ended.stderr, ended.stderr
        return ended


class System:
    def __init__(self, folder):
        self.folder = folder
        folder.mkdir(parents=True)

    @contextmanager
    def start(self, program, *words, encoding=None, **variables):
        with subprocess.Popen(
            [*self.command(program), *map(str, words)],
            cwd=self.folder,
            env=os.environ | {"WINEPATH": SCRIPTS} | variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        ) as process:
            try:
                yield Running(process, encoding or self.encoding)
            finally:
                process.kill()

    def run(self, program, *words, status=0, **keys):
        with self.start(program, *words, **keys) as running:
            return running.end(status)

    def biprop(self, *words, **keys):
        return self.run("biprop", *words, **keys)

    def save(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def files(self, name="."):
        """Each file below this folder, hidden ones too."""
        folder = self.folder / name
        return {str(own.relative_to(folder)): own.read_bytes() for own in folder.rglob("*") if own.is_file()}

    def result(self, name):
        return json.loads((self.folder / name / "result.json").read_bytes())


class Linux(System):
    encoding = "utf-8"

    def command(self, program):
        return [SETUP / "linux" / "bin" / program]


class Windows(System):
    encoding = "cp1252"  # of redirected output, as in Switzerland

    def command(self, program):
        return ["wine", str(PureWindowsPath(SCRIPTS, program).with_suffix(".exe"))]

    def neighbour(self, *words):
        """The words that start one of the other programs on the official's computer."""
        return "python", f"Z:{_HERE / 'neighbours.py'}", *words

    @contextmanager
    def beside(self, *words):
        """While such a program holds on to something."""
        release = self.folder.with_name(f"{self.folder.name}.release")
        with self.start(*self.neighbour(*words, f"Z:{release}")) as running:
            try:
                yield running.first_line()
            finally:
                release.touch()
                running.end()
                release.unlink()


def differences(windows, linux):
    """The names of the files that the two sets do not share byte for byte."""
    assert linux
    return sorted(name for name in windows.keys() | linux.keys() if windows.get(name) != linux.get(name))
