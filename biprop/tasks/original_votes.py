"""The original votes of a result of ours, which may have joined names or corrected reports on request."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from biprop.analysis import originals
from biprop.errors import InputError, Setting
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.readers.formats.result_json.settings import recorded_settings
from biprop.readers.trials import Added, offer_of
from biprop.tasks.load import LoadRequest, load

_MOST_TOLD = 10  # of the changes; the offer has the options for all


def load_original(request: LoadRequest, copy: Election) -> Dossier:
    """Raises an InputError with the options that `copy` records, if they bring the votes nearer to its own.

    They are never applied unasked: a result on trial must not choose how its own evidence is read.
    """
    try:
        original = load(request)
    except InputError:
        _offer_recorded(request, copy, None)
        raise
    _offer_recorded(request, copy, original)
    return original


def _offer_recorded(request: LoadRequest, copy: Election, as_given: Dossier | None) -> None:
    def distance(original: Dossier) -> int:
        return len(originals.differences(copy, originals.named_alike(original, copy).election))

    given = request.options.settings()
    lacking = list(dict.fromkeys(own for own, _ in recorded_settings(copy) if own not in given))
    if not lacking or (as_given and not distance(as_given)):
        return
    readings = _readings(request, lacking) | ({(): as_given} if as_given else {})
    if added := min(readings, key=lambda added: (distance(readings[added]), len(added)), default=()):
        election = readings[added].election
        # What the options do is told from the original votes, and not in the result's own words.
        told = {str(message): message for own, message in recorded_settings(election) if own in added}
        messages = Message("verify.read_otherwise"), *islice(told.values(), _MOST_TOLD)
        raise InputError(*messages, offers=[offer_of(request.options, added, election)]) from None


def _readings(request: LoadRequest, settings: Sequence[Setting]) -> dict[Added, Dossier]:
    """Under all the settings, and under each kind alone, since the votes may have the others built in."""
    kinds, found = [tuple(own for own in settings if own[0] == kind) for kind in dict(settings)], {}
    for added in dict.fromkeys([*kinds, tuple(settings)]):
        with suppress(InputError):
            found[added] = load(replace(request, options=request.options.with_settings(added)))
    return found
