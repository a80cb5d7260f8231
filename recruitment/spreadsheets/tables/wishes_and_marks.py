"""Adds the choices, ratings and marks of the sheets to a round whose rules are settled."""

from dataclasses import replace

from django.utils.translation import gettext as _

from matching_engine import RoundData
from matching_engine.rules import Rules
from recruitment.spreadsheets.detect.guessing import (
    missing_table_problem,
)
from recruitment.spreadsheets.problems import ProblemReport
from recruitment.spreadsheets.tables import merging, panels
from recruitment.spreadsheets.tables.choices_table import ChoicesTable
from recruitment.spreadsheets.tables.marks_table import MarksTable
from recruitment.spreadsheets.tables.parts_table import PartsTable
from recruitment.spreadsheets.tables.ratings_table import RatingsTable
from recruitment.spreadsheets.tables.roster import Roster
from recruitment.spreadsheets.tables.round_sheets import RoundSheets
from recruitment.spreadsheets.tables.statuses import read_withdrawals
from recruitment.spreadsheets.tables.weights_table import read_weights, weights_in_headers
from recruitment.spreadsheets.tidy_format import PER_INTERVIEWER, Table


def with_choices(
    data: RoundData, sheets: RoundSheets, choices: ChoicesTable, report: ProblemReport
) -> RoundData:
    for layout in sheets.readable(Table.CHOICES):
        choices.read(layout)
    for layout in sheets.of(Table.WEIGHTS):
        if layout.has_rows:
            message = _("This was not read: weights are for ratings, and this round has choices.")
            report.warn(layout.label, message)
    return choices.laid_over(data)


def with_ratings(
    data: RoundData, sheets: RoundSheets, ratings: RatingsTable, report: ProblemReport
) -> RoundData:
    weights = read_weights(
        sheets.readable(Table.WEIGHTS), data.criteria, ratings.applicants, report
    )
    for layout in sheets.readable(Table.RATINGS):
        ratings.read(layout)
    is_unweighted = not weights and not any(each.weights for each in data.applicants)
    if is_unweighted and ratings.scores and not data.ratings:
        stated = weights_in_headers(sheets.readable(Table.RATINGS), report)
        weights = {each.id: stated for each in data.applicants if stated}
    return replace(
        data,
        applicants=tuple(
            merging.merge_weights(applicant, weights.get(applicant.id), data.criteria)
            for applicant in data.applicants
        ),
        ratings=merging.merge_ratings(data, ratings, report),
    )


def with_marks(
    data: RoundData,
    sheets: RoundSheets,
    parts: PartsTable,
    roster: Roster,
    accounts: panels.InterviewerAccounts,
    report: ProblemReport,
) -> RoundData:
    """Add the marks and the reasons for not being eligible, and say which parts panels give."""
    rules = data.rules
    marks = MarksTable(
        parts=rules.parts,
        has_parts_table=parts.defines_parts,
        applicants=roster.applicant_ids,
        positions=roster.position_ids,
        report=report,
    )
    for layout in sheets.readable(Table.MARKS):
        marks.read(layout)
    if _lacks_marks_table(sheets, data):
        report.add(missing_table_problem(Table.MARKS))
    readable = (layout for layout in sheets.layouts if layout.readable)
    reasons = read_withdrawals(readable, roster.applicant_ids, roster.position_ids, report)
    reasons |= marks.take_reasons()
    if parts.defines_parts:
        rules = parts.with_panels(rules, roster.data, set(marks.interviewed_parts()))
    scores = panels.rename_to_usernames(marks.scores, data, accounts, report)
    merged = merging.merge_marks(data, scores, reasons, _gathered_parts(sheets, rules), report)
    data = replace(data, rules=rules, marks=merged)
    marks.check_points(data)
    panels.check_panels(data, scores, accounts, report)
    return data


def _lacks_marks_table(sheets: RoundSheets, data: RoundData) -> bool:
    """Tell whether a whole round has no marks table, though a position needs marks."""
    if not sheets.whole_round or sheets.of(Table.MARKS):
        return False
    positions = {each.id for each in data.positions}
    return any(part.is_needed for each in positions for part in data.rules.parts_at(each))


def _gathered_parts(sheets: RoundSheets, rules: Rules) -> list[int]:
    """List the indexes of the parts that are stored once, though interviewers repeat them."""
    kept_apart = {
        column.part
        for layout in sheets.readable(Table.MARKS)
        for column in layout.columns
        if column.header.endswith(PER_INTERVIEWER) and column.header != column.part
    }
    return [
        index
        for index, part in enumerate(rules.parts)
        if not sheets.whole_round and panels.is_given_once(part) and part.name not in kept_apart
    ]
