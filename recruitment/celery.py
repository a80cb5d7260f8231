"""The Celery application. Tasks carry only a row's key and return nothing."""

from celery import Celery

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
