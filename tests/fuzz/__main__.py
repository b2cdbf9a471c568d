"""Fuzz every reader with atheris: python -m tests.fuzz -max_total_time=600 [libFuzzer's options]

The input that causes a crash or a hang is saved in a temporary folder.
"""

import pkgutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["biprop.readers", "xlrd"]):
    # The product imports its readers late, when atheris no longer watches.
    for module in pkgutil.walk_packages(import_module("biprop.readers").__path__, "biprop.readers."):
        import_module(module.name)
    from tests.fuzz import seeds, targets

folder = Path(tempfile.mkdtemp(prefix="biprop-fuzz-"))
(corpus := folder / "corpus").mkdir()
for index, (_, samples) in enumerate(targets.TARGETS):
    for number, sample in enumerate(samples):
        (corpus / f"{index}-{number}").write_bytes(bytes([index]) + sample)
(folder / "words").write_text("".join(f'"{word}"\n' for word in seeds.WORDS))
usual = [f"-artifact_prefix={folder}/", f"-dict={folder}/words", "-timeout=60", "-max_len=20000"]
atheris.Setup([sys.argv[0], str(corpus), *usual, *sys.argv[1:]], targets.try_one)
atheris.Fuzz()
