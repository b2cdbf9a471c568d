"""Record the decision to take a commune out for a by-election, where it is left out while reading."""

from collections.abc import Callable
from contextlib import suppress

from biprop.errors import InputError
from biprop.law.preset_notices import by_election
from biprop.law.rules import preset_of
from biprop.model.dossier import Dossier
from biprop.model.names import matching


def with_by_elections(
    dossier: Dossier, left_out: tuple[str, ...], read_without: Callable[[tuple[str, ...]], Dossier]
) -> Dossier:
    """With a remark for each of the `left_out` that is a commune whose seats cannot be filled.

    A spreadsheet's row is dropped before its figures are read, so the input is read once more with it.
    """
    rules = dossier.rules
    if rules is None or not preset_of(rules).unfillable:
        return dossier
    for name in matching(left_out, dossier.election.provenance.left_out):
        with suppress(InputError):  # no commune, or one with bad figures
            with_it = read_without(tuple(other for other in left_out if other != name)).election
            for district in matching([name], with_it.districts).values():
                dossier = dossier.remarked(by_election(with_it, rules, district))
    return dossier
