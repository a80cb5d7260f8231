"""Works out which table each sheet is and where its header stands, unless HR has said."""

import re
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from django.utils.translation import gettext as _

from matching_engine import RoundData
from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.choice_columns import (
    assign_choice_columns,
    assign_personal_columns,
    list_columns,
    lists_choices,
)
from recruitment.spreadsheets.detect.clues import Clues, header_roles, lists_applicants
from recruitment.spreadsheets.detect.columns import assign_column_roles, is_grid
from recruitment.spreadsheets.detect.criteria import resolve_criteria
from recruitment.spreadsheets.detect.form_columns import assign_form_columns
from recruitment.spreadsheets.detect.grids import spell_grid_headers
from recruitment.spreadsheets.detect.header_rows import layout_with_header
from recruitment.spreadsheets.detect.identity import People, assign_applicant_column
from recruitment.spreadsheets.detect.layout import ImportMapping, Shape, SheetLayout, SheetMapping
from recruitment.spreadsheets.detect.mark_columns import settle_mark_columns
from recruitment.spreadsheets.detect.parts import PartNames
from recruitment.spreadsheets.detect.people_headers import spell_people_headers
from recruitment.spreadsheets.detect.position_headers import (
    spell_header_beside_seats,
    spell_position_header,
)
from recruitment.spreadsheets.detect.ranks import resolve_ranks
from recruitment.spreadsheets.detect.staff_columns import (
    ask_about_current_position,
    ask_about_displaced,
    assign_personal_marks,
)
from recruitment.spreadsheets.detect.stray_rows import (
    ask_about_sum_of_seats,
    leave_out_stray_rows,
    positions_applied_for,
    summary_like,
)
from recruitment.spreadsheets.everyday_words import (
    EMAIL_HEADER,
    EXAM_HEADER,
    EXAM_SHEET,
    EXAMINEE_WORDS,
    JOB_WORDS,
    RESULT_HEADER,
    WISH_SHEET,
)
from recruitment.spreadsheets.file_words import file_word, part_word
from recruitment.spreadsheets.files.sheet import Sheet
from recruitment.spreadsheets.headers import panel_member
from recruitment.spreadsheets.problems import Problem, ProblemReport
from recruitment.spreadsheets.tidy_format import ColumnRole, Table
from recruitment.spreadsheets.vocabulary import (
    HELP_SHEET_WORDS,
    RULE_TABLE_WORDS,
    TABLE_WORDS,
    TABLE_WORDS_WITHIN,
    default_part_of,
    header_key,
    role_in,
    role_of,
)

_WISHES = {Table.RATINGS, Table.CHOICES}
_WORDS_WITHIN = re.compile("|".join([*TABLE_WORDS_WITHIN, "笔试", "面试"]))


class _Evidence(IntEnum):
    """What a guess rests on, weakest first. HR's own word counts as NAME."""

    HEADERS = 1
    PART_OF_NAME = 2
    NAME = 3


class _Guess(NamedTuple):
    shape: Shape
    evidence: _Evidence
    part: str = ""  # of a marks matrix


def guess_layouts(
    sheets: Sequence[Sheet], mapping: ImportMapping, base: RoundData, report: ProblemReport
) -> list[SheetLayout]:
    """Return a layout for every sheet that is not empty, and report whatever is in doubt."""
    layouts = [layout_with_header(each, mapping.for_sheet(each)) for each in sheets if each.rows]
    for layout in layouts:  # the parts come first, since the other sheets are known by them
        sheet_mapping = mapping.for_sheet(layout.sheet)
        if _is_parts_table(layout, sheet_mapping):
            layout.shape = Shape.PARTS
            assign_column_roles(layout, sheet_mapping, PartNames(()))
            leave_out_stray_rows(layout, (), report)
        spell_header_beside_seats(layout, sheet_mapping, base, report)
    clues = Clues(layouts, base)
    for layout in layouts:
        spell_position_header(layout, clues)
        if layout.shape is not Shape.PARTS:
            spell_people_headers(
                layout, mapping.for_sheet(layout.sheet), layouts, base, clues, report.can_ask
            )
        if TABLE_WORDS.get(word_key(layout.sheet.name)) in (None, Table.RATINGS, Table.MARKS):
            spell_grid_headers(layout, clues.positions)
    guesses = [_guess_shape(layout, mapping.for_sheet(layout.sheet), clues) for layout in layouts]
    if not base.applicants and all(guess.shape is not Shape.APPLICANTS for guess in guesses):
        guesses = [
            guess._replace(shape=Shape.APPLICANTS)
            if guess.shape is Shape.CHOICES and _is_application_list(layout, mapping, clues)
            else guess
            for layout, guess in zip(layouts, guesses, strict=True)
        ]
    named = {guess.shape.table for guess in guesses if guess.evidence is _Evidence.NAME}
    if named & _WISHES:
        named |= _WISHES
    for layout, (shape, evidence, part) in zip(layouts, guesses, strict=True):
        sheet, sheet_mapping = layout.sheet, mapping.for_sheet(layout.sheet)
        # "Old ratings" beside "ratings" is no part of the round.
        stray = evidence is not _Evidence.NAME and (shape.table in named or sheet.hidden)
        layout.shape = Shape.SKIPPED if stray else shape
        if layout.shape is Shape.SKIPPED:
            if not sheet_mapping.shape and word_key(sheet.name) not in HELP_SHEET_WORDS:
                report.warn(sheet.key, _("This was not read: it is none of the round's tables."))
        elif evidence is _Evidence.HEADERS and shape.table:
            report.note(
                sheet.key,
                _("Going by its headers, this was read as %(table)s.")
                % {"table": file_word(shape.table)},
            )
        assign_column_roles(layout, sheet_mapping, clues.parts, part)
    _refine([layout for layout in layouts if layout.shape.table], base, clues, report)
    resolve_ranks(layouts, mapping, base, report)
    resolve_criteria(layouts, mapping, base, report)
    for layout in layouts:
        _restore_headers(layout, report)
    return layouts


def _restore_headers(layout: SheetLayout, report: ProblemReport) -> None:
    """Give respelled columns their own headers back, and warn where nothing has confirmed them."""
    for index, header in layout.respelled_headers.items():
        column = layout.columns[index] = layout.columns[index]._replace(header=header)
        is_guess = column.role in (ColumnRole.POSITION, ColumnRole.NAME, ColumnRole.PART)
        is_settled = column.explicit or layout.question_key(column.role) in report.questions
        if is_guess and not is_settled and word_key(header) not in JOB_WORDS:
            meaning = part_word(column.part) if column.part else file_word(column.role)
            message = _("The column “%(header)s” was read as “%(meaning)s”.")
            report.warn(layout.label, message % {"header": header, "meaning": meaning})


def _refine(
    layouts: Sequence[SheetLayout], base: RoundData, clues: Clues, report: ProblemReport
) -> None:
    """Settle by the cells what headers cannot. Positions and applicants go first."""
    rosters = [layout for layout in layouts if layout.shape in (Shape.POSITIONS, Shape.APPLICANTS)]
    known = {member.id for members in (base.positions, base.applicants) for member in members}
    applied_for = positions_applied_for(layouts)
    known |= summary_like(applied_for)
    has_wishes = base.ratings or any(
        layout.shape.table in _WISHES and layout.has_rows for layout in layouts
    )
    for layout in rosters:
        leave_out_stray_rows(layout, known, report)
        if layout.shape is Shape.POSITIONS and applied_for:
            ask_about_sum_of_seats(layout, known | applied_for, report)
        assign_form_columns(layout, clues.positions)
        if layout.shape is Shape.APPLICANTS:
            if not has_wishes:
                assign_choice_columns(layout, clues.positions, report)
            if clues.ranked_choices or layout.has_whole_lists:
                assign_personal_columns(layout)
            ask_about_current_position(layout, report)
            ask_about_displaced(layout, report)
            assign_personal_marks(layout, clues, report)
    for layout in rosters:
        for index in layout.indexes(ColumnRole.APPLICANT, ColumnRole.POSITION, ColumnRole.NAME):
            known.update(layout.cells(index))
    people = People(rosters, base)
    for layout in layouts:
        if layout.shape in (Shape.POSITIONS, Shape.APPLICANTS, Shape.PARTS):
            continue
        assign_applicant_column(layout, people, clues.positions, report)
        leave_out_stray_rows(layout, known, report)
        assign_form_columns(layout, clues.positions)
        if layout.shape is Shape.CHOICES:
            assign_choice_columns(layout, clues.positions, report)
        elif layout.shape.table is Table.MARKS:
            settle_mark_columns(layout, clues, report)


def _is_application_list(layout: SheetLayout, mapping: ImportMapping, clues: Clues) -> bool:
    """Tell whether a sheet of first and second choices also says where people work now."""
    return (
        not mapping.for_sheet(layout.sheet).shape
        and ColumnRole.CURRENT_POSITION in header_roles(layout.headers)
        and bool(list_columns(layout, clues.positions))
    )


def check_tables_present(
    layouts: Sequence[SheetLayout], whole_round: bool, report: ProblemReport
) -> None:
    """Report files that hold no table, and each table that a whole round lacks."""
    present = {layout.shape.table for layout in layouts} - {None}
    if not present:
        message = _(
            "No table of a round was found. Name each sheet or file after its table: "
            "positions, applicants, ratings, weights, choices, parts, marks or settings."
        )
        report.add(Problem("", None, None, message))
    elif whole_round:
        if any(layout.has_whole_lists for layout in layouts):
            present.add(Table.APPLICANTS)
        if Table.CHOICES in present or any(map(lists_choices, layouts)):
            present.add(Table.RATINGS)
        for table in (Table.POSITIONS, Table.APPLICANTS, Table.RATINGS):
            if table not in present:
                report.add(missing_table_problem(table))


def missing_table_problem(table: Table) -> Problem:
    message = _("This table is missing or empty. Add a sheet or a file of this name.")
    if table is Table.RATINGS:
        message += " " + _("If applicants rank the positions, add “choices” instead.")
    return Problem(table, None, None, message)


def _is_parts_table(layout: SheetLayout, sheet_mapping: SheetMapping) -> bool:
    if sheet_mapping.shape:
        return sheet_mapping.shape == Shape.PARTS
    name, headers = word_key(layout.sheet.name), layout.sheet.rows[layout.header_index]
    if name in RULE_TABLE_WORDS or name in TABLE_WORDS or layout.sheet.hidden:
        return RULE_TABLE_WORDS.get(name) is Table.PARTS
    roles = {role_in(Table.PARTS, header) for header in headers}
    return {ColumnRole.PART_NAME, ColumnRole.WEIGHT} <= roles


def _guess_shape(layout: SheetLayout, sheet_mapping: SheetMapping, clues: Clues) -> _Guess:
    """Guess which table a sheet is, from HR's mapping, the sheet's name and its headers."""
    name, headers = layout.sheet.name, layout.sheet.rows[layout.header_index]
    parts, tables = _words_in_name(name, clues)
    if sheet_mapping.shape:
        names = clues.parts.names
        part = sheet_mapping.part or next(iter(parts), names[0] if len(names) == 1 else name)
        return _Guess(Shape(sheet_mapping.shape), _Evidence.NAME, clues.parts.find(part) or part)
    if layout.shape is Shape.PARTS:
        return _Guess(Shape.PARTS, _Evidence.NAME)
    table_named = (TABLE_WORDS | RULE_TABLE_WORDS).get(word_key(name))
    of_wishes = _Evidence.PART_OF_NAME if WISH_SHEET.search(name) else _Evidence.HEADERS
    if table_named in _WISHES:
        of_wishes = _Evidence.NAME
    may_list = not parts and table_named in (None, *_WISHES) and Table.MARKS not in tables
    if (
        may_list
        and word_key(name) not in HELP_SHEET_WORDS
        and list_columns(layout, clues.positions)
    ):
        if Table.APPLICANTS in tables and _is_application_list(layout, ImportMapping(), clues):
            return _Guess(Shape.APPLICANTS, _Evidence.PART_OF_NAME)
        return _Guess(Shape.CHOICES, of_wishes)
    roles = header_roles(headers)
    may_be_matrix = ColumnRole.POSITION not in roles and not is_grid(headers)
    names_positions = may_be_matrix and any(word_key(h) in clues.positions for h in headers[1:])
    if names_positions and not parts and not tables and (layout.is_form or WISH_SHEET.search(name)):
        return _Guess(Shape.RATINGS_MATRIX, of_wishes)  # its numbers may yet turn out to be ranks
    if not tables and (evidence := _evidence_of_choices(name, headers, clues)):
        return _Guess(Shape.CHOICES, evidence)
    exact = word_key(name) in TABLE_WORDS or bool(parts and clues.part_of(name))
    evidence = _Evidence.NAME if exact else _Evidence.PART_OF_NAME

    per_person = clues.may_mark_per_person and any(map(clues.parts.find, headers[1:]))
    if parts and may_be_matrix and (names_positions or (exact and not per_person)):
        return _Guess(Shape.MARKS_MATRIX, evidence, parts[0])
    if parts and (exact or not tables):
        tables = [Table.MARKS]
    if not tables and names_positions and word_key(name) in clues.criteria:
        return _Guess(Shape.RATINGS_MATRIX, _Evidence.PART_OF_NAME)
    by_headers = _shape_by_headers(headers, roles, clues)
    if by_headers is Shape.RATINGS and _is_score_sheet(layout, tables):
        by_headers = Shape.MARKS
    if (
        by_headers is Shape.RATINGS
        and tables[-1:] == [Table.APPLICANTS]
        and lists_applicants(roles)
    ):
        by_headers = Shape.APPLICANTS  # it also says what each applied for
    if (
        by_headers is Shape.APPLICANTS
        and parts
        and per_person
        and ColumnRole.CURRENT_POSITION not in roles
    ):
        by_headers = Shape.MARKS  # a score sheet that also has the emails
    if not exact and by_headers is not Shape.SKIPPED:
        return _Guess(by_headers, evidence if by_headers.table in tables else _Evidence.HEADERS)
    if not tables or not (exact or names_positions or ColumnRole.APPLICANT in roles):
        return _Guess(Shape.SKIPPED, _Evidence.HEADERS)
    table = tables[0] if exact else tables[-1]
    if table is Table.RATINGS and names_positions:
        return _Guess(Shape.RATINGS_MATRIX, evidence)
    weighted = set(clues.parts.names) - clues.unweighted
    if table is Table.MARKS and names_positions and len(weighted) == 1:
        return _Guess(Shape.MARKS_MATRIX, evidence, weighted.pop())
    return _Guess(Shape(table.value), evidence)


def _words_in_name(name: str, clues: Clues) -> tuple[list[str], list[Table]]:
    """Return the parts and the tables that a sheet's name mentions."""
    words = [name, *re.split(r"[\W_\d]+", name)]
    tables = [table for word in words if (table := TABLE_WORDS.get(word_key(word)))]
    # "Ratings Pay" is no sheet of marks, though a part may be called Pay too.
    is_other = set(tables) - {Table.MARKS} or word_key(name) in {
        *HELP_SHEET_WORDS,
        *RULE_TABLE_WORDS,
    }
    rest = " ".join(word for word in words[1:] if word_key(word) not in TABLE_WORDS)
    parts = [
        part
        for word in [name, rest, *words[1:]]
        if (not is_other or default_part_of(word)) and (part := clues.part_of(word))
    ]
    return (parts, tables) if parts or tables else _words_in_chinese_name(name, clues)


def _evidence_of_choices(name: str, headers: Sequence[str], clues: Clues) -> _Evidence | None:
    """Return why a sheet that is named after no other table holds choices, or None."""
    roles = {role_in(Table.CHOICES, header) for header in headers}
    unknown = [h for h in headers if h and not role_of(h) and not role_in(Table.CHOICES, h)]
    if RULE_TABLE_WORDS.get(word_key(name)) is Table.CHOICES:
        has_criteria = unknown and (ColumnRole.POSITION in roles or is_grid(headers))
        is_ratings = has_criteria and ColumnRole.RANK not in roles and not clues.ranked_choices
        return None if is_ratings else _Evidence.NAME
    if not {ColumnRole.APPLICANT, ColumnRole.POSITION, ColumnRole.RANK} <= roles or any(
        map(clues.part_of, headers)
    ):
        return None
    if not unknown and re.search("choice|志愿", name, re.IGNORECASE):
        return _Evidence.PART_OF_NAME
    is_tidy = not unknown and ColumnRole.RANK in map(word_key, headers)
    return _Evidence.HEADERS if is_tidy or clues.ranked_choices else None


def _words_in_chinese_name(name: str, clues: Clues) -> tuple[list[str], list[Table]]:
    """Return the part, if there is just one, and the tables that a name mentions."""
    words = _WORDS_WITHIN.findall(name)
    parts = [part for word in words if default_part_of(word) and (part := clues.part_of(word))]
    tables = [TABLE_WORDS_WITHIN[word] for word in words if word in TABLE_WORDS_WITHIN]
    if parts:  # 面试评分 is what interviewers gave, not applicants
        tables = [Table.MARKS if table is Table.RATINGS else table for table in tables]
    return (parts if len(parts) == 1 else []), tables


def _shape_by_headers(headers: list[str], roles: set[ColumnRole | None], clues: Clues) -> Shape:
    if {ColumnRole.SETTING, ColumnRole.VALUE} <= roles:
        return Shape.SETTINGS
    if {ColumnRole.POSITION, ColumnRole.QUOTA} <= roles:
        return Shape.POSITIONS
    names_people = ColumnRole.NAME in roles or any(map(EMAIL_HEADER.search, headers))
    is_scored = is_grid(headers) or {ColumnRole.POSITION, ColumnRole.PART} <= roles
    if ColumnRole.APPLICANT not in roles and not (names_people and is_scored):
        return Shape.SKIPPED
    if ColumnRole.POSITION in roles or is_grid(headers):
        stems = [re.split(r"[\[【［]", header)[0] for header in headers]
        panel = set(map(panel_member, headers)) - {None}
        if any(_heads_marks(stem, clues) for stem in stems) or len(panel) > 1:
            return Shape.MARKS
        return Shape.RATINGS if None in roles else Shape.SKIPPED
    if clues.criteria.intersection(map(word_key, headers)) - clues.positions:
        return Shape.WEIGHTS
    if lists_applicants(roles) or roles <= {ColumnRole.APPLICANT, ColumnRole.NAME}:
        return Shape.APPLICANTS
    if clues.may_mark_per_person and any(_heads_marks(header, clues) for header in headers):
        return Shape.MARKS
    return Shape.SKIPPED


def _is_score_sheet(layout: SheetLayout, tables: Sequence[Table]) -> bool:
    """Tell whether a sheet of numbers for applications holds the results of an exam."""
    if Table.RATINGS in tables or layout.is_form:
        return any("成绩" in header for header in layout.headers)
    has_examinees = any(header_key(header) in EXAMINEE_WORDS for header in layout.headers)
    has_result = any(map(RESULT_HEADER.search, layout.headers))
    return bool(
        EXAM_SHEET.search(layout.sheet.name)
        or (has_examinees and has_result and not WISH_SHEET.search(layout.sheet.name))
        or any(EXAM_HEADER.search(h) and layout.has_scores(k) for k, h in enumerate(layout.headers))
    )


def _heads_marks(header: str, clues: Clues) -> bool:
    is_reason = role_in(Table.MARKS, header) is ColumnRole.NOT_ELIGIBLE
    return is_reason or bool(clues.part_of(header))
