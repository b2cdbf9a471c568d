"""Each party's figures as the page shows them, from the quorum to the upper apportionment."""

from biprop.exact import rounded_text
from biprop.frozen import frozen
from biprop.law.allocation import Allocated
from biprop.law.findings import Bound, overruling_bound, standing, upper_quotient
from biprop.reports.quotients import dividend_text, quotient_text, share_text, voter_places
from biprop.rounding.methods import method


@frozen
class Party:
    """The texts are plain decimals, and empty where they do not apply."""

    position: int
    name: str
    seats: int
    admitted: bool
    voters: str
    quotient: str
    district_share: str
    total_share: str
    bound: Bound | None


def parties(allocation: Allocated) -> list[Party]:
    rules, key, places = allocation.rules, allocation.election_key, voter_places(allocation.voter_numbers)
    rounding, found, seats = method(rules.upper_method), [], allocation.seats.sum(axis=0).tolist()
    for party in standing(allocation):
        voters, quotient = allocation.voter_numbers[party], upper_quotient(allocation, party)
        figure = allocation.quorum[party] if allocation.quorum else None
        found.append(
            Party(
                position=party,
                name=allocation.election.parties[party],
                seats=seats[party],
                admitted=allocation.admitted[party],
                voters=rounded_text(voters, places)
                if key is None or quotient is None
                else dividend_text(voters, key, rounding, places),
                quotient="" if quotient is None else quotient_text(quotient, rounding),
                district_share=share_text(figure.district_share, rules.district_quorum) if figure else "",
                total_share=share_text(figure.total_share, rules.total_quorum) if figure else "",
                bound=overruling_bound(allocation, party),
            )
        )
    return found
