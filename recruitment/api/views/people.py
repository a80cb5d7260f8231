"""One person's place and reasons, in the shapes that options and the outcome share."""

from fractions import Fraction

from django.http import Http404
from ninja import Field, Schema

from recruitment.results.outcomes import OptionOutcome
from recruitment.results.people import Fate, PersonOutcome, person


class Placement(Schema):
    applicant: str = Field(description="Their identifier.")
    name: str
    outcome: Fate
    position: str | None = Field(description="Its identifier; null if they are not placed.")
    current_position: str | None = Field(description="Null for an external applicant.")
    choice: int | None = Field(description="1 for a position that they ranked or rated highest.")
    score: float | None = Field(
        description="On the round's own scale. An employee who stays counts its maximum."
    )


class Reason(Schema):
    """Why somebody has, or has not, one position that they named."""

    position: str
    choice: int | None
    score: float | None = Field(description="Null if no marks count there, or some are missing.")
    code: str = Field(description="`placed`, or why not. Later versions may add codes.")
    text: str = Field(description="The same in words, in the language of `Accept-Language`.")


class Person(Schema):
    applicant: str = Field(max_length=200, description="Their identifier.")


def get_person(option: OptionOutcome, identifier: str) -> PersonOutcome:
    """Return the person with this identifier, or answer 404."""
    if identifier not in option.run.applicants:
        raise Http404
    return person(option, identifier)


def placement_of(subject: PersonOutcome) -> Placement:
    return Placement(
        applicant=subject.applicant.id,
        name=subject.applicant.name,
        outcome=subject.fate,
        position=subject.position.id if subject.position else None,
        current_position=subject.applicant.current_position,
        choice=subject.choice,
        score=as_number(subject.counted_score),
    )


def as_number(value: Fraction | None) -> float | None:
    return None if value is None else float(value)
