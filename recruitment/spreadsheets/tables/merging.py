"""Lays the scores of a file over those of a stored round. An empty cell erases nothing."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from operator import is_not
from typing import cast

from django.utils.translation import ngettext

from matching_engine import Applicant, MarkRow, Rating, RoundData
from matching_engine.marks import MarkValue
from matching_engine.rules import Rules
from recruitment.spreadsheets.changes import marks_by_parts
from recruitment.spreadsheets.problems import ProblemReport
from recruitment.spreadsheets.tables.marks_table import Pair
from recruitment.spreadsheets.tables.panels import gather_repeated, has_interviewers
from recruitment.spreadsheets.tables.score_tables import (
    NO_INTERVIEWER,
    NO_POSITION,
    Scores,
    ScoreTable,
)
from recruitment.spreadsheets.tidy_format import Table


def with_criteria(base: RoundData, criteria: tuple[str, ...]) -> RoundData:
    """Return the round with these criteria. Those it gains are unrated, and weigh 0 if weighed."""
    added = len(criteria) - len(base.criteria)
    if not added:
        return replace(base, criteria=criteria)
    return replace(
        base,
        criteria=criteria,
        ratings=tuple(
            rating._replace(values=rating.values + (None,) * added) for rating in base.ratings
        ),
        applicants=tuple(
            applicant._replace(weights=applicant.weights + (Decimal(0),) * added)
            if applicant.weights
            else applicant
            for applicant in base.applicants
        ),
    )


def with_rules(base: RoundData, rules: Rules) -> RoundData:
    """Return the round with these rules, and each stored mark under the part of its name."""
    return replace(base, rules=rules, marks=marks_by_parts(base, rules.parts))


def merge_weights(
    applicant: Applicant, given: Mapping[str, Decimal] | None, criteria: Sequence[str]
) -> Applicant:
    """Return the applicant with the given weights laid over the stored ones."""
    if given is None:
        return applicant
    stored = applicant.weights or (Decimal(0),) * len(criteria)
    weights = tuple(given.get(name, old) for name, old in zip(criteria, stored, strict=True))
    return applicant._replace(weights=weights)


def merge_ratings(base: RoundData, table: ScoreTable, report: ProblemReport) -> tuple[Rating, ...]:
    """Return the stored ratings with the file's laid over them."""
    ratings = {(rating.applicant, rating.position): rating for rating in base.ratings}
    unrated = (None,) * table.score_count
    rows_keeping_scores = 0
    for (applicant, position, _interviewer), scores in table.scores.items():
        if str in map(type, scores):  # REFUSAL is the only word; `in` on Decimals is far slower
            ratings[applicant, position] = Rating(applicant, position, unrated, refused=True)
            continue
        values = cast("tuple[Decimal | None, ...]", tuple(scores))
        stored = ratings.get((applicant, position))
        if values == (stored.values if stored else unrated):
            continue
        rating = given = Rating(applicant, position, values)
        if stored:
            rating = _fill_rating(given, stored)
            if rating != given:
                rows_keeping_scores += 1
        if _is_all_zeros(rating.values):
            rating = Rating(applicant, position, unrated, refused=True)
        ratings[applicant, position] = rating
    _warn_of_kept_scores(Table.RATINGS, rows_keeping_scores, report)
    return tuple(ratings.values())


def _fill_rating(given: Rating, stored: Rating) -> Rating:
    """Fill the empty cells from the stored rating. Any given value lifts a stored refusal."""
    values = tuple(
        old if new is None else new for new, old in zip(given.values, stored.values, strict=True)
    )
    refused = stored.refused and all(value is None for value in given.values)
    return Rating(given.applicant, given.position, values, refused)


def _is_all_zeros(values: Sequence[Decimal | None]) -> bool:
    """Return whether every criterion is rated 0, which is a way to write a refusal."""
    return bool(values) and not any(values) and None not in values


def merge_marks(
    base: RoundData,
    scores: Scores,
    reasons: Mapping[Pair, str],
    gathered_parts: Iterable[int],
    report: ProblemReport,
) -> tuple[MarkRow, ...]:
    """Return the stored marks with the file's laid over them.

    `gather_repeated` is applied to the parts with these indexes, and may leave a stored row empty.
    """
    marks = {(m.applicant, m.position or NO_POSITION, m.interviewer): m for m in base.marks}
    if has_interviewers(scores) or has_interviewers(marks):
        for index in gathered_parts:
            scores = gather_repeated(scores, marks, index)
    unmarked = (None,) * len(base.rules.parts)
    rows_keeping_scores = 0
    # Beside a column for each interviewer, the row under no name leaves nothing out.
    by_panel = (
        {(applicant, position) for applicant, position, name in scores if name} if marks else set()
    )
    for key, row in scores.items():
        applicant, position, interviewer = key
        given = cast("tuple[MarkValue, ...]", tuple(row))
        if stored := marks.get(key):
            values = tuple(
                old if new is None else new for new, old in zip(given, stored.values, strict=True)
            )
            marks[key] = stored._replace(values=values)
            is_beside_panel = (
                not interviewer and (applicant, position) in by_panel and given == unmarked
            )
            rows_keeping_scores += values != given and not is_beside_panel
            continue
        is_marked = any(map(is_not, given, unmarked))  # comparing a Decimal with None is far slower
        if is_marked or (not interviewer and (applicant, position) in reasons):
            marks[key] = MarkRow(applicant, position or None, given, interviewer)
    for (applicant, position), reason in reasons.items():
        key = applicant, position, NO_INTERVIEWER
        old = marks.get(key) or MarkRow(applicant, position or None, unmarked)
        marks[key] = old._replace(not_eligible=reason)
    _warn_of_kept_scores(Table.MARKS, rows_keeping_scores, report)
    return tuple(marks.values())


def _warn_of_kept_scores(table: Table, count: int, report: ProblemReport) -> None:
    if count:
        message = ngettext(
            "%(count)d row leaves out a score that the round already has. That score is kept.",
            "%(count)d rows leave out scores that the round already has. Those scores are kept.",
            count,
        )
        report.warn(table, message % {"count": count})
