"""What a worker can be asked to do. Services send these by name, so they need not import them."""

from recruitment.celery import app
from recruitment.services.import_work import work_on
from recruitment.services.imports import IMPORT_TASK
from recruitment.services.link_emails import EMAIL_TASK, send_pending_emails
from recruitment.services.runs import SOLVE_TASK
from recruitment.services.solving import execute_run


@app.task(name=SOLVE_TASK)
def solve_run(run_key: int) -> None:
    execute_run(run_key)


@app.task(name=IMPORT_TASK)
def work_on_import(import_key: int, turn: int) -> None:
    work_on(import_key, turn)


@app.task(name=EMAIL_TASK)
def send_link_emails() -> None:
    send_pending_emails()
