"""Checks that a table has the columns that it needs, and each of them once."""

import re

from django.utils.translation import gettext as _

from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.columns import is_vacancies
from recruitment.spreadsheets.detect.layout import ColumnLayout, SheetLayout, column_letters
from recruitment.spreadsheets.detect.parts import PartNames
from recruitment.spreadsheets.everyday_words import EMAIL_HEADER
from recruitment.spreadsheets.file_words import file_word, part_word
from recruitment.spreadsheets.problems import ProblemReport, abridged_list
from recruitment.spreadsheets.tidy_format import ColumnRole, Table
from recruitment.spreadsheets.vocabulary import ASIDE_WORDS

_Complaint = tuple[str, int | None]  # a message, and the index of the column concerned

_WHOLE_HEADER_ROLES = (ColumnRole.IGNORED, ColumnRole.CRITERION, ColumnRole.RANK)
_REQUIRED_ROLES = {
    Table.SETTINGS: (ColumnRole.SETTING, ColumnRole.VALUE),
    Table.POSITIONS: (ColumnRole.POSITION,),
    Table.APPLICANTS: (ColumnRole.APPLICANT, ColumnRole.CURRENT_POSITION),
    Table.WEIGHTS: (ColumnRole.APPLICANT,),
    Table.RATINGS: (ColumnRole.APPLICANT, ColumnRole.POSITION),
    Table.CHOICES: (ColumnRole.APPLICANT, ColumnRole.POSITION, ColumnRole.RANK),
    Table.PARTS: (ColumnRole.PART_NAME,),
    Table.MARKS: (ColumnRole.APPLICANT,),  # whether it needs a position depends on its parts
}


def check_columns(
    layout: SheetLayout, parts: PartNames, whole_round: bool, report: ProblemReport
) -> None:
    """Report missing and duplicate columns, and warn of those that are left unread."""
    missing = _missing_columns(layout, whole_round) + _missing_content(layout, parts, whole_round)
    complaints = [(message, None) for message in missing]
    for message, index in [*complaints, *_unknown_parts(layout, parts), *_duplicates(layout)]:
        report.add(layout.header_problem(message, index), "columns")
        layout.readable = False
    unread = [
        column.header or column_letters(index)
        for index, column in enumerate(layout.columns)
        if column.role is ColumnRole.IGNORED and not column.explicit and layout.cells(index)
    ]
    if unread:
        is_routine = all(word_key(h) in ASIDE_WORDS and not EMAIL_HEADER.search(h) for h in unread)
        tell = report.note if is_routine else report.warn
        tell(layout.label, _("Columns not read: %(names)s.") % {"names": abridged_list(unread)})
    if remarks := list(dict.fromkeys(r for c in layout.columns for r in _unused_remarks(c))):
        message = _("These words in the headers have no effect: %(names)s.")
        report.warn(layout.label, message % {"names": abridged_list(remarks)})
    if panel := [column.header for column in layout.columns if column.interviewer]:
        message = _("Each of these columns was read as one interviewer's marks: %(names)s.")
        report.note(layout.label, message % {"names": abridged_list(panel)})
    if whole_round:  # an import asks instead
        for column in filter(is_vacancies, layout.columns):
            message = _(
                "“%(name)s” was read as the quota. A quota also counts the position's employees "
                "who applied. If this column has only the empty seats, head it “open seats”."
            )
            report.warn(layout.label, message % {"name": column.header})


def _unused_remarks(column: ColumnLayout) -> tuple[str, ...]:
    """Return the bracketed words of a header that is read without them."""
    if column.role is ColumnRole.PART:
        return column.facts.unused
    if column.explicit or column.role in _WHOLE_HEADER_ROLES:
        return ()
    return tuple(re.findall(r"[(（]([^()（）]+)[)）]", column.subject))


def missing_column_message(layout: SheetLayout, role: ColumnRole) -> str:
    message = _("There is no column “%(role)s”. Add it, or correct its header. Found: %(headers)s.")
    return message % {"role": file_word(role), "headers": _headers(layout)}


def _missing_columns(layout: SheetLayout, whole_round: bool) -> list[str]:
    """List a message for each column that the table always needs, and lacks."""
    table = layout.shape.table
    needed = _REQUIRED_ROLES[table] if table else ()
    if (
        (layout.has_whole_lists and table is not Table.APPLICANTS)
        or layout.shape.matrix_role
        or (table is Table.APPLICANTS and _only_updates(layout, whole_round))
    ):
        needed = (ColumnRole.APPLICANT,)
    return [
        missing_column_message(layout, role) for role in needed if layout.column_index(role) is None
    ]


def _only_updates(layout: SheetLayout, whole_round: bool) -> bool:
    """Tell whether a table may leave columns out: one left over could be the missing one."""
    unassigned = (c for c in layout.columns if c.role is ColumnRole.IGNORED and not c.explicit)
    return not whole_round and all(
        not column.header or word_key(column.header) in ASIDE_WORDS for column in unassigned
    )


def _missing_content(layout: SheetLayout, parts: PartNames, whole_round: bool) -> list[str]:
    """List a message if the table has no column for its seats, marks or criteria."""
    table, present = layout.shape.table, {column.role for column in layout.columns}
    about = {"headers": _headers(layout), "parts": abridged_list(parts.names, part_word)}
    message = ""
    if table is Table.POSITIONS:
        has_seats = present & {ColumnRole.OPEN_SEATS, ColumnRole.QUOTA}
        if not has_seats and not _only_updates(layout, whole_round):
            message = _(
                "There is no column “quota” or “open seats”. Add one, or correct its header. "
                "Found: %(headers)s."
            )
    elif table is Table.MARKS and not present & {ColumnRole.PART, ColumnRole.NOT_ELIGIBLE}:
        if ColumnRole.POSITION not in present:
            message = _(
                "This table needs the columns applicant and position, and one for a part: "
                "%(parts)s. If it has a column per position, name the sheet or file after its part."
            )
        elif layout.has_rows:
            message = _("No column is named after a part. The parts are: %(parts)s.")
    elif (
        table in (Table.RATINGS, Table.WEIGHTS)
        and layout.has_rows
        and ColumnRole.CRITERION not in present
    ):
        message = _("No column holds numbers for a criterion. Add one for each.")
    return [message % about] if message else []


def _headers(layout: SheetLayout) -> str:
    return abridged_list([column.header[:40] for column in layout.columns if column.header])


def _unknown_parts(layout: SheetLayout, parts: PartNames) -> list[_Complaint]:
    """List a complaint for each name under which marks stand, and that is not a part."""
    unknown = {
        column.part: None if layout.shape.matrix_role else index
        for index, column in enumerate(layout.columns)
        if column.role is ColumnRole.PART and column.part not in parts.names
    }
    message = _("“%(name)s” is not a part of the score. The parts are: %(parts)s.")
    known = abridged_list(parts.names, part_word)
    return [
        (message % {"name": part_word(name), "parts": known}, index)
        for name, index in unknown.items()
    ]


def _duplicates(layout: SheetLayout) -> list[_Complaint]:
    """List a complaint for each column that holds the same as an earlier one."""
    first: dict[tuple[object, ...], int] = {}
    complaints: list[_Complaint] = []
    for index, column in enumerate(layout.columns):
        content = column.role, column.criterion, column.part, column.position, column.interviewer
        other = first.setdefault((*content, column.choice), index)
        if other != index and column.role not in (ColumnRole.IGNORED, ColumnRole.STATUS):
            message = _("Columns %(first)s and %(second)s hold the same thing. Keep one of them.")
            letters = {"first": column_letters(other), "second": column_letters(index)}
            complaints.append((message % letters, index))
    quota_index = layout.column_index(ColumnRole.QUOTA)
    if quota_index is not None and layout.column_index(ColumnRole.OPEN_SEATS) is not None:
        message = _(
            "Give “open seats” or “quota”, not both. The quota follows from the open seats and "
            "the employees who applied."
        )
        complaints.append((message, quota_index))
    return complaints
