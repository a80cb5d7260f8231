"""A round with its settings, criteria, positions and applicants."""

import secrets
from typing import Any, ClassVar

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from recruitment.common.wording import named
from recruitment.models.accounts import User

SCORE_DIGITS: dict[str, Any] = {"max_digits": 12, "decimal_places": 6}


def new_lottery_seed() -> str:
    """Draw a seed. It starts with letters, so that no spreadsheet takes it for a number."""
    return f"lot-{secrets.token_hex(6)}"


class RoundManager(models.Manager["Round"]):
    def get_queryset(self) -> models.QuerySet["Round"]:
        return super().get_queryset().filter(hidden_for="")

    def open_to(self, user: User) -> models.QuerySet["Round"]:
        """List the rounds that the user may see, if their roles let them see rounds at all."""
        if user.is_admin:
            return self.all()
        return self.filter(Q(is_limited=False) | Q(pk__in=user.limited_rounds.values("pk")))


class Round(models.Model):
    class HiddenFor(models.TextChoices):
        """Work that takes many transactions, so that the round is not whole meanwhile."""

        IMPORT = "import"
        DELETION = "deletion"

    name = models.CharField(pgettext_lazy("of a thing", "name"), max_length=200)
    created_at = models.DateTimeField(auto_now_add=True)
    # The rules, with the tables in models/rules.py. `matching_engine.Rules` says what each means.
    ranked_choices = models.BooleanField(_("ranked choices"), default=False)
    most_choices = models.PositiveIntegerField(_("most choices"), null=True, blank=True)
    rating_maximum = models.DecimalField(_("rating maximum"), default=10, **SCORE_DIGITS)
    score_maximum = models.DecimalField(_("score maximum"), default=10, **SCORE_DIGITS)
    score_step = models.DecimalField(_("score step"), null=True, blank=True, **SCORE_DIGITS)
    pass_mark = models.DecimalField(_("pass mark"), null=True, blank=True, **SCORE_DIGITS)
    ties_by_lottery = models.BooleanField(_("lottery for ties"), default=False)
    lottery_seed = models.CharField(_("lottery seed"), max_length=100, default=new_lottery_seed)
    # The round announces that it takes the option best for applicants.
    decides_by_rule = models.BooleanField(_("deciding by rule"), default=False)
    # Goes up with every change to the input, which is how a run knows that it is out of date.
    revision = models.PositiveBigIntegerField(default=0)
    signed_off = models.BooleanField(default=False, db_column="locked")
    links_closed = models.BooleanField(default=False)  # applicants can no longer answer
    closes_at = models.DateTimeField(_("closing date"), null=True, blank=True)  # of the links
    contact = models.CharField(_("whom to ask"), max_length=300, blank=True)
    is_limited = models.BooleanField(default=False)  # to its `staff`, and to admins
    staff = models.ManyToManyField(User, related_name="limited_rounds")
    anonymised_at = models.DateTimeField(null=True)
    retention_warned_at = models.DateTimeField(null=True)  # that it will be anonymised
    hidden_for = models.CharField(max_length=16, choices=HiddenFor, blank=True)
    # The Pair rows of the applicants from this key on wait for a worker to refresh them.
    stale_pairs_from = models.PositiveBigIntegerField(null=True)

    objects: ClassVar[RoundManager] = RoundManager()
    with_hidden: ClassVar[models.Manager["Round"]] = models.Manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.CheckConstraint(
                name="round_scales_positive", condition=Q(rating_maximum__gt=0, score_maximum__gt=0)
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("round", args=[self.pk])

    def is_editable_by(self, user: User) -> bool:
        return user.enters_data and not self.signed_off

    @property
    def signed_off_notice(self) -> str | None:
        """Say why the round cannot be changed, while an option is signed off."""
        if not self.signed_off:
            return None
        return gettext(
            "This round is signed off and locked. A recruiter can reopen it for changes."
        )

    @property
    def has_stale_pairs(self) -> bool:
        return self.stale_pairs_from is not None

    @property
    def is_past_closing(self) -> bool:
        return self.closes_at is not None and self.closes_at <= timezone.now()

    @property
    def takes_answers(self) -> bool:
        """Whether everybody can still save through their link. One link may stay open longer."""
        return not (self.signed_off or self.links_closed or self.is_past_closing)


class Criterion(models.Model):
    round = models.ForeignKey(Round, models.CASCADE, related_name="criteria")
    name = models.CharField(pgettext_lazy("of a thing", "name"), max_length=100)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["round", "name"], name="criterion_unique")]

    def __str__(self) -> str:
        return self.name


class Identified(models.Model):
    """The base of Position and Applicant. The identifier is unique within the round; names are not.

    It is text, so 007 is not 7.
    """

    identifier = models.CharField(_("identifier"), max_length=100)
    name = models.CharField(pgettext_lazy("of anything", "name"), max_length=200, blank=True)

    class Meta:
        abstract = True
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["round", "identifier"], name="%(class)s_unique"),
            models.CheckConstraint(name="%(class)s_identified", condition=~Q(identifier="")),
        ]

    def __str__(self) -> str:
        return named(self.name, self.identifier)


class Position(Identified):
    round = models.ForeignKey(Round, models.CASCADE, related_name="positions")
    department = models.CharField(_("department"), max_length=200, blank=True)
    # The quota follows from this and the incumbents, so adding a person changes no vacancy.
    open_seats = models.PositiveIntegerField(_("open seats"), default=0)
    # A quota was imported before any applicant, so it counts the incumbents of a later import.
    awaits_incumbents = models.BooleanField(default=False)
    advertised = models.BooleanField(_("advertised"), default=True)
    description = models.TextField(_("description"), blank=True)
    location = models.CharField(_("location"), max_length=200, blank=True)
    manager = models.CharField(_("manager"), max_length=200, blank=True)
    interviewers = models.ManyToManyField(
        User, blank=True, related_name="positions", verbose_name=_("interviewers")
    )


class Applicant(Identified):
    round = models.ForeignKey(Round, models.CASCADE, related_name="applicants")
    email = models.EmailField(_("email"), blank=True)
    current_position = models.ForeignKey(
        Position,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="employees",
        verbose_name=_("current position"),
    )
    must_move = models.BooleanField(_("must move"), default=False)
    any_position = models.BooleanField(_("any position"), default=False)
    priority_class = models.PositiveIntegerField(_("priority class"), null=True, blank=True)
    # Their draw under an earlier identifier. Empty: it follows from the present one.
    lottery_ticket = models.CharField(_("lottery ticket"), max_length=64, blank=True)
    # A refill may exchange their offer for a better choice. It is no input: runs never read it.
    wants_to_move_up = models.BooleanField(_("wants to move up"), null=True)  # None: has not said
    # The round's revision when their wishes, marks or exclusions last changed, or something that
    # bears on everybody's. Imports and the freezing of a run go by it.
    changed_in = models.PositiveBigIntegerField(default=0)

    @property
    def home_id(self) -> int | None:
        """Return the key of the position that they keep if no move comes about, if there is one."""
        return None if self.must_move else self.current_position_id
