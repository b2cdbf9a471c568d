"""Record the decision to take a commune out for a by-election, where it is left out while reading."""

from contextlib import suppress
from dataclasses import replace

from biprop.errors import InputError
from biprop.law.preset_notices import by_election
from biprop.law.rules import preset_of
from biprop.model.dossier import Dossier
from biprop.model.names import matching
from biprop.readers.load import Reading


def with_by_elections(dossier: Dossier, reading: Reading) -> Dossier:
    """With a remark for each commune that the `reading` left out, if its seats cannot be filled.

    A spreadsheet's row is dropped before its figures are read, so the input is read once more with it.
    """
    rules, options = dossier.rules, reading.options
    if rules is None or not preset_of(rules).unfillable:
        return dossier
    for name in matching(options.leave_out, dossier.election.provenance.left_out):
        others = tuple(other for other in options.leave_out if other != name)
        with suppress(InputError):  # no commune, or one with bad figures
            with_it = replace(reading, options=replace(options, leave_out=others)).dossier().election
            for district in matching([name], with_it.districts).values():
                dossier = dossier.remarked(by_election(with_it, rules, district))
    return dossier
