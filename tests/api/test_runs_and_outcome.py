"""Runs, options and the outcome through the API."""

import pytest

from recruitment.models import Mark, Run
from recruitment.rounds.editing import editing
from recruitment.rounds.samples import paper_round
from recruitment.rounds.storing import create_round
from tests.support.decisions import FIRST_OPTION, answer, signed_off, solved
from tests.support.rounds import finished_run


def code_of(response):
    return response.status_code, response.json()["code"]


def test_of_two_simultaneous_starts_only_one_is_answered_as_started(paper, program, monkeypatch):
    path, rivals = f"/rounds/{paper.pk}/runs", []

    def be_overtaken(*_arguments, **_options):
        monkeypatch.undo()
        rivals.append(program.post(path, seed=1).status_code)

    monkeypatch.setattr("recruitment.solving.runs.require_readiness", be_overtaken)
    assert code_of(program.post(path, seed=2)) == (409, "run_under_way")
    assert (rivals, Run.objects.get().seed) == ([201], 1)


def test_a_run_is_started_followed_and_gives_the_papers_front(paper, program):
    path = f"/rounds/{paper.pk}/runs"
    started = program.post(path, seconds=30, seed=7)
    assert (started.status_code, started.json()["status"]) == (201, "queued")
    assert code_of(program.post(path)) == (409, "run_under_way")
    assert code_of(program.get(f"{path}/1/options")) == (409, "no_options")
    assert solved(Run.objects.get()).seed == 7
    assert program.get(f"{path}/1").json()["option_count"] == 4
    options = program.get(f"{path}/1/options").json()
    totals = ("applicant_satisfaction", "position_satisfaction", "stayers")
    assert options["complete"]
    assert [[each[total] for total in totals] for each in options["items"]] == [
        [25.3, 39.2, 0],
        [21.7, 41.0, 1],
        [21.5, 40.4, 0],
        [19.7, 45.0, 2],
    ]
    people = program.get(f"{path}/1/options/1/placements").json()["items"]
    assert {each["applicant"]: each["position"] for each in people} == FIRST_OPTION


def test_hr_learns_no_more_of_a_run_than_its_pages_show(paper, hr, program, program_of):
    path = f"/rounds/{paper.pk}/runs"
    program.post(path)
    Run.objects.update(progress={"seconds": 2, "totals": [[1, 2, 3]]}, failure=Run.Failure.INVALID)
    [for_recruiter], [for_hr] = (
        each.get(path).json()["items"] for each in (program, program_of(hr))
    )
    assert for_recruiter["progress"]["options_found"] == 1
    assert for_recruiter["failure"]["code"] == "invalid"
    assert for_hr == for_recruiter | {"progress": None, "failure": None}


def test_missing_marks_need_consent_and_a_run_can_be_cancelled(paper, program):
    with editing(paper) as edit:
        Mark.objects.filter(applicant__identifier="E1", part__name="written").delete()
        edit.changed_all_scores()
    path = f"/rounds/{paper.pk}/runs"
    assert code_of(program.post(path)) == (409, "not_ready")
    assert program.post(path, leave_out_incomplete=True).status_code == 201
    assert program.post(f"{path}/1/cancel").json()["status"] == "cancelled"


@pytest.mark.parametrize(
    "body", [{"seconds": 0}, {"seed": True}, {"effort": "hard"}, {"secnods": 5}]
)
def test_a_wrong_or_unknown_value_is_named(paper, program, body):
    response = program.post(f"/rounds/{paper.pk}/runs", **body)
    assert code_of(response) == (422, "invalid")
    assert response.json()["fields"].keys() == body.keys()
    assert not Run.objects.exists()


def test_reasons_are_the_pages_own_in_either_language(paper, recruiter, program, client_of):
    finished_run(paper, recruiter)
    option = f"/rounds/{paper.pk}/runs/1/options/1"
    for language in ("en", "zh-hans"):
        headers = {"Accept-Language": language}
        page = client_of(recruiter).get(f"{option}/explain/?applicant=E3", headers=headers).text
        person = program.client.get(f"/api/v1{option}/reasons?applicant=E3", headers=headers).json()
        assert (person["outcome"], person["position"]) == ("unplaced", None)
        assert "outscored" in {each["code"] for each in person["reasons"]}
        assert [each["text"] for each in person["reasons"] if each["text"] not in page] == []
    assert code_of(program.get(f"{option}/reasons", applicant="Nobody")) == (404, "not_found")


def test_the_outcome_follows_replies_and_is_audited(paper, recruiter, program):
    path = f"/rounds/{paper.pk}/outcome"
    assert code_of(program.get(path)) == (409, "not_signed_off")
    signed_off(paper, recruiter)
    before = program.get(path).json()
    assert {each["applicant"]: each["position"] for each in before["items"]} == FIRST_OPTION
    assert (before["sign_off"]["by"], before["sign_off"]["option"]) == ("recruiter", 1)
    assert program.get(path, offset=5).json()["version"] == before["version"]
    answer(paper, "E1", "declined", recruiter)
    assert program.get(path).json()["version"] != before["version"]
    person = program.get(f"{path}/reasons", applicant="E1").json()
    assert (person["position"], person["offer"]) == (None, "declined")
    assert {each["position"]: each["code"] for each in person["reasons"]}["P3"] == "declined"
    kept = program.get(f"{path}/reasons", applicant="E2").json()
    assert {each["position"]: each["code"] for each in kept["reasons"]}["P1"] == "placed"
    assert paper.audit_entries.filter(action="exported", detail="api").count() == 3


def test_following_next_gives_every_item_once(hr, program):
    keys = [create_round(f"Round {n}", paper_round(), hr).pk for n in range(5)]
    page, seen = program.get("/rounds", limit=2).json(), []
    while page["next"]:
        seen += page["items"]
        page = program.client.get(page["next"]).json()
    assert [each["id"] for each in seen + page["items"]] == keys[::-1]
    assert page["count"] == 5


def test_whatever_goes_wrong_is_json_with_a_code(paper, program):
    runs = f"/api/v1/rounds/{paper.pk}/runs"
    assert code_of(program.client.post(runs, "{", "application/json")) == (400, "bad_request")
    assert code_of(program.client.put(runs)) == (405, "method_not_allowed")
    for path in ("/", "/nothing", "/rounds/-1", f"/rounds/{10**30}"):
        assert code_of(program.get(path)) == (404, "not_found")
