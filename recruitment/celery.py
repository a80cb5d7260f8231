"""The Celery application. Tasks carry only a row's key and return nothing."""

import os

from celery import Celery

# Celery obeys these over any setting, so another program's values would take our tasks elsewhere.
for _name in ("BROKER_URL", "BROKER_READ_URL", "BROKER_WRITE_URL", "RESULT_BACKEND"):
    os.environ.pop(f"CELERY_{_name}", None)

app = Celery("rightseat", include=["recruitment.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.conf.update(
    task_ignore_result=True,
    task_publish_retry_policy={"max_retries": 1},  # what is lost, the workers ask for again
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
)
