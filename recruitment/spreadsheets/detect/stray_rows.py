"""Leaves out the rows that hold no data: titles, subtotals and other summaries, and notes."""

import unicodedata
from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from statistics import mean

from django.utils.translation import gettext as _

from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.layout import Shape, SheetLayout, cell_at, number_or_none
from recruitment.spreadsheets.everyday_words import NOTE, PERHAPS_SUMMARY, SENTENCE, SUMMARY
from recruitment.spreadsheets.problems import ProblemReport, abridged_list
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.tidy_format import ColumnRole
from recruitment.spreadsheets.vocabulary import TOTAL_WORDS

_KEY_ROLES = (ColumnRole.APPLICANT, ColumnRole.POSITION, ColumnRole.INTERVIEWER)
_SEAT_ROLES = (ColumnRole.QUOTA, ColumnRole.OPEN_SEATS)
_Statistic = Callable[[list[Decimal]], Decimal | int]
_STATISTICS: tuple[_Statistic, ...] = (sum, max, min, mean, len)
_NAMED_SINGLY = 5
_MOST_CHECKED = 50
_SUMMARY, _DATA = "summary", "data"
_TOO_MANY_FOR_CHANCE = 3


def leave_out_stray_rows(
    layout: SheetLayout, known: Collection[str], report: ProblemReport
) -> None:
    """Take such rows out of the layout, and name them. `known` has the round's own identifiers."""
    sheet = layout.sheet
    if layout.header_index:
        message = _("The rows above the headers were not read: %(rows)s.")
        rows = abridged_list(sheet.row_numbers[: layout.header_index])
        report.note(layout.label, message % {"rows": rows})
    if not layout.has_rows:
        return
    notes = _notes(layout, known)
    stray = notes | _summaries(layout, known, notes)
    indexes = sorted(stray)
    for index in indexes[:_NAMED_SINGLY]:
        message = (
            _("This note was not read: “%(text)s”.")
            if index in notes
            else _("This row of totals or other summaries was not read: “%(text)s”.")
        )
        report.note(layout.label, message % {"text": stray[index][:60]}, sheet.row_numbers[index])
    if more := [sheet.row_numbers[index] for index in indexes[_NAMED_SINGLY:]]:
        message = _("More summaries and notes were not read, in these rows: %(rows)s.")
        report.note(layout.label, message % {"rows": abridged_list(more)})
    layout.leave_out_rows(stray)
    _ask_about_means(layout, known, report)


def positions_applied_for(layouts: Sequence[SheetLayout]) -> set[str]:
    """Return the positions that somebody's ratings, choices or marks are for."""
    named: set[str] = set()
    for layout in layouts:
        named.update(column.position for column in layout.columns)
        who, where = map(layout.column_index, (ColumnRole.APPLICANT, ColumnRole.POSITION))
        if who is not None and where is not None:
            width = max(who, where)
            named.update(row[where] for row in layout.sheet.rows if len(row) > width and row[who])
    return named - {""}


def summary_like(positions: Collection[str]) -> set[str]:
    """Return the positions that only look like summaries, such as "Total Rewards"."""
    return {
        text
        for text in filter(PERHAPS_SUMMARY.search, positions)
        if not (SUMMARY.fullmatch(text) or PERHAPS_SUMMARY.fullmatch(text))
    }


def ask_about_sum_of_seats(
    layout: SheetLayout, wanted: Collection[str], report: ProblemReport
) -> None:
    """Ask about a last position that is not `wanted`, and has the seats of all the others."""
    rows = layout.sheet.rows
    above = rows[layout.header_index + 1 : -1]
    names = [cell_at(rows[-1], k) for k in layout.indexes(ColumnRole.POSITION, ColumnRole.NAME)]
    if len(above) < _TOO_MANY_FOR_CHANCE or any(name in wanted for name in filter(None, names)):
        return
    if any(names) and _sums_up(layout, rows[-1], above, (sum,)):
        text = _("The last row, “%(text)s”, adds up the rows above it. Is it a position?")
        _ask_about_last_row(layout, text % {"text": next(filter(None, names))[:60]}, _DATA, report)


def _ask_about_means(layout: SheetLayout, known: Collection[str], report: ProblemReport) -> None:
    """Ask about a last row that has the mean of each column, in whatever words it is labelled."""
    rows = layout.sheet.rows
    label = cell_at(rows[-1], layout.column_index(ColumnRole.APPLICANT))
    above = rows[layout.header_index + 1 : -1]
    if not layout.wide or not label or label in known or len(above) < _TOO_MANY_FOR_CHANCE:
        return
    scores = layout.indexes(ColumnRole.CRITERION, ColumnRole.PART)
    numbers = [n for k in scores if (n := number_or_none(cell_at(rows[-1], k))) is not None]
    is_computed = len(set(numbers)) > 1 and any(n != n.to_integral_value() for n in numbers)
    if is_computed and _sums_up(layout, rows[-1], above, (mean,)):
        text = _(
            "The last row, “%(text)s”, has the means of the rows above it. Is it an applicant?"
        )
        assumed = _SUMMARY if len(numbers) >= _TOO_MANY_FOR_CHANCE else _DATA
        _ask_about_last_row(layout, text % {"text": label[:60]}, assumed, report)


def _ask_about_last_row(
    layout: SheetLayout, text: str, assumed: str, report: ProblemReport
) -> None:
    question = Question(
        layout.question_key(_SUMMARY),
        layout.label,
        text,
        {_SUMMARY: _("A summary, left out"), _DATA: _("A row like the others")},
        assumed,
    )
    if report.ask(question) == _SUMMARY:
        layout.leave_out_rows({len(layout.sheet.rows) - 1})


def _notes(layout: SheetLayout, known: Collection[str]) -> dict[int, str]:
    """Return the text of each footnote and each heading across the table, by its row's index."""
    sheet, start = layout.sheet, layout.header_index + 1
    texts = {row[0] for row in sheet.rows[start:]}
    labelled = {text for text in filter(NOTE.match, texts) if text not in known}
    merged = {each.first_row for each in sheet.merged if each.last_column > each.first_column}
    notes = {}
    if labelled or merged:
        for index in range(start, len(sheet.rows)):
            row = sheet.rows[index]
            if row[0] in labelled or (
                sheet.row_numbers[index] in merged and len({*row} - {""}) == 1
            ):
                notes[index] = next(filter(None, row))
    for index in reversed(range(start + 1, len(sheet.rows))):
        text, *others = filter(None, sheet.rows[index])
        if NOTE.match(text) or (not others and SENTENCE.search(text)):
            notes[index] = text
        elif index not in notes:
            break  # a bare sentence is a note only at the foot
    return {index: text for index, text in notes.items() if text not in known}


def _summaries(
    layout: SheetLayout, known: Collection[str], notes: Collection[int]
) -> dict[int, str]:
    """Return the label of each row that sums others up, by its index."""
    rows = layout.sheet.rows
    body = range(layout.header_index + 1, len(rows))
    found = {}
    last = next((index for index in reversed(body) if index not in notes), body.start)
    label = next(filter(None, rows[last]))
    if last > body.start and word_key(label) in TOTAL_WORDS and label not in known:
        found[last] = label
    keys = layout.indexes(*_KEY_ROLES)
    if layout.shape in (Shape.PARTS, Shape.SETTINGS) or not keys:
        return found
    doubtful = {}
    for column in {0, *keys, *layout.indexes(ColumnRole.NAME, ColumnRole.DEPARTMENT)}:
        cells = {row[column] for row in rows[body.start :] if column < len(row)}.difference(known)
        plain = {cell: unicodedata.normalize("NFKC", cell) for cell in cells}
        sure = {cell for cell in cells if SUMMARY.fullmatch(plain[cell])}
        unsure = {cell for cell in cells if PERHAPS_SUMMARY.search(plain[cell])}
        for index in body if sure or unsure else ():
            cell = cell_at(rows[index], column)
            if cell not in sure and cell not in unsure:
                continue
            has_owner = column not in keys and all(cell_at(rows[index], key) for key in keys)
            if cell in sure and not has_owner:
                found[index] = cell
            elif not has_owner and layout.columns[column].role is not ColumnRole.INTERVIEWER:
                doubtful[index] = cell
    statistics = _STATISTICS[:1] if layout.shape is Shape.POSITIONS else _STATISTICS
    for index in sorted(doubtful.keys() - found.keys())[:_MOST_CHECKED]:
        above = [k for k in range(body.start, index) if k not in found and k not in notes]
        previous = max((k for k in found if k < index), default=0)
        blocks = above, [k for k in above if k > previous]
        if any(
            _sums_up(layout, rows[index], [rows[k] for k in block], statistics) for block in blocks
        ):
            found[index] = doubtful[index]
    return found


def _sums_up(
    layout: SheetLayout,
    row: list[str],
    above: Sequence[list[str]],
    statistics: Sequence[_Statistic],
) -> bool:
    """Tell whether all of a row's numbers are one statistic of the rows above it."""
    columns = []
    for index in layout.indexes(*_SEAT_ROLES, ColumnRole.CRITERION, ColumnRole.PART):
        values = [number_or_none(cell_at(each, index)) for each in above]
        numbers = [value for value in values if value is not None]
        if numbers and (stated := number_or_none(cell_at(row, index))) is not None:
            columns.append((stated, numbers))
    return (
        len(above) > 1
        and bool(columns)
        and any(
            all(abs(statistic(numbers) - stated) <= Decimal("0.05") for stated, numbers in columns)
            for statistic in statistics
        )
    )
