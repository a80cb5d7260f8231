"""The people without a new seat, and why they did not get each position that they wanted."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from django.utils.translation import gettext as _

from matching_engine.eligibility import Ineligible
from matching_engine.lazy_mapping import LazyMapping
from matching_engine.packed_rows import rows_by_applicant
from matching_engine.wishes import is_blank
from recruitment.common.wording import label
from recruitment.exporting.current_placement import CurrentPlacement
from recruitment.exporting.reserves import would_rather_have
from recruitment.results.people import Fate, PersonOutcome, by_person
from recruitment.rounds.snapshot import Snapshot


class MissedChoice(NamedTuple):
    position: str  # its label; empty where the reason is about no single position
    reason: str


class UnplacedPerson(NamedTuple):
    person: PersonOutcome
    first_choice: MissedChoice
    other_choices: list[MissedChoice]  # their favourite first


def unplaced_people(current: CurrentPlacement) -> list[UnplacedPerson]:
    begun = begun_ratings(current.option.run.snapshot)
    people = []
    for person in by_person(current.option):
        if person.fate is Fate.UNPLACED:
            first, *others = _missed_choices(current, person, begun[person.applicant.id])
            people.append(UnplacedPerson(person, first, others))
    return people


def unmoved_people(current: CurrentPlacement) -> list[UnplacedPerson]:
    """List the employees who stay although they wanted another position more."""
    people = []
    for person in by_person(current.option):
        if person.fate is Fate.STAYS and not person.withdrew:
            applicant = person.applicant.id
            missed = [
                MissedChoice(label(position), current.why_not(applicant, position.id))
                for position in person.wished_positions()
                if would_rather_have(current, applicant, position.id)
            ]
            if missed:
                people.append(UnplacedPerson(person, missed[0], missed[1:]))
    return people


def begun_ratings(snapshot: Snapshot) -> Mapping[str, list[Fraction | Ineligible]]:
    """Return, by applicant, the result of each rating in which they entered anything."""
    ratings_of, scores = rows_by_applicant(snapshot.data.ratings), snapshot.scores

    def begun(applicant: str) -> list[Fraction | Ineligible]:
        ratings = (each for each in ratings_of(applicant) if not is_blank(each))
        return [scores.alpha(applicant, each.position) for each in ratings]

    return LazyMapping(scores.wishes, begun)


def _missed_choices(
    current: CurrentPlacement, person: PersonOutcome, ratings: Sequence[Fraction | Ineligible]
) -> list[MissedChoice]:
    """List at least one reason, for their favourite position first."""
    note = why_no_wish(person, ratings)
    missed = [
        MissedChoice(label(position), current.why_not(person.applicant.id, position.id))
        for position in ([] if person.withdrew else person.wished_positions())
    ]
    return [MissedChoice("", note), *missed] if note else missed


def why_no_wish(person: PersonOutcome, ratings: Sequence[Fraction | Ineligible]) -> str:
    """Say why somebody had no first choice to get, or return nothing if they had one."""
    run, applicant = person.option.run, person.applicant
    if person.withdrew:
        return _("They left the round.")
    if run.stated_wishes[applicant.id]:
        return ""
    if not run.rules.ranked_choices:
        return _why_no_choice(ratings)
    if not applicant.any_position:
        return _("They named no choice.")
    if person.fate in (Fate.UNPLACED, Fate.STAYS):
        return _("They named no choice and would take any position, but got none.")
    return ""


def _why_no_choice(ratings: Sequence[Fraction | Ineligible]) -> str:
    """Say why none of the ratings that a person began can be used."""
    if not ratings:
        return _("They did not rate any position.")
    if Ineligible.NOT_RATED in ratings:
        return _("They did not finish rating any position that they might accept.")
    return _("They would not accept any of the positions that they rated.")
