"""The merit list: every application, with its marks, its score and its rank at the position."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from matching_engine import Applicant, Position
from matching_engine.pair_table import NO_LEVEL
from matching_engine.score_sheet import Breakdown
from recruitment.common.wording import decimals_to_distinguish
from recruitment.deciding.offers import ACTIVE_STATUSES
from recruitment.exporting.cells import outcome_text, part_cell, part_title, score_cell
from recruitment.exporting.current_placement import CurrentPlacement
from recruitment.exporting.tables import Column, position_name, sheet_of
from recruitment.results.people import person
from recruitment.scoring.standing import cause
from recruitment.spreadsheets.files.output import OutputSheet


class _Application(NamedTuple):
    position: Position
    applicant: Applicant
    breakdown: Breakdown
    rank: int | None  # among the eligible, in the position's order
    places: int  # the decimals to show the score with


def score_list(current: CurrentPlacement) -> OutputSheet:
    """List each position's applications in its order, and then those that are not eligible."""
    run = current.option.run

    def part_column(index: int) -> Column[_Application]:
        title = part_title(run.rules.parts[index])
        return Column(title, lambda row: part_cell(row.breakdown.parts[index], run.rules))

    def outcome(row: _Application) -> str:
        if current.option.placement[row.applicant.id] == row.position.id:
            return outcome_text(current, person(current.option, row.applicant.id))
        if why := row.breakdown.ineligible:
            return row.breakdown.reason or cause(why, row.breakdown)
        return _why_not_here(current, row.applicant, row.position)

    columns: list[Column[_Application]] = [
        Column(_("Position"), lambda row: row.position.id, is_text=True),
        Column(_("Position name"), lambda row: position_name(row.position)),
        Column(_("Rank"), lambda row: row.rank),
        Column(_("Applicant"), lambda row: row.applicant.id, is_text=True),
        Column(_("Name"), lambda row: row.applicant.name),
        *map(part_column, range(len(run.rules.parts))),
        Column(_("Their score"), lambda row: score_cell(row.breakdown.score, row.places)),
        Column(_("Outcome"), outcome),
    ]
    if run.has_priority_classes:
        columns.append(Column(_("Priority class"), lambda row: row.applicant.priority_class))
    return sheet_of(_("Scores"), columns, _applications(current))


def _why_not_here(current: CurrentPlacement, applicant: Applicant, position: Position) -> str:
    """Say what took an eligible applicant out of line for the position, if anything did."""
    if applicant.id in current.offers.withdrawn:
        return _("Left the round")
    status = current.offers.statuses.get((applicant.id, position.id))
    if status and status not in ACTIVE_STATUSES:
        return str(status.label)
    if current.option.placement[applicant.id] not in (None, applicant.home):
        return _("Placed elsewhere")
    return ""


def _applications(current: CurrentPlacement) -> Iterator[_Application]:
    """Yield the positions that people named, got or were marked for.

    The rest of “any position” would fill the sheet.
    """
    run, seats = current.option.run, current.option.placement
    applicants: dict[str, list[Applicant]] = defaultdict(list)
    marked = {(row.applicant, row.position) for row in run.snapshot.data.marks}
    for applicant, at in run.snapshot.applications():
        who = applicant.id
        if at in run.stated_wishes[who] or seats[who] == at or (who, at) in marked:
            applicants[at].append(applicant)
    scores = run.snapshot.scores
    for at, position in run.positions.items():
        level = {each.id: scores.table.place_level(each.id, at) for each in applicants[at]}
        ordered = sorted(applicants[at], key=lambda each: -level[each.id])
        breakdowns = [scores.sheet.breakdown(each.id, at) for each in ordered]
        places = decimals_to_distinguish(each.score for each in breakdowns)
        ranks: dict[int, int] = {}  # by level
        for row, (applicant, breakdown) in enumerate(zip(ordered, breakdowns, strict=True), 1):
            own = level[applicant.id]
            rank = None if own == NO_LEVEL else ranks.setdefault(own, row)
            yield _Application(position, applicant, breakdown, rank, places)
