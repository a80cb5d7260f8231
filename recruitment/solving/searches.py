"""How workers share a run: claiming a search, handing it in, and what follows if its job is lost.

Each step locks the run's row and looks afresh, so a message may come twice, late or never, and a
worker given up for dead may turn up again, without a run getting two sets of results.
"""

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from matching_engine import Ending, Result
from matching_engine.storage import dump_result
from recruitment.jobs import claims
from recruitment.models import Job, Run, Search

JOB_NAME = "search"
MOST_SEARCHES = 16  # of one run: the last to finish holds all their results in memory


def under_way() -> QuerySet[Search]:
    """List the searches that a worker has claimed and not yet let go or lost."""
    claimed = Search.objects.filter(pk__in=claims.held().values("claim"))
    return claimed.exclude(worker="").defer("result")


def handed_in(run_key: int) -> QuerySet[Search]:
    """List the run's searches that have stored a result."""
    return Search.objects.filter(run=run_key, result__isnull=False)


def runs_wanting_a_search() -> list[int]:
    frozen = Run.objects.filter(status__in=Run.ACTIVE, is_frozen=True).order_by("pk")
    return [run.pk for run in frozen if _seconds_to_search(run)]


def _seconds_to_search(run: Run) -> float:
    """Return how long a worker would search if it took up the run now; 0 if none is wanted."""
    first = under_way().filter(run=run).first()
    if first is None:
        return run.seconds
    # With a number of iterations the result must be repeatable, however many workers there are.
    fans_out = run.effort == Run.Effort.THOROUGH and run.parameters.get("iterations") is None
    if not fans_out or run.cancel_requested or run.searches_begun >= MOST_SEARCHES:
        return 0
    # By the first search's own stopwatch, which no setting of a clock affects.
    left: float = first.seconds - (run.progress["seconds"] if run.progress else 0)
    return left if left >= run.seconds / 4 and not handed_in(run.pk).exists() else 0


@transaction.atomic
def begin(job: Job) -> Search | None:
    """Start a search of the job's run, or return None if the run needs none."""
    _drop_lost_searches(job.key)
    run = lock_active_run(job.key)
    if run is None or not (seconds := _seconds_to_search(run)):
        return None
    _update(run, status=Run.Status.RUNNING, searches_begun=run.searches_begun + 1)
    return Search.objects.create(
        id=job.claim, run=run, number=run.searches_begun, seconds=seconds, worker=job.worker
    )


def hand_in(search: Search, result: Result | None) -> bool:
    """Store a search's result, which is None after a failure.

    Return True if it is the last search under way: its worker must then `finish` or `fail`.
    """
    stored = result and dump_result(result)  # before the lock, which on SQLite holds up every save
    with transaction.atomic():
        if not _lock_and_check_claim(search):
            return False
        own = Search.objects.filter(pk=search.pk)
        if result:
            own.update(result=stored, proved=result.ending is Ending.PROVED)
        if under_way().filter(run=search.run_id).exclude(pk=search.pk).exists():
            _unclaim(own)
            return False
    return True


def finish(search: Search, result: Result) -> None:
    """End the run with this result, unless the search has lost its claim."""
    stored = dump_result(result)  # before the lock, as in `hand_in`
    with transaction.atomic():
        if _lock_and_check_claim(search):
            end(search.run, Run.Status.FINISHED, result=stored, option_count=len(result.options))


@transaction.atomic
def fail(search: Search, failure: Run.Failure, detail: str) -> None:
    """End the run as failed, unless the search has lost its claim."""
    if _lock_and_check_claim(search):
        end(search.run, Run.Status.FAILED, failure=failure, error=detail)


@transaction.atomic
def give_up(run_key: int) -> None:
    """Fail a run that has lost its worker at every attempt."""
    _drop_lost_searches(run_key)
    if (run := lock_active_run(run_key)) and run.status == Run.Status.QUEUED:
        end(run, Run.Status.FAILED, failure=Run.Failure.WORKER_LOST)


def restart_deserted_runs() -> None:
    """Drop the searches whose claims are gone, and queue again the runs that have none left."""
    searched = Exists(under_way().filter(run=OuterRef("pk")))
    lost_one = Exists(_lost().filter(run=OuterRef("pk")))
    affected = Run.objects.filter(Q(~searched) | Q(lost_one), status=Run.Status.RUNNING)
    for run_key in affected.values_list("pk", flat=True):
        _drop_lost_searches(run_key)


def _lost() -> QuerySet[Search]:
    return Search.objects.exclude(worker="").exclude(pk__in=claims.held().values("claim"))


@transaction.atomic
def _drop_lost_searches(run_key: int) -> None:
    """Drop the run's lost searches. If nobody searches it now, queue it again or cancel it."""
    run = lock_active_run(run_key)
    if run is None or run.status != Run.Status.RUNNING:
        return
    is_searched = under_way().filter(run=run).exists()  # asked first: a claim can go at any moment
    _unclaim(_lost().filter(run=run))
    if is_searched:
        return
    has_results = handed_in(run.pk).exists()
    if run.cancel_requested and not has_results:
        end(run, Run.Status.CANCELLED)
        return
    lost_attempts = claims.lost_attempts(JOB_NAME, run.pk).count()
    _update(run, status=Run.Status.QUEUED, lost_attempts=lost_attempts)
    if not has_results:  # it starts afresh, with its own seed
        _update(run, searches_begun=0, progress=None)


def lock_active_run(run_key: int) -> Run | None:
    """Lock and return the run if it is queued or running.

    Call in a transaction, which on SQLite is the lock already.
    """
    active = Run.objects.filter(pk=run_key, status__in=Run.ACTIVE)
    return active.select_for_update(no_key=True).first()


def end(run: Run, status: Run.Status, **fields: object) -> None:
    """Give the run its final status and delete its searches. Call with the run locked."""
    _update(run, status=status, progress=None, finished_at=timezone.now(), **fields)
    Search.objects.filter(run=run).delete()


def _lock_and_check_claim(search: Search) -> bool:
    """Lock the search's run, and return whether the search is still its worker's."""
    return bool(lock_active_run(search.run_id)) and under_way().filter(pk=search.pk).exists()


def _unclaim(searches: QuerySet[Search]) -> None:
    """Take searches from their workers, keeping only those that have a result."""
    searches.filter(result=None).delete()
    searches.update(worker="")


def _update(run: Run, **fields: object) -> None:
    Run.objects.filter(pk=run.pk).update(**fields)
