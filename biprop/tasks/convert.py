"""Convert an election for the program BAZI."""

from dataclasses import replace

from biprop.analysis.recast import comes_out_the_same, recast_of
from biprop.errors import InputError, raise_faults
from biprop.law.allocate import allocate
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.reports import bazi


def bazi_file(election: Election, rules: Rules, language: str = "en") -> tuple[bytes, list[Notice]]:
    """The file, and how it departs from the election. Raises InputError if it would give other seats."""
    original = allocate(replace(election, candidates=()), rules)
    recast = recast_of(original)
    raise_faults(bazi.inexpressible(recast.election, recast.rules))
    if not comes_out_the_same(recast, original):
        raise InputError(Message("bazi.other_result"), *recast.changes)
    return bazi.render(election, recast, language)
