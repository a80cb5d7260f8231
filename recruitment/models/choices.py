from django.db import models
from django.db.models import Q

from recruitment.models.rounds import Round
from recruitment.models.runs import Run


class Choice(models.Model):
    """A signed-off option. Reopening the round, or a refill, ends it and keeps it as history."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="choices")
    run = models.ForeignKey(Run, models.RESTRICT, related_name="choices")
    option_number = models.PositiveIntegerField()  # from 1, in the order of the run's result
    chosen_by = models.CharField(max_length=150)
    chosen_at = models.DateTimeField(auto_now_add=True)
    reason = models.TextField()
    published_at = models.DateTimeField(null=True)  # since when applicants' links show the outcome
    reopened_by = models.CharField(max_length=150, blank=True)
    reopened_at = models.DateTimeField(null=True)
    reopening_reason = models.TextField(blank=True)
    refilled = models.BooleanField(default=False)  # ended by signing off a refill, not by reopening
    added_seats = models.JSONField(default=dict)  # by position: seats added after the sign-off

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["round"], condition=Q(reopened_at=None), name="one_standing_choice"
            ),
            models.CheckConstraint(name="option_counts_from_1", condition=Q(option_number__gte=1)),
        ]
