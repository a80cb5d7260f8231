"""Marks that were saved while they were still being typed, and never finished."""

from collections.abc import Iterable
from typing import NamedTuple

from recruitment.models import Applicant, Mark, Round
from recruitment.scoring.cells import MarkCell, mark_text


class UnfinishedMark(NamedTuple):
    cell: MarkCell
    text: str


def leave_unfinished(cell: MarkCell) -> None:
    """Flag the cell's mark until it is finished or stored anew."""
    Mark.objects.filter(**cell.lookup()).update(is_unfinished=True)


def finish(cell: MarkCell) -> bool:
    """Take the cell's mark as it stands, and tell whether it was unfinished."""
    unfinished = Mark.objects.filter(**cell.lookup(), is_unfinished=True)
    return bool(unfinished.update(is_unfinished=False))


def unfinished_marks(
    round_: Round, applicants: Iterable[Applicant] | None = None
) -> list[UnfinishedMark]:
    """List the unfinished marks of these applicants or of everybody, the earliest first."""
    keys = None if applicants is None else {applicant.pk for applicant in applicants}
    marks = Mark.objects.filter(is_unfinished=True, part__round=round_).order_by("pk")
    return [
        UnfinishedMark(
            MarkCell(mark.applicant, mark.position, mark.part, mark.interviewer), mark_text(mark)
        )
        for mark in marks.select_related("applicant", "position", "part")
        if keys is None or mark.applicant_id in keys
    ]
