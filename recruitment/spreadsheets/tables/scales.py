"""Checks that the scores of a round suit its scales, which an import may have changed."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from matching_engine import RoundData
from matching_engine.rule_faults import value_range
from matching_engine.rules import CountsAs, Per
from recruitment.common.numbers import format_number
from recruitment.spreadsheets.file_words import file_word, part_word
from recruitment.spreadsheets.problems import Problem, ProblemReport
from recruitment.spreadsheets.tables.settings_table import RATING_MAXIMUM
from recruitment.spreadsheets.tidy_format import RELEASED_SETTINGS, Table, part_setting

_SCORES_TO_JUDGE_A_SCALE = 10


def check_scales(data: RoundData, report: ProblemReport) -> None:
    """Report a maximum below a stored score, and warn of one far above every score."""
    ratings = [value for rating in data.ratings for value in rating.values if value is not None]
    _check_maximum(RATING_MAXIMUM, data.rules.rating_maximum, ratings, report)
    for index, part in enumerate(data.rules.parts):
        if part.counts_as is not CountsAs.POINTS:
            marks = [v for row in data.marks if isinstance(v := row.values[index], Decimal)]
            is_rank = part.counts_as is CountsAs.RANK
            key = part_setting("maximum", part.name)
            _check_maximum(key, part.maximum, marks, report, low_is_odd=not is_rank)


def _check_maximum(
    key: str,
    maximum: Decimal,
    scores: list[Decimal],
    report: ProblemReport,
    low_is_odd: bool = True,
) -> None:
    if not scores:
        return
    highest = max(scores)
    table = Table.SETTINGS if key in (RATING_MAXIMUM, *RELEASED_SETTINGS) else Table.PARTS
    about = {
        "setting": file_word(key),
        "maximum": format_number(maximum),
        "highest": format_number(highest),
    }
    if highest > maximum:
        message = _(
            "The “%(setting)s” would be %(maximum)s, but the round already holds a score of "
            "%(highest)s. Keep the maximum, or import those scores on the new scale as well."
        )
        report.add(Problem(table, None, None, message % about))
    elif low_is_odd and 0 < 10 * highest <= maximum and len(scores) >= _SCORES_TO_JUDGE_A_SCALE:
        message = _(
            "The “%(setting)s” is %(maximum)s, but no score is above %(highest)s. "
            "If the scale is smaller, change the setting."
        )
        report.warn(table, message % about)


def check_changed_parts(base: RoundData, data: RoundData, report: ProblemReport) -> None:
    """Report a part that would change into a kind that its stored marks do not fit."""
    stored = {part.name: part for part in base.rules.parts}
    for index, part in enumerate(data.rules.parts):
        old = stored.get(part.name, part)
        if (old.per, old.counts_as) == (part.per, part.counts_as):
            continue
        bounds = value_range(part)
        for row in data.marks:
            if isinstance(value := row.values[index], Decimal):
                in_wrong_row = (row.position is None) != (part.per is Per.PERSON)
                if in_wrong_row or (bounds and value < bounds[0]):
                    message = _(
                        "“%(part)s” cannot become “%(kind)s”: the round holds marks for it that "
                        "would not fit, such as those of %(applicant)s. Clear them first."
                    ) % {
                        "part": part_word(part.name),
                        "kind": file_word(part.per if in_wrong_row else part.counts_as),
                        "applicant": row.applicant,
                    }
                    report.add(Problem(Table.PARTS, None, None, message))
                    break


def rescaling_alerts(base: RoundData, data: RoundData) -> list[str]:
    """List an alert for each changed maximum under which stored scores stay as they are."""
    message = _(
        "The “%(setting)s” would change from %(old)s to %(new)s. Scores that the round "
        "already holds are not converted: they would count as out of %(new)s too."
    )
    return [
        message % {"setting": file_word(key), "old": format_number(old), "new": format_number(new)}
        for key, old, new in _rescaled(base, data)
    ]


def _rescaled(base: RoundData, data: RoundData) -> Iterator[tuple[str, Decimal, Decimal]]:
    """Yield the key, the old value and the new of each such maximum."""
    old, new = base.rules.rating_maximum, data.rules.rating_maximum
    if old != new and {rating for rating in base.ratings if any(rating.values)} & {*data.ratings}:
        yield RATING_MAXIMUM, old, new
    stored = {part.name: part.maximum for part in base.rules.parts}
    for part in data.rules.parts:
        old, new = stored.get(part.name, part.maximum), part.maximum
        if old == new or part.counts_as is CountsAs.POINTS:
            continue
        if (before := _nonzero_marks(base, part.name)) and before & _nonzero_marks(data, part.name):
            yield part_setting("maximum", part.name), old, new


def _nonzero_marks(data: RoundData, part: str) -> set[tuple[object, ...]]:
    index = [each.name for each in data.rules.parts].index(part)
    return {
        (row.applicant, row.position, row.interviewer, value)
        for row in data.marks
        if isinstance(value := row.values[index], Decimal) and value
    }
