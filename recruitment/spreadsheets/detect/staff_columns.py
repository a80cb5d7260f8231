"""Settles the further columns of a list of applicants: points, posts held and posts cut."""

import re

from django.utils.translation import gettext as _

from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.clues import Clues
from recruitment.spreadsheets.detect.layout import SheetLayout
from recruitment.spreadsheets.detect.mark_columns import facts_about_part, may_be_a_part
from recruitment.spreadsheets.everyday_words import DISPLACED_HEADER
from recruitment.spreadsheets.file_words import part_word
from recruitment.spreadsheets.problems import ProblemReport
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.tidy_format import PART_PREFIX, ColumnRole
from recruitment.spreadsheets.vocabulary import YES_NO_WORDS

_LEFT_OUT = "left out"
_WORD = re.compile(r"[a-z]{4,}|[^\W\da-z_]{2}")  # Chinese has no spaces: two characters do


def assign_personal_marks(layout: SheetLayout, clues: Clues, report: ProblemReport) -> None:
    """Read the columns of parts that are marked once per person, and ask about other numbers."""

    def read_as(index: int, part: str) -> None:
        column = layout.columns[index]
        facts = facts_about_part(column.header, part)
        layout.columns[index] = column._replace(role=ColumnRole.PART, part=part, facts=facts)

    for index in _unread(layout):
        if (part := clues.parts.find(layout.columns[index].header)) in clues.personal_parts:
            read_as(index, part or "")
    named = {column.part for column in layout.columns}
    unfilled = [part for part in clues.personal_parts if part not in named]
    for index in _unread(layout) if unfilled else ():
        header = layout.columns[index].header
        column = layout.columns[index]._replace(facts=facts_about_part(header, ""))
        if clues.part_of(header) or not (
            may_be_a_part(column, clues.parts) and layout.numbers(index)
        ):
            continue
        words = set(_WORD.findall(header.casefold()))
        alike = [part for part in unfilled if words.intersection(_WORD.findall(part.casefold()))]
        readings = {
            PART_PREFIX + part: _("They count as “%(part)s”") % {"part": part_word(part)}
            for part in dict.fromkeys([*alike, *unfilled])
        }
        question = Question(
            layout.question_key(ColumnRole.PART, header),
            layout.label,
            _("Do the numbers under “%(header)s” count towards the score?") % {"header": header},
            readings | {_LEFT_OUT: _("They are left out")},
            "" if alike and report.can_ask else _LEFT_OUT,
            _("If they count, head the column with the name of their part."),
        )
        answer = report.ask(question, meanwhile=_LEFT_OUT)
        if answer.startswith(PART_PREFIX):
            read_as(index, answer.removeprefix(PART_PREFIX))
        else:
            layout.leave_out_column(index, explained=True)


def ask_about_current_position(layout: SheetLayout, report: ProblemReport) -> None:
    """Ask whether a header such as "Present school" makes people employees of those positions."""
    role = ColumnRole.CURRENT_POSITION
    index = layout.column_index(role)
    if index is None or index not in layout.respelled_headers or layout.columns[index].explicit:
        return
    question = Question(
        layout.question_key(role),
        layout.label,
        _("Does “%(header)s” name the position that each of them holds with you?")
        % {"header": layout.respelled_headers[index]},
        {
            role.value: _("Yes, they are employees in those positions"),
            _LEFT_OUT: _("No, the column is left out"),
        },
    )
    if report.ask(question) == _LEFT_OUT:
        layout.leave_out_column(index, explained=True)


def ask_about_displaced(layout: SheetLayout, report: ProblemReport) -> None:
    """Ask what yes means under a header such as "Post cut?"."""
    for index in _unread(layout):
        header = layout.columns[index].header
        cells = {*layout.cells(index)} if DISPLACED_HEADER.search(header) else set()
        answers = {YES_NO_WORDS.get(word_key(cell)) for cell in cells}
        if True not in answers or None in answers:
            continue
        meanings = {
            ColumnRole.MUST_MOVE_FIRST: _("They must move, and come first (priority class 1)"),
            ColumnRole.MUST_MOVE: _("They must move, with no priority"),
            ColumnRole.PRIORITY_CLASS: _("They come first (priority class 1), and may stay"),
        }
        readings = {
            role.value: words for role, words in meanings.items() if not layout.indexes(role)
        }
        question = Question(
            layout.question_key(ColumnRole.MUST_MOVE, header),
            layout.label,
            _("What does “yes” under “%(header)s” mean for these people?") % {"header": header},
            readings | {_LEFT_OUT: _("Nothing: the column is left out")},
            "" if report.can_ask else _LEFT_OUT,
            _("If it counts, use the columns “must move” and “priority class”."),
        )
        answer = report.ask(question, meanwhile=_LEFT_OUT)
        if answer in readings:
            layout.columns[index] = layout.columns[index]._replace(role=ColumnRole(answer))
        else:
            layout.leave_out_column(index, explained=True)


def _unread(layout: SheetLayout) -> list[int]:
    return [k for k in layout.indexes(ColumnRole.IGNORED) if not layout.columns[k].explicit]
