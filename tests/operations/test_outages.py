"""A full disk and a database that is away, and what else only a real PostgreSQL shows."""

import errno
import json
import resource
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path

import psycopg
import pytest
from django.urls import reverse

from recruitment.models import Organisation
from recruitment.operations.outages import Outage, outage_behind
from tests.support.processes import wait_until
from tests.support.site import Site
from tests.support.visitor import Visitor

FULL_POSTGRESQL = """
    CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
    CREATE FUNCTION no_table() RETURNS event_trigger LANGUAGE plpgsql
        AS 'BEGIN RAISE disk_full; END';
    CREATE TRIGGER no_room BEFORE INSERT ON recruitment_auditentry EXECUTE FUNCTION no_room();
    CREATE EVENT TRIGGER no_table ON ddl_command_start WHEN TAG IN ('CREATE TABLE AS')
        EXECUTE FUNCTION no_table();
"""


@contextmanager
def running(folder, **environment):
    with Site(folder, worker=False, **environment) as site:
        site.add_accounts()
        site.admin = Visitor(site, "admin")
        yield site


@pytest.fixture(scope="module")
def on_sqlite(tmp_path_factory):
    with running(tmp_path_factory.mktemp("sqlite")) as site:
        yield site


@pytest.fixture(scope="module")
def on_postgresql(tmp_path_factory, postgres):
    url = postgres.new_database()
    with running(tmp_path_factory.mktemp("postgresql"), DATABASE_URL=url) as site:
        yield site


@contextmanager
def without_room(site):
    """Make every write of the web server to a file fail, as a quota does."""
    before = resource.prlimit(site.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(site.process.pid, resource.RLIMIT_FSIZE, (0, before[1]))
    try:
        yield
    finally:
        resource.prlimit(site.process.pid, resource.RLIMIT_FSIZE, before)


def health(site):
    answer = Visitor(site).get("/healthz")
    return answer.status, answer.text.strip()


def wait_for_health(site, *expected):
    """On a crowded machine, a check may first run out of patience."""
    wait_until(lambda: health(site) == expected, f"the health check to say {expected}", seconds=60)


def rename(site, name):
    return site.admin.post("/organisation/", name=name, time_zone="UTC")


def names(site):
    return [name for (name,) in site.sql("SELECT name FROM recruitment_organisation")]


def assert_says_disk_full(answer):
    assert (answer.status, answer.headers["Retry-After"]) == (503, "10")
    assert "disk is full" in answer.text
    assert "Nothing was saved" in answer.text


def test_a_full_disk_is_named_everywhere_and_passes_by_itself(on_sqlite):
    site = on_sqlite
    assert rename(site, "Before").status == 302
    with without_room(site):
        assert_says_disk_full(rename(site, "Lost"))
        wait_for_health(site, 503, "disk full: data folder")
        system = site.admin.get("/system/")
        assert (system.status, "Nothing can be saved" in system.text) == (200, True)
    assert names(site) == ["Before"]
    wait_for_health(site, 200, "ok")
    assert rename(site, "After").status == 302
    assert names(site) == ["After"]


def test_a_request_that_cannot_be_stored_still_gets_an_answer(on_sqlite):
    large = "x" * 2_000_000
    with without_room(on_sqlite):
        assert_says_disk_full(rename(on_sqlite, large))
        answers = [
            on_sqlite.admin.post_json("/organisation/", large),
            on_sqlite.admin.post("/api/v1/rounds", file=large),
        ]
    for answer in answers:
        assert_says_disk_full(answer)
        assert json.loads(answer.text).keys() == {"code", "message"}
        assert json.loads(answer.text)["code"] == "disk_full"
    assert rename(on_sqlite, large).status == 200  # now the form can say that it is too long


def test_postgresql_compiles_no_query(on_postgresql):
    script = """
        from django.db import connection
        answer = connection.cursor().execute("SHOW jit").fetchone()
    """
    assert on_postgresql.python(script) == ["off"]


def test_a_full_postgresql_is_named_and_passes_by_itself(on_postgresql):
    site = on_postgresql
    with psycopg.connect(site.environment["DATABASE_URL"], autocommit=True) as connection:
        connection.execute(FULL_POSTGRESQL)
        try:
            assert_says_disk_full(rename(site, "Lost"))
            wait_for_health(site, 503, "disk full: database")
            assert "Nothing can be saved" in site.admin.get("/system/").text
        finally:
            connection.execute("DROP FUNCTION no_room, no_table CASCADE")
    assert "Lost" not in names(site)
    wait_for_health(site, 200, "ok")
    assert rename(site, "Kept").status == 302


def test_a_database_that_is_away_is_named_and_passes_by_itself(on_postgresql, postgres):
    site = on_postgresql
    postgres.stop()
    try:
        page = Visitor(site, headers={"Accept-Language": "en"}).get("/sign-in/")
        assert (page.status, "The database cannot be reached" in page.text) == (503, True)
        answer = site.admin.post_json("/organisation/", {})
        assert (answer.status, json.loads(answer.text)["code"]) == (503, "database_unavailable")
        wait_for_health(site, 503, "database unavailable")
    finally:
        postgres.start()
    wait_for_health(site, 200, "ok")
    assert site.admin.get("/system/").status == 200


def test_the_health_check_answers_while_a_frozen_database_holds_every_thread(
    on_postgresql, postgres
):
    site = on_postgresql

    def threads():
        return len(list(Path(f"/proc/{site.process.pid}/task").iterdir()))

    before = threads()
    with ThreadPoolExecutor(before) as people:
        with postgres.frozen():
            pages = [people.submit(Visitor(site).get, "/sign-in/") for _ in range(before)]
            answers = {health(site) for _ in range(20)}
            assert {status for status, _text in answers} == {503}
            assert (503, "database unavailable: no answer within 3 seconds") in answers
            assert threads() <= before
        assert {page.result().status for page in pages} <= {200, 503}
    wait_for_health(site, 200, "ok")


def test_a_session_cookie_with_nul_is_no_session(on_postgresql):
    visitor = Visitor(on_postgresql)
    visitor.cookies["sessionid"] = "abcdefgh\0ijklmnop"
    assert visitor.get("/").headers["Location"].startswith("/sign-in/")


def test_postgresql_in_the_c_locale_ignores_case_in_any_alphabet(on_postgresql):
    sought = ["élodie", "ÉLODIE", "иВАНОВА", "elodie", "%é", "_", "ΝΙΚΟΣ", "νικος", "张"]
    found, exact = on_postgresql.python(f"""
        for number, name in enumerate(["Élodie Иванова", "ELODIE 100%É", "Νικος 张", "ΝΙΚΟΣΤ"]):
            User.objects.create(username=f"Émile{{number}}", name=name)
        def keys(**condition):
            return "".join(user.username[-1] for user in User.objects.filter(**condition))
        answer = [
            [keys(name__icontains=text) for text in {sought!a}],
            [keys(username__iexact=text) for text in ["éMILE1", "emile1", "émile", "émile_"]],
        ]
    """)
    assert found == ["0", "0", "0", "1", "1", "", "23", "23", "2"]
    assert exact == ["1", "", "", ""]


def test_a_full_sqlite_is_found_behind_the_error_of_cleaning_up(tmp_path):
    def write_too_much(connection):
        connection.execute("PRAGMA max_page_count = 5")
        connection.execute("CREATE TABLE notes (text)")
        connection.execute("SAVEPOINT inner")
        try:
            connection.execute("INSERT INTO notes VALUES (zeroblob(100000))")
        finally:
            connection.execute("ROLLBACK TO inner")

    with (
        closing(sqlite3.connect(tmp_path / "small", isolation_level=None)) as connection,
        pytest.raises(sqlite3.OperationalError, match="no such savepoint") as raised,
    ):
        write_too_much(connection)
    assert outage_behind(raised.value) is Outage.DISK_FULL


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), 503, "disk is full"),
        (OSError(errno.EACCES, "Permission denied"), 500, "Something went wrong"),
        (ZeroDivisionError(), 500, "Something went wrong"),
    ],
)
def test_only_an_outage_is_called_one(db, client, monkeypatch, error, status, words):
    def fail():
        raise error

    monkeypatch.setattr(Organisation, "current", fail)
    client.raise_request_exception = False
    answer = client.get(reverse("sign-in"))
    assert (answer.status_code, words in answer.text) == (status, True)
