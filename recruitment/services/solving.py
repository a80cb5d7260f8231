"""What a worker does with a queued run."""

import logging
from dataclasses import asdict

from django.utils import timezone

from matching_engine import InvalidRound, Parameters, Progress, solve
from matching_engine.storage import dump_result
from recruitment.models import Run
from recruitment.snapshot import load_snapshot

logger = logging.getLogger(__name__)


def execute_run(run_key: int) -> None:
    # The conditional claim makes a second delivery of the same task harmless.
    if not Run.objects.filter(pk=run_key, status=Run.Status.QUEUED).update(
        status=Run.Status.RUNNING
    ):
        return
    running = Run.objects.filter(pk=run_key, status=Run.Status.RUNNING)
    run = running.get()

    def report(progress: Progress) -> None:
        running.update(progress=asdict(progress))

    try:
        snapshot = load_snapshot(bytes(run.snapshot))
        result = solve(
            snapshot.market(),
            seconds=run.seconds,
            seed=run.seed,
            parameters=Parameters(**run.parameters),
            cancelled=running.filter(cancel_requested=True).exists,
            on_progress=report,
        )
    except Exception as error:
        if not isinstance(error, InvalidRound):
            logger.exception("Run %d crashed", run_key)
        running.update(
            status=Run.Status.FAILED, error=str(error) or repr(error), finished_at=timezone.now()
        )
    else:
        running.update(
            status=Run.Status.FINISHED,
            result=dump_result(snapshot.whole_result(result)),
            option_count=len(result.options),
            progress=None,
            finished_at=timezone.now(),
        )
