"""A round's rules as plain sentences, with one worked score, for staff and applicants alike."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from matching_engine import MarkRow, RoundData
from matching_engine.rules import LOTTERY, CountsAs, Part, Per, Rules
from matching_engine.score_sheet import Breakdown, ScoreSheet
from recruitment.common.defaults import part_label
from recruitment.common.numbers import format_number
from recruitment.common.rule_wording import is_sum_of_points, percentages
from recruitment.common.wording import label, listed, paragraph
from recruitment.models import Round
from recruitment.rounds.rules_in_use import RulesInUse, in_use_now

# The invented marks, as percentages of a part's maximum.
_EXAMPLE_MARKS = (80, 85, 75)  # for one part after another
_EXAMPLE_PANEL = (-12, -1, 0, 2, 13)  # how far each of five interviewers is from that
_EXAMPLE_RANK, _EXAMPLE_POINTS = Decimal(2), Decimal(4)
_TWO_DECIMALS = Decimal("0.01")


class WorkedScore(NamedTuple):
    """The score of an invented applicant, as `rounds/rules/summary.html` shows it."""

    breakdown: Breakdown
    rules: Rules  # without exceptions, and with the parts named as pages show them
    has_exceptions: bool


def rule_sentences(
    data: RoundData, in_use: RulesInUse, *, draws_lots: bool = True, by_rule: bool = False
) -> list[str]:
    """Word the rules, one short paragraph for each. They say nothing of any one applicant."""
    rules = data.rules
    employees = _(
        "An employee whose move does not come about stays in their position, unless they are one "
        "of those who must move. The seat of one who moves can go to somebody else, if its "
        "position is advertised."
    )
    return [
        paragraph(_wishes(data), _any_position(rules)),
        _score(rules),
        *map(_part, rules.parts),
        *_exceptions(data),
        *([_shortlist(in_use.shortlists)] if in_use.shortlists else []),
        _precedence(in_use),
        _ties(rules, draws_lots),
        _(
            "Everybody gets one position at most, and nobody is passed over for somebody with a "
            "weaker claim."
        ),
        *([employees] if in_use.employees else []),
        _choice_of_outcome(in_use, by_rule),
    ]


def summary_context(round_: Round, data: RoundData) -> dict[str, Any]:
    """Return what `rounds/rules/summary.html` needs to show a round's rules as they stand."""
    return {
        "sentences": rule_sentences(data, in_use_now(round_), by_rule=round_.decides_by_rule),
        "worked": worked_score(data.rules),
        "seed_to_check": data.rules.lottery_seed if LOTTERY in data.rules.ties else "",
    }


def worked_score(rules: Rules) -> WorkedScore:
    """Score an invented applicant under the usual weights, with marks that pass if any can."""
    parts = tuple(part._replace(name=part_label(part.name)) for part in rules.parts)
    ties = tuple(part_label(name) for name in rules.ties if name != LOTTERY)
    usual = replace(rules, parts=parts, exceptions=(), ties=ties)
    for lift in (0, 10, 100):
        breakdown = ScoreSheet(usual, _example_rows(parts, lift)).breakdown("example", "position")
        if breakdown.ineligible is None:
            break
    return WorkedScore(breakdown, usual, bool(rules.exceptions))


def _example_rows(parts: Sequence[Part], lift: int) -> Iterator[MarkRow]:
    for index, part in enumerate(parts):
        position = None if part.per == Per.PERSON else "position"
        for value in _example_values(part, _EXAMPLE_MARKS[index % len(_EXAMPLE_MARKS)], lift):
            values = tuple(value if other is part else None for other in parts)
            yield MarkRow("example", position, values)


def _example_values(part: Part, percentage: int, lift: int) -> list[Decimal]:
    """Invent a part's marks. A `lift` above 0 makes them better."""
    if part.counts_as == CountsAs.POINTS:
        return [max(_EXAMPLE_POINTS + lift, part.pass_mark or Decimal(0))]
    if part.counts_as == CountsAs.RANK:
        return [Decimal(1) if lift else min(_EXAMPLE_RANK, part.maximum)]
    spread = _EXAMPLE_PANEL if part.drop_extremes else (0,)
    return [part.maximum * min(percentage + lift + offset, 100) / 100 for offset in spread]


def _wishes(data: RoundData) -> str:
    most = data.rules.most_choices
    if data.rules.ranked_choices:
        if most is None:
            return _("Applicants name the positions that they want, in order of preference.")
        if most == 1:
            return _("Applicants name one position.")
        return _("Applicants name up to %(count)d positions, in order of preference.") % {
            "count": most
        }
    rating = _(
        "Applicants rate the positions that they want out of %(maximum)s on these criteria, and "
        "say how much each matters to them: %(criteria)s."
    ) % {"maximum": format_number(data.rules.rating_maximum), "criteria": listed(data.criteria)}
    if most is None:
        return rating
    limit = ngettext(
        "They may rate %(count)d position besides their own.",
        "They may rate up to %(count)d positions besides their own.",
        most,
    )
    return paragraph(rating, limit % {"count": most})


def _any_position(rules: Rules) -> str:
    if not rules.ranked_choices:
        return ""
    return _("Whoever will take any position is considered for all the others after those.")


def _score(rules: Rules) -> str:
    sentences = [composition_sentence(rules, rules.parts)]
    if rules.score_step is not None:
        sentences.append(_rounding(rules.score_step))
    if rules.pass_mark is not None:
        text = _("Nobody with a score below %(mark)s is taken.")
        sentences.append(text % {"mark": format_number(rules.pass_mark)})
        if _has_points(rules.parts) and not is_sum_of_points(rules.parts):
            sentences.append(_("The pass mark applies after the points are added."))
    return paragraph(*sentences)


def _has_points(parts: Sequence[Part]) -> bool:
    return any(part.weight and part.counts_as == CountsAs.POINTS for part in parts)


def composition_sentence(rules: Rules, parts: Sequence[Part]) -> str:
    """Say what the score is made of, under the weights of these parts."""
    has_points = _has_points(parts)
    if shares := percentages(parts):
        text = (
            _("The score is out of %(maximum)s: %(shares)s. Points are added to that.")
            if has_points
            else _("The score is out of %(maximum)s: %(shares)s.")
        )
        return text % {
            "maximum": format_number(rules.score_maximum),
            "shares": listed(f"{part_label(name)} {share}" for name, share in shares.items()),
        }
    if has_points:
        return _("The score is the sum of the points.")
    return _("Nothing adds to the score, so everybody’s is the same.")


def _rounding(step: Decimal) -> str:
    if step == _TWO_DECIMALS:
        return _("It is rounded to two decimals.")
    return _("It is rounded to the nearest %(step)s.") % {"step": format_number(step)}


def _part(part: Part) -> str:
    sentences = [_scale(part)]
    if part.per == Per.PERSON:
        sentences.append(_("It is given once for each person."))
    if part.counts_as != CountsAs.POINTS:
        if part.drop_extremes:
            sentences.append(
                _("The mean counts, without the highest and the lowest of three marks or more.")
            )
        elif part.by_panel:
            sentences.append(_("With several interviewers, their mean counts."))
    if part.step is not None:
        sentences.append(_rounding(part.step))
    if not part.weight:
        sentences.append(_("It adds nothing to the score."))
    if part.pass_mark is not None:
        text = _("It takes at least %(mark)s to pass.")
        sentences.append(text % {"mark": format_number(part.pass_mark)})
    return paragraph(*sentences)


def _scale(part: Part) -> str:
    if part.counts_as == CountsAs.MARK:
        text = _("“%(part)s” is marked out of %(maximum)s.")
    elif part.counts_as == CountsAs.RANK:
        text = _("“%(part)s” is a rank from 1, the best, to %(maximum)s.")
    elif part.weight == 1:
        text = _("“%(part)s” is added to the score.")
    elif part.weight:
        text = _("“%(part)s” is multiplied by %(weight)s and added to the score.")
    else:
        text = _("“%(part)s” is counted in points.")
    return text % _terms(part)


def _terms(part: Part) -> dict[str, str]:
    """Return a part's name and numbers, as a sentence's placeholders."""
    return {
        "part": part_label(part.name),
        "maximum": format_number(part.maximum),
        "weight": format_number(part.weight),
        "mark": "" if part.pass_mark is None else format_number(part.pass_mark),
    }


def _exceptions(data: RoundData) -> Iterator[str]:
    """Word what differs, once for all the advertised positions at which the same differs."""
    rules = data.rules
    advertised = [position for position in data.positions if position.advertised]
    namesakes = Counter(position.name for position in advertised)
    excepted = {exception.position for exception in rules.exceptions}
    groups = defaultdict(list)
    for position in advertised:
        if position.id in excepted and (parts := rules.parts_at(position.id)) != rules.parts:
            is_clear = position.name and namesakes[position.name] == 1
            groups[parts].append(position.name if is_clear else label(position))
    for parts, names in groups.items():
        composition = composition_sentence(rules, parts)
        yield paragraph(
            _("Other rules hold for %(positions)s.") % {"positions": listed(names)},
            *(text for pair in zip(rules.parts, parts, strict=True) for text in _changes(*pair)),
            "" if composition == composition_sentence(rules, rules.parts) else composition,
        )


def _changes(usual: Part, here: Part) -> Iterator[str]:
    """Word how a part differs at a position, but for its share of the score."""
    if here == usual:
        return
    if not here.weight and here.pass_mark is None:
        yield _("“%(part)s” does not count there.") % _terms(here)
        return
    if here.counts_as == CountsAs.POINTS and here.weight != usual.weight:
        yield _("“%(part)s” is multiplied by %(weight)s there.") % _terms(here)
    if here.pass_mark is None and usual.pass_mark is not None:
        yield _("“%(part)s” has no pass mark there.") % _terms(here)
    elif here.pass_mark != usual.pass_mark:
        yield _("“%(part)s” takes at least %(mark)s to pass there.") % _terms(here)


def _shortlist(sizes: Collection[int | None]) -> str:
    only = _("Only those on a position’s shortlist for interview can be taken there.")
    size = next(iter(sizes)) if len(sizes) == 1 else None
    if size is None:
        return only
    kept = _("It is drawn up from the marks given until then, and aims at %(count)d for each seat.")
    return paragraph(only, kept % {"count": size})


def _precedence(in_use: RulesInUse) -> str:
    if not in_use.priority:
        return _("A position takes the higher score first.")
    return _(
        "A position takes the higher score first. Anybody who has been given a priority class "
        "comes before that: class 1, then class 2, and so on."
    )


def _choice_of_outcome(in_use: RulesInUse, by_rule: bool) -> str:
    aims = (
        _(
            "Where these rules leave room, the aims are to meet applicants’ wishes, to place high "
            "scores, and to let as many employees move as possible."
        )
        if in_use.employees
        else _(
            "Where these rules leave room, the aims are to meet applicants’ wishes and to place "
            "high scores."
        )
    )
    choice = (
        _(
            "Of the outcomes that keep these rules, the one that is best for applicants is taken. "
            "To take another, the employer must record a reason."
        )
        if by_rule
        else _("If the aims lead to different outcomes, a recruiter chooses one.")
    )
    return paragraph(aims, choice)


def _ties(rules: Rules, draws_lots: bool) -> str:
    names = [part_label(name) for name in rules.ties if name != LOTTERY]
    sentences = [
        (
            _("After that, the better result in “%(part)s” decides.")
            if index
            else _("Between equal scores, the better result in “%(part)s” decides.")
        )
        % {"part": name}
        for index, name in enumerate(names)
    ]
    if LOTTERY in rules.ties:
        sentences.append(
            _("A tie that remains falls by lot.") if names else _("Equal scores fall by lot.")
        )
    else:
        sentences += [
            _("Of people who are still level, either may be taken, as suits the whole round.")
            if names
            else _("Between equal scores, either may be taken, as suits the whole round."),
            _("What nothing else decides falls by lot.") if draws_lots else "",
        ]
    return paragraph(*sentences)
