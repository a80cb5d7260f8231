from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import pytest
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.html import strip_tags

from matching_engine import CountsAs, MarkRow, Part, PartException, Per, Position, RoundData, Rules
from matching_engine.score_sheet import ScoreSheet
from recruitment.audit.recording import record
from recruitment.models import Action, Link
from recruitment.rounds.loading import load_round
from recruitment.rounds.presets import presets
from recruitment.rounds.rule_sentences import rule_sentences, summary_context, worked_score
from recruitment.rounds.rules_in_use import RulesInUse, in_use_now, in_use_then

FIRM = Rules(
    parts=(
        Part("Test", Decimal(40), maximum=Decimal(100), per=Per.PERSON, pass_mark=Decimal(50)),
        Part("Talk", Decimal(60), maximum=Decimal(100), drop_extremes=True, step=Decimal("0.01")),
        Part("Service", Decimal("0.5"), CountsAs.POINTS),
    ),
    exceptions=(
        *(PartException("Test", at, Decimal(0)) for at in ("P1", "P2", "P3", "Hidden")),
        PartException("Test", "P4", Decimal(30), Decimal(70)),
        PartException("Service", "P4", Decimal(2)),
        PartException("Talk", "P5", Decimal(60)),
    ),
    score_maximum=Decimal(100),
    score_step=Decimal("0.01"),
    pass_mark=Decimal(60),
    ties=("Talk", "Service", "lottery"),
    lottery_seed="oak",
    ranked_choices=True,
    most_choices=3,
)
POSITIONS = (
    Position("P1", 1, "Buyer"),
    Position("P2", 1, "Clerk"),
    Position("P3", 1, "Clerk"),
    Position("P4", 1),
    Position("P5", 1),
    Position("Hidden", 0, advertised=False),
)


def test_every_rule_is_worded_and_exceptions_are_grouped():
    sentences = rule_sentences(RoundData(positions=POSITIONS, rules=FIRM), RulesInUse())
    assert sentences[:7] == [
        "Applicants name up to 3 positions, in order of preference. "
        "Whoever will take any position is considered for all the others after those.",
        "The score is out of 100: Test 40%, Talk 60%. Points are added to that. "
        "It is rounded to two decimals. Nobody with a score below 60 is taken. "
        "The pass mark applies after the points are added.",
        "“Test” is marked out of 100. It is given once for each person. "
        "It takes at least 50 to pass.",
        "“Talk” is marked out of 100. The mean counts, without the highest and the lowest of "
        "three marks or more. It is rounded to two decimals.",
        "“Service” is multiplied by 0.5 and added to the score.",
        "Other rules hold for Buyer, Clerk (P2), Clerk (P3). “Test” does not count there. "
        "The score is out of 100: Talk 100%. Points are added to that.",
        "Other rules hold for P4. “Test” takes at least 70 to pass there. “Service” is "
        "multiplied by 2 there. The score is out of 100: Test 33.3%, Talk 66.7%. "
        "Points are added to that.",
    ]
    assert "priority class" in sentences[7]
    assert sentences[8].startswith(
        "Between equal scores, the better result in “Talk” decides. After that, the better result "
        "in “Service” decides. A tie that remains falls by lot."
    )
    assert "SHA-256" not in " ".join(sentences)


def sentences_of(round_):
    """Return the rules as the pages word them, which must be as an export would."""
    data = load_round(round_)
    assert in_use_now(round_) == in_use_then(round_.pk, data.applicants, timezone.now())
    return " ".join(summary_context(round_, data)["sentences"])


def test_employees_and_priority_are_named_only_where_there_are_any(paper):
    assert "Promotion, Environment, Pay" in sentences_of(paper)
    assert "What nothing else decides falls by lot." in sentences_of(paper)
    assert "as many employees move as possible" in sentences_of(paper)
    assert "priority" not in sentences_of(paper)
    paper.applicants.update(current_position=None, priority_class=1)
    assert "employee" not in sentences_of(paper)
    assert "priority" in sentences_of(paper)


def test_priority_is_named_for_as_long_as_a_link_takes_answers(paper):
    Link.objects.create(applicant=paper.applicants.first())
    assert in_use_now(paper).priority
    paper.links_closed = True
    assert not in_use_now(paper).priority
    Link.objects.update(closes_at=timezone.now() + timedelta(hours=1))
    assert in_use_now(paper).priority


def test_a_shortlist_is_named_until_it_is_undone(paper, hr):
    at = paper.positions.first()
    record(Action.SHORTLISTED, hr, paper, detail="3 first_choices")
    then = timezone.now()
    assert "aims at 3 for each seat" in sentences_of(paper)
    record(Action.SHORTLISTED, hr, paper, position=at, detail="2")
    assert "shortlist" in sentences_of(paper)
    assert "for each seat" not in sentences_of(paper)
    record(Action.SHORTLIST_UNDONE, hr, paper, position=at)
    assert "aims at 3 for each seat" in sentences_of(paper)
    record(Action.SHORTLIST_UNDONE, hr, paper)
    assert "shortlist" not in sentences_of(paper)
    assert in_use_then(paper.pk, [], then).shortlists == {3}


def breakdown_text(rules, at):
    values = (Decimal(80), Decimal(70), Decimal(4))
    marks = [MarkRow("Ann", None, (values[0], None, None)), MarkRow("Ann", at, (None, *values[1:]))]
    context = {"breakdown": ScoreSheet(rules, marks).breakdown("Ann", at), "rules": rules}
    return " ".join(strip_tags(render_to_string("common/score_breakdown.html", context)).split())


def test_a_breakdown_shows_the_shares_at_its_position_and_no_unused_part():
    assert "Test Counts 33.3% 80 out of 100" in breakdown_text(FIRM, "P4")
    assert "Talk Counts 100% 70 out of 100" in breakdown_text(FIRM, "P1")
    assert "Test" not in breakdown_text(FIRM, "P1")
    assert "Test Adds nothing" in breakdown_text(replace(FIRM, ties=("Test",)), "P1")


def test_a_sum_of_points_is_not_out_of_anything():
    no_marks = tuple(PartException(name, "P1", Decimal(0)) for name in ("Test", "Talk"))
    assert "Score Out of 100" in breakdown_text(FIRM, "P1")
    assert "Out of" not in breakdown_text(replace(FIRM, exceptions=no_marks), "P1")


def test_the_worked_score_shows_dropped_marks_points_and_rounding():
    breakdown = worked_score(FIRM).breakdown
    assert breakdown.parts[1].dropped == (73, 98)
    assert [part.value for part in breakdown.parts] == [80, Fraction("85.33"), 4]
    assert breakdown.score == Fraction("85.2")  # 32 + 51.198 + 2


@pytest.mark.parametrize(
    "rules", [*(preset.rules for preset in presets().values()), Rules(pass_mark=Decimal("9.9"))]
)
def test_the_invented_applicant_passes(rules):
    assert worked_score(rules).breakdown.ineligible is None
