"""Starting and cancelling runs."""

from dataclasses import asdict, dataclass, field

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from matching_engine import Parameters
from recruitment.audit.recording import record
from recruitment.common.refusal import Refusal
from recruitment.jobs.calling import call_worker
from recruitment.jobs.doing import do_in_request
from recruitment.models import Action, Round, Run, User
from recruitment.rounds.batches import is_large
from recruitment.rounds.editing import editing
from recruitment.rounds.loading import reading
from recruitment.rounds.snapshot import Snapshot
from recruitment.rounds.snapshot_format import dump_snapshot
from recruitment.solving import searches
from recruitment.solving.freezing import FREEZE_JOB, empty_snapshot
from recruitment.solving.readiness import require_readiness
from recruitment.solving.searching import SEARCH_JOB

SECONDS = {Run.Effort.QUICK: 20, Run.Effort.THOROUGH: 180}


@dataclass(frozen=True)
class RunRequest:
    """How a recruiter wants a run to search."""

    effort: Run.Effort = Run.Effort.QUICK
    seconds: int | None = None  # None: the effort's own
    seed: int = 0
    parameters: Parameters = field(default_factory=Parameters)
    leave_out_incomplete: bool = False


class RunUnderWay(Refusal):
    """A round has one run at a time, and `run` has not ended."""

    def __init__(self, run: Run) -> None:
        super().__init__(_("A matching of this round is under way. Wait for it, or cancel it."))
        self.run = run


def start_run(round_: Round, request: RunRequest, actor: User) -> Run:
    """Queue a run of the round. Refuse if one is under way, or the round is not ready.

    A small round is frozen at once, and a large one by a worker.
    """
    with reading(round_):
        if not round_.signed_off:
            refuse_active_run(round_)
            require_readiness(round_, leave_out_incomplete=request.leave_out_incomplete)
    with editing(round_):
        refuse_active_run(round_)
        run = _create_run(round_, empty_snapshot(), request, actor, is_frozen=False)
    if is_large(round_):
        call_worker(FREEZE_JOB, run.pk)
    else:
        do_in_request(FREEZE_JOB, run.pk)
    return round_.runs.get(pk=run.pk)


def refuse_active_run(round_: Round) -> None:
    """Refuse while a run is under way: a round has one at a time, and its workers hold names."""
    if run := round_.runs.filter(status__in=Run.ACTIVE).first():
        raise RunUnderWay(run)


def queue_run(
    round_: Round,
    snapshot: Snapshot,
    request: RunRequest,
    actor: User,
    purpose: Run.Purpose = Run.Purpose.PLAIN,
    parent: Run | None = None,
) -> Run:
    """Store a run of this snapshot and tell the workers. Call with the round locked."""
    refuse_active_run(round_)
    run = _create_run(round_, snapshot, request, actor, purpose=purpose, parent=parent)
    call_worker(SEARCH_JOB, run.pk)
    return run


def _create_run(
    round_: Round,
    snapshot: Snapshot,
    request: RunRequest,
    actor: User,
    parent: Run | None = None,
    **fields: object,
) -> Run:
    run = round_.runs.create(
        number=(round_.runs.aggregate(last=Max("number"))["last"] or 0) + 1,
        parent=parent,
        started_by=actor.username,
        leave_out_incomplete=request.leave_out_incomplete,
        revision=parent.revision if parent else round_.revision,
        snapshot=dump_snapshot(snapshot),
        effort=request.effort,
        seconds=request.seconds or SECONDS[request.effort],
        seed=request.seed,
        parameters=asdict(request.parameters),
        **fields,
    )
    record(Action.RUN_STARTED, actor, round_, detail=str(run.number))
    return run


@transaction.atomic
def cancel_run(run: Run, actor: User) -> None:
    """Cancel a run. A running search stops within a second and keeps what it has found."""
    active = searches.lock_active_run(run.pk)
    if active is None or active.cancel_requested:
        return
    Run.objects.filter(pk=run.pk).update(cancel_requested=True)
    is_searching = active.status == Run.Status.RUNNING and active.progress
    if not is_searching and not searches.handed_in(run.pk).exists():
        # With nothing to keep, there is no need to wait for a worker that is still getting ready.
        searches.end(active, Run.Status.CANCELLED)
    record(Action.RUN_CANCELLED, actor, run.round, detail=str(run.number))
