"""The results pages, as their users request them."""

from dataclasses import replace

import pytest
from django.urls import reverse
from django.utils.html import escape

from matching_engine import Ending
from matching_engine.constraints import Constraints
from matching_engine.storage import dump_result
from recruitment.deciding.signing_off import sign_off_option
from recruitment.models import Round, Run, SignOff
from recruitment.rounds.samples import paper_round
from recruitment.rounds.storing import create_round
from recruitment.solving.decoded_runs import result_of, snapshot_of
from recruitment.solving.execution import execute_run
from recruitment.solving.runs import RunRequest, queue_run, start_run
from tests.support.decisions import FIRST_OPTION, answer, refill, signed_off
from tests.support.rounds import finished_run


@pytest.fixture
def run(paper, recruiter):
    return finished_run(paper, recruiter)


@pytest.fixture
def get(recruiter, client_of):
    client = client_of(recruiter)
    return lambda name, *args, **query: client.get(reverse(name, args=args), query)


def what_if(run, recruiter, constraints, purpose=Run.Purpose.WHAT_IF):
    snapshot = replace(snapshot_of(run), constraints=constraints)
    queued = queue_run(run.round, snapshot, RunRequest(), recruiter, purpose, run)
    execute_run(queued.pk)
    return Run.objects.get(pk=queued.pk)


def store(run, **changes):
    Run.objects.filter(pk=run.pk).update(result=dump_result(replace(result_of(run), **changes)))


def test_only_recruiters_and_admins_see_results(run, hr, interviewer, admin, client_of):
    key = run.round_id
    urls = [reverse(name, args=[key]) for name in ("decide", "compare")]
    urls += [reverse(name, args=[key, 1]) for name in ("results", "stakes")]
    for name in ("option", "option-people", "option-transfers", "explain"):
        urls.append(reverse(name, args=[key, 1, 1]) + "?applicant=E1")
    for user, status in [(hr, 403), (interviewer, 403), (admin, 200)]:
        client = client_of(user)
        assert {client.get(url, follow=True).status_code for url in urls} == {status}


def test_decide_leads_to_what_there_is_to_see(paper, recruiter, get):
    assert "No options to choose from yet" in get("decide", paper.pk).text
    queued = start_run(paper, RunRequest(), recruiter)
    assert "Matching 1 is under way" in get("decide", paper.pk).text
    assert get("results", paper.pk, 1).url == queued.get_absolute_url()
    assert get("option", paper.pk, 1, 1).status_code == 404
    execute_run(queued.pk)
    assert get("decide", paper.pk).url == reverse("results", args=[paper.pk, 1])
    SignOff.objects.create(round=paper, run=queued, option_number=3)
    assert get("decide", paper.pk).url == reverse("option", args=[paper.pk, 1, 3])
    assert [get("option", paper.pk, 1, n).status_code for n in (0, 4, 5)] == [404, 200, 404]


@pytest.mark.parametrize(
    ("change", "can_choose", "can_vary"),
    [({}, True, True), ({"revision": 99}, False, True), ({"signed_off": True}, False, False)],
)
def test_only_what_can_be_done_is_offered(run, get, change, can_choose, can_vary):
    Round.objects.update(**change)
    if change.get("signed_off"):  # a round is only ever locked by a sign-off
        SignOff.objects.create(round=run.round, run=run, option_number=2)
    for page in (get("results", run.round_id, 1), get("option", run.round_id, 1, 1)):
        assert ("Choose this option" in page.text) == can_choose
        assert ("What if…" in page.text) == can_vary


def test_a_run_that_was_stopped_says_so_and_claims_no_more(run, get):
    assert "Complete: it is proved" in get("results", run.round_id, 1).text
    store(run, complete=False, ending=Ending.CANCELLED)
    text = get("results", run.round_id, 1).text
    assert "stopped early" in text
    assert "with a weaker claim. Other or better options may exist." in text
    assert "No better fair outcome exists" not in text


def test_a_constrained_run_is_never_called_stable(run, recruiter, get):
    varied = what_if(run, recruiter, Constraints({"E2": "P3"}))
    store(varied, complete=False)
    text = get("results", run.round_id, 2).text
    assert "nobody is passed over" not in text.lower()
    assert "Other or better options may exist." in text
    explained = get("explain", run.round_id, 2, 1, applicant="E2").text
    assert "A recruiter pinned them to P3" in explained


def test_a_refill_tells_a_declined_offer_from_a_pair_ruled_out_before(run, recruiter, get):
    earlier = what_if(run, recruiter, Constraints(ruled_out=frozenset({("E3", "P1")})))
    ruled_out = frozenset({("E3", "P1"), ("E2", "P1")})
    what_if(earlier, recruiter, Constraints(ruled_out=ruled_out), Run.Purpose.REFILL)
    key = run.round_id
    assert "A recruiter ruled them out" in get("explain", key, 3, 1, applicant="E3").text
    assert "They declined an offer of it." in get("explain", key, 3, 1, applicant="E2").text
    why = get("option", key, 3, 1).context["rows"][0]["why"]
    assert "1 person declined it." in why
    assert "1 person was ruled out." in why


def test_a_single_option_has_no_chart(run, recruiter, get):
    what_if(run, recruiter, Constraints(withdrawn=frozenset({"A11", "A12", "A21", "E2", "E3"})))
    text = get("results", run.round_id, 2).text
    assert "The what-if has one option" in text
    assert 'id="chart"' not in text


def test_somebody_who_left_the_round_is_not_counted_as_asking_to_move(run, recruiter, get):
    what_if(run, recruiter, Constraints(withdrawn=frozenset({"A11", "A12", "A21"})))
    assert "asked to move" not in get("results", run.round_id, 2).text
    what_if(run, recruiter, Constraints(pins={"A11": "P1"}, withdrawn=frozenset({"A12", "A21"})))
    assert "1 of them asked to move" in get("results", run.round_id, 3).text


def test_a_what_if_names_those_who_differ_from_the_nearest_option(run, recruiter, get):
    pins = {who: seat for who, seat in FIRST_OPTION.items() if seat and who != "E2"}
    what_if(run, recruiter, Constraints(pins, withdrawn=frozenset({"E2"})))
    page = get("results", run.round_id, 2)
    assert "2 people differ from option 1 of matching 1" in page.text
    assert [
        (each.applicant.id, before and before.id, each.position and each.position.id)
        for each, before in page.context["changes"].first
    ] == [("E2", "P1", None), ("E3", None, "P1")]


def test_a_refill_names_its_new_offers_and_says_who_could_move_up(paper, recruiter, get):
    signed_off(paper, recruiter)
    for who in ("E1", "E2"):
        answer(paper, who, "withdrawn", recruiter)
    refilled = refill(paper, recruiter)
    page = get("results", paper.pk, 2)
    assert [each.applicant.id for each, _before in page.context["changes"].first] == ["E3"]
    assert "They have not asked to move up." in page.text
    assert "record it and refill again" in page.text
    sign_off_option(refilled, 1, "The next in line", recruiter)
    assert "record it and refill again" not in get("results", paper.pk, 2).text
    assert get("option", paper.pk, 1, 1).text.count('class="notice ') == 1


def test_somebody_who_stays_has_no_score_on_any_page(run, get):
    key = run.round_id
    [stayer] = get("option-people", key, 1, 2, show="stays").context["page"]
    assert (stayer.applicant.id, stayer.score) == ("A21", None)
    rows = get("explain", key, 1, 2, applicant="A21").context["rows"]
    assert [row["score"] for row in rows if row["position"].id == "P2"] == [None]
    assert "<span>10</span>" not in get("option", key, 1, 2).text


def test_the_balanced_option_says_what_it_wins(run, get):
    assert get("results", run.round_id, 1).context["balanced_text"] == (
        "The balanced option is a compromise. It suits positions better than option 1, counting "
        "those who stay. It suits applicants better than option 4."
    )


def test_a_total_that_counts_those_who_stay_is_called_neither_better_nor_worse(run, get):
    rows = get("compare", run.round_id, option=["1.2", "1.1"]).context["figure_rows"]
    cells = {row.title: row.cells[1] for row in rows}
    assert cells["Positions’ satisfaction"] == ("39.2", "−1.8", "")
    assert cells["Mean score, newly placed"] == ("7.84", "+0.09", "gains")


def test_limits_narrow_what_is_at_stake_and_nonsense_narrows_nothing(run, get):
    def stakes(**query):
        return get("stakes", run.round_id, 1, **query).text

    assert "for 2 of 6 people" in stakes(most_stayers=0)
    assert "Only one option is shown" in stakes(least_first_choices=2)
    assert "No option is within these limits" in stakes(most_stayers=-1)
    assert "for 4 of 6 people" in stakes(most_stayers="few", show="?", page="x", q="\0")


def test_lists_are_searched_and_filtered(run, get):
    def rows(name, **query):
        return list(get(name, run.round_id, 1, 2, **query).context["page"])

    assert [row.position.id for row in rows("option", q="a12")] == ["P3"]
    assert rows("option", show="empty") == []
    assert [row.applicant.id for row in rows("option-people", show="unplaced")] == ["E1"]
    assert [row.applicant.id for row in rows("option-people", q="p2")] == ["A21"]
    assert [row.id for row in rows("explain", applicant="E1")] == ["P1", "P3", "P2"]
    assert get("explain", run.round_id, 1, 2, applicant="E9").url.endswith("people/?q=E9")


def test_options_of_runs_with_different_applicants_compare(run, recruiter, get):
    run.round.applicants.get(identifier="E3").delete()
    finished_run(run.round, recruiter)
    text = get("compare", run.round_id, option=["1.2", "2.1"]).text
    assert "Option 1 of matching 2" in text
    assert "Not in this matching" in text


def test_a_comparison_is_built_up_and_survives_a_wrong_address(run, get):
    key = run.round_id
    assert get("compare", key, option="1.1", run=1, number=3).url.endswith("option=1.1&option=1.3")
    assert (
        "Matching 1 has only 4 options." in get("compare", key, option="1.1", run=1, number=5).text
    )
    page = get("compare", key, option=["1.1", "1.9", "7.1", "x", "1.1", "1.2"])
    assert page.context["keys"] == ["1.1", "1.2"]
    assert "names an option that does not exist" in page.text


def test_users_text_stays_text(hr, recruiter, get):
    odd, data = '<i>&"#/?=', paper_round()

    def renamed(rows):
        return tuple(r._replace(applicant=odd) if r.applicant == "A11" else r for r in rows)

    data = replace(
        data,
        applicants=(data.applicants[0]._replace(id=odd), *data.applicants[1:]),
        ratings=renamed(data.ratings),
        marks=renamed(data.marks),
    )
    key = finished_run(create_round("Odd", data, hr), recruiter).round_id
    pages = [get(name, key, 1, 1) for name in ("option", "option-people", "option-transfers")]
    pages += [get("results", key, 1), get("compare", key, option=["1.1", "1.2"])]
    for page in [*pages, get("explain", key, 1, 1, applicant=odd)]:
        assert escape(odd) in page.text
        assert odd not in page.text
    assert all("applicant=%3Ci%3E%26%22%23%2F%3F%3D" in page.text for page in pages)
