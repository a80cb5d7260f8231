from typing import Any

from django.core.management.base import BaseCommand

from matching_engine import warm_up
from recruitment.celery import app


class Command(BaseCommand):
    help = "Start a Celery worker, which solves runs."

    def handle(self, *args: Any, **options: Any) -> None:
        warm_up()
        # Threads, because the solver's own threads rule out forking.
        app.worker_main(["--quiet", "worker", "--pool=threads", "--concurrency=4"])
