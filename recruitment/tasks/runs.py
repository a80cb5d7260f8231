from recruitment.celery import app
from recruitment.services.runs import SOLVE_TASK
from recruitment.services.solving import execute_run


@app.task(name=SOLVE_TASK)
def solve_run(run_key: int) -> None:
    execute_run(run_key)
