"""Finds a sheet's header, and makes one row of a header that has several."""

from dataclasses import replace
from itertools import zip_longest

from recruitment.common.numbers import is_percentage, looks_numeric
from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.layout import SheetLayout, SheetMapping
from recruitment.spreadsheets.everyday_words import (
    MAXIMUM_ROW_WORDS,
    NOTE,
    POLITE_WORDS,
    QUESTION_CODE,
    QUESTION_NUMBER,
    SUBMITTED_WORDS,
    UNANSWERED,
    WEIGHT_ROW_WORDS,
)
from recruitment.spreadsheets.files.sheet import Sheet
from recruitment.spreadsheets.headers import header_facts
from recruitment.spreadsheets.tidy_format import ColumnRole, Table
from recruitment.spreadsheets.vocabulary import (
    TITLE_WORDS,
    default_part_of,
    header_key,
    role_in,
    role_of,
)

HEADER_SEARCH_ROWS = 30
_MOST_HEADER_ROWS = 3
_QUALTRICS_CODES = '{"ImportId"'
_IDENTIFYING = (ColumnRole.APPLICANT, ColumnRole.POSITION, ColumnRole.NAME)


def layout_with_header(sheet: Sheet, sheet_mapping: SheetMapping) -> SheetLayout:
    """Return a layout whose sheet has its header in one row, in the words of a tidy file."""
    rows = sheet.rows
    first = last = _find_header(sheet, sheet_mapping)
    if first and not sheet_mapping.header_row and _heads_groups(sheet, first - 1):
        first -= 1
    header = rows[first] if first == last else _joined(rows[first], rows[last])
    while last + 1 < min(len(rows), first + _MOST_HEADER_ROWS):
        if _is_questions_row(header, rows[last + 1]):
            header = rows[last + 1]
        elif ruled := _with_rule_row(header, rows[last + 1]):
            header = ruled
        elif _continues(header, rows[last + 1], rows[last]):
            header = _joined(header, rows[last + 1])
        elif not rows[last + 1][0].startswith(_QUALTRICS_CODES):
            break
        last += 1
    layout = SheetLayout(sheet, header_index=first)
    if last > first:
        parts = rows[first : last + 1]  # they may be repeated on each printed page
        layout.leave_out_rows({k for k in range(first + 1, len(rows)) if rows[k] in parts})
        rename_headers(layout, header)
        layout.grouped_headers = {
            index: (whole.removesuffix(own).strip(), own)
            for index, (whole, own) in enumerate(zip(header, rows[last], strict=False))
            if own and whole.endswith(f" {own}")
        }
    if layout.is_form:
        rename_headers(layout, list(map(_plain_question, header)))
        _empty_unanswered_cells(layout)
    return layout


def rename_headers(layout: SheetLayout, headers: list[str]) -> None:
    """Put these headers in place of the sheet's own, wherever those stand."""
    if (old := layout.headers) != headers:
        rows = [headers if row == old else row for row in layout.sheet.rows]
        layout.sheet = replace(layout.sheet, rows=rows)


def respell_header(layout: SheetLayout, index: int, word: str) -> None:
    """Have a column read as if this word headed it. HR goes on seeing its own header."""
    headers = layout.headers
    layout.respelled_headers.setdefault(index, " ".join(headers[index].split()))
    rename_headers(layout, [*headers[:index], str(word), *headers[index + 1 :]])


def _find_header(sheet: Sheet, sheet_mapping: SheetMapping) -> int:
    """Return the index of the row with most known headers, or else of the first non-title."""
    rows = sheet.rows[:HEADER_SEARCH_ROWS]
    if sheet_mapping.header_row:
        below = (
            k for k, number in enumerate(sheet.row_numbers) if number >= sheet_mapping.header_row
        )
        return next(below, len(sheet.rows) - 1)
    widths = [len(set(row) - {""}) for row in rows]

    def rank(index: int) -> tuple[int, bool]:
        is_title = widths[index] == 1 and max(widths) > 1
        cells = rows[index][:100]
        known = {default_part_of(cell) or role_of(cell) for cell in cells}
        if ColumnRole.PART_NAME in (of_parts := {role_in(Table.PARTS, cell) for cell in cells}):
            known |= of_parts
        if any(word_key(cell) in SUBMITTED_WORDS for cell in cells):
            known.add(ColumnRole.SUBMITTED)
        return 0 if is_title else len(known - {None}), not is_title

    return max(range(len(rows)), key=rank)


def _is_questions_row(upper: list[str], lower: list[str]) -> bool:
    """Tell whether a survey's questions stand under their codes, as Qualtrics exports them."""
    return lower != upper and (
        word_key(upper[0]) == word_key(lower[0]) in SUBMITTED_WORDS
        or (any(map(QUESTION_CODE.fullmatch, upper)) and _has_identifier(lower))
    )


def _with_rule_row(header: list[str], row: list[str]) -> list[str] | None:
    """Return the header with the maxima or weights that a row gives the parts, if it does."""
    cells = {k: cell for k, cell in enumerate(row[: len(header)]) if k and cell}
    if not cells or not all(default_part_of(header[k]) and looks_numeric(cells[k]) for k in cells):
        return None
    label, are_shares = word_key(row[0]), all(map(is_percentage, cells.values()))
    if label in MAXIMUM_ROW_WORDS and all(map(str.isdecimal, cells.values())):
        word = "out of"
    elif label in WEIGHT_ROW_WORDS or (are_shares and not label):
        word = "weight"
    else:
        return None
    return [f"{text} ({word} {cells[k]})" if k in cells else text for k, text in enumerate(header)]


def _has_identifier(row: list[str]) -> bool:
    return any(role_of(_plain_question(cell)) in _IDENTIFYING for cell in row)


def _heads_groups(sheet: Sheet, index: int) -> bool:
    """Tell whether this row, above the one with most known headers, is a part of the header."""
    upper, lower = sheet.rows[index], sheet.rows[index + 1]
    labels = set(upper) - {""}
    if any(NOTE.match(label) or label.endswith((":", "：")) for label in labels):
        return False
    if upper[0] and len(labels) == 1:
        return False  # a title
    if any(QUESTION_CODE.fullmatch(cell) for cell in upper):
        return True
    filled = list(filter(None, lower))
    return (
        _continues(upper, lower, upper)
        or len(set(filled)) < len(filled)
        or any(role_of(label) is ColumnRole.PART for label in labels)
    )


def _continues(header: list[str], lower: list[str], upper: list[str]) -> bool:
    """Tell whether `lower` splits some of the headers, and leaves the others as they are.

    `upper` is the header's last row so far. A merged cell repeats its text in a workbook, and is
    followed by empty cells in a CSV file.
    """
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    whole = [k for k, (above, cell) in enumerate(pairs) if cell in ("", above)]
    split = [k for k in range(len(pairs)) if k not in whole]
    if not split or not any(header[k] for k in whole if k < len(header)):
        return False
    own = [k for k, cell in enumerate(header) if not k or role_of(cell) in _IDENTIFYING]
    is_spanned = any(k - 1 in split and pairs[k][0] in ("", pairs[k - 1][0]) for k in split)
    names_a_column = any(role_of(pairs[k][1]) for k in split)
    is_merged_down = any(pairs[k][1] and role_of(pairs[k][1]) for k in whole)
    only_remarks = not any(header_facts(pairs[k][1]).subject for k in split)
    has_numbers = all(looks_numeric(pairs[k][1]) for k in split)
    if any(k in split for k in own) and not (is_spanned and names_a_column):
        return False
    return is_merged_down or (only_remarks and not has_numbers) or is_spanned


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    headers, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or (group if below else "")
        role = role_of(below)
        if below in ("", above):
            headers.append(above)
            group = ""
        elif not group or QUESTION_CODE.fullmatch(group) or word_key(group) == word_key(below):
            headers.append(below)
        elif role_of(group + below):
            headers.append(f"{group} {below}")
        elif role_of(group) is ColumnRole.CURRENT_POSITION:
            is_position = role is ColumnRole.POSITION or header_key(below) in TITLE_WORDS
            headers.append(group if is_position else f"{group} {below}")
        else:  # "Name" under "Personal details" is a whole header, unless it stands there twice
            is_whole = role and lower.count(below) == 1
            headers.append(below if is_whole else f"{group} {below}")
    return headers


def _plain_question(header: str) -> str:
    """Return "Employee ID" for "1. What is your employee ID?", and others without their number."""
    header = QUESTION_NUMBER.sub("", header)
    plain = POLITE_WORDS.sub("", header)
    return plain if role_of(plain) or role_in(Table.APPLICANTS, plain) else header


def _empty_unanswered_cells(layout: SheetLayout) -> None:
    rows = [
        row if UNANSWERED.isdisjoint(row) else ["" if cell in UNANSWERED else cell for cell in row]
        for row in layout.sheet.rows
    ]
    layout.sheet = replace(layout.sheet, rows=rows)
