"""How an election, a result and a verdict show themselves at the prompt and in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from biprop.messages import Message

_MOST_SENTENCES = 12
_LONGEST_SENTENCE = 600
_MOST_ROWS, _MOST_COLUMNS, _WIDEST_CELL = 40, 20, 40


@dataclass(frozen=True)
class Digest:
    """What is shown, in this order."""

    notices: Sequence[str]
    headline: str
    reasons: Sequence[str] = ()
    table: pd.DataFrame = field(default_factory=pd.DataFrame)


class Displayed(ABC):
    @abstractmethod
    def _digest(self) -> Digest: ...

    def __repr__(self) -> str:
        digest = self._digest()
        table = _small(digest.table)
        lines = [f"! {notice}" for notice in _few(digest.notices)]
        lines += [_cut(digest.headline), *(f"- {reason}" for reason in _few(digest.reasons))]
        return "\n".join(lines if table.empty else [*lines, table.to_string()])

    def _repr_html_(self) -> str:
        from biprop.reports.html.environment import environment  # with Jinja

        digest = self._digest()
        page = environment("en").get_template("notebook/digest.html")
        return page.render(
            notices=_few(digest.notices),
            headline=_cut(digest.headline),
            reasons=_few(digest.reasons),
            table=_small(digest.table),
        )


def _few(sentences: Sequence[str]) -> list[str]:
    shown, rest = [*map(_cut, sentences[:_MOST_SENTENCES])], len(sentences) - _MOST_SENTENCES
    return [*shown, str(Message("common.more", count=rest))] if rest > 0 else shown


def _cut(text: str, length: int = _LONGEST_SENTENCE) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def _small(table: pd.DataFrame) -> pd.DataFrame:
    """The top left corner as text, with "…" for the rest."""
    corner = table.iloc[:_MOST_ROWS, :_MOST_COLUMNS].astype(object).map(_text)
    corner = corner.rename(index=_text, columns=_text).rename_axis(None)
    if len(table.columns) > _MOST_COLUMNS:
        corner["…"] = "…"
    if len(table) > _MOST_ROWS:
        corner.loc["…"] = "…"
    return corner


def _text(value: object) -> str:
    if isinstance(value, float):
        return "" if pd.isna(value) else f"{value:.12g}"
    return _cut(str(value), _WIDEST_CELL)
