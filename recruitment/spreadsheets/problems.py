"""What is wrong with a round file, and where."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple, TypeVar

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from recruitment.common.numbers import format_number
from recruitment.common.wording import listed
from recruitment.spreadsheets.file_words import file_word
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.tidy_format import Table

T = TypeVar("T")

LISTED_PER_KIND = 100
_NAMED_IN_A_SENTENCE = 10


@dataclass(frozen=True)
class Problem:
    """One reason why the files cannot be imported, with its place."""

    table: str  # the table, or the file where no table could be read; empty for the whole round
    row: int | None  # as a spreadsheet numbers it
    column: str | None
    message: str
    setting: str = ""  # the key of the maximum that a score here is above

    @property
    def place(self) -> str:
        table = file_word(self.table) if isinstance(self.table, Table) else self.table
        if self.row and self.column:
            place = _("%(table)s row %(row)d, column %(column)s")
        elif self.row:
            place = _("%(table)s row %(row)d")
        elif self.column:
            place = _("%(table)s, column %(column)s")
        else:
            return table
        return place % {"table": table, "row": self.row, "column": self.column}

    def __str__(self) -> str:
        if not self.table:
            return self.message
        return _("%(place)s: %(message)s") % {"place": self.place, "message": self.message}


class ExcessScores(NamedTuple):
    """A summary of the scores that are above one maximum."""

    setting: str  # the maximum's key in ImportMapping.settings
    maximum: Decimal
    highest: Decimal
    score_count: int = 1

    def __str__(self) -> str:
        return ngettext(
            "%(count)d score is above the “%(setting)s” of %(maximum)s. It is %(highest)s.",
            "%(count)d scores are above the “%(setting)s” of %(maximum)s. The highest is "
            "%(highest)s.",
            self.score_count,
        ) % {
            "count": self.score_count,
            "setting": file_word(self.setting),
            "maximum": format_number(self.maximum),
            "highest": format_number(self.highest),
        }


class AboveMaximumError(ValueError):
    """A cell's score is above its maximum."""

    def __init__(self, message: str, excess: ExcessScores) -> None:
        super().__init__(message)
        self.excess = excess


class FaultyRound(Exception):
    """The files cannot be read as a round; `problems` says every reason."""

    def __init__(self, problems: Sequence[Problem], excesses: Sequence[ExcessScores] = ()) -> None:
        super().__init__(problems)
        self.problems, self.excesses = list(problems), list(excesses)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class UnreadableFileError(Exception):
    """A file yields no cells. The message says why, and what to do."""

    def __init__(self, message: str, row: int | None = None) -> None:
        super().__init__(message)
        self.row = row


class ProblemReport:
    """Collects the problems, warnings and questions of one reading.

    Attributes:
        can_ask: Somebody will see the questions, so they are not repeated as warnings.
        routine: Those of the warnings that most files get, and that seldom call for anything.
    """

    def __init__(self, answers: Mapping[str, str] | None = None, can_ask: bool = False) -> None:
        self.answers, self.can_ask = answers or {}, can_ask
        self.questions: dict[str, Question] = {}
        self.warnings: list[str] = []
        self.routine: list[str] = []
        self._excesses: dict[str, ExcessScores] = {}
        self._listed: list[Problem] = []
        self._counts: Counter[tuple[str, str]] = Counter()

    @property
    def has_problems(self) -> bool:
        return bool(self._listed)

    @property
    def problem_count(self) -> int:
        return self._counts.total()

    def add(self, problem: Problem, kind: str = "") -> None:
        """Add a problem. Only so many of a kind are listed, so that they cannot bury the others."""
        self._counts[problem.table, kind] += 1
        if self._counts[problem.table, kind] <= LISTED_PER_KIND:
            self._listed.append(problem)

    def add_excess(self, problem: Problem, excess: ExcessScores) -> None:
        """Add a problem with a score above its maximum, and count it in that maximum's summary."""
        self.add(replace(problem, setting=excess.setting), excess.setting)
        if old := self._excesses.get(excess.setting):
            excess = old._replace(
                highest=max(old.highest, excess.highest), score_count=old.score_count + 1
            )
        self._excesses[excess.setting] = excess

    def warn(self, table: str, message: str, row: int | None = None) -> None:
        self.warnings.append(str(Problem(table, row, None, message)))

    def note(self, table: str, message: str, row: int | None = None) -> None:
        """Add a routine warning."""
        self.warn(table, message, row)
        self.routine.append(self.warnings[-1])

    def ask(self, question: Question, meanwhile: str = "") -> str:
        """Note the question, and return the reading to go on with.

        One that has no answer and assumes none is a problem. The reading `meanwhile`, or else its
        first, is returned then, so that the other problems are found too.
        """
        if (answer := self.answers.get(question.key, "")) in question.readings:
            question = replace(question, answer=answer)
        if question.key not in self.questions:
            self.questions[question.key] = question
            if not question.reading:
                self.add(Problem(question.place, None, None, question.in_full), "question")
            elif not question.answer and not self.can_ask:
                self.warn(question.place, question.in_full)
        return question.reading or meanwhile or next(iter(question.readings))

    def raise_problems(self) -> None:
        """Raise FaultyRound if there is any problem."""
        problems = list(self._listed)
        for (table, kind), count in self._counts.items():
            if (more := count - LISTED_PER_KIND) > 0:
                message = ngettext(
                    "%(count)d more problem of the same kind is not listed.",
                    "%(count)d more problems of the same kind are not listed.",
                    more,
                )
                setting = kind if kind in self._excesses else ""
                problems.append(Problem(table, None, None, message % {"count": more}, setting))
        if problems:
            raise FaultyRound(problems, list(self._excesses.values()))


def abridged_list(items: Sequence[T], name: Callable[[T], str] = str) -> str:
    """Return the first few names as a phrase, with how many more there are."""
    shown = listed(map(name, items[:_NAMED_IN_A_SENTENCE]))
    more = len(items) - _NAMED_IN_A_SENTENCE
    if more <= 0:
        return shown
    return _("%(names)s and %(count)d more") % {"names": shown, "count": more}
