"""Runs on Windows: ``python neighbours.py FUNCTION WORD...`` plays another program beside biprop."""

import ctypes
import os
import subprocess
import sys
import time
from pathlib import Path

_READ_AND_WRITE, _OPEN_EXISTING = 0xC0000000, 3


def _hold_until(release, word="holding"):
    print(word, flush=True)
    while not Path(release).exists():
        time.sleep(0.1)


def excel(file, sharing, release):
    """Excel lets others read its workbook (sharing 1), and nobody write, move or delete it."""
    assert (
        ctypes.windll.kernel32.CreateFileW(file, _READ_AND_WRITE, int(sharing), 0, _OPEN_EXISTING, 0, 0) > 0
    )
    _hold_until(release)


def another_run(folder, release):
    from biprop.reports.folder_lock import locked

    with locked(Path(folder)):
        _hold_until(release)


def count_under_lock(folder, times):
    """Several of these at once lose a count, unless the lock keeps them apart."""
    from biprop.reports.folder_lock import locked

    for _ in range(int(times)):
        with locked(Path(folder)):
            counter = Path(folder, "counter")
            counter.write_text(str(int(counter.read_text()) + 1))


def server(release):
    """`biprop serve`, ended with its children."""
    command = ["biprop", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            _hold_until(release, process.stdout.readline().strip())
        finally:
            process.terminate()


def cmd(file):
    """Type the file's line at the prompt."""
    sys.exit(subprocess.run(Path(file).read_text("utf-8"), shell=True).returncode)


def reader(code_page, *words):
    """Read biprop through a pipe as PowerShell and `more` do, in the console's code page. Print UTF-8."""
    command = [sys.executable, __file__, "in_code_page", code_page, *words]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    ended = subprocess.run(
        command, creationflags=subprocess.CREATE_NO_WINDOW, **pipes
    )  # a console of its own
    sys.stdout.buffer.write(ended.stdout.decode(f"cp{code_page}", "replace").encode())
    sys.exit(ended.returncode)


def in_code_page(code_page, *words):
    assert ctypes.windll.kernel32.SetConsoleOutputCP(int(code_page))
    sys.exit(subprocess.run(["biprop", *words], stdout=sys.stdout, stderr=sys.stderr).returncode)


def closed_pipe(*words):
    reading, writing = os.pipe()
    os.close(reading)
    sys.exit(subprocess.run(["biprop", *words], stdout=writing).returncode)


def simulation_in_workers(*words):
    """`biprop simulate` with two workers, however busy the machine. It would hide their failure."""
    from biprop.analysis.simulation import workers
    from biprop.cli import main

    in_workers = workers._in_workers

    def watched(*arguments):
        parts = list(in_workers(*arguments))
        yield from parts
        if len(parts) > 1:
            print("The workers did it all.", file=sys.stderr)

    workers._cores, workers._in_workers, workers._BATCH_SECONDS = lambda _: 2, watched, 0.02
    main(["simulate", *words])


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
