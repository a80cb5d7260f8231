"""What a box of marks says besides its text: that it is unfinished, dropped, or a verdict."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from matching_engine.score_sheet import Breakdown
from recruitment.models import Applicant, Part, Position, Round
from recruitment.scoring.cells import mark_text, worded
from recruitment.scoring.grids.base import BoxFlag
from recruitment.scoring.grids.mark_columns import MarkColumn, StoredMarks
from recruitment.scoring.unfinished_marks import unfinished_marks

Flags = dict[str, BoxFlag]  # by a box's key


def unfinished_flags(
    round_: Round,
    applicants: Sequence[Applicant],
    position: Position | None,
    interviewer: str | None = None,
) -> dict[int, Flags]:
    """Flag, by applicant key, the unfinished marks that bear on a position: all or one's own."""
    flags: dict[int, Flags] = defaultdict(dict)
    for cell, _text in unfinished_marks(round_, applicants):
        if cell.position in (None, position) and interviewer in (None, cell.interviewer):
            key = MarkColumn(cell.part, cell.interviewer).box_key(cell.applicant)
            flags[cell.applicant.pk][key] = BoxFlag("unfinished", _("Not finished"))
    return flags


def verdict_and_dropped_flags(
    applicant: Applicant, parts: Iterable[Part], marks: StoredMarks, breakdown: Breakdown
) -> Flags:
    """Put each sign into words, and flag the highest and lowest mark where they are dropped."""
    dropped = {result.part.name: list(result.dropped) for result in breakdown.parts}
    flags = {}
    for part in parts:
        for interviewer, mark in marks.of(applicant, part).items():
            key = MarkColumn(part, interviewer).box_key(applicant)
            if mark.verdict:
                flags[key] = BoxFlag("verdict", worded(mark_text(mark)))
            elif mark.value in dropped.get(part.name, []):
                dropped[part.name].remove(mark.value)  # of two equal marks, only one is dropped
                flags[key] = BoxFlag("dropped", pgettext("of a highest or lowest mark", "Dropped"))
    return flags
