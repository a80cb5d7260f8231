"""The positions and applicants tables, merged by identifier onto a stored round."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from matching_engine import Applicant, Position, RoundData
from recruitment.common.numbers import parse_whole_number
from recruitment.common.text import (
    EMAIL_LENGTH,
    NAME_LENGTH,
    clean_text,
    parse_description,
    word_key,
)
from recruitment.common.wording import label
from recruitment.spreadsheets.detect.layout import SheetLayout
from recruitment.spreadsheets.problems import Problem, ProblemReport, abridged_list
from recruitment.spreadsheets.tables.cell_values import (
    parse_ordinal,
    parse_yes_no,
)
from recruitment.spreadsheets.tables.identifiers import IdentifierIndex, without_point_zero
from recruitment.spreadsheets.tables.rows import (
    CellReader,
    body_rows,
    parse_identifier,
    reference_reader,
    report_conflict,
)
from recruitment.spreadsheets.tidy_format import ColumnRole, Table
from recruitment.spreadsheets.vocabulary import DASHES, NO_POSITION_WORDS, NONE_WORDS, YES_NO_WORDS

_Parsers = Mapping[ColumnRole, Callable[[str], Any]]

_parse_name = partial(clean_text, length=NAME_LENGTH)


@dataclass
class DefiningRow:
    """The row that defines a position or an applicant."""

    layout: SheetLayout
    row_number: int
    values: dict[ColumnRole, Any] = field(default_factory=dict)  # None where the cell was faulty

    def given(self, role: ColumnRole, stored: Any) -> Any:
        """Return the cell's value, or the stored one if the column is absent or the cell faulty."""
        value = self.values.get(role)
        return stored if value is None else value

    def problem(self, message: str, role: ColumnRole) -> Problem:
        return self.layout.cell_problem(message, self.row_number, role)


def read_positions(
    layouts: Sequence[SheetLayout], base: RoundData, report: ProblemReport
) -> tuple[dict[str, Position], dict[str, DefiningRow]]:
    """Return all positions after the import, and the rows that define those in the files.

    Their quotas are left to `seats.with_quotas`, which needs the applicants.
    """
    positions = {position.id: position for position in base.positions}
    parsers: _Parsers = {
        ColumnRole.OPEN_SEATS: _parse_open_seats,
        ColumnRole.QUOTA: _parse_quota,
        ColumnRole.NAME: _parse_name,
        ColumnRole.DEPARTMENT: _parse_name,
        ColumnRole.ADVERTISED: partial(parse_yes_no, default=True),
        ColumnRole.DESCRIPTION: parse_description,
        ColumnRole.LOCATION: _parse_name,
        ColumnRole.MANAGER: _parse_name,
    }
    defining_rows = _read_defining_rows(
        layouts, ColumnRole.POSITION, IdentifierIndex(Table.POSITIONS, positions), parsers, report
    )
    for identifier, defining_row in defining_rows.items():
        old, values = positions.get(identifier, Position(identifier, 0)), defining_row.values
        positions[identifier] = old._replace(
            name=values.get(ColumnRole.NAME) or old.name,
            department=values.get(ColumnRole.DEPARTMENT) or old.department,
            advertised=defining_row.given(ColumnRole.ADVERTISED, old.advertised),
            description=values.get(ColumnRole.DESCRIPTION) or old.description,
            location=values.get(ColumnRole.LOCATION) or old.location,
            manager=values.get(ColumnRole.MANAGER) or old.manager,
        )
    return positions, defining_rows


def read_applicants(
    layouts: Sequence[SheetLayout],
    base: RoundData,
    positions: IdentifierIndex | None,
    report: ProblemReport,
) -> tuple[dict[str, Applicant], dict[str, DefiningRow]]:
    """Return all applicants after the import, and the rows that define those in the files."""

    def current_position(text: str) -> str:
        if positions is None or not text:
            return ""
        if word_key(text) in NO_POSITION_WORDS and not positions.find(text):
            return ""
        return positions.resolve(parse_identifier(layouts[0], text))

    applicants = {applicant.id: applicant for applicant in base.applicants}
    parsers: _Parsers = {
        ColumnRole.CURRENT_POSITION: current_position,
        ColumnRole.NAME: _parse_name,
        ColumnRole.EMAIL: partial(clean_text, length=EMAIL_LENGTH),
        ColumnRole.MUST_MOVE: parse_yes_no,
        ColumnRole.MUST_MOVE_FIRST: parse_yes_no,
        ColumnRole.ANY_POSITION: parse_yes_no,
        ColumnRole.PRIORITY_CLASS: _parse_priority_class,
        ColumnRole.LOTTERY_TICKET: _parse_ticket,
    }
    stored = IdentifierIndex(Table.APPLICANTS, applicants)
    defining_rows = _read_defining_rows(layouts, ColumnRole.APPLICANT, stored, parsers, report)
    for identifier, defining_row in defining_rows.items():
        old = applicants.get(identifier, Applicant(identifier))
        _split_must_move_first(old, defining_row)
        applicants[identifier] = _updated_applicant(old, defining_row)
        values = defining_row.values
        is_external = not defining_row.given(ColumnRole.CURRENT_POSITION, old.current_position)
        is_known = positions and values.get(ColumnRole.CURRENT_POSITION, "") is not None
        if values.get(ColumnRole.MUST_MOVE) and is_external and is_known:
            message = _(
                "%(applicant)s must move, but has no current position. Name the position that "
                "they leave, or write “no” here."
            ) % {"applicant": identifier}
            report.add(defining_row.problem(message, ColumnRole.MUST_MOVE), ColumnRole.MUST_MOVE)
    if staying := [
        applicants[key]
        for key, row in defining_rows.items()
        if row.values.get(ColumnRole.MUST_MOVE_FIRST) and row.values[ColumnRole.MUST_MOVE] is False
    ]:
        message = _("These come first but may stay, since “must move” does not say yes: %(names)s.")
        report.warn(Table.APPLICANTS, message % {"names": abridged_list(staying, label)})
    with_email = (key for key, row in defining_rows.items() if row.values.get(ColumnRole.EMAIL))
    warn_of_invalid_emails([applicants[identifier] for identifier in with_email], report)
    return applicants, defining_rows


def warn_of_invalid_emails(applicants: Sequence[Applicant], report: ProblemReport) -> None:
    if invalid := [each for each in applicants if _is_invalid_email(each.email)]:
        message = _("These applicants' email addresses do not look right: %(names)s.")
        report.warn(Table.APPLICANTS, message % {"names": abridged_list(invalid, label)})


def lost_position_alerts(base: RoundData, data: RoundData) -> list[str]:
    """List an alert if the files make external applicants of employees."""
    employees = {each.id for each in base.applicants if each.current_position}
    lost = [each for each in data.applicants if each.id in employees and not each.current_position]
    message = _(
        "These employees have no current position in the files, and would become external "
        "applicants with no position to stay in: %(names)s. To keep it, fill in their cell or "
        "leave the whole column out."
    )
    return [message % {"names": abridged_list(lost, label)}] if lost else []


def _split_must_move_first(old: Applicant, row: DefiningRow) -> None:
    """Put the two things that such a column says among the row's values.

    A column "must move" wins over it, and so does a priority class that is filled in.
    """
    values = row.values
    if (is_displaced := values.get(ColumnRole.MUST_MOVE_FIRST)) is None:
        return
    values.setdefault(ColumnRole.MUST_MOVE, is_displaced)
    if is_displaced:
        values[ColumnRole.PRIORITY_CLASS] = values.get(ColumnRole.PRIORITY_CLASS) or 1
    elif old.must_move and old.priority_class == 1:
        values.setdefault(ColumnRole.PRIORITY_CLASS, "")


def _updated_applicant(old: Applicant, row: DefiningRow) -> Applicant:
    values = row.values
    current_position = values.get(ColumnRole.CURRENT_POSITION, old.current_position) or None
    return old._replace(
        current_position=current_position,
        name=values.get(ColumnRole.NAME) or old.name,
        email=values.get(ColumnRole.EMAIL) or old.email,
        must_move=row.given(ColumnRole.MUST_MOVE, old.must_move) and current_position is not None,
        any_position=row.given(ColumnRole.ANY_POSITION, old.any_position),
        priority_class=row.given(ColumnRole.PRIORITY_CLASS, old.priority_class) or None,
        lottery_ticket=values.get(ColumnRole.LOTTERY_TICKET) or old.lottery_ticket,
    )


def applicants_of_matrices(
    layouts: Sequence[SheetLayout], report: ProblemReport
) -> dict[str, Applicant]:
    """Return an external applicant for each row of the wide tables, for want of their own table."""
    identifiers = []
    for layout in layouts:
        # Faults are reported when the scores of these rows are read.
        silent = ProblemReport()
        reader = reference_reader(layout, silent, ColumnRole.APPLICANT, None)
        index = layout.column_index(ColumnRole.APPLICANT) or 0
        found = (
            reader.read(row, index, row_number) for row_number, row in body_rows(layout, silent)
        )
        identifiers += [without_point_zero(identifier) for identifier in found if identifier]
    report.warn(
        "", _("There is no applicants table, so everybody counts as an external applicant.")
    )
    return {identifier: Applicant(identifier) for identifier in identifiers}


def _read_defining_rows(
    layouts: Sequence[SheetLayout],
    identifier_role: ColumnRole,
    stored: IdentifierIndex,
    parsers: _Parsers,
    report: ProblemReport,
) -> dict[str, DefiningRow]:
    """Return each identifier's first row. Later rows may add columns, but not contradict it."""
    defining_rows: dict[str, DefiningRow] = {}
    for layout in layouts:
        identifiers = reference_reader(layout, report, identifier_role, None)
        identifier_index = layout.column_index(identifier_role) or 0
        readers = [
            (role, index, CellReader(layout, report, role, parse))
            for role, parse in parsers.items()
            if (index := layout.column_index(role)) is not None
        ]
        repeated = []
        for row_number, row in body_rows(layout, report):
            identifier = identifiers.read(row, identifier_index, row_number)
            values = {role: reader.read(row, index, row_number) for role, index, reader in readers}
            if identifier is None:
                continue
            identifier = stored.find(identifier) or identifier
            defining_row = defining_rows.setdefault(
                identifier, DefiningRow(layout, row_number, values)
            )
            if defining_row.values is values:
                continue
            if defining_row.layout is layout:
                repeated.append(identifier)
            for role, index, _reader in readers:
                here, there = values[role], defining_row.values.setdefault(role, values[role])
                if here != there and None not in (here, there):
                    report_conflict(
                        layout,
                        report,
                        row_number,
                        index,
                        subject=identifier,
                        here=here,
                        there=there,
                        earlier_row=(defining_row.layout, defining_row.row_number),
                    )
        if repeated:
            message = _("Listed more than once and read once: %(names)s.")
            report.warn(layout.label, message % {"names": abridged_list(repeated)})
    return defining_rows


def _parse_quota(text: str) -> int:
    if not text:
        raise ValueError(_("The quota is empty. Enter a whole number; 0 closes the position."))
    return parse_whole_number(text)


def _parse_open_seats(text: str) -> int:
    if not text:
        raise ValueError(_("The open seats are empty. Enter a whole number, or 0 for none."))
    return parse_whole_number(text)


def _parse_priority_class(text: str) -> int | str:
    """Return the class, or an empty text for none, since None stands for a faulty cell.

    Yes is class 1.
    """
    if not text or text in DASHES or word_key(text) in NONE_WORDS:
        return ""
    if not any(map(str.isdigit, text)) and word_key(text) in YES_NO_WORDS:
        return 1 if parse_yes_no(text) else ""
    return parse_ordinal(text)


def _parse_ticket(text: str) -> str:
    if text and not re.fullmatch("[0-9a-f]{64}", text.lower()):
        raise ValueError(
            _(
                "A lottery ticket is 64 hexadecimal digits, as a download has them. Leave the cell "
                "empty to draw it from the seed."
            )
        )
    return text.lower()


def _is_invalid_email(address: str | None) -> bool:
    try:
        if address:
            validate_email(address)
    except ValidationError:
        return True
    return False
