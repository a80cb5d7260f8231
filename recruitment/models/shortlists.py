"""What HR has asked a worker to do about a large round's interview shortlist."""

from django.db import models
from django.urls import reverse

from recruitment.models.accounts import User
from recruitment.models.rounds import Round


class ShortlistTask(models.Model):
    """One step for all positions, and what came of it. It names no applicant."""

    class Step(models.TextChoices):
        PREVIEW = "preview"
        APPLY = "apply"
        UNDO = "undo"

    round = models.ForeignKey(Round, models.CASCADE, related_name="shortlist_tasks")
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    language = models.CharField(max_length=16)  # of the reasons that are stored
    step = models.CharField(max_length=8, choices=Step)
    per_seat = models.PositiveIntegerField(default=0)
    with_leavers = models.BooleanField(default=False)
    first_choices = models.BooleanField(default=False)
    # Of the plan: a preview finds it, and applying insists on it.
    fingerprint = models.TextField(blank=True)
    is_finished = models.BooleanField(default=False)
    refusal = models.TextField(blank=True)
    kept = models.PositiveIntegerField(default=0)
    left_out = models.PositiveIntegerField(default=0)  # or, by undoing, brought back

    def get_absolute_url(self) -> str:
        return reverse("shortlist-task", args=[self.round_id, self.pk])
