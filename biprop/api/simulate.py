"""``biprop.simulate``."""

from collections.abc import Hashable, Mapping
from typing import Any

import pandas as pd

from biprop.analysis.simulation.forecast import Forecast
from biprop.analysis.simulation.model import ModelSettings
from biprop.api.compare import PreviousLike, labelled, with_previous
from biprop.api.elections import RulesLike, without_reading_remedies
from biprop.api.numbers import exact, shown
from biprop.api.read import DEFAULT_RULES, ITS_OWN, election_or_table, warn_of_news
from biprop.api.tables import CallerTable, is_labelled, name_of, values_of
from biprop.errors import InputError
from biprop.messages import Message
from biprop.reports.simulation import data, wording
from biprop.tasks import simulate as task


def simulate(
    votes: Any,
    district_seats: Any = ITS_OWN,
    party_seats: Any = None,
    rules: RulesLike = DEFAULT_RULES,
    *,
    runs: int = ModelSettings.runs,
    seed: int = ModelSettings.seed,
    swing: float = ModelSettings.swing,
    noise: float = ModelSettings.noise,
    poll: Mapping[Hashable, float] | None = None,
    previous: PreviousLike | None = None,
    rename: Mapping[Hashable, Hashable] | str | None = None,
) -> pd.DataFrame:
    """Seat ranges and chances under a model; never a result. It starts as `margins` does.

    `swing` and `noise` are standard deviations in percentage points at a share of 20 per cent: of a party in
    all districts together, and of each list on top. `poll` gives parties' shares in per cent. With
    `previous`, an earlier election or its votes and district seats, the districts without votes are
    projected; `rename` maps its names to today's.

    There is a row for each party, without a district, and one for each list. `low` and `high` hold 90 per
    cent of the runs, and `chances` maps seats to their chance. ``attrs`` has the assumptions and notices.

    >>> table = simulate([[620, 380]], [10], runs=5, swing=0, noise=0)
    >>> table.loc[table.district.isna(), ["kind", "party", "low", "high", "chances"]]
        kind party  low  high   chances
    0  model     0    6     6  {6: 1.0}
    1  model     1    4     4  {4: 1.0}
    """
    election, dossier, table = election_or_table(votes, district_seats, party_seats, rules, previous is None)
    settings = ModelSettings(_plain(runs), _plain(seed), _plain(swing), _plain(noise), _shares(poll, table))
    dossier, earlier = with_previous(dossier, election is None and rules is DEFAULT_RULES, previous, rename)
    request = task.SimulateRequest(dossier, settings, earlier)
    with without_reading_remedies(was_read=election is not None):
        forecast = task.simulate(request)
    warn_of_news(election, forecast.notices)
    return _frame(forecast, table)


def _shares(poll: Any, table: CallerTable) -> dict[str, float] | None:
    if poll is None:
        return None
    if not is_labelled(poll):
        raise InputError(Message("simulate.poll_type"))
    worded = {name: name for name in table.names(1)}
    parties = (worded.get(name, name) for name in map(name_of, poll.keys()))
    return dict(zip(parties, map(_plain, values_of(poll)), strict=True))


def _plain(value: object) -> Any:
    """An int or a float. Anything else becomes text, which the settings refuse."""
    if (number := exact(value)) is None or not -(2**64) <= number <= 2**64:
        return shown(value)
    return number if isinstance(number, int) else float(number)


def _frame(forecast: Forecast, table: CallerTable) -> pd.DataFrame:
    rows = [
        {"kind": "model"} | data.figures(line) | {"chances": line.chances} | data.run_counts(forecast)
        for line in (*forecast.parties, *forecast.lists)
    ]
    frame = labelled(rows, table, ["kind", "district", "party"], ["before", "median", "low", "high"])
    frame.attrs["label"] = str(Message("simulate.label"))
    frame.attrs["assumptions"] = [
        str(sentence) for sentence in (*wording.assumptions(forecast, "en"), *wording.events(forecast))
    ]
    frame.attrs["notices"] = [notice.text() for notice in forecast.notices]
    return frame.astype({key: float for key in frame if str(key).startswith(("chance_", "mean"))})
