"""An option person by person: who goes where, who transfers, and who is unplaced and why."""

from dataclasses import dataclass
from fractions import Fraction

from django.db.models import TextChoices
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from matching_engine import Applicant, Position
from recruitment.common.web.template_tags import nth_choice
from recruitment.results.outcomes import OptionOutcome


class Fate(TextChoices):
    """What happens to an applicant in an option."""

    TRANSFERS = "transfers", _("Moves")
    STAYS = "stays", _("Stays")
    REAPPOINTED = "reappointed", _("Reappointed")  # had to move, and won their position back
    JOINS = "joins", _("Joins")
    UNPLACED = "unplaced", _("Not placed")


@dataclass(frozen=True)
class PersonOutcome:
    """One applicant in one option. Scores are worked out when asked for; None if unplaced."""

    option: OptionOutcome
    applicant: Applicant
    position: Position | None

    @property
    def current_position(self) -> Position | None:
        return self.option.run.position(self.applicant.current_position)

    @property
    def fate(self) -> Fate:
        if self.position is None:
            return Fate.UNPLACED
        if self.applicant.current_position is None:
            return Fate.JOINS
        if self.applicant.current_position != self.position.id:
            return Fate.TRANSFERS
        return Fate.REAPPOINTED if self.applicant.must_move else Fate.STAYS

    @property
    def alpha(self) -> Fraction | None:
        return self.option.explainer.alpha(self.applicant.id, self._position_id)

    @property
    def rating(self) -> Fraction | None:
        return self.option.run.rating(self.alpha) if self.choice else None

    @property
    def score(self) -> Fraction | None:
        """The score that won them their seat. Somebody who stays has none."""
        return None if self.fate is Fate.STAYS else self.counted_score

    @property
    def counted_score(self) -> Fraction | None:
        """The score that the totals count, which is the maximum for somebody who stays."""
        return self.option.explainer.score(self.applicant.id, self._position_id)

    @property
    def current_rating(self) -> Fraction | None:
        current = self.applicant.current_position
        return self.option.run.rating(self.option.explainer.alpha(self.applicant.id, current))

    @property
    def choice(self) -> int | None:
        """The rank of their position among their choices: 1 for a first choice."""
        return self.choice_of(self._position_id)

    @property
    def choice_text(self) -> str:
        return self.choice_text_of(self._position_id)

    @property
    def pinned(self) -> bool:
        """Whether a recruiter's pin puts them there."""
        seat = self.option.run.snapshot.by_hand.pins.get(self.applicant.id)
        return seat is not None and seat == self._position_id

    @property
    def has_new_offer(self) -> bool:
        """Whether this is a refill that gives them a position which they did not have."""
        return self.option.run.snapshot.is_new_offer(self.applicant.id, self._position_id)

    @property
    def moves_up_from(self) -> Position | None:
        run = self.option.run
        return run.position(run.snapshot.moves_up_from(self.applicant.id, self._position_id))

    @property
    def withdrew(self) -> bool:
        return self.applicant.id in self.option.run.snapshot.constraints.withdrawn

    def choice_of(self, position: str | None) -> int | None:
        """Rank a position among their choices. Positions that they like equally share a rank."""
        wishes = self.option.run.stated_wishes[self.applicant.id]
        if position is None or position not in wishes:
            return None
        return 1 + sum(alpha > wishes[position] for alpha in wishes.values())

    def choice_text_of(self, position: str | None) -> str:
        """Say which choice a position is, or why they would take it without having named it."""
        if position not in self.option.run.wishes[self.applicant.id]:
            return ""
        if choice := self.choice_of(position):
            return nth_choice(choice)
        at_home = position == self.applicant.home
        return gettext("Their current position") if at_home else gettext("Would take any position")

    def wished_positions(self) -> list[Position]:
        """List the positions that they would accept: favourite first, their own before equals."""
        run = self.option.run
        wishes = run.wishes[self.applicant.id]
        ordered = sorted(wishes, key=lambda each: (-wishes[each], each != self._position_id))
        return [run.positions[identifier] for identifier in ordered]

    @property
    def _position_id(self) -> str | None:
        return self.position.id if self.position else None


def person(option: OptionOutcome, identifier: str) -> PersonOutcome:
    run = option.run
    return PersonOutcome(
        option, run.applicants[identifier], run.position(option.placement[identifier])
    )


def by_person(option: OptionOutcome) -> list[PersonOutcome]:
    return [person(option, identifier) for identifier in option.placement]


def employees(option: OptionOutcome) -> list[PersonOutcome]:
    applicants = option.run.applicants.values()
    return [person(option, each.id) for each in applicants if each.current_position is not None]


def transfers(option: OptionOutcome) -> list[PersonOutcome]:
    """List the employees who move."""
    return [each for each in employees(option) if each.fate is Fate.TRANSFERS]
