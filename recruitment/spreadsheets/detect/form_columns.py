"""Finds the columns that say when a row was sent and whether it still holds."""

from collections.abc import Collection

from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.layout import ColumnLayout, SheetLayout
from recruitment.spreadsheets.detect.word_scales import scale_of
from recruitment.spreadsheets.everyday_words import (
    ELIGIBLE_WORDS,
    FORM_WORDS,
    RUNNING_NUMBER_WORDS,
    STATUS_HEADER,
    SUBMITTED_WORDS,
    says_withdrawn,
)
from recruitment.spreadsheets.tidy_format import NO, YES, ColumnRole
from recruitment.spreadsheets.vocabulary import YES_NO_WORDS

_OPEN_TO_DOUBT = (ColumnRole.IGNORED, ColumnRole.CRITERION, ColumnRole.PART)


def assign_form_columns(layout: SheetLayout, positions: Collection[str]) -> None:
    """Find a form's time and any status, and leave out the columns that a form adds itself."""
    roles, is_form, times = layout.shape.roles, layout.is_form, {}
    for index, column in enumerate(layout.columns):
        key = word_key(column.header)
        if column.explicit or column.role not in _OPEN_TO_DOUBT or key in positions:
            continue
        if column.subject != column.header and column.subject:
            continue  # a grid's
        if ColumnRole.STATUS in roles and _holds_withdrawals(layout, index):
            layout.columns[index] = ColumnLayout(column.header, ColumnRole.STATUS)
        elif layout.holds_times(index):
            times[index] = SUBMITTED_WORDS.index(key)
            layout.leave_out_column(index)
        elif column.role is ColumnRole.PART and not layout.shape.matrix_role:
            continue
        elif (
            (is_form and key in FORM_WORDS)
            or (index == 0 and key in RUNNING_NUMBER_WORDS)
            or (column.position == column.header and positions and _holds_text(layout, index))
        ):
            layout.leave_out_column(index)
    if times and ColumnRole.SUBMITTED in roles and not layout.indexes(ColumnRole.SUBMITTED):
        index = min(times, key=times.__getitem__)
        layout.columns[index] = ColumnLayout(layout.columns[index].header, ColumnRole.SUBMITTED)


def is_withdrawal(header: str, cell: str) -> bool:
    """Tell whether a cell says "withdrawn", yes under such a header, or no under "eligible"."""
    if word_key(header) in ELIGIBLE_WORDS and YES_NO_WORDS.get(word_key(cell)) is False:
        return True
    if says_withdrawn(header.removeprefix("是否").removesuffix("标记")):
        return says_withdrawn(cell) or YES_NO_WORDS.get(word_key(cell), False)
    return says_withdrawn(cell)


def _holds_withdrawals(layout: SheetLayout, index: int) -> bool:
    column = layout.columns[index]
    if column.role is ColumnRole.PART and not layout.shape.matrix_role:
        return False
    header = column.header
    is_status = STATUS_HEADER.search(header) or any(is_withdrawal(header, c) for c in (YES, NO))
    if column.role is ColumnRole.CRITERION and word_key(header) in ELIGIBLE_WORDS:
        is_status = not layout.numbers(index)  # a rating of 0 is no "no"
    return bool(is_status) and any(is_withdrawal(header, c) for c in {*layout.cells(index)})


def _holds_text(layout: SheetLayout, index: int) -> bool:
    cells = layout.cells(index)
    return bool(cells) and not layout.has_scores(index) and not scale_of(cells)
