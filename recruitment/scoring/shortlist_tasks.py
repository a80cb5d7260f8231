"""Previewing, applying and undoing a large round's interview shortlist on a worker."""

from collections.abc import Iterable

from django.db import transaction
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from recruitment.common.refusal import Refusal
from recruitment.jobs.calling import call_worker
from recruitment.jobs.claims import holds_claim
from recruitment.jobs.kinds import JobKind
from recruitment.models import Job, Position, Round, ShortlistTask, User
from recruitment.rounds.batches import is_large
from recruitment.rounds.editing import locking
from recruitment.rounds.loading import reading
from recruitment.rounds.stale_pairs import require_fresh_pairs
from recruitment.scoring.interview_shortlist import leave_out, left_out_as_previewed, undo_shortlist
from recruitment.scoring.shortlist_plan import ShortlistRequest, plan_shortlist

Step = ShortlistTask.Step


def needs_worker(round_: Round, position: Position | None) -> bool:
    return position is None and is_large(round_)


def ask_for(
    step: Step, round_: Round, user: User, request: ShortlistRequest | None, previewed: str = ""
) -> ShortlistTask:
    """Have a worker take the step. Undoing needs no `request`, and applying needs `previewed`."""
    with locking(round_):
        if step != Step.PREVIEW and (notice := round_.signed_off_notice):
            raise Refusal(notice)
        if round_.shortlist_tasks.filter(is_finished=False).exclude(step=Step.PREVIEW).exists():
            raise Refusal(_("This round’s shortlist is being changed. Try again in a moment."))
        round_.shortlist_tasks.filter(user=user).delete()
        task = round_.shortlist_tasks.create(
            user=user,
            language=translation.get_language(),
            step=step,
            per_seat=request.per_seat if request else 0,
            with_leavers=bool(request and request.with_leavers),
            first_choices=bool(request and request.first_choices),
            fingerprint=previewed,
        )
        call_worker(SHORTLIST_JOB, task.pk)
    return task


def request_of(task: ShortlistTask) -> ShortlistRequest:
    return ShortlistRequest(task.per_seat, None, task.with_leavers, task.first_choices)


def _unfinished() -> QuerySet[ShortlistTask]:
    return ShortlistTask.objects.filter(is_finished=False)


def _waiting() -> Iterable[int]:
    """List the tasks that can start. Pairs say who is in the running, so they must be fresh."""
    rounds = Round.objects.filter(stale_pairs_from=None)
    return _unfinished().filter(round__in=rounds).values_list("pk", flat=True)


def _work(job: Job) -> None:
    if task := _unfinished().filter(pk=job.key).select_related("round", "user").first():
        with translation.override(task.language):
            try:
                (_preview if task.step == Step.PREVIEW else _change)(task, job)
            except Refusal as refusal:
                _finish(task.pk, refusal=str(refusal))


def _preview(task: ShortlistTask, _job: Job) -> None:
    with reading(task.round):
        require_fresh_pairs(task.round)
        plan = plan_shortlist(task.round, request_of(task))
    _finish(task.pk, fingerprint=plan.fingerprint, kept=plan.kept, left_out=plan.left_out)


def _change(task: ShortlistTask, job: Job) -> None:
    """Apply or undo. The round is locked only for the write, which also finishes the task."""
    round_, request, planned = task.round, request_of(task), None
    if task.step == Step.APPLY:
        with reading(round_):
            planned = left_out_as_previewed(round_, request, task.fingerprint)
    with locking(round_):
        if not holds_claim(job):
            return
        if planned is None:
            count = undo_shortlist(round_, None, task.user)
        else:
            count = leave_out(round_, request, planned, task.user)
        _finish(task.pk, left_out=count)


def _give_up(key: int) -> None:
    if task := _unfinished().filter(pk=key).first():
        with translation.override(task.language):
            failed = _("That failed, and nothing was changed. Tell your admin if it fails again.")
        _finish(key, refusal=failed)


@transaction.atomic
def _finish(key: int, **outcome: object) -> None:
    _unfinished().filter(pk=key).update(is_finished=True, **outcome)


SHORTLIST_JOB = JobKind("shortlist", _waiting, _work, _give_up, at_once=1)
