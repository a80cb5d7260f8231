"""The columns of a grid of marks: one for each part and interviewer."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from django.db.models import Q, QuerySet

from matching_engine import CountsAs, Per
from recruitment.common.text import INTERVIEWER_LENGTH
from recruitment.models import Applicant, Mark, Part, Position, User
from recruitment.scoring.cells import MarkCell, mark_text
from recruitment.scoring.grids.base import InputBox


class MarkColumn(NamedTuple):
    """One interviewer's marks in one part."""

    part: Part
    interviewer: str  # as the marks record it
    display_name: str = ""  # as the page names them

    @classmethod
    def from_key(cls, key: str, parts: Iterable[Part]) -> "MarkColumn | None":
        """Return the column with this key, or None if no column of these parts could have it."""
        part_key, _colon, interviewer = key.partition(":")
        part = next((part for part in parts if str(part.pk) == part_key), None)
        is_name = len(interviewer) <= INTERVIEWER_LENGTH and interviewer.isprintable()
        return cls(part, interviewer) if part and is_name else None

    @property
    def key(self) -> str:
        return f"{self.part.pk}:{self.interviewer}"

    def box_key(self, applicant: Applicant) -> str:
        return f"{applicant.pk}:{self.key}"

    def cell(self, applicant: Applicant, position: Position | None) -> MarkCell:
        where = None if self.part.per == Per.PERSON else position
        return MarkCell(applicant, where, self.part, self.interviewer)

    def box(self, applicant: Applicant, marks: "StoredMarks") -> InputBox:
        text = mark_text(marks.of(applicant, self.part).get(self.interviewer))
        label = ", ".join(filter(None, [str(applicant), str(self.part), self.display_name]))
        return InputBox(self.box_key(applicant), text, label, self.part)


class StoredMarks:
    """Some applicants' marks for one position, with those that they were given per person."""

    def __init__(self, applicants: Iterable[Applicant], position: Position | None) -> None:
        self._panels: dict[tuple[int, int], dict[str, Mark]] = {}
        marks = marks_bearing_on(position).filter(applicant__in=applicants)
        for mark in marks.order_by("interviewer"):
            self._panels.setdefault((mark.applicant_id, mark.part_id), {})[mark.interviewer] = mark

    def of(self, applicant: Applicant, part: Part) -> Mapping[str, Mark]:
        """Return somebody's marks in one part, by interviewer."""
        return self._panels.get((applicant.pk, part.pk), {})

    def interviewers(self) -> set[str]:
        return {name for panel in self._panels.values() for name in panel}


def rank_columns(columns: Iterable[MarkColumn]) -> list[MarkColumn]:
    return [column for column in columns if column.part.counts_as == CountsAs.RANK]


def marks_bearing_on(position: Position | None) -> QuerySet[Mark]:
    """Select the marks given for a position, and those given per person."""
    return Mark.objects.filter(Q(position=position) | Q(position=None))


def display_names(interviewers: Collection[str]) -> dict[str, str]:
    """Map each interviewer to the name to show. Marks record an account by its username."""
    named = User.objects.filter(username__in=interviewers).exclude(name="")
    return {name: name for name in interviewers} | dict(named.values_list("username", "name"))


def clean_interviewer(typed: str) -> str:
    """Cut a name down to one that `MarkColumn.from_key` accepts."""
    return "".join(filter(str.isprintable, " ".join(typed.split())))[:INTERVIEWER_LENGTH]
