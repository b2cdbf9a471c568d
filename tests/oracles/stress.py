"""``python -m tests.oracles.stress N [FIRST]`` holds the solver against the brute force on N elections.

Election number k is the same on every run, so ``python -m tests.oracles.stress 1 k`` repeats it.
"""

import traceback
from collections import Counter
from dataclasses import replace
from random import Random

import click

from tests.oracles.comparison import compare, compare_scaled
from tests.oracles.small_elections import (
    conflict_case,
    crowded_case,
    fallback_case,
    random_case,
    with_party_seats,
)


def run(number):
    random = Random(number)
    case = {1: conflict_case, 2: crowded_case, 3: fallback_case, 4: fallback_case}.get(
        number % 20, random_case
    )(random)
    try:
        status = compare(case, random)
        if number % 10 == 0:
            case = with_party_seats(
                random, replace(case, rules={"lower_method": case.rules["lower_method"]}, others=frozenset())
            )
            compare_scaled(case, random)
    except Exception:
        click.echo(f"Election {number}: {case}\n{traceback.format_exc(limit=-1)}")
        return "DISAGREED"
    return status


@click.command(help=__doc__)
@click.argument("elections", type=click.IntRange(min=1))
@click.argument("first", type=int, default=0)
def main(elections, first):
    tally = Counter(map(run, range(first, first + elections)))
    disagreed = tally.pop("DISAGREED", 0)
    click.echo(f"{elections} elections, {disagreed} disagreements; agreed: {dict(tally.most_common())}")
    raise SystemExit(bool(disagreed))


if __name__ == "__main__":
    main()
