"""How somebody stands on the marks entered so far: their score, and whether and why they fail."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from django.db.models import QuerySet
from django.utils.translation import gettext as _

import matching_engine as engine
from matching_engine.eligibility import Ineligible
from matching_engine.score_sheet import Breakdown, ScoreSheet
from recruitment.common.defaults import part_label
from recruitment.common.wording import listed, score_text
from recruitment.models import Applicant, Pair, Position, Round
from recruitment.rounds.loading import load_marks

MOST_PLACES = 6  # of decimals in a mark


class MarkSheet:
    """Some applicants' marks for one position or, with no position, their own."""

    def __init__(
        self, round_: Round, applicants: QuerySet[Applicant], position: Position | None
    ) -> None:
        positions = round_.positions.filter(pk__in=[position.pk] if position else [])
        data = load_marks(round_, applicants, positions)
        self.rules = data.rules
        self._position = position.identifier if position else None
        self._sheet = ScoreSheet(data.rules, data.marks)

    def breakdown(self, applicant: Applicant) -> Breakdown:
        return self._sheet.breakdown(applicant.identifier, self._position)


def is_in_use(part: engine.Part, rules: engine.Rules) -> bool:
    """Tell whether a part counts: by its weight, by a pass mark or in a tie."""
    return bool(part.weight) or part.pass_mark is not None or part.name in rules.ties


def parts_in_use(rules: engine.Rules, position: Position | None) -> list[engine.Part]:
    """List the parts that bear on a position."""
    parts = rules.parts_at(position.identifier if position else None)
    return [part for part in parts if is_in_use(part, rules)]


def score_so_far(breakdown: Breakdown) -> Fraction:
    """Return the score or, while marks are missing, what the other parts add up to."""
    if breakdown.score is not None:
        return breakdown.score
    return sum((each.contribution for each in breakdown.parts if each.contribution), Fraction())


def shown_score(score: Fraction | None, rules: engine.Rules) -> str:
    """Write a score as the rules round it, or else to two places."""
    if rules.score_step is not None:
        return score_text(score, MOST_PLACES)
    return shown_against(score, rules.pass_mark)


def shown_against(value: Fraction | None, pass_mark: Decimal | None) -> str:
    """Write a value to two places, or in full where that would put it across the pass mark."""
    text = score_text(value)
    if value is None or pass_mark is None:
        return text
    looks_right = (Decimal(text) < pass_mark) == (value < Fraction(pass_mark))
    return text if looks_right else score_text(value, MOST_PLACES)


def cause(reason: Ineligible, breakdown: Breakdown) -> str:
    """Say why a pair is not eligible, with the part or the words behind it."""
    match reason:
        case Ineligible.EXCLUDED:
            return _("Not eligible: %(reason)s") % {"reason": breakdown.reason}
        case Ineligible.PART_FAILED:
            failed = part_labels(result.part for result in breakdown.failed)
            return _("Below the pass mark in %(parts)s") % {"parts": failed}
        case Ineligible.NOT_MARKED:
            return _("Missing: %(parts)s") % {"parts": part_labels(breakdown.missing)}
    return str(Pair.State(reason.value).label)


def part_labels(parts: Iterable[engine.Part]) -> str:
    return listed(part_label(part.name) for part in parts)
