"""What keeps a large run's pages quick and its memory bounded, counted and never timed."""

import gc
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from matching_engine import Parameters
from matching_engine.generator import generate_round
from matching_engine.pair_table import dump_pair_table
from matching_engine.rules import LOTTERY
from matching_engine.scores import Scores
from recruitment.common.memo import Memo
from recruitment.deciding import offer_locks, sign_off_state
from recruitment.deciding.moving_up import set_moving_up
from recruitment.deciding.signing_off import sign_off_option
from recruitment.models import Action, Run, StoredPairTable
from recruitment.personal_data.erasure import anonymise_round, erase_applicant
from recruitment.portal.views import outcome_publishing
from recruitment.results.loading import run_outcomes
from recruitment.rounds.samples import paper_round
from recruitment.rounds.snapshot_format import load_snapshot
from recruitment.rounds.storing import create_round
from recruitment.solving import decoded_runs
from recruitment.solving.decoded_runs import decoded, forget_decoded_runs, snapshot_of
from recruitment.solving.pair_tables import PAIR_TABLE_JOB
from tests.support.decisions import signed_off
from tests.support.jobs import do_job, do_waiting_jobs, lose_attempts
from tests.support.rounds import applicant, finished_run


@pytest.fixture(autouse=True)
def empty_cache():
    forget_decoded_runs()


def reloaded(run):
    return Run.objects.get(pk=run.pk)


def stored_table(run):
    return bytes(StoredPairTable.objects.get(run=run).content)


def test_pages_score_only_the_people_that_they_show_and_write_in_bulk(admin, client_of):
    round_ = create_round("Many", generate_round(400, 40), admin)
    run = finished_run(round_, admin, parameters=Parameters(iterations=20), seconds=1)
    sign_off = sign_off_option(run, 1, "The first", admin)
    client, option = client_of(admin), [round_.pk, run.number, 1]
    for url in (
        reverse("results", args=option[:2]),
        reverse("option-people", args=option),
        reverse("explain", args=option, query={"applicant": "A7"}),
        reverse("sign-off", args=option),
        reverse("offers", args=[round_.pk]),
        reverse("replies", args=[round_.pk]),
        reverse("preview-outcome", args=[round_.pk]),
        reverse("outcome-reasons", args=[round_.pk], query={"applicant": "A7"}),
    ):
        forget_decoded_runs()
        assert client.get(url).status_code == 200
        assert snapshot_of(reloaded(run)).scores.applicants_read < 100, url

    with CaptureQueriesContext(connection) as queries:
        count = set_moving_up(round_, sign_off.pk, None, True, admin)
    assert count > 2 * len(queries)
    assert round_.applicants.filter(wants_to_move_up=True).count() == count
    assert round_.audit_entries.filter(action=Action.MOVE_UP_ASKED, actor="admin").count() == count


def test_the_runs_used_least_lately_leave_memory_when_the_cache_is_full(
    paper, admin, client_of, monkeypatch
):
    original = Run.objects.filter(pk=finished_run(paper, admin).pk).values().get()
    runs = [Run.objects.create(**original | {"id": None, "number": n}) for n in range(2, 9)]
    run_outcomes(runs[0]).option(1).derived(lambda option: option)  # a cycle, as pages make
    monkeypatch.setattr(decoded_runs, "MOST_BYTES", 4.5 * decoded(runs[0]).size)
    monkeypatch.setattr(decoded_runs, "_WORTH_RELEASING", 1)
    kept = [weakref.ref(run_outcomes(run)) for run in [*runs[:4], runs[1], *runs[4:]]]
    del kept[4]
    client_of(admin).get("/")  # whose end releases them
    assert [each() is not None for each in kept] == [False, True, False, False, True, True, True]
    assert gc.isenabled()


def test_threads_that_want_the_same_value_share_the_work_and_hold_up_no_other():
    memo, calls, has_begun, may_end = Memo(), [], threading.Event(), threading.Event()

    def slow():
        calls.append(object())
        has_begun.set()
        assert may_end.wait(60)
        return calls[-1]

    with ThreadPoolExecutor(4) as pool:
        waiting = [pool.submit(memo.get, "slow", slow) for _ in range(4)]
        assert has_begun.wait(60)
        assert memo.get("quick", lambda: 1) == 1
        may_end.set()
    assert [each.result() for each in waiting] == calls * 4


def test_a_memo_keeps_no_failure_and_no_more_than_it_may():
    memo = Memo(most=2)
    with pytest.raises(ZeroDivisionError):
        memo.get("a", lambda: 1 / 0)
    counter = iter(range(9))
    assert [memo.get(key, lambda: next(counter)) for key in "abacab"] == [0, 1, 0, 2, 0, 3]


def test_a_run_without_a_table_opens_alike_and_a_worker_gives_it_one(paper, admin):
    run = finished_run(paper, admin)
    table, figures = stored_table(run), run_outcomes(reloaded(run)).figures
    StoredPairTable.objects.all().delete()
    forget_decoded_runs()
    assert run_outcomes(reloaded(run)).figures == figures
    do_waiting_jobs()
    assert stored_table(run) == table
    assert not PAIR_TABLE_JOB.waiting()


def test_a_run_whose_table_no_worker_could_make_still_opens(paper, admin):
    run = finished_run(paper, admin)
    StoredPairTable.objects.all().delete()
    lose_attempts(PAIR_TABLE_JOB, run.pk)
    do_job(PAIR_TABLE_JOB, run.pk)
    assert (stored_table(run), list(PAIR_TABLE_JOB.waiting())) == (b"", [])
    assert run_outcomes(reloaded(run)).figures[0].placed == 5


def test_the_stored_table_stays_right_through_erasures(admin):
    data = paper_round()
    rules = replace(data.rules, ties=(LOTTERY,), lottery_seed="7")
    round_ = create_round("By lot", replace(data, rules=rules), admin)
    run = signed_off(round_, admin).run

    def made_anew():
        return dump_pair_table(Scores(load_snapshot(bytes(reloaded(run).snapshot)).data).table)

    erase_applicant(round_, applicant(round_, "A11").pk, admin)
    assert made_anew() == stored_table(run)
    anonymise_round(round_, admin)
    assert made_anew() == stored_table(run)
    assert "E1" not in snapshot_of(reloaded(run)).scores.table.applicants


def test_no_run_is_decoded_while_the_round_is_locked(paper, admin, monkeypatch):
    signed_off(paper, admin)
    events, locking, open_snapshot = [], offer_locks.locking, decoded_runs.open_snapshot

    @contextmanager
    def noted_locking(round_):
        with locking(round_):
            events.append("locked")
            yield

    monkeypatch.setattr(offer_locks, "locking", noted_locking)
    monkeypatch.setattr(
        decoded_runs, "open_snapshot", lambda blob: events.append("decoded") or open_snapshot(blob)
    )
    key = sign_off_state.current_sign_off(paper.pk).pk
    events.clear()
    forget_decoded_runs()
    set_moving_up(paper, key, None, True, admin)
    assert events == ["decoded", "locked"]


def test_the_preview_of_a_large_round_lists_some_people_and_finds_the_rest(
    paper, admin, client_of, monkeypatch
):
    signed_off(paper, admin)
    monkeypatch.setattr(outcome_publishing, "MOST_TO_PICK_FROM", 2)

    def shown(**query):
        page = client_of(admin).get(reverse("preview-outcome", args=[paper.pk]), query)
        assert 'name="q"' in page.text
        listed = [each.identifier for each in page.context["people"]]
        return page.context["applicant"].identifier, listed, "Nothing matches" in page.text

    assert shown() == ("A11", ["A11", "A12"], False)
    assert shown(q="e3", applicant=applicant(paper, "A11").pk) == ("E3", ["E3"], False)
    assert shown(q="nobody") == ("A11", ["A11", "A12"], True)
