"""Checks on the round as a whole, once its tables are read and merged."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from matching_engine import RoundData
from matching_engine.validation import short_quotas
from recruitment.common.findings import Finding, Kind, findings
from recruitment.spreadsheets.changes import with_only
from recruitment.spreadsheets.problems import Problem, ProblemReport, abridged_list
from recruitment.spreadsheets.tables.choices_table import ChoicesTable
from recruitment.spreadsheets.tables.people_tables import DefiningRow
from recruitment.spreadsheets.tables.rows import RowPlace
from recruitment.spreadsheets.tables.score_tables import NO_INTERVIEWER, ScoreTable, pair_name
from recruitment.spreadsheets.tables.settings_table import SettingsTable
from recruitment.spreadsheets.tidy_format import ColumnRole


@dataclass(frozen=True)
class RowOrigins:
    """Where in the files each part of the round came from."""

    positions: Mapping[str, DefiningRow]
    applicants: Mapping[str, DefiningRow]
    ratings: ScoreTable
    choices: ChoicesTable
    settings: SettingsTable

    @cached_property
    def last_wishes(self) -> dict[str, RowPlace]:
        """The last row of choices or ratings of each applicant who has one."""
        rows = self.choices.rows.items() or self.ratings.first_rows.items()
        return {applicant: place for (applicant, *_others), place in rows}


def check_any_position(data: RoundData, origins: RowOrigins, report: ProblemReport) -> None:
    """Report those who would take any position, in a round that has no ranked choices."""
    if data.rules.ranked_choices:
        return
    message = _(
        "“any position” needs ranked choices, and this round has ratings. Write “no” here, or "
        "give a table “choices”."
    )
    for row in origins.applicants.values():
        if row.values.get(ColumnRole.ANY_POSITION):
            report.add(row.problem(message, ColumnRole.ANY_POSITION), ColumnRole.ANY_POSITION)


def check_readiness(
    data: RoundData,
    origins: RowOrigins,
    whole_round: bool,
    report: ProblemReport,
    among: Collection[str] | None = None,
) -> None:
    """Report what would block a run: as a problem if a row causes it, otherwise as a warning.

    With `among`, the other applicants are passed over.
    """
    remaining: dict[Kind, list[Finding]] = defaultdict(list)
    every = findings(data) if among is None else _findings_among(data, among)
    for finding in every if whole_round else _due(every, data):
        about_own_rating = finding.kind in (Kind.CURRENT_POSITION_NOT_RATED, Kind.SILENT_EMPLOYEE)
        if about_own_rating and finding.applicant in origins.ratings.applicants_with_faults:
            continue
        if finding.kind is Kind.QUOTA_BELOW_INCUMBENTS:
            problem = _quota_problem(finding, origins)
        elif finding.kind is Kind.CURRENT_POSITION_NOT_RATED:
            problem = _incumbent_problem(finding, origins, whole_round)
        elif finding.kind is Kind.LIST_TOO_LONG:
            problem = _long_list_problem(finding, origins)
        else:
            problem = None
        if problem:
            report.add(problem, finding.kind.value)
        else:
            remaining[finding.kind].append(finding)
    for kind, found in remaining.items():
        # Those who failed or were ruled out are an outcome of the marks, and no fault of a file.
        tell = report.note if kind is Kind.NO_ELIGIBLE_POSITION else report.warn
        tell("", _summary(kind, found))
    if among is not None and any(found[0].applicant for found in remaining.values()):
        report.note("", _("Only the applicants in these files were checked for what is missing."))


def _due(found: Sequence[Finding], data: RoundData) -> list[Finding]:
    """Leave out what only says that the wishes, or a part's marks, have yet to be collected."""
    has_wishes = bool(data.choices or data.ratings)
    begun = {
        part.name
        for index, part in enumerate(data.rules.parts)
        if any(row.values[index] is not None for row in data.marks)
    }
    unmarked = {each.applicant for each in found if each.kind is Kind.MISSING_MARKS}

    def is_due(finding: Finding) -> bool:
        if finding.kind is Kind.MISSING_MARKS:
            return not begun.isdisjoint(finding.parts)
        if finding.kind in (Kind.NO_ELIGIBLE_POSITION, Kind.MUST_MOVE_NOWHERE):
            return has_wishes and finding.applicant not in unmarked
        return has_wishes or finding.kind is not Kind.SILENT_EMPLOYEE

    return list(filter(is_due, found))


def _findings_among(data: RoundData, applicants: Collection[str]) -> list[Finding]:
    """List the findings about these applicants, and those about positions alone."""
    # The findings about these positions count their incumbents.
    counted = {position.id for position, _incumbents in short_quotas(data)}
    counted |= {position.id for position in data.positions if not position.advertised}
    needed = {*applicants, *(each.id for each in data.applicants if each.home in counted)}
    found = findings(with_only(data, needed))
    return [each for each in found if not each.applicant or each.applicant in applicants]


def _quota_problem(finding: Finding, origins: RowOrigins) -> Problem | None:
    """Place the finding at the position's row, or else at that of its last incumbent."""
    if row := origins.positions.get(finding.position or ""):
        return row.problem(finding.message, ColumnRole.QUOTA)
    for row in reversed(list(origins.applicants.values())):
        if row.values.get(ColumnRole.CURRENT_POSITION) == finding.position:
            return row.problem(finding.message, ColumnRole.CURRENT_POSITION)
    return None


def _long_list_problem(finding: Finding, origins: RowOrigins) -> Problem | None:
    """Place the finding at the list's last row, or else at the setting that it exceeds."""
    if place := origins.last_wishes.get(finding.applicant or ""):
        layout, row_number = place
        return layout.cell_problem(finding.message, row_number, ColumnRole.POSITION)
    if origins.settings.gives("most_choices"):
        return origins.settings.problem(finding.message, "most_choices")
    return None


def _incumbent_problem(finding: Finding, origins: RowOrigins, whole_round: bool) -> Problem | None:
    """Place the finding at a row, or return None if the rating may still come later."""
    key = finding.applicant or "", finding.position or "", NO_INTERVIEWER
    place = origins.ratings.first_rows.get(key)
    if place and (whole_round or finding.refused):
        layout, row_number = place
        return layout.problem(finding.message, row_number)
    if whole_round:
        row = origins.applicants[finding.applicant or ""]
        return row.problem(finding.message, ColumnRole.CURRENT_POSITION)
    return None


def _summary(kind: Kind, found: Sequence[Finding]) -> str:
    count = len(found)
    match kind:
        case Kind.QUOTA_BELOW_INCUMBENTS:
            message = ngettext(
                "%(count)d position has a quota below its employees: %(names)s.",
                "%(count)d positions have a quota below their employees: %(names)s.",
                count,
            )
        case Kind.CURRENT_POSITION_NOT_RATED:
            message = ngettext(
                "%(count)d employee has yet to rate their current position: %(names)s.",
                "%(count)d employees have yet to rate their current position: %(names)s.",
                count,
            )
        case Kind.INCOMPLETE_RATING:
            message = ngettext(
                "%(count)d rating has an empty cell, so a matching leaves it out: %(names)s.",
                "%(count)d ratings have empty cells, so a matching leaves them out: %(names)s.",
                count,
            )
        case Kind.MISSING_MARKS if not all(finding.position for finding in found):
            found = list({each.applicant: replace(each, position=None) for each in found}.values())
            count = len(found)
            message = ngettext(
                "%(count)d applicant has missing marks: %(names)s.",
                "%(count)d applicants have missing marks: %(names)s.",
                count,
            )
        case Kind.MISSING_MARKS:
            message = ngettext(
                "%(count)d application has missing marks, so a matching leaves it out: %(names)s.",
                "%(count)d applications have missing marks, so a matching leaves them out: "
                "%(names)s.",
                count,
            )
        case Kind.LIST_TOO_LONG:
            message = ngettext(
                "%(count)d applicant names more positions than the rules allow: %(names)s.",
                "%(count)d applicants name more positions than the rules allow: %(names)s.",
                count,
            )
        case Kind.MUST_MOVE_NOWHERE:
            message = ngettext(
                "%(count)d employee must move, but is eligible for no position: %(names)s.",
                "%(count)d employees must move, but are eligible for no position: %(names)s.",
                count,
            )
        case Kind.SILENT_EMPLOYEE:
            message = ngettext(
                "%(count)d employee has not answered, and stays in their position: %(names)s.",
                "%(count)d employees have not answered, and stay in their positions: %(names)s.",
                count,
            )
        case Kind.UNADVERTISED_OPEN_SEATS:
            message = ngettext(
                "%(count)d position is not advertised, so its open seats stay empty: %(names)s.",
                "%(count)d positions are not advertised, so their open seats stay empty: "
                "%(names)s.",
                count,
            )
        case Kind.NO_ELIGIBLE_POSITION:
            message = ngettext(
                "%(count)d applicant is eligible for no position: %(names)s.",
                "%(count)d applicants are eligible for no position: %(names)s.",
                count,
            )
    return message % {"count": count, "names": abridged_list(found, _subject)}


def _subject(finding: Finding) -> str:
    applicant, position = finding.subjects
    if applicant and position and finding.kind is not Kind.SILENT_EMPLOYEE:
        return pair_name(applicant, position)
    return applicant or position
