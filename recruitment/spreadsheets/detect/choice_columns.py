"""Finds choices in the shapes that forms give them: a column for each, one cell, or a grid."""

import re
from collections.abc import Collection
from itertools import combinations

from django.utils.translation import gettext as _

from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.layout import ColumnLayout, Shape, SheetLayout
from recruitment.spreadsheets.everyday_words import (
    ANY_POSITION_HEADER,
    LIST_SEPARATORS,
    RESERVE_CHOICE,
    choice_number,
)
from recruitment.spreadsheets.headers import GRID_HEADER, says_first_is_best, speaks_of_order
from recruitment.spreadsheets.problems import ProblemReport
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.tidy_format import PERSONAL_ROLES, ColumnRole, Table
from recruitment.spreadsheets.vocabulary import (
    ASIDE_WORDS,
    TITLE_WORDS,
    header_key,
    role_in,
    role_of,
)

_ROWS_TRIED = 100
_NUMBERED = re.compile(r"^\d{1,2}[.)、．]\s*(?=\D)")
_LISTS = (ColumnRole.CHOICE, ColumnRole.RANKING)
_IN_ORDER, _EQUAL = "in order", "equal"


def lists_choices(layout: SheetLayout) -> bool:
    """Tell whether a list of applicants has their choices too."""
    return layout.shape is Shape.APPLICANTS and layout.has_whole_lists


def split_ranking(cell: str, positions: Collection[str]) -> list[str]:
    """List the positions that one cell names, given the word keys of all positions."""
    separator = next((sign for sign in LIST_SEPARATORS if sign in cell), None)
    pieces = [cell] if not separator or word_key(cell) in positions else cell.split(separator)
    return [
        piece if word_key(piece) in positions else _NUMBERED.sub("", piece)
        for piece in map(str.strip, pieces)
        if piece
    ]


def list_columns(layout: SheetLayout, positions: Collection[str]) -> dict[int, ColumnLayout]:
    """Return the columns whose cells name the chosen positions, by index."""
    roles = set(map(role_of, layout.headers))
    if ColumnRole.QUOTA in roles or ColumnRole.OPEN_SEATS in roles:
        return {}
    free = {
        index: " ".join(header.split())
        for index, header in enumerate(layout.headers)
        if word_key(header) not in positions and not _heads_a_position(header, positions)
    }

    def named(index: int) -> int:
        return sum(word_key(cell) in positions for cell in layout.cells(index, _ROWS_TRIED))

    by_number: dict[int, int] = {}
    # Of "第一志愿岗位" and "第一志愿理由", the one that names positions is the choice.
    for index in sorted((k for k in free if choice_number(free[k])), key=named, reverse=True):
        if not says_first_is_best(free[index]):
            by_number.setdefault(choice_number(free[index]), index)
    for index in free if by_number else ():  # a reserve comes after all the numbered choices
        if RESERVE_CHOICE.search(free[index]) and index not in by_number.values() and named(index):
            by_number[max(by_number) + 1] = index
    if 1 in by_number and (named(by_number[1]) or not layout.has_scores(by_number[1])):
        is_lone = len(by_number) == 1
        if not is_lone or (named(by_number[1]) and ColumnRole.POSITION not in roles):
            return {
                k: ColumnLayout(free[k], ColumnRole.CHOICE, choice=n) for n, k in by_number.items()
            }
    if ColumnRole.POSITION in roles and not layout.is_form:
        return {}
    # A form's ranking question may be headed with no more than "position".
    role = ColumnRole.POSITION if ColumnRole.POSITION in roles else None
    rankings = [
        k for k in free if role_of(free[k]) is role and _holds_rankings(layout, k, positions)
    ]
    best = max(rankings, key=lambda index: speaks_of_order(free[index]), default=None)
    return {} if best is None else {best: ColumnLayout(free[best], ColumnRole.RANKING)}


def assign_choice_columns(
    layout: SheetLayout, positions: Collection[str], report: ProblemReport
) -> None:
    """Give their roles to the columns of choices, in whichever shape the sheet has them."""
    mapped = [k for k in layout.indexes(*_LISTS, ColumnRole.RANK) if layout.columns[k].explicit]
    lists = {} if layout.wide else list_columns(layout, positions)
    if lists and all(layout.columns[k].role in _LISTS for k in mapped):
        for index, column in lists.items():
            if not layout.columns[index].explicit:
                layout.columns[index] = column
    for place, index in enumerate(layout.indexes(ColumnRole.CHOICE), start=1):
        column = layout.columns[index]
        number = column.choice or choice_number(column.header) or place
        layout.columns[index] = column._replace(choice=number)
    for index in layout.indexes(ColumnRole.RANKING):
        _ask_if_in_order(layout, index, positions, report)
    if layout.shape is Shape.CHOICES:
        if layout.indexes(*_LISTS):
            for index in layout.indexes(ColumnRole.RANK, ColumnRole.POSITION):
                layout.leave_out_column(index)
        elif not layout.indexes(ColumnRole.POSITION):
            _assign_rank_grid(layout, positions)
        assign_personal_columns(layout)


def assign_personal_columns(layout: SheetLayout) -> None:
    """Find the name, the email and "any position" in a sheet of a round with choices."""
    for index, column in enumerate(layout.columns):
        is_free = column.role is ColumnRole.IGNORED and not column.explicit
        role = role_in(Table.APPLICANTS, column.header)
        if ANY_POSITION_HEADER.fullmatch(column.header):
            role = ColumnRole.ANY_POSITION
        # In a row for one position, a name may be that position's.
        elif role is ColumnRole.NAME and (
            layout.indexes(ColumnRole.POSITION) or header_key(column.header) in TITLE_WORDS
        ):
            continue
        if is_free and role and role in PERSONAL_ROLES and not layout.indexes(role):
            layout.columns[index] = ColumnLayout(column.header, role)


def _assign_rank_grid(layout: SheetLayout, positions: Collection[str]) -> None:
    """Read each column that is headed by a position as its ranks."""
    for index, column in enumerate(layout.columns):
        if column.position or column.role not in (ColumnRole.IGNORED, ColumnRole.RANK):
            continue
        match = GRID_HEADER.fullmatch(column.header)
        position = match[2].strip() if match else column.header
        is_position = word_key(position) in positions or (
            column.header and word_key(column.header) not in ASIDE_WORDS and match
        )
        is_rank = column.role is ColumnRole.RANK
        if is_rank if column.explicit else is_position:
            layout.columns[index] = column._replace(role=ColumnRole.RANK, position=position)


def _heads_a_position(header: str, positions: Collection[str]) -> bool:
    match = GRID_HEADER.fullmatch(header)
    return bool(match and word_key(match[2]) in positions)


def _holds_rankings(layout: SheetLayout, index: int, positions: Collection[str]) -> bool:
    cells = layout.cells(index, _ROWS_TRIED)
    are_single = cells and all(word_key(cell) in positions for cell in cells)
    if are_single and speaks_of_order(layout.headers[index]) and not layout.has_scores(index):
        return True
    if not any(sign in cell for cell in cells for sign in LIST_SEPARATORS):
        return False
    lists = [split_ranking(cell, positions) for cell in cells]
    known = [each for each in lists if all(word_key(piece) in positions for piece in each)]
    is_decimals = all(re.fullmatch(r"\d+(,\d+)?", cell) for cell in cells)
    return 2 * len(known) >= len(lists) and max(map(len, known)) > 1 and not is_decimals


def _ask_if_in_order(
    layout: SheetLayout, index: int, positions: Collection[str], report: ProblemReport
) -> None:
    """Ask about lists that all keep one order, as the ticked boxes of a form do."""
    column, cells = layout.columns[index], set(layout.cells(index))
    if column.explicit or speaks_of_order(column.header) or any("→" in cell for cell in cells):
        return
    pairs: set[tuple[str, str]] = set()
    for cell in cells:
        pairs.update(new := list(combinations(split_ranking(cell, positions), 2)))
        if any((second, first) in pairs for first, second in new):
            return
    question = Question(
        layout.question_key("order", column.header),
        layout.label,
        _("Are the positions under “%(header)s” in order of choice?") % {"header": column.header},
        {_IN_ORDER: _("In order, with the first choice first"), _EQUAL: _("All equally welcome")},
        advice=_("If they are in order, head the column “ranking”."),
    )
    if report.ask(question) == _EQUAL:
        layout.columns[index] = column._replace(choice=1)
