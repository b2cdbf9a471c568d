"""Record the decision to take a commune out for a by-election, where it is left out while reading."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from biprop.errors import InputError
from biprop.law.preset_notices import by_election
from biprop.law.rules import preset_of
from biprop.model.dossier import Dossier
from biprop.model.names import matching
from biprop.readers.inputs import ReadOptions


def with_by_elections(
    dossier: Dossier, options: ReadOptions, read: Callable[[ReadOptions], Dossier]
) -> Dossier:
    """With a remark for each name in `options.leave_out` that is a commune whose seats cannot be filled.

    A spreadsheet's row is dropped before its figures are read, so the input is `read` once more with it.
    """
    rules = dossier.rules
    if rules is None or not preset_of(rules).unfillable:
        return dossier
    for name in matching(options.leave_out, dossier.election.provenance.left_out):
        others = tuple(other for other in options.leave_out if other != name)
        with suppress(InputError):  # no commune, or one with bad figures
            # Keeping it overrules an election.toml that leaves it out.
            with_it = read(replace(options, leave_out=others, keep=(*options.keep, name))).election
            for district in matching([name], with_it.districts).values():
                dossier = dossier.remarked(by_election(with_it, rules, district))
    return dossier
