"""Gives each column of a sheet its role."""

from collections.abc import Sequence

from recruitment.common.numbers import parse_key
from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.layout import (
    ColumnLayout,
    Shape,
    SheetLayout,
    SheetMapping,
)
from recruitment.spreadsheets.detect.panel_columns import assign_interviewer_columns
from recruitment.spreadsheets.detect.parts import PartNames
from recruitment.spreadsheets.everyday_words import PERSONAL_FACT, SUBMITTED_WORDS
from recruitment.spreadsheets.headers import (
    GRID_HEADER,
    header_facts,
    says_first_is_best,
    speaks_of_order,
    without_maximum,
)
from recruitment.spreadsheets.tidy_format import (
    CRITERION_PREFIX,
    PART_PREFIX,
    ROLES,
    ColumnRole,
    Table,
)
from recruitment.spreadsheets.vocabulary import (
    ASIDE_WORDS,
    LOOSE_WORDS,
    ORDER_WORDS,
    OVERALL_WORDS,
    ROLE_WORDS,
    TITLE_WORDS,
    VACANCY_WORDS,
    header_key,
    is_reserved_part_name,
    role_in,
    role_of,
)

_SCORE_ROLES = (ColumnRole.CRITERION, ColumnRole.PART)
_POSITION_ROLES = {
    Table.RATINGS: ColumnRole.CRITERION,
    Table.CHOICES: ColumnRole.RANK,
    Table.MARKS: ColumnRole.PART,
}
_TEXT_ROLES = (ColumnRole.DESCRIPTION, ColumnRole.LOCATION, ColumnRole.MANAGER)


def is_grid(headers: Sequence[str]) -> bool:
    """Return whether positions stand in the headers, as in "Pay [P1]", and not in a column."""
    in_column = ColumnRole.POSITION in map(role_of, headers)
    return not in_column and any(map(GRID_HEADER.fullmatch, headers))


def criterion_header(name: str, looks_like_ranks: bool = False) -> str:
    """Return a header that is sure to be read as this criterion."""
    plain = _guess_column(name, Table.RATINGS, None, grid=False) == ColumnLayout(
        name, ColumnRole.CRITERION, name
    )
    doubtful = (
        looks_like_ranks
        or role_of(name)
        or header_key(name) in OVERALL_WORDS | ORDER_WORDS
        or word_key(name) in SUBMITTED_WORDS
        or speaks_of_order(name)
        or says_first_is_best(name)
        or header_facts(name).weight
        or PERSONAL_FACT.search(name)
    )
    return name if plain and not doubtful else f"{CRITERION_PREFIX} {name}"


def part_header(name: str) -> str:
    """Return a header that is sure to be read as this part's marks."""
    return f"{PART_PREFIX} {name}" if is_reserved_part_name(name) else name


def is_vacancies(column: ColumnLayout) -> bool:
    """Tell whether a column is read as seats though its header does not say which are meant."""
    is_seats = column.role in (ColumnRole.QUOTA, ColumnRole.OPEN_SEATS)
    return is_seats and not column.explicit and header_key(column.header) in VACANCY_WORDS


def assign_column_roles(
    layout: SheetLayout, sheet_mapping: SheetMapping, parts: PartNames, matrix_part: str = ""
) -> None:
    """Fill `layout.columns`, from HR's mapping where there is one and otherwise by guessing."""
    sheet, table, matrix_role = layout.sheet, layout.shape.table, layout.shape.matrix_role
    headers = [" ".join(header.split()) for header in sheet.rows[layout.header_index]]
    if sheet.encoding is None:  # a workbook's rows end at their last filled cell
        headers += [""] * (max(map(len, sheet.rows[layout.header_index :])) - len(headers))
    if table is None:
        layout.columns = [ColumnLayout(header, ColumnRole.IGNORED) for header in headers]
        return
    grid = table in (Table.RATINGS, Table.MARKS) and not matrix_role and is_grid(headers)
    grid = grid and ColumnRole.POSITION not in sheet_mapping.columns.values()
    if layout.shape is Shape.MARKS:
        grid = grid and is_grid([header for header in headers if header not in parts.names])
        layout.columns = [_guess_marks_column(header, grid, parts) for header in headers]
    else:
        layout.columns = [_guess_column(header, table, matrix_role, grid) for header in headers]
    for index, column in enumerate(layout.columns):
        mapped_role = sheet_mapping.columns.get(str(index), "")
        if mapped_role.partition(":")[0] in layout.shape.roles:
            layout.columns[index] = _mapped_column(column, mapped_role, bool(matrix_role), parts)
        if position := sheet_mapping.positions.get(str(index)):
            layout.columns[index] = _at_position(layout.columns[index], position, table, parts)
    if layout.shape is Shape.MARKS and not grid:
        assign_interviewer_columns(layout, parts)
    elif layout.shape is Shape.MARKS_MATRIX:
        layout.columns = [
            column._replace(part=matrix_part) if column.role is ColumnRole.PART else column
            for column in layout.columns
        ]
    _ignore_weaker_duplicates(layout)
    identifier_role, *_others = ROLES[table]
    if layout.column_index(identifier_role) is None:
        # A table's own identifier may be headed "ID".
        for index, column in enumerate(layout.columns):
            own = table in (Table.POSITIONS, Table.APPLICANTS) and word_key(column.header) == "id"
            if own and not column.explicit:
                layout.columns[index] = ColumnLayout(column.header, identifier_role)
                break
    if not layout.wide:
        _identify_by_title(layout)


def _identify_by_title(layout: SheetLayout) -> None:
    """Use a column of job titles where there is none of positions."""
    if ColumnRole.POSITION in layout.shape.roles and not layout.indexes(ColumnRole.POSITION):
        for index, column in enumerate(layout.columns):
            if not column.explicit and header_key(column.header) in TITLE_WORDS:
                layout.columns[index] = ColumnLayout(column.header, ColumnRole.POSITION)
                return


def read_vacancies_as(layout: SheetLayout, role: ColumnRole) -> None:
    """Give a column such as "Vacancies" this role, or none if another has the open seats."""
    if layout.column_index(ColumnRole.OPEN_SEATS) is not None:
        role = ColumnRole.IGNORED
    layout.columns = [
        column._replace(role=role) if is_vacancies(column) else column for column in layout.columns
    ]


def _guess_marks_column(header: str, grid: bool, parts: PartNames) -> ColumnLayout:
    subject, position = header, ""
    if grid and header not in parts.names and (match := GRID_HEADER.fullmatch(header)):
        subject, position = match[1], match[2].strip()
    role = role_in(Table.MARKS, subject)
    if role is ColumnRole.NOT_ELIGIBLE or (role and role is not ColumnRole.PART and not position):
        return ColumnLayout(header, role, position=position)
    if part := parts.find(subject):
        return ColumnLayout(header, ColumnRole.PART, position=position, part=part)
    return ColumnLayout(header, ColumnRole.IGNORED)


def _guess_column(
    header: str, table: Table, matrix_role: ColumnRole | None, grid: bool
) -> ColumnLayout:
    role, roles = role_in(table, header), ROLES[table]
    if table is Table.APPLICANTS and header_key(header) in TITLE_WORDS:
        return ColumnLayout(header, ColumnRole.IGNORED)  # the job they hold, or the one they want?
    if role and (not matrix_role or role in (ColumnRole.APPLICANT, ColumnRole.INTERVIEWER)):
        return ColumnLayout(header, role)
    if ColumnRole.CRITERION in roles and header.lower().startswith(CRITERION_PREFIX):
        return ColumnLayout(
            header, ColumnRole.CRITERION, header[len(CRITERION_PREFIX) :].strip(), explicit=True
        )
    if not header or word_key(header) in ASIDE_WORDS:
        return ColumnLayout(header, ColumnRole.IGNORED)
    if matrix_role:
        return ColumnLayout(header, matrix_role, position=header)
    if grid and (match := GRID_HEADER.fullmatch(header)):
        return ColumnLayout(
            header, ColumnRole.CRITERION, without_maximum(match[1]), match[2].strip()
        )
    if ColumnRole.CRITERION in roles and not grid:
        return ColumnLayout(header, ColumnRole.CRITERION, without_maximum(header))
    return ColumnLayout(header, ColumnRole.IGNORED)


def _mapped_column(
    guessed: ColumnLayout, mapped_role: str, matrix: bool, parts: PartNames
) -> ColumnLayout:
    word, _colon, name = mapped_role.partition(":")
    role, header = ColumnRole(word), guessed.header
    if role is ColumnRole.CHOICE:
        return ColumnLayout(header, role, explicit=True, choice=parse_key(name) or 0)
    if role not in (*_SCORE_ROLES, ColumnRole.NOT_ELIGIBLE):
        return ColumnLayout(header, role, explicit=True)
    column = ColumnLayout(
        header, role, position=header if matrix else guessed.position, explicit=True
    )
    if role is ColumnRole.PART:
        sole = _only_part(parts, header)
        part = parts.same_as(name) or name or guessed.part or sole
        return column._replace(part=part, is_new_part=part == name and part not in parts.names)
    if role is ColumnRole.CRITERION:
        return column._replace(criterion=name if matrix else name or guessed.criterion or header)
    return column


def _at_position(
    column: ColumnLayout, position: str, table: Table, parts: PartNames
) -> ColumnLayout:
    """Return the column as one that holds the table's numbers for this position."""
    role = _POSITION_ROLES.get(table)
    if role is None or (column.explicit and column.role not in (role, ColumnRole.NOT_ELIGIBLE)):
        return column
    if column.role not in (role, ColumnRole.NOT_ELIGIBLE):
        part = _only_part(parts, column.header) if role is ColumnRole.PART else ""
        column = ColumnLayout(column.header, role, part=part)
    elif not column.position and column.criterion == column.header:
        column = column._replace(criterion="")  # the header stood for the position
    return column._replace(position=position)


def _only_part(parts: PartNames, otherwise: str) -> str:
    return parts.names[0] if len(parts.names) == 1 else otherwise


def _ignore_weaker_duplicates(layout: SheetLayout) -> None:
    """Ignore the weaker of two columns for one role: HR's mapping wins, then the exact header."""

    def rank(column: ColumnLayout) -> tuple[bool, ...]:
        key = header_key(column.header)
        exact = word_key(column.header) == word_key(column.role)
        return column.explicit, exact, key in ROLE_WORDS, key not in LOOSE_WORDS

    single = {column.role for column in layout.columns if not column.position}
    for role in single - {*_SCORE_ROLES, ColumnRole.IGNORED}:
        best = max((column for column in layout.columns if column.role is role), key=rank)
        for index, column in enumerate(layout.columns):
            # No result hangs on a text, so a doubt between two is not worth a refusal.
            spare = role in _TEXT_ROLES and column is not best and not column.explicit
            if column.role is role and (spare or rank(column) < rank(best)):
                layout.columns[index] = ColumnLayout(column.header, ColumnRole.IGNORED)
