"""Exact biproportional seat apportionment. Districts are rows and parties are columns.

The names in ``__all__`` are the public interface; every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from biprop.errors import BipropError, InputError, LotNeeded, NoApportionment, NoFit
from biprop.version import __version__

# Loaded on first use, so that a command pays only for what it runs.
_HOMES = {
    "biprop.api.allocate": ("ElectionResult", "allocate"),
    "biprop.api.apportion": ("Apportionment", "apportion"),
    "biprop.api.compare": ("compare",),
    "biprop.api.fit.density": ("Density", "fit_density"),
    "biprop.api.fit.limit": ("Fit", "fit", "fit_projection"),
    "biprop.api.fit.steps": ("fit_steps", "fit_termination"),
    "biprop.api.margins": ("margins",),
    "biprop.api.read": ("LoadedElection", "read"),
    "biprop.api.simulate": ("simulate",),
    "biprop.api.verify": ("Verification", "verify"),
    "biprop.model.rules": ("Rules",),
}

# Type checkers see the real names and no `__getattr__`, so that they refuse a misspelt one.
if TYPE_CHECKING:
    from biprop.api.allocate import ElectionResult, allocate
    from biprop.api.apportion import Apportionment, apportion
    from biprop.api.compare import compare
    from biprop.api.fit.density import Density, fit_density
    from biprop.api.fit.limit import Fit, fit, fit_projection
    from biprop.api.fit.steps import fit_steps, fit_termination
    from biprop.api.margins import margins
    from biprop.api.read import LoadedElection, read
    from biprop.api.simulate import simulate
    from biprop.api.verify import Verification, verify
    from biprop.model.rules import Rules
else:

    def __getattr__(name):
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(home), name)
        raise AttributeError(f"module 'biprop' has no attribute {name!r}")


__all__ = [
    "Apportionment", "BipropError", "Density", "ElectionResult", "Fit", "InputError", "LoadedElection",
    "LotNeeded", "NoApportionment", "NoFit", "Rules", "Verification", "__version__", "allocate", "apportion",
    "compare", "fit", "fit_density", "fit_projection", "fit_steps", "fit_termination", "margins", "read",
    "simulate", "verify",
]  # fmt: skip


def __dir__() -> list[str]:
    return sorted(__all__)
