"""What goes into an allocation. Districts are rows and parties are columns."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.changes import Changes
from biprop.model.history import History
from biprop.model.names import fold
from biprop.model.notices import Gap, Notice
from biprop.model.provenance import Provenance
from biprop.model.regroup import Axis, Regrouping, Renaming
from biprop.model.units import Ballots, CountingUnit

Cell = tuple[int, int]  # district and party, by position
ListName = tuple[str, str]  # district and party, by name

MOST_SEATS = 10**10
FURTHER_LOOKS = ("party_order", "titles", "authority", "logo", "place", "signed_on", "signatories", "appeal")
_UNFINISHED: set[Gap] = {"uncounted", "unconfirmed"}


@frozen(eq=False)
class Votes:
    """A table of exact votes: ``units / scale``.

    `units` is int64 where twice its total fits, so that sums are safe, and holds Python integers otherwise.
    """

    units: NDArray[Any]
    scale: int
    stood: NDArray[np.bool_]

    @classmethod
    def of(cls, rows: Sequence[Sequence[Fraction | int | None]]) -> "Votes":
        """From exact numbers; None means that the party did not stand."""
        cells = np.array(rows, dtype=object)
        stood = np.not_equal(cells, np.array(None))
        units, scale = np.where(stood, cells, 0), 1
        if set(map(type, units.flat)) != {int}:  # whole votes are the usual case, and far quicker
            scale = math.lcm(*{votes.denominator for votes in units.flat})
            units = np.frompyfunc(lambda votes: votes.numerator * (scale // votes.denominator), 1, 1)(units)
        return cls.of_units(units, scale, stood)

    @classmethod
    def of_units(cls, units: NDArray[Any], scale: int, stood: NDArray[np.bool_]) -> "Votes":
        fits = int(units.max(initial=0)) * units.size < 2**62
        units, stood = units.astype(np.int64 if fits else object), stood.copy()
        units.flags.writeable = stood.flags.writeable = False
        return cls(units, scale, stood)

    def __getitem__(self, cell: Cell) -> Fraction:
        """A list's votes; 0 where the party did not stand."""
        return Fraction(int(self.units[cell]), self.scale)

    def rows(self) -> list[list[Fraction | int | None]]:
        """The inverse of `of`."""
        rows = np.where(self.stood, self.units.astype(object), np.array(None)).tolist()
        if self.scale == 1:
            return list(rows)
        return [[None if units is None else Fraction(units, self.scale) for units in row] for row in rows]

    def typed_over(self, typed: Mapping[Cell, Fraction | int | None]) -> "Votes":
        """With other votes in some cells."""
        if not typed:
            return self
        rows = self.rows()
        for (district, party), votes in typed.items():
            rows[district][party] = votes
        return Votes.of(rows)

    def district_totals(self) -> list[Fraction]:
        return [Fraction(total, self.scale) for total in self.units.sum(axis=1).tolist()]

    def party_totals(self) -> list[Fraction]:
        return [Fraction(total, self.scale) for total in self.units.sum(axis=0).tolist()]


@frozen
class Candidate:
    district: str
    party: str
    name: str
    votes: int
    position: int  # on the ballot paper's list, from 1; 0 where the input does not say
    # What a protocol names beside that (SAR 152.111 §21), and the source's own numbers. Empty if unknown.
    year_of_birth: str = field(default="", compare=False)
    occupation: str = field(default="", compare=False)
    residence: str = field(default="", compare=False)
    id: str = field(default="", compare=False)
    list_id: str = field(default="", compare=False)


@frozen
class MajoritySeats:
    """Seats that were filled by majority, outside the apportionment. They complete the parliament."""

    district: str  # one of the election's that had no list, or one that is not in its table
    party: str  # need not have stood anywhere; empty for someone without a party
    seats: int = 1
    name: str = ""  # of the person, if it is one seat


@frozen
class Looks:
    """How reports present an election. None of it can move a seat."""

    title: str = ""
    date: str = ""
    source: str = ""
    colours: Mapping[str, str] = field(default_factory=dict)  # party to "#rrggbb"
    party_ids: Mapping[str, str] = field(default_factory=dict)  # party to the source's own id
    party_order: tuple[str, ...] = ()  # from left to right; it need not name all
    titles: Mapping[str, str] = field(default_factory=dict)  # by language, in place of `title`
    authority: str = ""  # who publishes the result
    logo: str = ""  # a PNG or JPEG picture, as a data URI
    place: str = ""  # where the protocol is signed
    signed_on: str = ""
    signatories: tuple[str, ...] = ()  # a name or office for each signature line
    appeal: str = ""  # the notice on the right of appeal, in the office's own words

    def title_in(self, language: str) -> str:
        return self.titles.get(language, self.title)

    def regrouped(self, parties: Axis) -> "Looks":
        """Under the parties' new names. A merged party has no id at the source."""
        order = (parties.renaming.get(party, party) for party in self.party_order)
        merged = {name for name, parts in parties.parts().items() if len(parts) > 1}
        ids = {party: own for party, own in parties.keyed(self.party_ids).items() if party not in merged}
        return replace(
            self,
            colours=parties.keyed(self.colours),
            party_ids=ids,
            party_order=tuple(dict.fromkeys(filter(None, order))),
        )


@frozen(eq=False)
class Election:
    """Votes and seats under unique names, as a reader has checked them.

    The fields up to `candidates`, `others` and `regions` are the legal input. The rest cannot move a seat.
    """

    districts: tuple[str, ...]
    parties: tuple[str, ...]
    district_seats: tuple[int, ...]
    votes: Votes
    party_seats: tuple[int, ...] | None = None  # if given, these replace the upper apportionment
    minimum_seats: Mapping[Cell, int] = field(default_factory=dict)
    maximum_seats: Mapping[Cell, int] = field(default_factory=dict)
    candidates: tuple[Candidate, ...] = ()
    looks: Looks = field(default_factory=Looks)
    provenance: Provenance = field(default_factory=Provenance)
    history: History | None = None  # where the user has changed what was read
    # Columns of unrelated lists under one name: their votes count in every total, and they win no seat.
    others: frozenset[str] = frozenset()
    regions: Mapping[str, str] = field(default_factory=dict)  # by district, where the user names them
    units: tuple[CountingUnit, ...] = ()  # the reports that the votes were added up from
    majority_seats: tuple[MajoritySeats, ...] = ()
    accepted: Mapping[str, str] = field(default_factory=dict)  # the official's reason, by a control's id
    declared_final: bool = False

    @property
    def outstanding_units(self) -> list[CountingUnit]:
        return [unit for unit in self.units if not unit.reported]

    @property
    def is_from_several_files(self) -> bool:
        """Whether its units' reports were added up from more than one."""
        return len({unit.file for unit in self.units} - {""}) > 1

    @property
    def unfinished_districts(self) -> set[str]:
        """Those whose votes are not all counted."""
        marked = (name for remark in self.remarks if remark.gap == "uncounted" for name in remark.names)
        return {*marked, *(unit.district for unit in self.outstanding_units)}

    def with_units(self, units: Iterable[CountingUnit]) -> "Election":
        """With these reports, which add up to its votes. Any that is outstanding makes the count partial."""
        election = replace(self, units=tuple(units))
        if not (outstanding := election.outstanding_units):
            return election
        total, late = len(election.units), {unit.district for unit in outstanding}
        message = Message("formats.uncounted", counted=total - len(outstanding), total=total)
        names = [district for district in self.districts if district in late]
        notice = Notice.about(names, message, prominent=True, gap="uncounted")
        return election.remarked([notice]).with_provenance(partial_count=True)

    def ballots_by_district(self) -> dict[str, Ballots]:
        """The sums of the units that have reported, for the districts of which any figure is known."""
        reports: dict[str, list[Ballots]] = {district: [] for district in self.districts}
        for unit in self.units:
            reports[unit.district] += [unit.ballots] if unit.reported else []
        return {district: total for district, own in reports.items() if (total := Ballots.total(own))}

    @cached_property
    def may_win(self) -> NDArray[np.bool_]:
        """For each party, whether it can hold a seat at all: all but the `others`."""
        return np.array([party not in self.others for party in self.parties], dtype=bool)

    @property
    def other_names(self) -> list[str]:
        """The `others` in the order of the parties."""
        return [party for party in self.parties if party in self.others]

    def strongest_lists(self, other_votes: NDArray[Any] | None = None) -> NDArray[np.bool_]:
        """By district and party, the lists with the most votes there. The `others` are no list."""
        units = (self.votes.units if other_votes is None else other_votes) * self.may_win
        return np.asarray((units == units.max(axis=-1, keepdims=True)) & (units > 0))

    def list_name(self, cell: Cell) -> ListName:
        return self.districts[cell[0]], self.parties[cell[1]]

    def lists_of(self, district: int) -> dict[str, Fraction]:
        """The votes of the district's lists that have any, by party."""
        standing = np.flatnonzero(self.votes.units[district]).tolist()
        return {self.parties[party]: self.votes[district, party] for party in standing}

    def votes_by_name(self) -> dict[str, dict[str, Fraction | int | None]]:
        """By district, then by party."""
        rows = (dict(zip(self.parties, row, strict=True)) for row in self.votes.rows())
        return dict(zip(self.districts, rows, strict=True))

    def with_others(self, names: Iterable[str]) -> "Election":
        """With these parties among the `others` too, in the original as well if there were changes."""
        others, history = self.others | set(names), self.history
        if history is not None:
            renaming = history.regrouping.parties.renaming
            original = history.original.with_others(old for old in renaming if renaming[old] in others)
            history = History(original, history.changes)
        return replace(self, others=others, history=history)

    def with_looks(self, **parts: Any) -> "Election":
        """Another title replaces the translations of the old one too."""
        is_retitled = parts.get("title", self.looks.title) != self.looks.title
        return replace(self, looks=replace(self.looks, **({"titles": {}} | parts if is_retitled else parts)))

    def with_provenance(self, **parts: Any) -> "Election":
        return replace(self, provenance=replace(self.provenance, **parts))

    def remarked(self, remarks: Iterable[Notice]) -> "Election":
        """With further remarks. One that a stored election has already is not repeated."""
        known = self.provenance.remarks
        said = {str(remark.message) for remark in (*known, *self.remarks)}
        return self.with_provenance(
            remarks=(*known, *(new for new in remarks if str(new.message) not in said))
        )

    @property
    def remarks(self) -> tuple[Notice, ...]:
        """The readers' remarks whose cause is still there, under the present names."""
        if self.history is None:
            return self.provenance.remarks
        return _following(self.provenance.remarks, self.history.regrouping)

    @property
    def left_out(self) -> tuple[str, ...]:
        """The names that were left out on request, while the file was read or afterwards."""
        later = self.history.left_out if self.history else ()
        return tuple(dict.fromkeys((*self.provenance.left_out, *later)))

    @property
    def change_notices(self) -> tuple[Notice, ...]:
        """What the user did to the election."""
        notices = [*self.provenance.change_notices(), *(self.history.notices() if self.history else ())]
        if self.left_out:
            notices.append(Notice(Message("changes.left_out", names=list(self.left_out)), prominent=True))
        return tuple(notices)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """What a reader of any result should know about these votes."""
        late = [unit.label for unit in self.outstanding_units if unit.name]
        named = [Notice(Message("controls.outstanding", units=late), prominent=True)] if late else []
        remarks = (remark for remark in self.remarks if not remark.doubt)
        return (*self.provenance.marks(), *named, *remarks, *self.change_notices)

    def regrouping(self, districts: Renaming | None = None, parties: Renaming | None = None) -> Regrouping:
        """For new names. Those that share one are merged, and those whose new name is None are left out."""
        return Regrouping(Axis.of(self.districts, districts or {}), Axis.of(self.parties, parties or {}))

    def reordered(self, districts: Sequence[str], parties: Sequence[str]) -> "Election":
        """The same election with its names in this order."""
        axes = Axis.of(self.districts, {}, districts), Axis.of(self.parties, {}, parties)
        return self.regrouped(Regrouping(*axes))

    def regrouped(self, regrouping: Regrouping) -> "Election":
        """The election under other names. Unlike `changed`, this leaves no record and cannot be undone."""
        old, votes = self.settled(), self.votes
        election = Election(
            regrouping.districts.names,
            regrouping.parties.names,
            regrouping.districts.totals(old.district_seats),
            Votes.of_units(regrouping.table(votes.units), votes.scale, regrouping.table(votes.stood)),
            old.party_seats and regrouping.parties.totals(old.party_seats),
            regrouping.minimum_seats(old.minimum_seats),
            regrouping.maximum_seats(old.maximum_seats, votes.stood),
            tuple(
                replace(candidate, district=name[0], party=name[1])
                for candidate in old.candidates
                if (name := regrouping.list_name(candidate.district, candidate.party))
            ),
            old.looks.regrouped(regrouping.parties),
            replace(old.provenance, remarks=_following(old.remarks, regrouping)),
            others=regrouping.others(old.others),
            regions=regrouping.districts.keyed(old.regions),
            units=tuple(filter(None, (unit.regrouped(regrouping) for unit in old.units))),
            majority_seats=tuple(
                replace(
                    won,
                    district=regrouping.districts.renaming.get(won.district) or won.district,
                    party=regrouping.parties.renaming.get(won.party) or won.party,
                )
                for won in old.majority_seats
            ),
            accepted=old.accepted,
            declared_final=old.declared_final,
        )
        return election._counted_after(self)

    @property
    def original(self) -> "Election":
        """The election as it was read, with the present title and provenance."""
        return self._with_figures_of(self.history.original)._counted_after(self) if self.history else self

    @property
    def changes(self) -> Changes:
        return self.history.changes if self.history else Changes()

    def changed(self, changes: Changes) -> "Election":
        """The original with these changes on record, in place of any earlier ones."""
        if not changes:
            return self.original
        history = History(self.original, changes)
        return replace(self._with_figures_of(history.election()), history=history)._counted_after(self)

    def settled(self) -> "Election":
        """With its changes made for good. What they were stays on record, in the provenance."""
        if self.history is None:
            return self
        remarks = *self.remarks, *self.history.notices()
        return replace(self.with_provenance(remarks=remarks, left_out=self.left_out), history=None)

    def follows_its_history(self) -> bool:
        """False once figures were replaced in any other way than by `changed`."""
        return self.history is None or self._figures() == self.history.election()._figures()

    def edited_elsewhere(self) -> "Election":
        """Once figures were edited in a stored file: its record keeps only what is still true of them."""
        present = set(map(fold, self.districts + self.parties))
        left_out = tuple(name for name in self.provenance.left_out if fold(name) not in present)
        # The units of a district or party that is gone go with it.
        same = self.regrouping()
        units = tuple(filter(None, (unit.regrouped(same) for unit in self.units)))
        regions = same.districts.keyed(self.regions)
        election = replace(self, units=units, regions=regions, declared_final=False)
        election = election.with_provenance(checksums=(), left_out=left_out)
        if self.history is None or self.follows_its_history():
            return election
        return replace(election, history=self.history.still_true_of(self)).settled()

    def _counted_after(self, before: "Election") -> "Election":
        """The mark of a partial count goes with the last unfinished district, and returns with the first."""
        earlier, gaps = ({remark.gap for remark in election.remarks} for election in (before, self))
        is_unfinished = bool(gaps & _UNFINISHED)
        if is_unfinished == bool(earlier & _UNFINISHED) or "districts-missing" in gaps:
            return self
        return self.with_provenance(partial_count=is_unfinished)

    def _with_figures_of(self, other: "Election") -> "Election":
        looks = replace(self.looks, colours=other.looks.colours, party_ids=other.looks.party_ids)
        return replace(
            other,
            looks=looks,
            provenance=self.provenance,
            accepted=self.accepted,
            declared_final=self.declared_final,
        )

    def _figures(self) -> tuple[object, ...]:
        seats = self.district_seats, self.party_seats, self.minimum_seats, self.maximum_seats
        names = self.districts, self.parties, self.others
        return names, self.votes.rows(), seats, self.candidates, self.looks.colours


def _following(remarks: Iterable[Notice], regrouping: Regrouping) -> tuple[Notice, ...]:
    """A remark does not say whether a name is a district's or a party's, so it stays while either does."""
    pairs = *regrouping.districts.renaming.items(), *regrouping.parties.renaming.items()
    renaming = dict(sorted(pairs, key=lambda pair: pair[1] is not None))
    return tuple(filter(None, (remark.following(renaming) for remark in remarks)))
