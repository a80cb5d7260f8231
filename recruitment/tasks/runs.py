from recruitment.celery import app
from recruitment.services.solving import execute_run


@app.task(name="solve_run")
def solve_run(run_key: int) -> None:
    execute_run(run_key)
