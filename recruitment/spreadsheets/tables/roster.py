"""Reads the positions and applicants together, since the other tables refer to them."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from matching_engine import RoundData
from recruitment.spreadsheets.detect.columns import is_vacancies
from recruitment.spreadsheets.detect.criteria import merged_criteria
from recruitment.spreadsheets.detect.layout import Shape
from recruitment.spreadsheets.problems import Problem, ProblemReport
from recruitment.spreadsheets.tables import merging, people_tables, seats
from recruitment.spreadsheets.tables.contact_details import with_contact_details
from recruitment.spreadsheets.tables.identifiers import IdentifierIndex, index_identifiers
from recruitment.spreadsheets.tables.people_tables import DefiningRow
from recruitment.spreadsheets.tables.repeated_positions import join_repeated_positions
from recruitment.spreadsheets.tables.round_sheets import RoundSheets
from recruitment.spreadsheets.tables.submissions import keep_last_submissions
from recruitment.spreadsheets.tidy_format import Table


@dataclass(frozen=True)
class Roster:
    """The positions and applicants after the import, with their rows in the files."""

    data: RoundData
    position_rows: dict[str, DefiningRow]
    applicant_rows: dict[str, DefiningRow]
    position_ids: IdentifierIndex | None  # None if that table could not be read
    applicant_ids: IdentifierIndex | None


def read_roster(
    sheets: RoundSheets,
    stored: RoundData,
    awaiting_incumbents: Collection[str],
    report: ProblemReport,
) -> Roster:
    """Lay the positions and applicants of the sheets over the stored ones."""
    base = merging.with_criteria(stored, merged_criteria(sheets.layouts, stored))
    for layout in sheets.readable(Table.POSITIONS):
        join_repeated_positions(layout, report)
    for layout in sheets.readable(Table.APPLICANTS):
        keep_last_submissions(layout, None, report)
    positions, position_rows = people_tables.read_positions(
        sheets.readable(Table.POSITIONS), base, report
    )
    position_ids = (
        index_identifiers(Table.POSITIONS, positions, report)
        if sheets.is_readable(Table.POSITIONS)
        else None
    )
    applicants, applicant_rows = people_tables.read_applicants(
        sheets.readable(Table.APPLICANTS), base, position_ids, report
    )
    wide = [layout for layout in sheets.layouts if layout.has_whole_lists and layout.readable]
    from_matrices = bool(wide and not sheets.of(Table.APPLICANTS) and not applicants)
    if from_matrices:
        applicants = people_tables.applicants_of_matrices(wide, report)
    applicants_known = from_matrices or sheets.is_readable(Table.APPLICANTS)
    applicant_ids = (
        index_identifiers(Table.APPLICANTS, applicants, report) if applicants_known else None
    )
    for layout in sheets.layouts:
        if layout.readable and layout.shape.table is not Table.APPLICANTS:
            keep_last_submissions(layout, applicant_ids, report)
    if applicant_ids and applicants:
        of_choices = [
            each for each in sheets.readable(Table.CHOICES) if each.shape is Shape.CHOICES
        ]
        applicants = with_contact_details(
            applicants, of_choices, applicant_ids, report, from_matrices
        )
        if from_matrices:  # the other sheets may call them by the names that were just read
            applicant_ids = index_identifiers(Table.APPLICANTS, applicants, report)
    data = replace(base, positions=tuple(positions.values()), applicants=tuple(applicants.values()))
    data = seats.with_quotas(data, base, position_rows, awaiting_incumbents, report)
    if any(applicant.home for applicant in data.applicants):
        columns = (column for layout in sheets.layouts for column in layout.columns)
        header = next((column.header for column in columns if is_vacancies(column)), "")
        if header and not sheets.whole_round:  # a whole round gets a warning instead
            report.ask(seats.vacancy_question(header))
    return Roster(data, position_rows, applicant_rows, position_ids, applicant_ids)


def refuse_if_roster_is_missing(sheets: RoundSheets, roster: Roster, report: ProblemReport) -> None:
    """Raise FaultyRound if the files refer to positions or applicants, and there are none."""
    position_ids, applicant_ids = roster.position_ids, roster.applicant_ids
    # Without the positions, a sheet with a column for each cannot even be recognised.
    has_unreadable_scores = any(
        layout.shape.table in (Table.RATINGS, Table.MARKS) and not layout.readable
        for layout in sheets.layouts
    )
    messages = []
    if position_ids and (
        position_ids.needed_while_empty or (has_unreadable_scores and not roster.data.positions)
    ):
        messages.append(
            _("There are no positions yet. Import the positions first, or with these files.")
        )
    if applicant_ids and applicant_ids.needed_while_empty:
        messages.append(
            _("There are no applicants yet. Import the applicants first, or with these files.")
        )
    for message in messages:
        report.add(Problem("", None, None, message))
    if messages:
        report.raise_problems()
