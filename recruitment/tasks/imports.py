from recruitment.celery import app
from recruitment.services.import_work import work_on


@app.task(name="work_on_import")
def work_on_import(import_key: int, turn: int) -> None:
    work_on(import_key, turn)
