"""A large round's interview shortlist, which a worker counts, applies and undoes."""

from decimal import Decimal

import pytest
from django.urls import reverse

from recruitment.common.refusal import Refusal
from recruitment.models import Exclusion, Pair, Round, ShortlistTask
from recruitment.rounds.roster import delete_applicant
from recruitment.rounds.rule_changes import change_rules
from recruitment.scoring.exclusions import exclude
from recruitment.scoring.interview_shortlist import (
    apply_shortlist,
    leave_out,
    left_out_as_previewed,
)
from recruitment.scoring.shortlist_plan import ShortlistRequest, plan_shortlist
from recruitment.scoring.shortlist_tasks import SHORTLIST_JOB
from tests.support.grids import type_marks
from tests.support.jobs import do_job, do_waiting_jobs, lose_attempts
from tests.support.large_rounds import every_round_is_large  # noqa: F401
from tests.support.rounds import applicant, position

pytestmark = pytest.mark.usefixtures("every_round_is_large")
ONE_EACH = ShortlistRequest(1)


@pytest.fixture
def client(hr, client_of):
    return client_of(hr)


@pytest.fixture
def url(sheet):
    return reverse("interview-shortlist", args=[sheet.pk]) + "?per_seat=1"


def through_worker(client, response):
    assert "No worker is running" in client.get(response.url).text
    do_waiting_jobs()
    assert client.get(response.url, headers={"HX-Request": "true"})["HX-Refresh"] == "true"
    return client.get(response.url, follow=True)


def ask_to_apply(client, sheet, url):
    return client.post(url, {"previewed": plan_shortlist(sheet, ONE_EACH).fingerprint})


def test_it_is_counted_applied_and_undone_as_a_small_rounds_is(sheet, client, url):
    plan = plan_shortlist(sheet, ONE_EACH)
    page = client.get(url)
    assert [each for each, _parts, _reason in page.context["shortlists"]] == plan.positions
    assert "Apply this shortlist" not in page.text

    page = through_worker(client, client.post(url, {"count": ""}))
    assert f"Preview: {plan.kept} people to interview" in page.text
    assert f"Applications not shortlisted: {plan.left_out}" in page.text
    other_numbers = client.get(page.redirect_chain[-1][0].replace("per_seat=1", "per_seat=2"))
    assert "Apply this shortlist" not in other_numbers.text

    asked = client.post(url, {"previewed": page.context["plan"].fingerprint})
    assert not Exclusion.objects.exists()
    assert f"{plan.left_out} applications are not on it" in through_worker(client, asked).text
    assert Pair.objects.filter(state=Pair.State.EXCLUDED).count() == plan.left_out > 0

    asked = client.post(reverse("undo-interview-shortlist", args=[sheet.pk]))
    assert f"{plan.left_out} applications are back" in through_worker(client, asked).text
    assert not Pair.objects.filter(state=Pair.State.EXCLUDED).exists()


def test_it_can_count_first_choices_only(sheet, client, url):
    position(sheet, "Lab").choices.exclude(applicant__identifier="Di").update(rank=3)
    url += "&first_choices=on"
    page = through_worker(client, client.post(url, {"count": ""}))
    through_worker(client, client.post(url, {"previewed": page.context["plan"].fingerprint}))
    assert set(Exclusion.objects.values_list("applicant__identifier", flat=True)) == {
        "Ann",
        "Bo",
        "Cy",
    }


def test_a_mark_that_alters_the_plan_before_the_worker_starts_stops_it(sheet, client, url):
    asked = ask_to_apply(client, sheet, url)
    type_marks(client, reverse("person-marks", args=[sheet.pk]), sheet, "Service", {"Ann": "9"})
    assert "changed since that preview" in through_worker(client, asked).text
    assert not Exclusion.objects.exists()


def test_what_is_saved_between_the_plan_and_the_write_stands(sheet, hr):
    planned = left_out_as_previewed(sheet, ONE_EACH, plan_shortlist(sheet, ONE_EACH).fingerprint)
    delete_applicant(sheet, applicant(sheet, "Di"), hr)
    exclude(sheet, applicant(sheet, "Bo"), position(sheet, "Lab"), "No licence", hr)
    assert leave_out(sheet, ONE_EACH, planned, hr) == len(planned) - 2
    assert Exclusion.objects.get(applicant__identifier="Bo").reason == "No licence"


def test_one_change_at_a_time_and_none_once_signed_off(sheet, client, url):
    asked = ask_to_apply(client, sheet, url)
    assert "is being changed" in ask_to_apply(client, sheet, url).text
    Round.objects.update(signed_off=True)
    assert "signed off and locked" in through_worker(client, asked).text
    assert not Exclusion.objects.exists()


def test_nobody_is_left_out_by_stale_pairs(sheet, client, url, hr):
    ask_to_apply(client, sheet, url)
    change_rules(sheet, {"pass_mark": Decimal(1)}, hr)
    assert not SHORTLIST_JOB.waiting()
    at_lab = ShortlistRequest(1, position(sheet, "Lab"))
    with pytest.raises(Refusal, match="catching up"):
        apply_shortlist(sheet, at_lab, plan_shortlist(sheet, at_lab).fingerprint, hr)


def test_a_task_whose_workers_keep_dying_says_so(sheet, client, url):
    asked, key = ask_to_apply(client, sheet, url), ShortlistTask.objects.get().pk
    lose_attempts(SHORTLIST_JOB, key)
    do_job(SHORTLIST_JOB, key)
    assert "nothing was changed" in client.get(asked.url, follow=True).text
