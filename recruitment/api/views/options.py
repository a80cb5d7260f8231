"""A finished run's options, with who goes where and why."""

from typing import Literal

from django.utils.translation import gettext as _
from ninja import Field, Query, Router, Schema

from recruitment.api.access import TokenRequest, get_round
from recruitment.api.errors import ApiError, Code
from recruitment.api.paging import Page, Paging, paged
from recruitment.api.views.operations import OPTION, RUN, operation
from recruitment.api.views.people import (
    Person,
    Placement,
    Reason,
    as_number,
    get_person,
    placement_of,
)
from recruitment.models import Role, Run
from recruitment.results.figures import Figures
from recruitment.results.loading import get_option, run_outcomes
from recruitment.results.people import person
from recruitment.results.proof_status import run_proof
from recruitment.results.wish_reasons import answered_positions, reason_for
from recruitment.solving.lookups import get_run

router = Router(tags=["Options"])


class Option(Schema):
    """One way to fill the positions."""

    number: int
    applicant_satisfaction: float = Field(description="The sum over the placed, each out of 10.")
    position_satisfaction: float = Field(description="The sum over the placed, each out of 10.")
    stayers: int = Field(description="Employees who stay in their position.")
    transfers: int = Field(description="Employees who move.")
    placed: int
    unplaced: int
    first_choices: int
    shortlisted_as: list[Literal["balanced", "applicants", "positions", "transfers"]] = Field(
        description="The balanced option, or the best for one aim."
    )


class Options(Page):
    complete: bool = Field(description="Whether it is proved that no other option exists.")
    proof: list[str] = Field(description="What is proved, in words.")
    items: list[Option]


class Placements(Page):
    items: list[Placement]


class OptionReasons(Placement):
    reasons: list[Reason] = Field(description="For each position that they named, the best first.")


@router.get(RUN + "/options", **operation(Options, Role.RECRUITER))
def list_options(
    request: TokenRequest, round_key: int, number: int, paging: Query[Paging]
) -> Options:
    """List a finished run's options, the best for applicants first."""
    outcomes = run_outcomes(_finished_run(request, round_key, number))

    def as_option(figures: Figures) -> Option:
        return Option(
            number=figures.number,
            applicant_satisfaction=float(figures.applicant_satisfaction),
            position_satisfaction=float(figures.position_satisfaction),
            stayers=figures.stayers,
            transfers=figures.transfers,
            placed=figures.placed,
            unplaced=figures.unplaced,
            first_choices=figures.first_choices,
            shortlisted_as=[merit.value for merit in outcomes.featured.get(figures.number, [])],
        )

    return Options(
        complete=outcomes.result.complete,
        proof=run_proof(outcomes),
        **paged(request, paging, outcomes.figures, as_option),
    )


@router.get(OPTION + "/placements", **operation(Placements, Role.RECRUITER))
def list_placements(
    request: TokenRequest, round_key: int, number: int, option_number: int, paging: Query[Paging]
) -> Placements:
    """List every applicant with their position in one option."""
    option = get_option(_finished_run(request, round_key, number), option_number)
    everybody = option.run.result.applicants
    return Placements(
        **paged(request, paging, everybody, lambda each: placement_of(person(option, each)))
    )


@router.get(OPTION + "/reasons", **operation(OptionReasons, Role.RECRUITER))
def read_option_reasons(
    request: TokenRequest, round_key: int, number: int, option_number: int, who: Query[Person]
) -> OptionReasons:
    """Read why one person does or does not get each position in one option."""
    run = _finished_run(request, round_key, number)
    subject = get_person(get_option(run, option_number), who.applicant)
    reasons = []
    for position in answered_positions(subject):
        explanation, text = reason_for(subject, position, run)
        reasons.append(
            Reason(
                position=position.id,
                choice=subject.choice_of(position.id),
                score=as_number(explanation.score),
                code=explanation.reason.value,
                text=text,
            )
        )
    return OptionReasons(**dict(placement_of(subject)), reasons=reasons)


def _finished_run(request: TokenRequest, round_key: int, number: int) -> Run:
    run = get_run(get_round(request, round_key), number)
    if run.status != Run.Status.FINISHED:
        raise ApiError(Code.NO_OPTIONS, _("This matching has no options."))
    return run
