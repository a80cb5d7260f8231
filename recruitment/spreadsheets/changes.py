"""How a round differs after an import, which removes no position, applicant or score."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import zip_longest
from operator import attrgetter
from typing import NamedTuple, TypeVar

from matching_engine import (
    Applicant,
    CountsAs,
    MarkRow,
    Part,
    PartException,
    Position,
    Rating,
    RoundData,
)
from matching_engine.round_data import incumbent_counts
from recruitment.common.signs import REFUSAL
from recruitment.common.wording import plain_text
from recruitment.spreadsheets.tidy_format import NO, ROLES, RULE_SETTINGS, YES, ColumnRole, Table

Row = TypeVar("Row", Applicant, Rating, MarkRow)
Record = Position | Applicant | Part | PartException

RANKED_CHOICES = "ranked_choices"  # a rule that a file gives by which table it has
IDENTIFYING_ROLES = (ColumnRole.POSITION, ColumnRole.APPLICANT, ColumnRole.PART_NAME)
YES_NO_FIELDS = (
    RANKED_CHOICES,
    ColumnRole.ADVERTISED,
    ColumnRole.MUST_MOVE,
    ColumnRole.ANY_POSITION,
    ColumnRole.DROP_EXTREMES,
    ColumnRole.BY_PANEL,
)


class CellChange(NamedTuple):
    """One changed value, as text in the words of a tidy file.

    A position, applicant or part that is added or removed begins with what identifies it.
    """

    table: str
    field: str  # a ColumnRole, a field of Rules, or in ratings and weights the criterion
    before: str
    after: str
    applicant: str = ""
    position: str = ""
    interviewer: str = ""
    part: str = ""


class ChoiceListChange(NamedTuple):
    """An applicant's whole list before and after, as ranks by position."""

    applicant: str
    before: dict[str, int]
    after: dict[str, int]


class ExclusionChange(NamedTuple):
    """Why somebody is not eligible, before and after. With no position, for any."""

    applicant: str
    position: str | None
    before: str
    after: str


@dataclass(frozen=True)
class RoundDifference:
    """The rows that differ, each as (before, after); before is None for a new row.

    Both rows of marks follow the parts of `after`.
    """

    before: RoundData
    after: RoundData
    positions: list[tuple[Position | None, Position]]
    applicants: list[tuple[Applicant | None, Applicant]]
    ratings: list[tuple[Rating | None, Rating]]
    choice_lists: list[ChoiceListChange]
    marks: list[tuple[MarkRow | None, MarkRow]]
    exclusions: list[ExclusionChange]

    @classmethod
    def between(cls, before: RoundData, after: RoundData) -> "RoundDifference":
        return cls(
            before,
            after,
            _differing_positions(before, after),
            _differing(before.applicants, after.applicants, attrgetter("id")),
            _differing(before.ratings, after.ratings, attrgetter("applicant", "position")),
            _changed_choice_lists(before, after),
            _differing(
                marks_by_parts(before, after.rules.parts),
                after.marks,
                attrgetter("applicant", "position", "interviewer"),
            ),
            _changed_exclusions(before, after),
        )

    @cached_property
    def changed_applicants(self) -> frozenset[str]:
        """Those who are added, or whose details, wishes, marks or exclusions change."""
        return frozenset(
            {new.id for _old, new in self.applicants}
            | {new.applicant for _old, new in self.ratings}
            | {new.applicant for _old, new in self.marks}
            | {each.applicant for each in self.choice_lists}
            | {each.applicant for each in self.exclusions}
        )

    @cached_property
    def affected_applicants(self) -> frozenset[str] | None:
        """Those whose eligibility may change, or None if anybody's may."""
        before, after = self.before, self.after
        alters_positions_on_offer = any(
            # A new one is wanted by those who would take any position.
            old.advertised != new.advertised if old else after.rules.ranked_choices
            for old, new in self.positions
        )
        if alters_positions_on_offer or before.criteria != after.criteria:
            return None
        return self.changed_applicants if before.rules == after.rules else None

    def changes(self) -> list[CellChange]:
        """List every value that differs, table by table."""
        return [
            *self._setting_changes(),
            *self._part_changes(),
            *self._position_changes(),
            *self._applicant_changes(),
            *self._weight_changes(),
            *self._rating_changes(),
            *self._choice_changes(),
            *self._exclusion_changes(),
            *self._mark_changes(),
        ]

    def _setting_changes(self) -> Iterator[CellChange]:
        before, after = _setting_cells(self.before), _setting_cells(self.after)
        for field, now in after.items():
            if before[field] != now:
                yield CellChange(Table.SETTINGS, field, before[field], now)

    def _part_changes(self) -> Iterator[CellChange]:
        before, after = _part_rows(self.before), _part_rows(self.after)
        for part, position in after | before:
            old, new = before.get((part, position)), after.get((part, position))
            unlisted = _unlisted_roles(old, new)
            for cell in _changed_cells(Table.PARTS, old, new):
                if cell.field not in unlisted:
                    yield cell._replace(part=part, position=position)

    def _position_changes(self) -> Iterator[CellChange]:
        if not self.positions:
            return
        before, after = open_seats(self.before), open_seats(self.after)
        for old, new in self.positions:
            seats = _text(before.get(new.id)), _text(after[new.id])
            cells = list(_changed_cells(Table.POSITIONS, old, new))
            if len(set(seats)) > 1:
                cells.append(CellChange(Table.POSITIONS, ColumnRole.OPEN_SEATS, *seats))
            yield from (cell._replace(position=new.id) for cell in cells)

    def _applicant_changes(self) -> Iterator[CellChange]:
        for old, new in self.applicants:
            for cell in _changed_cells(Table.APPLICANTS, old, new):
                yield cell._replace(applicant=new.id)

    def _weight_changes(self) -> Iterator[CellChange]:
        for old, new in self.applicants:
            earlier = (old and old.weights) or ()
            for name, was, now in zip_longest(self.after.criteria, earlier, new.weights or ()):
                if was != now:
                    yield CellChange(Table.WEIGHTS, name, _text(was), _text(now), new.id)

    def _rating_changes(self) -> Iterator[CellChange]:
        criteria = self.after.criteria
        for old, new in self.ratings:
            for name, was, now in zip_longest(criteria, _rating_cells(old), _rating_cells(new)):
                if was != now:
                    yield CellChange(
                        Table.RATINGS, name, _text(was), _text(now), new.applicant, new.position
                    )

    def _choice_changes(self) -> Iterator[CellChange]:
        for applicant, before, after in self.choice_lists:
            was, now = _list_text(before), _list_text(after)
            if was != now:
                yield CellChange(Table.CHOICES, Table.CHOICES, was, now, applicant)

    def _exclusion_changes(self) -> Iterator[CellChange]:
        for applicant, position, before, after in self.exclusions:
            yield CellChange(
                Table.MARKS, ColumnRole.NOT_ELIGIBLE, before, after, applicant, position or ""
            )

    def _mark_changes(self) -> Iterator[CellChange]:
        parts = [part.name for part in self.after.rules.parts]
        for old, new in self.marks:
            row = new.applicant, new.position or "", new.interviewer
            for part, was, now in zip_longest(parts, old.values if old else (), new.values):
                if was != now:
                    yield CellChange(
                        Table.MARKS, ColumnRole.PART, _text(was), _text(now), *row, part
                    )


def with_only(data: RoundData, applicants: Collection[str]) -> RoundData:
    """Return the round with only these applicants and their scores."""
    return replace(
        data,
        applicants=tuple(each for each in data.applicants if each.id in applicants),
        ratings=tuple(row for row in data.ratings if row.applicant in applicants),
        choices=tuple(row for row in data.choices if row.applicant in applicants),
        marks=tuple(row for row in data.marks if row.applicant in applicants),
    )


def open_seats(data: RoundData) -> dict[str, int]:
    """Return each position's open seats, by its identifier."""
    held = incumbent_counts(data)
    return {position.id: position.quota - held[position.id] for position in data.positions}


def field_name(role: str) -> str:
    """Return what the engine's records and the models call the value in a column."""
    return role.replace(" ", "_")


def _attributes(table: Table, record: type[Record], identifier: str = "") -> dict[ColumnRole, str]:
    """Find the attribute behind each of a table's columns, with the identifier first."""
    first, *others = ROLES[table]
    named = {role: field_name(role) for role in others if role is not ColumnRole.QUOTA}
    return ({first: identifier} if identifier else {}) | {
        role: attribute
        for role, attribute in named.items()
        if attribute in record._fields and role not in IDENTIFYING_ROLES
    }


_ATTRIBUTES = {
    Position: _attributes(Table.POSITIONS, Position, "id"),
    Applicant: _attributes(Table.APPLICANTS, Applicant, "id"),
    Part: _attributes(Table.PARTS, Part, "name"),
    PartException: _attributes(Table.PARTS, PartException),
}


def _changed_cells(table: Table, old: Record | None, new: Record | None) -> Iterator[CellChange]:
    """List what differs in a row. Of a new row, a yes or no is listed only if it is unusual."""
    record = old or new
    assert record is not None
    for role, attribute in _ATTRIBUTES[type(record)].items():
        was, now = old and getattr(old, attribute), new and getattr(new, attribute)
        if old is None and isinstance(now, bool) and now == record._field_defaults[attribute]:
            continue
        if _text(was) != _text(now):
            yield CellChange(table, role, _text(was), _text(now))


def _setting_cells(data: RoundData) -> dict[str, str]:
    cells = {field: _text(getattr(data.rules, field)) for field in (RANKED_CHOICES, *RULE_SETTINGS)}
    return cells | {
        "ties": "; ".join(data.rules.ties),
        ColumnRole.CRITERION: ", ".join(data.criteria),
    }


def _part_rows(data: RoundData) -> dict[tuple[str, str], Record]:
    """Return the parts and their exceptions, by the part's name and the exception's position."""
    rows: dict[tuple[str, str], Record] = {(part.name, ""): part for part in data.rules.parts}
    return rows | {(each.part, each.position): each for each in data.rules.exceptions}


def _unlisted_roles(old: Record | None, new: Record | None) -> Sequence[ColumnRole]:
    """List the columns of a row of parts whose values would only mislead."""
    if isinstance(old, Part) and new is None:
        return [role for role in ROLES[Table.PARTS] if role is not ColumnRole.PART_NAME]
    if isinstance(new, Part) and new.counts_as == CountsAs.POINTS:
        return [ColumnRole.MAXIMUM]
    return []


def _differing(
    before: Sequence[Row], after: Sequence[Row], key: Callable[[Row], Hashable]
) -> list[tuple[Row | None, Row]]:
    earlier = {key(row): row for row in before}
    return [(old, row) for row in after if (old := earlier.get(key(row))) != row]


def _differing_positions(
    before: RoundData, after: RoundData
) -> list[tuple[Position | None, Position]]:
    """List the positions that changed, or whose open seats did because their incumbents did."""
    earlier = {position.id: position for position in before.positions}
    seats_before, seats_after = open_seats(before), open_seats(after)
    return [
        (earlier.get(new.id), new)
        for new in after.positions
        if earlier.get(new.id) != new or seats_before[new.id] != seats_after[new.id]
    ]


def marks_by_parts(data: RoundData, parts: Sequence[Part]) -> Sequence[MarkRow]:
    """Return the round's marks with a value for each of these parts, matched by name."""
    own, wanted = [part.name for part in data.rules.parts], [part.name for part in parts]
    if own == wanted:
        return data.marks
    return tuple(
        row._replace(values=tuple(map(dict(zip(own, row.values, strict=True)).get, wanted)))
        for row in data.marks
    )


def _changed_exclusions(before: RoundData, after: RoundData) -> list[ExclusionChange]:
    earlier, later = (
        {(row.applicant, row.position): row.not_eligible for row in data.marks if row.not_eligible}
        for data in (before, after)
    )
    changes = (
        ExclusionChange(*pair, earlier.get(pair, ""), later.get(pair, ""))
        for pair in later | earlier
    )
    return [change for change in changes if change.before != change.after]


def _changed_choice_lists(before: RoundData, after: RoundData) -> list[ChoiceListChange]:
    earlier, later = _choice_lists(before), _choice_lists(after)
    changes = (ChoiceListChange(each, earlier[each], later[each]) for each in later | earlier)
    return [change for change in changes if change.before != change.after]


def _choice_lists(data: RoundData) -> dict[str, dict[str, int]]:
    lists: dict[str, dict[str, int]] = defaultdict(dict)
    for applicant, position, rank in data.choices:
        lists[applicant][position] = rank
    return lists


def _list_text(ranks: Mapping[str, int]) -> str:
    """Write a list of choices in order, as in "P3, P1 = P2"."""
    equals: dict[int, list[str]] = defaultdict(list)
    for position in sorted(ranks):
        equals[ranks[position]].append(position)
    return ", ".join(" = ".join(equals[rank]) for rank in sorted(equals))


def _rating_cells(rating: Rating | None) -> Sequence[Decimal | str | None]:
    if rating is None:
        return ()
    return (REFUSAL,) * len(rating.values) if rating.refused else rating.values


@lru_cache(maxsize=1 << 12, typed=True)  # scores repeat a great deal
def _text(value: object) -> str:
    if isinstance(value, bool):
        return YES if value else NO
    return plain_text(value)
