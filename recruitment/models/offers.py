from django.db import models

from recruitment.models.choices import Choice
from recruitment.offers import Answer


class OfferAnswer(models.Model):
    """What became of an offer. An offer without a row has no answer yet."""

    choice = models.ForeignKey(Choice, models.CASCADE, related_name="answers", db_index=False)
    # As in the snapshot's applicant_keys. No foreign key: erasing somebody must move nobody.
    applicant_key = models.BigIntegerField()
    position = models.CharField(max_length=100, blank=True)  # empty: withdrawn from the round
    answer = models.CharField(max_length=16, choices=Answer)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["choice", "applicant_key", "position"], name="offer_answer_unique"
            )
        ]
