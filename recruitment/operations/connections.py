"""Setting up each new connection to the database."""

from typing import Any

from django.db.backends.signals import connection_created
from django.dispatch import receiver

SQLITE_FOLD_CASE = "fold_case"  # `fold_case`, as a function in SQL


def fold_case(text: str | None) -> str | None:
    # Greek has a second small sigma, for the end of a word.
    return text and text.lower().replace("ς", "σ")


@receiver(connection_created)
def _set_up(connection: Any, **_signal: Any) -> None:
    if connection.vendor == "sqlite":
        connection.connection.create_function(SQLITE_FOLD_CASE, 1, fold_case, deterministic=True)
    else:
        # PostgreSQL overrates queries with a subquery for each applicant, and would spend longer
        # compiling them than running them. A pooler may refuse this as an option of the connection.
        connection.connection.execute("SET jit = off")
