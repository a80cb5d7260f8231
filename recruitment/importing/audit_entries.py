"""An import's changes in the audit trail, worded as if each had been typed.

What a new position or applicant arrives with is part of adding them, and gets no entries of its
own, unless it sets them apart under the rules.
"""

from collections.abc import Sequence
from typing import NamedTuple

from matching_engine import Verdict
from recruitment.common.bulk_rows import insert_rows
from recruitment.models import Action, AuditEntry, Mark, Round, User
from recruitment.rounds.loading import applicants_including
from recruitment.rounds.roster import CONDITION_FIELDS
from recruitment.rounds.rule_audit import record_rule_changes
from recruitment.scoring.cells import mark_text
from recruitment.spreadsheets.changes import YES_NO_FIELDS, CellChange, RoundDifference, field_name
from recruitment.spreadsheets.tidy_format import NO, YES, ColumnRole, Table

_SIGNS = {verdict.value: mark_text(Mark(verdict=verdict)) for verdict in Verdict}
_TRUTHS = {YES: str(True), NO: str(False), "": ""}
_FIELD_ACTIONS: dict[str, Action] = {
    Table.POSITIONS: Action.POSITION_CHANGED,
    Table.APPLICANTS: Action.APPLICANT_CHANGED,
}


class Entry(NamedTuple):
    action: str
    applicant: str = ""
    position: str = ""
    part: str = ""
    detail: str = ""
    before: str = ""
    after: str = ""


def entries_for(difference: RoundDifference, changes: Sequence[CellChange]) -> list[Entry]:
    """Word the entries, but for those on the rules. This needs no lock."""
    newcomers = _Newcomers(difference)
    entries = (
        newcomers.entry(change) if newcomers.is_about_one(change) else _entry(change)
        for change in changes
        if not _is_of_a_rule(change)
    )
    return [entry for entry in entries if entry]


def record_changes(
    round_: Round, difference: RoundDifference, entries: Sequence[Entry], actor: User
) -> None:
    """Add an import's audit entries. Call with the round locked, once the changes are stored."""
    record_rule_changes(round_, difference.before.rules, difference.after.rules, actor)
    changed = applicants_including(round_, difference.changed_applicants)
    keys = dict(changed.values_list("identifier", "pk"))
    insert_rows(
        AuditEntry,
        ("applicant_key", *Entry._fields),
        ((keys.get(entry.applicant), *entry) for entry in entries),
        actor=actor.username,
        round_id=round_.pk,
    )


def _is_of_a_rule(change: CellChange) -> bool:
    return change.table in (Table.SETTINGS, Table.PARTS) and change.field != ColumnRole.CRITERION


class _Newcomers:
    """The positions and applicants that an import adds."""

    def __init__(self, difference: RoundDifference) -> None:
        self._positions = {new.id for old, new in difference.positions if old is None}
        self._applicants = {new.id: new for old, new in difference.applicants if old is None}

    def is_about_one(self, change: CellChange) -> bool:
        if change.table == Table.POSITIONS:
            return change.position in self._positions
        return change.applicant in self._applicants

    def entry(self, change: CellChange) -> Entry | None:
        match change.table, change.field:
            case Table.POSITIONS, ColumnRole.OPEN_SEATS:
                return _entry(change)._replace(action=Action.POSITION_ADDED.value)
            case Table.POSITIONS, ColumnRole.ADVERTISED:
                return _entry(change)
            case Table.APPLICANTS, ColumnRole.APPLICANT:
                held = self._applicants[change.applicant].current_position or ""
                return Entry(Action.APPLICANT_ADDED.value, change.applicant, held)
            case Table.APPLICANTS, field if field_name(field) in CONDITION_FIELDS:
                return _entry(change)
        return None


def _entry(change: CellChange) -> Entry:
    before, after = change.before, change.after
    match change.table, change.field:
        case Table.RATINGS, criterion:
            action, detail = Action.RATING_CHANGED, criterion
        case Table.WEIGHTS, criterion:
            action, detail = Action.WEIGHT_CHANGED, criterion
        case Table.CHOICES, _:
            action, detail = Action.CHOICES_CHANGED, ""
        case Table.MARKS, ColumnRole.NOT_ELIGIBLE:
            action, detail = Action.EXCLUSION_CHANGED, ""
        case Table.MARKS, _:
            action, detail = Action.MARK_CHANGED, change.interviewer
            before, after = _SIGNS.get(before, before), _SIGNS.get(after, after)
        case Table.SETTINGS, ColumnRole.CRITERION:
            action, detail = Action.CRITERION_CHANGED, ""
        case table, field:
            action, detail = _FIELD_ACTIONS[table], field_name(field)
            if field in YES_NO_FIELDS:
                before, after = _TRUTHS[before], _TRUTHS[after]
    return Entry(
        action.value, change.applicant, change.position, change.part, detail, before, after
    )
