"""Weights, ratings, choices and marks, and the eligibility that follows from them."""

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from matching_engine import Verdict
from recruitment.models.rounds import SCORE_DIGITS, Applicant, Criterion, Position
from recruitment.models.rules import Part

# The unique constraints below start with the applicant, so that column needs no index of its own.


class Weight(models.Model):
    """How much a criterion matters to an applicant. With none above 0, all count equally."""

    applicant = models.ForeignKey(Applicant, models.CASCADE, related_name="weights", db_index=False)
    criterion = models.ForeignKey(Criterion, models.CASCADE, related_name="weights")
    value = models.DecimalField(**SCORE_DIGITS)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["applicant", "criterion"], name="weight_unique"),
            models.CheckConstraint(name="weight_not_negative", condition=Q(value__gte=0)),
        ]


class Rating(models.Model):
    """One cell of an applicant's ratings. A refusal on any criterion refuses the position."""

    applicant = models.ForeignKey(Applicant, models.CASCADE, related_name="ratings", db_index=False)
    position = models.ForeignKey(Position, models.CASCADE, related_name="ratings")
    criterion = models.ForeignKey(Criterion, models.CASCADE, related_name="ratings")
    value = models.DecimalField(null=True, **SCORE_DIGITS)
    refused = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["applicant", "position", "criterion"], name="rating_unique"
            ),
            models.CheckConstraint(
                name="rating_is_number_or_refusal",
                condition=Q(refused=True, value__isnull=True)
                | Q(refused=False, value__isnull=False, value__gte=0),
            ),
        ]


class Choice(models.Model):
    """One entry of an applicant's ranked list. Rank 1 is best, and only the order counts."""

    applicant = models.ForeignKey(Applicant, models.CASCADE, related_name="choices", db_index=False)
    position = models.ForeignKey(Position, models.CASCADE, related_name="choices")
    rank = models.PositiveIntegerField()

    class Meta:
        db_table = "recruitment_ranked_choice"  # recruitment_choice is the table of SignOff
        constraints = [
            models.UniqueConstraint(fields=["applicant", "position"], name="ranked_choice_unique"),
            models.CheckConstraint(name="rank_counts_from_1", condition=Q(rank__gte=1)),
        ]


class Mark(models.Model):
    """One interviewer's number or verdict for one part. HR's own has no interviewer."""

    VERDICTS = [
        (Verdict.REJECTED.value, _("Rejected")),
        (Verdict.ABSENT.value, _("Absent")),
        (Verdict.ABSTAINED.value, _("Abstained")),
    ]

    applicant = models.ForeignKey(Applicant, models.CASCADE, related_name="marks", db_index=False)
    # None: given to the person, and good for every position.
    position = models.ForeignKey(Position, models.CASCADE, null=True, related_name="marks")
    part = models.ForeignKey(Part, models.CASCADE, related_name="marks")
    # Text, because files name interviewers who have no account. An account uses its username.
    interviewer = models.CharField(max_length=150, blank=True)
    value = models.DecimalField(null=True, **SCORE_DIGITS)
    verdict = models.CharField(max_length=16, choices=VERDICTS, blank=True)
    # Saved while it was still being typed, and not since. It counts like any other.
    is_unfinished = models.BooleanField(default=False, db_default=False)

    class Meta:
        indexes = [
            models.Index(fields=["part"], condition=Q(is_unfinished=True), name="unfinished_marks")
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["applicant", "position", "part", "interviewer"], name="mark_cell_unique"
            ),
            # To the constraint above, no two NULLs are equal.
            models.UniqueConstraint(
                fields=["applicant", "part", "interviewer"],
                condition=Q(position=None),
                name="person_mark_unique",
            ),
            models.CheckConstraint(
                name="mark_is_number_or_verdict",
                condition=Q(verdict="", value__isnull=False)
                | (~Q(verdict="") & Q(value__isnull=True)),
            ),
        ]


class Exclusion(models.Model):
    """Why an applicant is not eligible for one position or, with no position, for any."""

    applicant = models.ForeignKey(
        Applicant, models.CASCADE, related_name="exclusions", db_index=False
    )
    position = models.ForeignKey(Position, models.CASCADE, null=True, related_name="exclusions")
    reason = models.CharField(_("reason"), max_length=500)
    by_shortlist = models.BooleanField(default=False)  # undoing the interview shortlist lifts it

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["applicant", "position"], name="exclusion_unique"),
            models.UniqueConstraint(
                fields=["applicant"], condition=Q(position=None), name="person_exclusion_unique"
            ),
            models.CheckConstraint(name="exclusion_has_reason", condition=~Q(reason="")),
        ]


class Pair(models.Model):
    """Whether a pair that an applicant named, or an incumbent's own, is eligible, and if not, why.

    Derived from the scores within the transaction that changes them, so that lists can count and
    filter without redoing the exact arithmetic. Runs never read it. Only after a change to all of
    a large round does it lag, while `Round.has_stale_pairs`.
    """

    class State(models.TextChoices):
        ELIGIBLE = "eligible", _("Eligible")
        NOT_RATED = "not_rated", _("Rating incomplete")
        REFUSED = "refused", _("Would not accept")
        BELOW_CURRENT = "below_current", _("Rated below current position")
        NOT_ADVERTISED = "not_advertised", _("Not advertised")
        EXCLUDED = "excluded", _("Not eligible")
        REJECTED = "rejected", _("Rejected")
        ABSENT = "absent", _("Absent")
        PART_FAILED = "part_failed", _("Below a part’s pass mark")
        NOT_MARKED = "not_marked", _("Not yet marked")
        SCORE_FAILED = "score_failed", _("Below the pass mark")
        AT_HOME = "at_home", _("Current position")  # an incumbent's own, which needs no marks

    applicant = models.ForeignKey(Applicant, models.CASCADE, related_name="pairs", db_index=False)
    position = models.ForeignKey(Position, models.CASCADE, related_name="pairs")
    state = models.CharField(max_length=16, choices=State)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["applicant", "position"], name="pair_unique")
        ]
