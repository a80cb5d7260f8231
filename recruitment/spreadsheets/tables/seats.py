"""Works out each position's quota, which follows from its open seats and its incumbents."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from django.utils.translation import gettext as _

from matching_engine import Position, RoundData
from matching_engine.round_data import incumbent_counts
from recruitment.common.numbers import NUMBER_LIMIT
from recruitment.spreadsheets.file_words import file_word
from recruitment.spreadsheets.problems import ProblemReport
from recruitment.spreadsheets.questions import VACANCIES, Question
from recruitment.spreadsheets.tables.people_tables import DefiningRow
from recruitment.spreadsheets.tidy_format import ColumnRole, Table

_SEAT_ROLES = (ColumnRole.OPEN_SEATS, ColumnRole.QUOTA)


def with_quotas(
    data: RoundData,
    base: RoundData,
    rows: Mapping[str, DefiningRow],
    awaiting_incumbents: Collection[str],
    report: ProblemReport,
) -> RoundData:
    """Return the round with the quotas that the files give, or that keep the open seats the same.

    The stored quota of a position in `awaiting_incumbents` already counts those who now arrive.
    """
    before, after = incumbent_counts(base), incumbent_counts(data)
    stored = {position.id for position in base.positions}

    def quota(position: Position) -> int:
        row = rows.get(position.id)
        values = row.values if row else {}
        seats = {role: values[role] for role in _SEAT_ROLES if role in values}
        if row and (message := _complaint(position.id, seats, position.id in stored)):
            report.add(row.problem(message, ColumnRole.POSITION), "seats")
        if None in seats.values() or not (seats or position.id in stored):
            return NUMBER_LIMIT  # the fault is reported, and must not also seem too small a quota
        if ColumnRole.OPEN_SEATS in seats:
            return int(seats[ColumnRole.OPEN_SEATS]) + after[position.id]
        if seats or position.id in awaiting_incumbents:
            return int(seats.get(ColumnRole.QUOTA, position.quota))
        return max(position.quota - before[position.id], 0) + after[position.id]

    return replace(data, positions=tuple(p._replace(quota=quota(p)) for p in data.positions))


def positions_giving(role: ColumnRole, rows: Mapping[str, DefiningRow]) -> frozenset[str]:
    """Return the positions whose rows have this column."""
    return frozenset(identifier for identifier, row in rows.items() if role in row.values)


def vacancy_question(header: str) -> Question:
    return Question(
        VACANCIES,
        file_word(Table.POSITIONS),
        _("What does the column “%(header)s” count?") % {"header": header},
        {
            ColumnRole.OPEN_SEATS.value: _("Open seats: those that are empty now"),
            ColumnRole.QUOTA.value: _("All seats, with those held by employees who applied"),
        },
        assumed=ColumnRole.OPEN_SEATS.value,
    )


def _complaint(position: str, seats: Collection[ColumnRole], is_stored: bool) -> str:
    if len(seats) > 1:
        message = _("%(position)s has both open seats and a quota. Keep one of them.")
    elif not seats and not is_stored:
        message = _("%(position)s is new, so it needs its “open seats”. Add that column.")
    else:
        return ""
    return message % {"position": position}
