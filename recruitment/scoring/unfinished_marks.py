"""Marks that were saved while they were still being typed, and never finished.

Such a mark is stored like any other. The audit trail writes it as "7…", and a mark is unfinished
for as long as that is the last entry on its cell.
"""

from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from recruitment.common.bulk_rows import KEYS_PER_QUERY
from recruitment.models import Action, Applicant, AuditEntry, Position, Round
from recruitment.scoring.cells import MarkCell

ELLIPSIS = "…"


class UnfinishedMark(NamedTuple):
    cell: MarkCell
    text: str


def is_unfinished(cell: MarkCell, text: str) -> bool:
    """Tell whether the cell, which holds this text, was left unfinished."""
    latest = AuditEntry.objects.filter(
        applicant_key=cell.applicant.pk,
        action=Action.MARK_CHANGED,
        position=cell.position.identifier if cell.position else "",
        part=cell.part.name,
        detail=cell.interviewer,
    ).first()
    return latest is not None and latest.after == text + ELLIPSIS


def unfinished_marks(
    round_: Round, applicants: Iterable[Applicant] | None = None
) -> list[UnfinishedMark]:
    """List the unfinished marks of these applicants or of everybody, the earliest first."""
    keys = [applicant.pk for applicant in applicants or ()]
    if applicants is None or len(keys) > KEYS_PER_QUERY:
        entries = _last_with_ellipsis(AuditEntry.objects.filter(round=round_))
    else:
        entries = _last_with_ellipsis(AuditEntry.objects.filter(applicant_key__in=keys))
    if not entries:
        return []
    found = {entry.applicant_key for entry in entries}
    people = round_.applicants.in_bulk(found if applicants is None else found.intersection(keys))
    parts = {part.name: part for part in round_.parts.all()}
    named = round_.positions.filter(identifier__in={entry.position for entry in entries})
    positions: dict[str, Position | None] = {"": None, **{each.identifier: each for each in named}}
    return [
        UnfinishedMark(
            MarkCell(applicant, positions[entry.position], parts[entry.part], entry.detail),
            entry.after.removesuffix(ELLIPSIS),
        )
        for entry in entries
        if (applicant := people.get(entry.applicant_key))
        and entry.position in positions
        and entry.part in parts
    ]


def _last_with_ellipsis(entries: QuerySet[AuditEntry]) -> list[AuditEntry]:
    later = AuditEntry.objects.filter(
        applicant_key=OuterRef("applicant_key"),
        action=Action.MARK_CHANGED,
        position=OuterRef("position"),
        part=OuterRef("part"),
        detail=OuterRef("detail"),
        pk__gt=OuterRef("pk"),
    )
    found = entries.filter(action=Action.MARK_CHANGED, after__endswith=ELLIPSIS)
    return list(found.filter(~Exists(later)).order_by("pk"))
