"""Saving typed scores, so that nothing bad is stored and nothing is overwritten unseen."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from recruitment.audit.recording import record
from recruitment.common.refusal import Refusal
from recruitment.models import AuditEntry, Round, User
from recruitment.rounds.editing import Edit, editing
from recruitment.scoring.cells import SIGNS, Cell, MarkCell
from recruitment.scoring.hand_ins import track_late_change
from recruitment.scoring.unfinished_marks import finish, leave_unfinished

_ELLIPSIS = "…"  # the audit trail writes an unfinished mark as "7…"
_WHOLE_TEXTS = ("", *SIGNS.values())


class TypedCell(NamedTuple):
    cell: Cell
    typed: str
    seen: str  # what the cell held when the typist last saw it
    unconfirmed: Sequence[str] = ()  # what they have sent since, without hearing back
    is_being_typed: bool = False  # sent by a pause or an interruption, with the caret still in it


class SaveResult(NamedTuple):
    status: Literal["saved", "invalid", "conflict"]
    stored: str  # what the cell holds now
    message: str = ""


def save_cells(round_: Round, entries: Sequence[TypedCell], actor: User | None) -> list[SaveResult]:
    """Save each entry that can be saved, and return a result for each, in order.

    With no `actor` it is the applicant who saves, through their link.
    """
    try:
        with editing(round_) as edit:
            return [_save(entry, round_, edit, actor) for entry in entries]
    except IntegrityError as error:
        raise Refusal(
            _("Part of this page has been deleted in the meantime. Reload it.")
        ) from error


def save_all_or_none(round_: Round, entries: Sequence[TypedCell], actor: User) -> list[SaveResult]:
    """Do as `save_cells` does, but store nothing unless every entry can be saved."""
    with transaction.atomic():
        results = save_cells(round_, entries, actor)
        if any(result.status != "saved" for result in results):
            transaction.set_rollback(True)
    return results


def _save(entry: TypedCell, round_: Round, edit: Edit, actor: User | None) -> SaveResult:
    cell = entry.cell
    before = cell.stored()
    try:
        after = cell.clean(entry.typed, round_)
    except ValueError as error:
        return SaveResult("invalid", before, str(error))
    if after == before:  # also a retry of a save whose response was lost
        if isinstance(cell, MarkCell) and not entry.is_being_typed and finish(cell):
            _record(cell, round_, actor, before + _ELLIPSIS, after)
        return SaveResult("saved", before)
    seen = before if _is_own_earlier_save(entry, before, round_) else entry.seen
    if entry.typed == seen:  # untouched here, so a newer value stands
        return SaveResult("saved", before)
    if seen != before:
        return SaveResult("conflict", before, _conflict_message(cell, before))
    cell.store(after)
    if isinstance(cell, MarkCell) and entry.is_being_typed and after not in _WHOLE_TEXTS:
        leave_unfinished(cell)
        _record(cell, round_, actor, before, after + _ELLIPSIS)
    else:
        _record(cell, round_, actor, before, after)
    cell.report_to(edit)
    if isinstance(cell, MarkCell):
        track_late_change(cell, before, after, actor)
    return SaveResult("saved", after)


def _record(cell: Cell, round_: Round, actor: User | None, before: str, after: str) -> None:
    subject = {"applicant": cell.applicant, **cell.subject()}
    record(cell.action, actor, round_, before=before, after=after, **subject)


def _is_own_earlier_save(entry: TypedCell, stored: str, round_: Round) -> bool:
    """Tell whether the cell holds what the typist sent before, so that they need not be asked."""
    for text in entry.unconfirmed:
        with suppress(ValueError):
            if entry.cell.clean(text, round_) == stored:
                return True
    return False


def _conflict_message(cell: Cell, stored: str) -> str:
    """Say what the cell holds now, and who put it there if the audit trail knows."""
    subject = cell.subject()
    position = subject.get("position")
    latest = AuditEntry.objects.filter(
        action=cell.action,
        applicant_key=cell.applicant.pk,
        position=position.identifier if position else "",
        part=subject.get("part", ""),
        detail=subject["detail"],
    ).first()
    editor = _("Somebody")
    if latest and latest.after in (stored, stored + _ELLIPSIS):
        editor = User.objects.shown(latest.actor) or _("The applicant")
    if stored:
        return _("%(who)s has changed this to %(value)s.") % {"who": editor, "value": stored}
    return _("%(who)s has emptied this cell.") % {"who": editor}
