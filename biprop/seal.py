"""The seal of a result.json: it shows whether the stored input is still the one that its checksums stand for.

It guards against an edit in good faith. Anyone can work it out anew, so it is no signature.
"""

import json
from collections.abc import Mapping
from hashlib import sha256

# Part of the stored format: another list of keys would break the seal of every stored file.
_SEALED = (
    *("districts", "parties", "district_seats", "votes", "given_party_seats", "minimum_seats"),
    *("maximum_seats", "candidates", "rules", "partial_count", "test_data", "checksums"),
    *("remarks", "corrections", "left_out", "own_rules", "original", "changes"),
)
# A file without these keys, or with nothing in them, keeps its seal.
_SEALED_IF_USED = ("others", "given_regions", "majority_seats", "units", "accepted", "declared_final")


def seal(content: Mapping[str, object]) -> str:
    later = [{key: content[key]} for key in _SEALED_IF_USED if content.get(key)]
    canonical = json.dumps([*map(content.get, _SEALED), *later], sort_keys=True, separators=(",", ":"))
    return sha256(canonical.encode()).hexdigest()
