"""The drafts, in memory only."""

import secrets
from collections import Counter, OrderedDict
from dataclasses import dataclass
from threading import Lock

from biprop.readers.limits import MEGABYTE
from biprop.web.draft import Draft


@dataclass
class _Lineage:
    """What the states of one election share."""

    newest: str


class Store:
    """When it is full, it forgets the drafts that were not looked at for the longest time."""

    def __init__(self, most_drafts: int = 2000, most_bytes: int = 500 * MEGABYTE) -> None:
        self._most_drafts, self._most_bytes = most_drafts, most_bytes
        self._drafts: OrderedDict[str, Draft] = OrderedDict()
        self._lineages: dict[str, _Lineage] = {}
        self._users: Counter[int] = Counter()  # drafts share their large parts, which count once
        self._bytes = 0
        self._lock = Lock()

    def put(self, draft: Draft, after: str = "") -> str:
        """Keep the newest state of the election that has the key `after`, or of a new one."""
        key, parts = secrets.token_urlsafe(16), list(draft.parts())  # which may read the files
        with self._lock:
            self._drafts[key] = draft
            self._lineages[key] = self._lineages.get(after, _Lineage(key))
            self._lineages[key].newest = key
            for part, size in parts:
                self._bytes += 0 if self._users[id(part)] else size
                self._users[id(part)] += 1
            while len(self._drafts) > 1 and self._is_full():
                self._release(*self._drafts.popitem(last=False))
        return key

    def get(self, key: str) -> Draft | None:
        with self._lock:
            if key in self._drafts:
                self._drafts.move_to_end(key)
            return self._drafts.get(key)

    def newest(self, key: str) -> str:
        """The key of the same election's newest state."""
        with self._lock:
            return self._lineages.get(key, _Lineage(key)).newest

    def _is_full(self) -> bool:
        return len(self._drafts) > self._most_drafts or self._bytes > self._most_bytes

    def _release(self, key: str, draft: Draft) -> None:
        del self._lineages[key]
        for part, size in draft.parts():
            self._users[id(part)] -= 1
            if not self._users[id(part)]:
                del self._users[id(part)]
                self._bytes -= size
