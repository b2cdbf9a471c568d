"""``biprop.simulate``."""

from collections.abc import Hashable, Mapping
from typing import Any

import pandas as pd

from biprop.analysis.simulation.forecast import plan, plan_count
from biprop.analysis.simulation.model import Settings
from biprop.api.compare import labelled, previous_of
from biprop.api.elections import RulesLike, election_of, rules_of
from biprop.api.tables import Table
from biprop.errors import InputError
from biprop.messages import Message
from biprop.reports.simulation import data, wording


def simulate(
    votes: Any,
    district_seats: Any,
    party_seats: Any = None,
    rules: RulesLike = "plain",
    *,
    runs: int = Settings.runs,
    seed: int = Settings.seed,
    swing: float = Settings.swing,
    noise: float = Settings.noise,
    poll: Mapping[Hashable, float] | None = None,
    previous: tuple[Any, Any] | None = None,
    rename: Mapping[Hashable, Hashable] | None = None,
) -> pd.DataFrame:
    """Seat ranges and chances under a model; never a result. The first arguments are `apportion`'s.

    `swing` and `noise` are standard deviations in percentage points at a share of 20 per cent: of a party in
    all districts together, and of each list on top. `poll` gives parties' shares in per cent. With
    `previous`, an earlier election's votes and district seats, the districts without votes are projected;
    `rename` maps its names to today's.

    There is a row for each party, without a district, and one for each list. `low` and `high` hold 90 per
    cent of the runs, and `chances` maps seats to their chance. ``attrs`` has the assumptions and notices.

    >>> table = simulate([[620, 380]], [10], runs=5, swing=0, noise=0)
    >>> table.loc[table.district.isna(), ["kind", "party", "low", "high", "chances"]]
        kind party  low  high   chances
    0  model     0    6     6  {6: 1.0}
    1  model     1    4     4  {4: 1.0}
    """
    if poll is not None and not isinstance(poll, Mapping | pd.Series):
        raise InputError(Message("simulate.poll_type"))
    shares = None if poll is None else {str(party): share for party, share in poll.items()}
    settings = Settings(runs, seed, swing, noise, shares)
    table, own = Table.of(votes, "votes"), rules_of(rules)
    election = election_of(table, district_seats, party_seats)
    earlier = previous_of(previous, rename, election, own)
    ready = plan(election, own, settings) if earlier is None else plan_count(election, own, settings, earlier)
    forecast = ready.run()
    rows = [
        {"kind": "model"} | data.figures(line) | {"chances": line.chances} | data.run_counts(forecast)
        for line in (*forecast.parties, *forecast.lists)
    ]
    frame = labelled(rows, table, ["kind", "district", "party"], ["before", "median", "low", "high"])
    frame.attrs["label"] = str(Message("simulate.label"))
    frame.attrs["assumptions"] = [
        str(each) for each in (*wording.assumptions(forecast), *wording.events(forecast))
    ]
    frame.attrs["notices"] = [str(notice.message) for notice in forecast.notices]
    return frame.astype({key: float for key in frame if str(key).startswith(("chance_", "mean"))})
