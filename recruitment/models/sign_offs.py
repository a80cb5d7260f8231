"""Sign-offs, and the replies to their offers."""

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from recruitment.models.accounts import User
from recruitment.models.rounds import Applicant, Position, Round
from recruitment.models.runs import Run


class SignOff(models.Model):
    """A signed-off option. Reopening the round, or a refill, ends it and keeps it as history."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="sign_offs")
    run = models.ForeignKey(Run, models.RESTRICT, related_name="sign_offs")
    option_number = models.PositiveIntegerField()  # from 1, in the order of the run's result
    chosen_by = models.CharField(max_length=150)
    chosen_at = models.DateTimeField(auto_now_add=True)
    reason = models.TextField()
    # Why it is not the option that the round announced it would take.
    reason_against_rule = models.TextField(blank=True, default="")
    published_at = models.DateTimeField(null=True)  # since when applicants' links show the outcome
    reply_by = models.DateTimeField(null=True)  # until when links take replies; None: no limit
    publishes_scores = models.BooleanField(default=False)  # links show every cut-off
    # Links show no reason or score, and take no reply: the first release published it that way.
    outcome_only = models.BooleanField(default=False)
    reopened_by = models.CharField(max_length=150, blank=True)
    reopened_at = models.DateTimeField(null=True)
    reopening_reason = models.TextField(blank=True)
    refilled = models.BooleanField(default=False)  # ended by signing off a refill, not by reopening
    added_seats = models.JSONField(default=dict)  # by position: seats added after the sign-off
    # By applicant's key: [position, whether accepted] for each offer that they moved up from.
    given_up = models.JSONField(default=dict)
    # By applicant's key: the offer that they returned to, in place of the option's.
    put_back = models.JSONField(default=dict)

    class Meta:
        db_table = "recruitment_choice"
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["round"], condition=Q(reopened_at=None), name="one_standing_choice"
            ),
            models.CheckConstraint(name="option_counts_from_1", condition=Q(option_number__gte=1)),
        ]

    @property
    def is_past_reply_date(self) -> bool:
        return self.reply_by is not None and self.reply_by <= timezone.now()

    @property
    def chosen_by_name(self) -> str:
        return User.objects.shown(self.chosen_by)

    @property
    def reopened_by_name(self) -> str:
        return User.objects.shown(self.reopened_by)


class OfferStatus(models.TextChoices):
    OPEN = "open", _("No reply yet")
    ACCEPTED = "accepted", _("Accepted")
    DECLINED = "declined", _("Declined")
    WITHDRAWN = "withdrawn", _("Left the round")  # with or without an offer
    TAKEN_BACK = "taken_back", _("Taken back")  # because somebody else needed the seat
    LAPSED = "lapsed", _("Lapsed")  # published and unanswered, and a later sign-off dropped it


class OfferReply(models.Model):
    """What became of an offer. An offer without a row is still open."""

    sign_off = models.ForeignKey(
        SignOff, models.CASCADE, related_name="replies", db_index=False, db_column="choice_id"
    )
    # As in the snapshot's applicant_keys. No foreign key: erasing somebody must move nobody.
    applicant_key = models.BigIntegerField()
    position = models.CharField(max_length=100, blank=True)  # empty: withdrawn from the round
    status = models.CharField(max_length=16, choices=OfferStatus, db_column="answer")

    class Meta:
        db_table = "recruitment_offeranswer"
        constraints = [
            models.UniqueConstraint(
                fields=["sign_off", "applicant_key", "position"], name="offer_answer_unique"
            )
        ]


class WaitingReply(models.Model):
    """A decline from a link that needs the recruiter, because the employee's seat was offered on.

    It belongs to the offer and not to a sign-off, so it outlasts a refill and a reopening.
    """

    applicant = models.OneToOneField(Applicant, models.CASCADE, related_name="waiting_reply")
    position = models.ForeignKey(Position, models.CASCADE, related_name="waiting_replies")
    replied_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
