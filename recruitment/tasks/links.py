from recruitment.celery import app
from recruitment.services.link_emails import send_pending_emails


@app.task(name="send_link_emails")
def send_link_emails() -> None:
    send_pending_emails()
