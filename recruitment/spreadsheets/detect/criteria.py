"""Tells the criteria from the other columns of the ratings and weights tables."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from matching_engine import RoundData
from recruitment.common.numbers import parse_number
from recruitment.common.text import IDENTIFIER_LENGTH, clean_text, word_key
from recruitment.spreadsheets.detect.layout import ColumnLayout, ImportMapping, Shape, SheetLayout
from recruitment.spreadsheets.detect.stray_criteria import ask_about_stray_criteria
from recruitment.spreadsheets.detect.word_scales import assign_word_scales, has_rating_words
from recruitment.spreadsheets.limits import MAX_CRITERIA
from recruitment.spreadsheets.problems import Problem, ProblemReport, abridged_list
from recruitment.spreadsheets.tidy_format import ColumnRole, Table
from recruitment.spreadsheets.vocabulary import ORDER_WORDS, OVERALL_WORDS, TABLE_WORDS

SOLE_CRITERION = "Overall"
_ROWS_COMPARED = 200
_ROWS_TO_RECOGNISE_A_TOTAL = 5


def criteria_in_use(base: RoundData) -> tuple[str, ...]:
    """Return the stored criteria, or none if nothing refers to them and a file may replace them."""
    return base.criteria if base.ratings or any(a.weights for a in base.applicants) else ()


def merged_criteria(layouts: Sequence[SheetLayout], base: RoundData) -> tuple[str, ...]:
    """Return the round's criteria once these sheets are merged into it."""
    named = criteria_read(layouts)
    # A matrix brings one criterion at a time, so it says nothing against the others.
    lists_all = any(layout.shape in (Shape.RATINGS, Shape.WEIGHTS) for layout in layouts) and named
    if set(named) == set(base.criteria) or (not lists_all and set(named) < set(base.criteria)):
        return base.criteria
    return tuple(dict.fromkeys([*criteria_in_use(base), *named]))


def resolve_criteria(
    layouts: Sequence[SheetLayout], mapping: ImportMapping, base: RoundData, report: ProblemReport
) -> None:
    """Give each criterion one spelling in all columns, and ignore the columns that are none."""
    _name_matrix_criteria(layouts, mapping, base)
    _unify_spelling(layouts, base, report)
    stored = criteria_in_use(base)
    shared = {*_criterion_names(layouts, Table.RATINGS)} & {
        *_criterion_names(layouts, Table.WEIGHTS)
    }
    scored = {
        column.criterion
        for layout, index, column in _criterion_columns(layouts)
        if column.position or _holds_scores(layout, index)
    }
    # Words are ratings where no numbers are, or where the weights say so.
    has_numbers = not scored.isdisjoint(_criterion_names(layouts, Table.RATINGS))
    scored |= {
        column.criterion
        for layout, index, column in _criterion_columns(layouts)
        if not has_numbers and has_rating_words(layout, index)
    }
    for layout, index, column in _guessed_criterion_columns(layouts):
        if column.criterion not in scored and column.criterion not in base.criteria:
            layout.columns[index] = ColumnLayout(column.header, ColumnRole.IGNORED)
    _leave_out_summaries(layouts, {*stored, *shared}, report)
    _check_guessed_criteria(layouts, stored, shared, report)
    for layout in layouts:
        ask_about_stray_criteria(layout, {*stored, *shared}, report)
    assign_word_scales(layouts, report)
    _check_criteria_count(layouts, base, report)


def _check_guessed_criteria(
    layouts: Sequence[SheetLayout], stored: Sequence[str], shared: set[str], report: ProblemReport
) -> None:
    """Ignore or report each guessed criterion that the round or the other table does not have.

    `shared` has the criteria that both the ratings and the weights name.
    """
    rated, weighted = (
        _criterion_names(layouts, Table.RATINGS),
        _criterion_names(layouts, Table.WEIGHTS),
    )
    has_weights = any(
        layout.shape is Shape.WEIGHTS
        and layout.cells(layout.column_index(ColumnRole.APPLICANT) or 0, rows=1)
        for layout in layouts
    )
    explicit = [c.criterion for layout in layouts for c in layout.columns if c.explicit]
    reported: set[str] = set()
    unweighted: set[str] = set()
    for layout, index, column in _guessed_criterion_columns(layouts):
        name, table, doubt = column.criterion, layout.shape.table, ""
        if name in stored or name in explicit or name in reported:
            continue
        if (
            table is Table.RATINGS
            and has_weights
            and {*weighted} <= {*rated}
            and name not in shared
        ):
            layout.columns[index] = ColumnLayout(column.header, ColumnRole.IGNORED, explicit=True)
            message = _(
                "“%(name)s” was not read, because the weights table has no such column. "
                "If it is a criterion, add it there."
            )
            if name not in unweighted:
                report.warn(layout.label, message % {"name": name})
            unweighted.add(name)
        elif table is Table.WEIGHTS and not has_weights and rated and name not in rated:
            # The column is left over from the template.
            layout.columns[index] = ColumnLayout(column.header, ColumnRole.IGNORED)
        elif stored:
            doubt = _(
                "“%(name)s” is not one of this round's criteria: %(criteria)s. Say which it is, "
                "or that it is new, or leave the column out."
            ) % {"name": name, "criteria": abridged_list(stored)}
        elif table is Table.WEIGHTS and rated and name not in rated:
            doubt = _(
                "“%(name)s” has weights but no ratings. The ratings are for: %(criteria)s. "
                "Use the same names in both tables, or remove the column."
            ) % {"name": name, "criteria": abridged_list(rated)}
        elif table is Table.RATINGS and name not in shared and _is_total(layout, index):
            doubt = _(
                "“%(name)s” looks like the sum or mean of the other columns. If so, remove it or "
                "head it “total”. If it is a criterion, head it “criterion: %(name)s”."
            ) % {"name": name}
        if doubt:
            reported.add(name)
            layout.has_unclear_criteria = True
            report.add(layout.header_problem(doubt, index), "criteria")


def criteria_read(layouts: Sequence[SheetLayout]) -> list[str]:
    """List the criteria that the sheets name, those of the ratings first."""
    return list(
        dict.fromkeys(
            [*_criterion_names(layouts, Table.RATINGS), *_criterion_names(layouts, Table.WEIGHTS)]
        )
    )


def _leave_out_summaries(
    layouts: Sequence[SheetLayout], certain: set[str], report: ProblemReport
) -> None:
    """Ignore an overall score beside real criteria, and an order of preference beside either."""

    def rank(name: str) -> tuple[bool, bool]:
        return word_key(name) not in ORDER_WORDS, word_key(name) not in OVERALL_WORDS

    for layout in layouts:
        names = _criterion_names([layout], Table.RATINGS) if layout.shape is Shape.RATINGS else []
        explicit = {column.criterion for column in layout.columns if column.explicit}
        for name in (name for name in names if name not in certain | explicit):
            if rank(name) < max(map(rank, names)):
                layout.columns = [
                    ColumnLayout(c.header, ColumnRole.IGNORED, explicit=True)
                    if c.criterion == name
                    else c
                    for c in layout.columns
                ]
                message = _(
                    "“%(name)s” was not read: it looks like an order or an overall score. If it "
                    "is a criterion, head it “criterion: %(name)s”."
                )
                report.warn(layout.label, message % {"name": name})
            elif word_key(name) in ORDER_WORDS:
                message = _(
                    "“%(name)s” was read as a rating, where higher is better. If 1 means the "
                    "first choice, turn the numbers round."
                )
                report.warn(layout.label, message % {"name": name})


def _criterion_names(layouts: Sequence[SheetLayout], table: Table) -> list[str]:
    columns = (c for layout in layouts if layout.shape.table is table for c in layout.columns)
    return list(dict.fromkeys(c.criterion for c in columns if c.criterion))


def _criterion_columns(
    layouts: Sequence[SheetLayout],
) -> Iterator[tuple[SheetLayout, int, ColumnLayout]]:
    for layout in sorted(layouts, key=lambda layout: layout.shape is Shape.WEIGHTS):
        for index, column in enumerate(layout.columns):
            if column.role is ColumnRole.CRITERION:
                yield layout, index, column


def _guessed_criterion_columns(
    layouts: Sequence[SheetLayout],
) -> Iterator[tuple[SheetLayout, int, ColumnLayout]]:
    return (
        (layout, index, column)
        for layout, index, column in _criterion_columns(layouts)
        if not column.explicit
    )


def _name_matrix_criteria(
    layouts: Sequence[SheetLayout], mapping: ImportMapping, base: RoundData
) -> None:
    """Name what a matrix rates: by HR's mapping, by its sheet's name, or as the only criterion."""
    known = _criterion_names(layouts, Table.WEIGHTS) or list(base.criteria)
    several = sum(layout.shape is Shape.RATINGS_MATRIX for layout in layouts) > 1
    for layout, index, column in _criterion_columns(layouts):
        if column.criterion:
            continue
        words = re.split(r"[\s_\-()]+", layout.sheet.name)
        title = " ".join(word for word in words if word and word_key(word) not in TABLE_WORDS)
        if title and (several or word_key(title) in map(word_key, known)):
            name = title
        else:
            name = known[0] if len(known) == 1 else SOLE_CRITERION
        mapped = mapping.for_sheet(layout.sheet).criterion
        layout.columns[index] = column._replace(criterion=mapped or name, explicit=bool(mapped))


def _unify_spelling(layouts: Sequence[SheetLayout], base: RoundData, report: ProblemReport) -> None:
    spelling = {word_key(name): name for name in base.criteria}
    for layout, index, column in _criterion_columns(layouts):
        try:
            name = clean_text(column.criterion, IDENTIFIER_LENGTH)
        except ValueError as error:
            report.add(layout.header_problem(str(error), index), "criteria")
            continue
        if not name:  # the header held only invisible characters
            layout.columns[index] = ColumnLayout("", ColumnRole.IGNORED)
            continue
        if column.subject in base.criteria and not column.explicit:
            name = column.subject  # with its scale, as it was stored
        elif name not in base.criteria and not column.explicit:
            name = spelling.get(word_key(name), name)
        spelling.setdefault(word_key(name), name)
        layout.columns[index] = column._replace(criterion=name)


def _holds_scores(layout: SheetLayout, index: int) -> bool:
    """Return whether the column has scores, or the table has no rows to tell by."""
    return layout.has_scores(index) or not layout.has_rows


def _is_total(layout: SheetLayout, index: int) -> bool:
    """Return whether the column is the sum or the mean of the other criteria."""
    others = [
        k for k, c in enumerate(layout.columns) if c.role is ColumnRole.CRITERION and k != index
    ]
    if layout.wide or len(others) < 2:
        return False
    varied_rows = 0
    for row in layout.sheet.rows[layout.header_index + 1 :][:_ROWS_COMPARED]:
        try:
            value, parts = parse_number(row[index]), [parse_number(row[k]) for k in others]
        except (ValueError, IndexError):
            continue
        if value != sum(parts) and abs(value - Decimal(sum(parts)) / len(parts)) > Decimal("0.05"):
            return False
        varied_rows += len(set(parts)) > 1
    return varied_rows >= _ROWS_TO_RECOGNISE_A_TOTAL


def _check_criteria_count(
    layouts: Sequence[SheetLayout], base: RoundData, report: ProblemReport
) -> None:
    count = len(merged_criteria(layouts, base))
    if count > MAX_CRITERIA:
        message = _(
            "There are %(count)d criteria, and a round may have %(limit)d. If the columns are "
            "positions, their headers must match the positions table."
        ) % {"count": count, "limit": MAX_CRITERIA}
        report.add(Problem(Table.RATINGS, None, None, message))
        for layout, _index, _column in _criterion_columns(layouts):
            layout.readable = False
