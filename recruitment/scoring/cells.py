"""A score as a cell of text: what it holds, accepts and stores. Marks are one kind of cell."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, ClassVar

from django.utils.translation import gettext as _

from matching_engine import CountsAs, Per, Verdict
from matching_engine.rule_faults import value_range
from recruitment.common.numbers import format_number, parse_number, parse_score, parse_signed_number
from recruitment.common.signs import ABSENT, ABSTAINED, REFUSAL
from recruitment.common.text import word_key
from recruitment.common.wording import plain_text
from recruitment.models import Action, Applicant, Mark, Part, Position, Round
from recruitment.rounds.editing import Edit
from recruitment.spreadsheets.vocabulary import VERDICT_WORDS

SIGNS: dict[str, str] = {
    Verdict.REJECTED: REFUSAL,
    Verdict.ABSENT: ABSENT,
    Verdict.ABSTAINED: ABSTAINED,
}
_VERDICTS = {sign: str(verdict) for verdict, sign in SIGNS.items()}
_SIGNS_BY_WORD = {
    **{word: SIGNS[verdict] for word, verdict in VERDICT_WORDS.items()},
    **{word_key(sign): sign for sign in SIGNS.values()},
}


def mark_text(mark: Mark | None) -> str:
    if mark is None:
        return ""
    return SIGNS[mark.verdict] if mark.verdict else plain_text(mark.value)


def worded(text: str) -> str:
    """Return a mark's text with a sign put into words."""
    return str(dict(Mark.VERDICTS)[_VERDICTS[text]]) if text in _VERDICTS else text


@dataclass(frozen=True)
class Cell(ABC):
    """One score of one applicant, read and written as the text that a grid shows."""

    applicant: Applicant
    action: ClassVar[Action]  # how the audit trail records a change

    @abstractmethod
    def stored(self) -> str:
        """Return the text of what the database holds now; empty if it holds nothing."""

    @abstractmethod
    def clean(self, typed: str, round_: Round) -> str:
        """Return the text as `stored` would give it back, or raise ValueError with the reason."""

    @abstractmethod
    def store(self, text: str) -> None:
        """Store a text from `clean`; an empty one deletes. Call with the round locked."""

    @abstractmethod
    def subject(self) -> dict[str, Any]:
        """Return the fields that name this cell in the audit trail, besides its applicant."""

    def report_to(self, edit: Edit) -> None:
        """Tell the editing gate what a change of this cell bears on."""
        edit.changed_scores_of(self.applicant)


@dataclass(frozen=True)
class MarkCell(Cell):
    """One interviewer's mark in one part. HR's own has no interviewer."""

    position: Position | None  # None for a part that is marked per person
    part: Part
    interviewer: str = ""
    action = Action.MARK_CHANGED

    def stored(self) -> str:
        return mark_text(Mark.objects.filter(**self.lookup()).first())

    def clean(self, typed: str, round_: Round) -> str:
        # Read again, since the rules may have changed before the round was locked.
        per = Per.APPLICATION if self.position else Per.PERSON
        part = round_.parts.filter(pk=self.part.pk, per=per).first()
        if part is None:
            raise ValueError(_("This cell no longer exists. Reload the page."))
        if not typed.strip():
            return ""
        if sign := _SIGNS_BY_WORD.get(word_key(typed)):
            return sign
        value = _parse_value(typed, part)
        if part.counts_as == CountsAs.POINTS:
            self._refuse_other_points(value)
        return format_number(value)

    def store(self, text: str) -> None:
        if text:
            verdict = _VERDICTS.get(text, "")
            value = None if verdict else Decimal(text)
            values = {"verdict": verdict, "value": value, "is_unfinished": False}
            Mark.objects.update_or_create(**self.lookup(), defaults=values)
        else:
            Mark.objects.filter(**self.lookup()).delete()

    def subject(self) -> dict[str, Any]:
        return {"position": self.position, "part": self.part.name, "detail": self.interviewer}

    def report_to(self, edit: Edit) -> None:
        edit.changed_marks_of(self.applicant, self.position)

    def lookup(self) -> dict[str, Any]:
        """Return the fields that pick out this cell's row."""
        return {
            "applicant": self.applicant,
            "position": self.position,
            "part": self.part,
            "interviewer": self.interviewer,
        }

    def _refuse_other_points(self, value: Decimal) -> None:
        given = self.applicant.marks.filter(position=self.position, part=self.part, verdict="")
        if given.exclude(interviewer=self.interviewer).exclude(value=value).exists():
            raise ValueError(
                _("Points are given once, and a different number is already entered for them.")
            )


def _parse_value(text: str, part: Part) -> Decimal:
    """Read a number that the part can be given, or raise ValueError with the reason."""
    limits = value_range(part.as_data())
    if limits is None:
        return parse_signed_number(text.strip())
    least, greatest = limits
    value = parse_score(text, greatest) if part.counts_as == CountsAs.MARK else parse_number(text)
    if not least <= value <= greatest:
        numbers = {"value": value, "least": least, "greatest": greatest}
        message = _("%(value)s is not between %(least)s and %(greatest)s.")
        raise ValueError(message % {name: format_number(n) for name, n in numbers.items()})
    return value
