"""What the decision report prints, for a sign-off or for a draft."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _

from recruitment.common.wording import label, listed, paragraph, score_text
from recruitment.exporting import caveats, facts
from recruitment.exporting.cells import (
    marks_text,
    origin_text,
    outcome_text,
    result_text,
    status_text,
)
from recruitment.exporting.export_data import ExportData
from recruitment.exporting.facts import Fact, Section
from recruitment.exporting.left_out import left_out_facts
from recruitment.exporting.person_reasons import ReasonFinder, Wish
from recruitment.exporting.position_lists import PositionList, position_lists
from recruitment.exporting.reserves import Reserve
from recruitment.models import OfferStatus, SignOff
from recruitment.results.cards import merit_titles
from recruitment.results.people import PersonOutcome, by_person, transfers
from recruitment.results.ties import LostTie
from recruitment.rounds.rule_sentences import WorkedScore, worked_score

RESERVES_SHOWN = 5  # places; everybody's own place is among their reasons


class MemberRow(NamedTuple):
    person: PersonOutcome
    outcome: str
    status: str
    score: str


class PositionRows(NamedTuple):
    listing: PositionList
    members: list[MemberRow]
    reserves: list[Reserve]
    more_reserves: int


class WishRow(NamedTuple):
    position: str
    choice: str
    score: str
    marks: str
    reason: str
    reserve: str


class PersonRows(NamedTuple):
    who: str
    origin: str
    outcome: str
    offers: str  # only if one of theirs fell through
    note: str
    wishes: list[WishRow]


@dataclass(frozen=True)
class Report:
    """The report's sections. It prints no rating, so nobody's opinion of their present position."""

    data: ExportData
    # Sees the people go by, whose reasons are most of the work.
    counted: Callable[[Collection[PersonOutcome]], Iterable[PersonOutcome]] = iter

    def decision(self) -> list[Fact]:
        return facts.sign_off_facts(self.data)

    def choice(self) -> str:
        """Say what the option was chosen from, for a reader who has never seen a run."""
        first = self.data.current.signed[-1]
        count = len(first.run.result.options)
        if count == 1:
            return _("The matching found one option, so there was no other to choose.")
        text = _(
            "The matching found %(count)d ways to fill the positions under the rules, called "
            "options, each of which is better than the others in some respect."
        ) % {"count": count}
        merits = merit_titles(first.run, first.number)
        return (
            paragraph(text, _("This one: %(merits)s.") % {"merits": listed(merits)})
            if merits
            else text
        )

    def without_a_position(self) -> str:
        """Name the employees who had to move and are not placed."""
        people = by_person(self.data.current.option)
        return listed(
            label(each.applicant) for each in people if each.current_position and not each.position
        )

    def stability(self) -> str:
        return caveats.stability(self.data.current)

    def rule_sentences(self) -> list[str]:
        return facts.rules_in_words(self.data)

    def worked_score(self) -> WorkedScore:
        return worked_score(self.data.current.option.run.rules)

    def left_out(self) -> list[Fact]:
        return left_out_facts(self.data.current)

    def overruled(self) -> list[str]:
        return caveats.changes(self.data) + caveats.set_aside(self.data)

    def claims(self) -> list[str]:
        return caveats.claims(self.data.current)

    def ties(self) -> list[tuple[LostTie, SignOff]]:
        return caveats.ties(self.data)

    def history(self) -> list[Fact]:
        return facts.history_facts(self.data)

    def positions(self) -> list[PositionRows]:
        return [self._position_rows(each) for each in self._lists]

    def transfers(self) -> list[PersonOutcome]:
        return transfers(self.data.current.option)

    def people(self) -> list[PersonRows]:
        fallen_through = self.data.current.offers.fallen_through
        finder = ReasonFinder(self.data.current, self._lists)
        people = self.counted(by_person(self.data.current.option))
        return [
            PersonRows(
                label(person.applicant),
                origin_text(person),
                result_text(person),
                self._status(person) if person.applicant.id in fallen_through else "",
                note,
                [self._wish_row(person, each) for each in wishes],
            )
            for person, note, wishes in map(finder.for_others, people)
        ]

    def lottery(self) -> list[Fact]:
        return facts.lottery_facts(self.data)

    def runs(self) -> list[Section]:
        return facts.run_sections(self.data)

    @cached_property
    def _lists(self) -> list[PositionList]:
        return position_lists(self.data.current)

    def _position_rows(self, listing: PositionList) -> PositionRows:
        members = [
            MemberRow(
                person,
                self._outcome(person),
                self._status(person),
                score_text(score, listing.places),
            )
            for person, score in listing.members
        ]
        shown = [each for each in listing.reserves if each.place <= RESERVES_SHOWN]
        return PositionRows(listing, members, shown, len(listing.reserves) - len(shown))

    def _wish_row(self, person: PersonOutcome, wish: Wish) -> WishRow:
        return WishRow(
            label(wish.position),
            wish.choice,
            score_text(wish.score, wish.places),
            marks_text(wish.breakdown, self.data.current.option.run.rules)
            if wish.breakdown
            else "",
            self._outcome(person) if wish.is_held else wish.reason,
            wish.reserve,
        )

    def _outcome(self, person: PersonOutcome) -> str:
        """Name a person's outcome. A draft has made no offer."""
        return (
            str(person.fate.label)
            if self.data.is_draft
            else outcome_text(self.data.current, person)
        )

    def _status(self, person: PersonOutcome) -> str:
        is_open = self.data.current.offers.status(person.applicant.id) == OfferStatus.OPEN
        return "" if self.data.is_draft and is_open else status_text(self.data.current, person)
