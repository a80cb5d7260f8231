"""Asks about columns of numbers beside the ratings, where no weights say that they are criteria."""

from collections import defaultdict
from collections.abc import Collection

from django.utils.translation import gettext as _

from recruitment.spreadsheets.detect.layout import SheetLayout, cell_at
from recruitment.spreadsheets.everyday_words import PERSONAL_FACT
from recruitment.spreadsheets.problems import ProblemReport
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.tidy_format import ColumnRole, Table

_CRITERION, _LEFT_OUT = "criterion", "left out"
_ROWS_COMPARED = 2000


def ask_about_stray_criteria(
    layout: SheetLayout, certain: Collection[str], report: ProblemReport
) -> None:
    """Ask about each column that has one number for a person, whichever the position."""
    indexes = layout.indexes(ColumnRole.CRITERION)
    if layout.shape.table is not Table.RATINGS or layout.wide:
        return
    doubtful = [
        index
        for index in indexes
        if not layout.columns[index].explicit
        and layout.columns[index].criterion not in certain
        and _is_per_person(layout, index)
    ]
    for index in doubtful if len(doubtful) < len(indexes) else ():
        name = layout.columns[index].criterion
        question = Question(
            layout.question_key(_CRITERION, name),
            layout.label,
            _("“%(name)s” is the same for all of a person's positions. Is it a rating?")
            % {"name": name},
            {_CRITERION: _("A rating, which counts"), _LEFT_OUT: _("Something else, left out")},
            _LEFT_OUT if PERSONAL_FACT.search(name) else _CRITERION,
            _("Remove the column, or head it “criterion: %(name)s”.") % {"name": name},
        )
        if report.ask(question) == _LEFT_OUT:
            layout.leave_out_column(index, explained=True)


def _is_per_person(layout: SheetLayout, index: int) -> bool:
    applicant_index = layout.column_index(ColumnRole.APPLICANT)
    cells = defaultdict(list)
    for row in layout.sheet.rows[layout.header_index + 1 :][:_ROWS_COMPARED]:
        if cell := cell_at(row, index):
            cells[cell_at(row, applicant_index)].append(cell)
    repeated = [each for each in cells.values() if len(each) > 1]
    return len(repeated) > 1 and all(len(set(each)) == 1 for each in repeated)
