"""Clearing erased values out of SQLite's file and log, which keep them until they are rewritten."""

import shutil
import time
from pathlib import Path

from django.db import OperationalError, connection

# A try at emptying the log holds up every writer while it waits for the readers, and then for those
# that began meanwhile. So the first is short, and later ones outlast two slow pages in a row.
_SECONDS_OF_FIRST_TRY, _SECONDS_OF_LONGEST_TRY = 0.3, 2.4
_LEAST_SECONDS = 5  # in which the longest try is reached
_BYTES_PER_SECOND = 10 * 1024**2  # at which even a slow disk copies the log into the file


def file_bytes() -> int:
    """Return the size of the file that an erasure has to rewrite, or 0 if there is none."""
    if connection.vendor != "sqlite" or not _path().is_file():
        return 0
    return _pragma("page_count") * _pragma("page_size")


def lacks_room() -> bool:
    """Tell whether the disk is too full for the copy of the file that goes through the log."""
    needed = file_bytes()
    return bool(needed) and shutil.disk_usage(_path().parent).free < needed


def clear_old_bytes() -> None:
    """Rewrite the file and empty its log. Raise a database error unless both were done."""
    if not file_bytes():
        return
    if lacks_room():  # trying would fill the disk for everybody else
        _empty_log()  # which may give back enough for the next try
        raise OperationalError("there is no room to rewrite the database")
    try:
        with connection.cursor() as cursor:
            cursor.execute("VACUUM")
    finally:
        _empty_log()  # after a failure too, to give back the room that was taken


def _empty_log() -> None:
    """Copy the log into the file and cut it to nothing.

    The first save after a rewrite starts copying too, and until that ends each try fails at once.
    """
    deadline = time.monotonic() + _LEAST_SECONDS + file_bytes() / _BYTES_PER_SECOND
    usual_timeout, patience = _pragma("busy_timeout"), _SECONDS_OF_FIRST_TRY
    try:
        while True:
            began = time.monotonic()
            _pragma(f"busy_timeout = {round(patience * 1000)}")
            if not _pragma("wal_checkpoint(TRUNCATE)"):
                return
            if (now := time.monotonic()) > deadline:
                raise OperationalError("a reader keeps the database's log from being emptied")
            time.sleep(max(now - began, _SECONDS_OF_FIRST_TRY))  # the writers' turn
            patience = min(2 * patience, _SECONDS_OF_LONGEST_TRY)
    finally:
        _pragma(f"busy_timeout = {usual_timeout}")


def _pragma(statement: str) -> int:
    with connection.cursor() as cursor:
        cursor.execute(f"PRAGMA {statement}")
        return int(cursor.fetchone()[0])


def _path() -> Path:
    return Path(connection.settings_dict["NAME"])
