"""Exact biproportional seat apportionment. Districts are rows and parties are columns.

The names in ``__all__`` are the public interface; every submodule is private.
"""

from importlib import import_module
from typing import Any

from biprop.errors import BipropError, InputError, LotNeeded, NoApportionment, NoFit
from biprop.version import __version__

# Loaded on first use, so that a command pays only for what it runs.
_HOMES = {
    "Rules": "biprop.law.rules",
    "apportion": "biprop.api.apportion",
    "compare": "biprop.api.compare",
    "fit": "biprop.api.fit.limit",
    "fit_density": "biprop.api.fit.density",
    "fit_projection": "biprop.api.fit.limit",
    "fit_steps": "biprop.api.fit.steps",
    "fit_termination": "biprop.api.fit.steps",
    "margins": "biprop.api.margins",
    "simulate": "biprop.api.simulate",
}

__all__ = ["BipropError", "InputError", "LotNeeded", "NoApportionment", "NoFit", "__version__"]
__all__ += list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'biprop' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted(__all__)
