"""Emptying SQLite's log while another connection is copying it into the file."""

import sqlite3
import threading
from contextlib import closing

import pytest
from django.db import OperationalError, connection

from recruitment.operations.sqlite_backend.base import DatabaseWrapper
from recruitment.personal_data import database_files


class OtherCheckpoint:
    """Stands in for the clock, and holds a real checkpoint up until the clock shows `ends_at`."""

    def __init__(self, path):
        self.path, self.now, self.ends_at = path, 0, float("inf")
        self.timeouts = []  # of the tries that failed
        self.reader = sqlite3.connect(path, isolation_level=None)
        self.reader.executescript("BEGIN; SELECT * FROM notes")
        self.thread = threading.Thread(target=self._copy_log)
        self.thread.start()
        with closing(sqlite3.connect(path)) as onlooker:
            while not self._is_refused(onlooker, "PASSIVE"):
                pass

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.timeouts.append(database_files._pragma("busy_timeout"))
        self.now += seconds
        if self.now >= self.ends_at:
            self.end()

    def end(self):
        self.reader.close()
        self.thread.join()

    def _copy_log(self):
        with closing(sqlite3.connect(self.path, timeout=60)) as other:
            while self._is_refused(other, "RESTART"):
                pass

    @staticmethod
    def _is_refused(database, mode):
        return database.execute(f"PRAGMA wal_checkpoint({mode})").fetchone()[0]


@pytest.fixture
def checkpoint(tmp_path, monkeypatch, django_db_blocker):
    path = tmp_path / "notes.sqlite3"
    options = {"timeout": 7, "init_command": "PRAGMA journal_mode=WAL"}
    database = DatabaseWrapper(connection.settings_dict | {"NAME": path, "OPTIONS": options})
    with django_db_blocker.unblock(), closing(database):
        database.cursor().execute("CREATE TABLE notes AS SELECT zeroblob(100000)")
        other = OtherCheckpoint(path)
        monkeypatch.setattr(database_files, "connection", database)
        monkeypatch.setattr(database_files, "time", other)
        monkeypatch.setattr(database_files, "_BYTES_PER_SECOND", 10_000)  # ten seconds for the file
        yield other
        other.end()


def test_it_waits_for_as_long_as_copying_the_file_may_take(checkpoint):
    checkpoint.ends_at = 14
    database_files._empty_log()
    assert checkpoint.path.with_suffix(".sqlite3-wal").stat().st_size == 0


def test_later_tries_wait_longer_for_readers_up_to_a_limit(checkpoint):
    checkpoint.ends_at = 1.4
    database_files._empty_log()
    assert checkpoint.timeouts == [300, 600, 1200, 2400, 2400]


def test_it_gives_up_in_the_end_and_leaves_the_connection_as_patient_as_it_was(checkpoint):
    checkpoint.ends_at = 17
    with pytest.raises(OperationalError):
        database_files._empty_log()
    assert database_files._pragma("busy_timeout") == 7000
