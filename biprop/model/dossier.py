"""An election with all that belongs to it: its rules, the lots drawn and the published result."""

from collections.abc import Iterable, Mapping
from dataclasses import field, replace
from pathlib import Path

from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.changes import Changes, RuleChange
from biprop.model.claim import Claim
from biprop.model.election import Election, ListName
from biprop.model.lots import Decision
from biprop.model.notices import Notice
from biprop.model.regroup import Axis, Regrouping
from biprop.model.rules import Rules


@frozen
class Dossier:
    """What a reader gives, and what every task starts from."""

    election: Election
    rules: Rules | None = None  # None if nobody named any
    decisions: tuple[Decision, ...] = ()
    claim: Claim | None = None  # the official or stored result
    paths: tuple[Path, ...] = ()  # the files read, which no output may replace
    spellings: Mapping[str, str] = field(default_factory=dict)  # of parties, for further tables
    advice: tuple[Notice, ...] = ()  # for whoever runs the program; never published
    before_renaming: tuple[Election, Regrouping] | None = None  # for further tables with the old names

    @property
    def remarks(self) -> tuple[Notice, ...]:
        return self.election.remarks

    def remarked(self, remarks: Iterable[Notice]) -> "Dossier":
        return replace(self, election=self.election.remarked(remarks))

    def with_rules(self, rules: Rules) -> "Dossier":
        """Under the rules that the user chose. Where the input names others, that is on record."""
        change = self.election.provenance.rule_change
        own = change.own if change else self.rules
        change = None if own is None or own == rules else RuleChange(own, rules)
        election = self.election.with_provenance(rule_change=change)
        dossier = replace(self, rules=rules, election=election)
        return dossier if self.rules in (None, rules) else dossier.provisional(election.declared_final)

    def changed(self, changes: Changes) -> "Dossier":
        """With these changes in place of any earlier ones. The published result follows the names."""
        before, after = self.election, self.election.changed(changes)
        claim = self.claim
        if claim and before.history:
            claim = _regrouped(claim, _undoing(before.history.regrouping))
        if claim and after.history:
            claim = _regrouped(claim, after.history.regrouping)
        dossier = replace(self, election=after, claim=claim)
        return dossier if changes == before.changes else dossier.provisional(before.declared_final)

    def provisional(self, was_final: bool) -> "Dossier":
        """A declaration as final covers only what was declared. The operator learns that it lapses."""
        lapse = (Notice(Message("page.final_lapsed"), prominent=True, for_operator=True),) * was_final
        return replace(
            self, election=replace(self.election, declared_final=False), advice=self.advice + lapse
        )

    def regrouped(self, regrouping: Regrouping) -> "Dossier":
        claim = self.claim and _regrouped(self.claim, regrouping)
        return replace(self, election=self.election.regrouped(regrouping), claim=claim)


def _undoing(regrouping: Regrouping) -> Regrouping:
    """Back to the original names. What was added has none, and drops out."""
    districts, parties = (
        Axis.of(axis.names, {name: parts[0] if parts else None for name, parts in axis.parts().items()})
        for axis in (regrouping.districts, regrouping.parties)
    )
    return Regrouping(districts, parties)


def _regrouped(claim: Claim, regrouping: Regrouping) -> Claim:
    districts, parties, list_name = regrouping.districts, regrouping.parties, regrouping.list_name
    seats: dict[ListName, int] = {}
    for old, won in (claim.seats or {}).items():
        if name := list_name(*old):
            seats[name] = seats.get(name, 0) + won
    elected = ((list_name(district, party), name) for district, party, name in claim.elected or ())
    return replace(
        claim,
        seats=claim.seats and seats,
        party_seats=claim.party_seats and parties.keyed(claim.party_seats),
        district_divisors=claim.district_divisors and districts.keyed(claim.district_divisors),
        party_divisors=claim.party_divisors and parties.keyed(claim.party_divisors),
        elected=claim.elected and tuple((*own_list, name) for own_list, name in elected if own_list),
        regions=claim.regions and {name: _regrouped(own, regrouping) for name, own in claim.regions.items()},
    )
