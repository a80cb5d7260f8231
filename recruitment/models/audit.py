from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from recruitment.models.rounds import Round


class Action(models.TextChoices):
    ROUND_CREATED = "round_created", _("Created the round")
    ROUND_CHANGED = "round_changed", _("Changed a setting")
    ROUND_DELETED = "round_deleted", _("Deleted the round")
    CRITERION_CHANGED = "criterion_changed", _("Changed the criteria")
    POSITION_ADDED = "position_added", _("Added a position")
    POSITION_CHANGED = "position_changed", _("Changed a position")
    POSITION_DELETED = "position_deleted", _("Deleted a position")
    APPLICANT_ADDED = "applicant_added", _("Added an applicant")
    APPLICANT_CHANGED = "applicant_changed", _("Changed an applicant")
    APPLICANT_DELETED = "applicant_deleted", _("Deleted an applicant")
    WEIGHT_CHANGED = "weight_changed", _("Changed a weight")
    RATING_CHANGED = "rating_changed", _("Changed a rating")
    WRITTEN_CHANGED = "written_changed", _("Changed a written mark")
    INTERVIEW_CHANGED = "interview_changed", _("Changed an interview mark")
    IMPORTED = "imported", _("Imported files")
    RUN_STARTED = "run_started", _("Started a run")
    RUN_CANCELLED = "run_cancelled", _("Cancelled a run")
    CHOSE = "chose", _("Signed off an option")
    REOPENED = "reopened", _("Reopened the round")
    OFFER_CHANGED = "offer_changed", _("Recorded an answer to an offer")
    PUBLISHED = "published", _("Published the outcome")
    UNPUBLISHED = "unpublished", _("Took the outcome off the links")
    EXPORTED = "exported", _("Exported")
    ROUND_DOWNLOADED = "round_downloaded", _("Downloaded the round")
    LINKS_SENT = "links_sent", _("Emailed links")
    LINKS_DOWNLOADED = "links_downloaded", _("Downloaded the links")
    LINKS_CLOSED = "links_closed", _("Closed the links")
    LINKS_OPENED = "links_opened", _("Opened the links again")
    LINK_REVOKED = "link_revoked", _("Revoked a link")
    LINK_RENEWED = "link_renewed", _("Made a new link")


class AuditEntry(models.Model):
    """Who did what. It holds text rather than links, so that it outlives what it speaks of."""

    at = models.DateTimeField(default=timezone.now)
    actor = models.CharField(max_length=150, blank=True)  # a username; none: the applicant's link
    action = models.CharField(max_length=32, choices=Action)
    round = models.ForeignKey(Round, models.SET_NULL, null=True, related_name="audit_entries")
    # Finds a person's entries even after their identifier changed or they were deleted.
    applicant_key = models.BigIntegerField(null=True, db_index=True)
    applicant = models.CharField(max_length=100, blank=True)
    position = models.CharField(max_length=100, blank=True)
    detail = models.TextField(blank=True)  # the field, criterion, interviewer, run or file
    before = models.TextField(blank=True)
    after = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
