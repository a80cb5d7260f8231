"""Starting, following and cancelling runs."""

from datetime import datetime
from typing import Annotated, Literal

from ninja import Field, Query, Router, Schema, Status
from pydantic import ConfigDict, StrictBool, StrictInt

from recruitment import models
from recruitment.api.access import TokenRequest, get_editable_round, get_round
from recruitment.api.errors import Code, refusing_as
from recruitment.api.paging import Page, Paging, paged
from recruitment.api.views.operations import ROUND, RUN, WHOLE, operation
from recruitment.common.web.navigation import STAFF
from recruitment.common.web.pages import site_url
from recruitment.models import Role
from recruitment.solving import runs
from recruitment.solving.forms.run import HIGHEST_SEED, MOST_SECONDS
from recruitment.solving.lookups import get_run

router = Router(tags=["Runs"])


class RunRequest(Schema):
    model_config = ConfigDict(extra="forbid")  # a mistyped key must not pass in silence

    effort: Literal["quick", "thorough"] = "quick"
    seconds: Annotated[StrictInt, Field(ge=1, le=MOST_SECONDS), WHOLE] | None = Field(
        None, description="Replaces the effort's own time limit."
    )
    seed: Annotated[StrictInt, Field(ge=0, le=HIGHEST_SEED), WHOLE] = Field(
        0, description="Of the search, and not of the lot."
    )
    leave_out_incomplete: StrictBool = Field(
        False,
        description="Start although ratings or marks are missing, without those applications.",
    )


class Progress(Schema):
    seconds: float
    options_found: int


class Failure(Schema):
    code: str
    message: str


class Run(Schema):
    """A search for options in a frozen copy of a round. The pages call it a matching."""

    number: int
    status: models.Run.Status = Field(description="Ask again while it is `queued` or `running`.")
    purpose: models.Run.Purpose
    seconds: int = Field(description="Its time limit.")
    started_by: str
    created_at: datetime
    finished_at: datetime | None
    out_of_date: bool = Field(description="Whether the round has changed since it was frozen.")
    progress: Progress | None = Field(description="Only while it searches, and for a recruiter.")
    failure: Failure | None = Field(description="Only if it has failed, and for a recruiter.")
    option_count: int
    url: str = Field(description="Its page, where a recruiter compares options and signs one off.")


class Runs(Page):
    items: list[Run]


@router.get(ROUND + "/runs", **operation(Runs, *STAFF))
def list_runs(request: TokenRequest, round_key: int, paging: Query[Paging]) -> Runs:
    """List the round's runs, the newest first."""
    rows = get_round(request, round_key).runs.all()
    return Runs(**paged(request, paging, rows, lambda run: _described(request, run)))


@router.post(ROUND + "/runs", **operation(Run, Role.RECRUITER, status=201))
def start_run(request: TokenRequest, round_key: int, body: RunRequest) -> Status[Run]:
    """Start a run on the round as it stands. A round has one run under way at a time."""
    round_ = get_editable_round(request, round_key)
    wanted = runs.RunRequest(
        effort=models.Run.Effort(body.effort),
        seconds=body.seconds,
        seed=body.seed,
        leave_out_incomplete=body.leave_out_incomplete,
    )
    with refusing_as(Code.NOT_READY):
        run = runs.start_run(round_, wanted, request.auth)
    return Status(201, _described(request, run))


@router.get(RUN, **operation(Run, Role.RECRUITER))
def read_run(request: TokenRequest, round_key: int, number: int) -> Run:
    """Read how far a run is."""
    return _described(request, get_run(get_round(request, round_key), number))


@router.post(RUN + "/cancel", **operation(Run, Role.RECRUITER))
def cancel_run(request: TokenRequest, round_key: int, number: int) -> Run:
    """Stop a run. If it has found options, it finishes with those."""
    round_ = get_round(request, round_key)
    runs.cancel_run(get_run(round_, number), request.auth)
    return _described(request, get_run(round_, number))


def _described(request: TokenRequest, run: models.Run) -> Run:
    progress, failure = None, None
    if request.auth.recruits:  # both are on the run's page, which HR cannot open
        if run.progress:
            found = len(run.progress["totals"])
            progress = Progress(seconds=run.progress["seconds"], options_found=found)
        if run.failure:
            failure = Failure(code=run.failure, message=run.get_failure_display())
    return Run(
        number=run.number,
        status=models.Run.Status(run.status),
        purpose=models.Run.Purpose(run.purpose),
        seconds=run.seconds,
        started_by=run.started_by,
        created_at=run.created_at,
        finished_at=run.finished_at,
        out_of_date=run.is_out_of_date,
        progress=progress,
        failure=failure,
        option_count=run.option_count,
        url=site_url(request) + run.get_absolute_url(),
    )
