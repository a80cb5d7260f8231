"""Saving typed scores, so that nothing bad is stored and nothing is overwritten unseen."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from django.db import IntegrityError
from django.utils.translation import gettext as _

from recruitment.models import AuditEntry, Round, User
from recruitment.refusal import Refusal
from recruitment.services.audit import record
from recruitment.services.cells import Cell, MarkCell
from recruitment.services.editing import Edit, editing


class Entry(NamedTuple):
    cell: Cell
    typed: str
    seen: str  # what the cell held when the typist last saw it


class Outcome(NamedTuple):
    status: Literal["saved", "invalid", "conflict"]
    stored: str
    message: str = ""


def save_entries(round_: Round, entries: Sequence[Entry], actor: User | None) -> list[Outcome]:
    """Save each entry that can be saved. No actor means the applicant, through their link."""
    try:
        with editing(round_) as edit:
            return [_save(entry, round_, edit, actor) for entry in entries]
    except IntegrityError as error:
        raise Refusal(
            _("Part of this page has been deleted in the meantime. Reload it.")
        ) from error


def _save(entry: Entry, round_: Round, edit: Edit, actor: User | None) -> Outcome:
    cell = entry.cell
    before = cell.stored()
    try:
        after = cell.clean(entry.typed, round_)
    except ValueError as error:
        return Outcome("invalid", before, str(error))
    if after == before:  # also a retry of a save whose answer was lost
        return Outcome("saved", before)
    if entry.typed == entry.seen:  # untouched here, so a newer value stands
        return Outcome("saved", before)
    if entry.seen != before:
        return Outcome("conflict", before, _conflict_message(cell, before))
    cell.store(after)
    subject = {"applicant": cell.applicant, **cell.subject()}
    record(cell.action, actor, round_, before=before, after=after, **subject)
    if isinstance(cell, MarkCell):
        edit.changed_marks_of(cell.applicant, cell.position)
    else:
        edit.changed_scores_of(cell.applicant)
    return Outcome("saved", after)


def _conflict_message(cell: Cell, stored: str) -> str:
    subject = cell.subject()
    latest = AuditEntry.objects.filter(
        action=cell.action,
        applicant_key=cell.applicant.pk,
        position=subject["position"].identifier if "position" in subject else "",
        detail=subject["detail"],
    ).first()
    who = _("Somebody")
    if latest and latest.after == stored:
        who = User.objects.shown(latest.actor) or _("The applicant")
    if stored:
        return _("%(who)s has changed this to %(value)s.") % {"who": who, "value": stored}
    return _("%(who)s has emptied this cell.") % {"who": who}
