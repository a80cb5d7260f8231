from dataclasses import replace
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import timezone, translation

from matching_engine import PartException
from matching_engine.rule_faults import rule_faults
from recruitment.common.findings import findings
from recruitment.models import Round, User
from recruitment.rounds.loading import load_round
from recruitment.rounds.presets import presets
from recruitment.rounds.roster import save_applicant
from recruitment.rounds.rule_changes import Terms, change_rules, set_exceptions
from recruitment.rounds.rule_checks import check_part_name
from recruitment.rounds.rule_store import load_rules
from tests.support.decisions import FIRST_OPTION, answer, signed_off
from tests.support.grids import mark_key, marks_url, rating_key, ratings_url, save
from tests.support.rounds import finished_run, position


@pytest.fixture
def client(hr, client_of):
    return client_of(hr)


def test_a_new_round_has_its_own_criteria(client):
    client.post(reverse("new-round"), {"name": "Autumn", "criteria": "Pay\n\n Commute \n"})
    assert load_round(Round.objects.get(name="Autumn")).criteria == ("Pay", "Commute")


@pytest.mark.parametrize(("criteria", "error"), [("", "between 1 and 30"), ("Pay\npay", "already")])
def test_unusable_criteria_are_refused(client, criteria, error):
    response = client.post(reverse("new-round"), {"name": "Autumn", "criteria": criteria})
    assert error in response.text
    assert not Round.objects.exists()


@pytest.mark.parametrize("language", ["en", "zh-hans"])
@pytest.mark.parametrize("key", presets())
def test_a_preset_gives_a_round_its_rules_and_a_seed_of_its_own(client, key, language):
    with translation.override(language):
        rules = presets()[key].rules
        for name in ("One", "Two"):
            values = {"name": name, "preset": key, "criteria": "Pay"}
            client.post(reverse("new-round"), values, HTTP_ACCEPT_LANGUAGE=language)
        for index, part in enumerate(rules.parts):
            check_part_name(part.name, rules.parts[:index])
    one, two = map(load_rules, Round.objects.all())
    assert replace(one, lottery_seed="") == rules
    assert not rule_faults(one)
    assert one.lottery_seed not in ("", two.lottery_seed)
    assert bool(one.most_choices) == one.ranked_choices


@pytest.fixture
def last_year(paper, hr, interviewer):
    """The paper's round with a panel, exceptions, and P2 no longer advertised."""
    retired = User.objects.create(username="retired", is_interviewer=True, is_active=False)
    position(paper, "P3").interviewers.set([interviewer, retired])
    paper.positions.filter(identifier="P2").update(advertised=False)
    excepted = dict.fromkeys(paper.positions.exclude(identifier="P1"), Terms(Decimal(0)))
    set_exceptions(paper, paper.parts.first(), excepted, hr)
    change_rules(paper, {"pass_mark": Decimal(5), "ties": ("interview", "lottery")}, hr)
    return paper


def test_a_copy_takes_rules_advertised_positions_and_panels_and_no_seats(last_year, client):
    Round.objects.update(contact="Dana")
    client.post(reverse("new-round"), {"name": "Autumn", "like": last_year.pk})
    autumn = Round.objects.get(name="Autumn")
    assert autumn.contact == "Dana"
    copy, original = load_round(autumn), load_round(last_year)
    assert [(each.id, each.quota) for each in copy.positions] == [("P1", 0), ("P3", 0)]
    assert (copy.criteria, copy.applicants) == (original.criteria, ())
    assert copy.rules.lottery_seed not in ("", original.rules.lottery_seed)
    assert copy.rules == replace(
        original.rules,
        exceptions=(PartException("written", "P3", Decimal(0)),),
        lottery_seed=copy.rules.lottery_seed,
    )
    assert [each.username for each in position(autumn, "P3").interviewers.all()] == ["interviewer"]


def test_a_copy_asks_how_many_seats_are_open_beside_last_years(last_year, client):
    values = {"name": "Autumn", "preset": "earlier", "like": last_year.pk}
    url = client.post(reverse("new-round"), values).url
    page = client.get(url)
    assert [(field.label, before) for field, before in page.context["rows"]] == [
        ("P1", 0),
        ("P3", 2),
    ]
    autumn = Round.objects.get(name="Autumn")
    assert client.get(autumn.get_absolute_url()).context["next_step"].section.name == "positions"
    p1, p3 = (str(each.pk) for each in autumn.positions.all())
    assert client.post(url, {p1: "3", p3: "-1"}).status_code == 200
    autumn.positions.filter(pk=p3).update(open_seats=4)  # a colleague's
    autumn.positions.create(identifier="P4", open_seats=5)
    client.post(url, {p1: "3", p3: "", "seen": page.context["form"].initial["seen"]})
    assert [each.open_seats for each in autumn.positions.all()] == [3, 4, 5]


def test_an_earlier_round_counts_only_with_its_card(paper, client):
    url = reverse("new-round")
    assert "Choose the round" in client.post(url, {"name": "Autumn", "preset": "earlier"}).text
    client.post(url, {"name": "Autumn", "preset": "points", "like": paper.pk})
    assert not Round.objects.get(name="Autumn").positions.exists()


def test_the_menu_and_overview_name_the_kind_of_wishes(paper, client, hr):
    def labels():
        steps = client.get(paper.get_absolute_url()).context["steps"]
        return [str(step.section.label) for step in steps[:4]]

    assert labels() == ["Rules", "Positions", "Applicants", "Ratings"]
    change_rules(paper, {"ranked_choices": True}, hr)
    assert labels()[-1] == "Choices"
    menu = client.get(reverse("settings", args=[paper.pk])).text
    assert f'{reverse("ratings", args=[paper.pk])}">Choices<' in menu


def test_a_silent_employee_does_not_hold_up_the_overview(paper, client, hr):
    def next_step():
        return client.get(paper.get_absolute_url()).context["next_step"].section.name

    save_applicant(paper, None, {"identifier": "A3", "current_position": position(paper, "P1")}, hr)
    assert next_step() == "runs"
    save_applicant(paper, None, {"identifier": "E4", "current_position": None}, hr)
    assert next_step() == "ratings"


@pytest.mark.parametrize(("sample", "size"), [("paper", 6), ("company", 200), ("ranked", 40)])
def test_a_sample_is_ready_to_run(client, sample, size):
    client.post(reverse("add-sample"), {"sample": sample})
    data = load_round(Round.objects.get())
    assert len({each.name for each in data.applicants}) == len(data.applicants) == size
    assert all(each.name and each.description for each in data.positions)
    assert data.rules.ranked_choices == (sample == "ranked")
    assert not [finding for finding in findings(data) if finding.kind.blocks]


def test_the_overview_says_what_to_do_next(paper, client, recruiter):
    def next_step():
        step = client.get(paper.get_absolute_url()).context["next_step"]
        return step.section.name, step.status.summary

    assert next_step() == ("runs", "None yet")
    finished_run(paper, recruiter)
    assert next_step()[0] == "decide"
    save(client, marks_url(paper, "P3"), {mark_key(paper, "E1", "w"): ["", "9"]})
    assert next_step() == ("marks", "14 of 15 applications marked")
    save(client, marks_url(paper, "P3"), {mark_key(paper, "E1", "w"): ["8", ""]})
    assert next_step() == ("runs", "Matching 1 is out of date: 1 mark changed")


def test_points_that_nobody_has_leave_the_marks_open(paper, client, recruiter):
    paper.parts.create(name="Service", weight=1, counts_as="points", per="person")
    page = client.get(paper.get_absolute_url())
    assert page.context["next_step"].section.name == "marks"
    assert "Nobody has any Service yet" in page.text
    finished_run(paper, recruiter)
    page = client.get(paper.get_absolute_url())
    assert page.context["next_step"].section.name == "decide"
    assert "Nobody has any Service yet" in page.text


def test_the_overview_leads_on_after_the_sign_off(paper, admin, client_of):
    def next_step():
        step = client_of(admin).get(paper.get_absolute_url()).context["next_step"]
        return step.section.name, step.status.summary, step.shortcut_url

    signed_off(paper, admin)
    publish_url = reverse("publish", args=[paper.pk])
    unanswered = "5 offers have no reply yet."
    assert next_step() == ("offers", f"The outcome is not published yet. {unanswered}", publish_url)
    overview = client_of(admin).get(paper.get_absolute_url()).text
    assert f'class="button primary" href="{publish_url}"' in overview
    paper.sign_offs.update(published_at=timezone.now())
    assert next_step() == ("offers", unanswered, None)
    paper.sign_offs.update(reply_by=timezone.now())
    assert next_step() == ("offers", unanswered, publish_url)
    for who in filter(FIRST_OPTION.get, FIRST_OPTION):
        answer(paper, who, "accepted", admin)
    assert next_step() == ("export", "Not downloaded yet", None)
    answer(paper, "E2", "declined", admin)
    assert next_step() == ("offers", "1 position can be refilled", None)


def test_only_a_long_list_or_a_search_has_a_search_bar(paper, client):
    def shown_fields(url):
        return [name for name in ("q", "show") if f'name="{name}"' in client.get(url).text]

    positions = reverse("positions", args=[paper.pk])
    assert shown_fields(positions) == []
    assert shown_fields(f"{positions}?q=P1") == ["q", "show"]
    assert shown_fields(marks_url(paper, "P1")) == ["show"]  # it lists only those who applied
    for number in range(13):
        paper.positions.create(identifier=f"X{number}", open_seats=1)
    assert shown_fields(positions) == ["q", "show"]


def test_a_new_name_leaves_runs_up_to_date(paper, client):
    client.post(reverse("settings", args=[paper.pk]), {"name": "Renamed"})
    assert Round.objects.values_list("name", "revision").get() == ("Renamed", 0)
    assert paper.audit_entries.values_list("before", "after").first() == ("Spring", "Renamed")


def test_criteria_are_added_renamed_and_deleted_without_losing_a_refusal(paper, client):
    save(client, ratings_url(paper, "E1"), {rating_key(paper, "P2", "Pay"): ["X", "2"]})
    pay, promotion = (paper.criteria.get(name=name).pk for name in ["Pay", "Promotion"])
    client.post(reverse("add-criterion", args=[paper.pk]), {"name": "Commute"})
    client.post(reverse("edit-criterion", args=[paper.pk, promotion]), {"name": "Career"})
    client.post(reverse("delete-criterion", args=[paper.pk, pay]))
    data = load_round(paper)
    assert data.criteria == ("Career", "Environment", "Commute")
    assert [rating[:2] for rating in data.ratings if rating.refused] == [("E1", "P2")]


def test_the_last_criterion_stays(paper, client):
    for criterion in paper.criteria.all():
        response = client.post(reverse("delete-criterion", args=[paper.pk, criterion.pk]))
    assert "at least one criterion" in response.text
    assert paper.criteria.count() == 1


def test_deleting_a_round_asks_first_and_says_what_goes(paper, client, recruiter):
    finished_run(paper, recruiter)
    url = reverse("delete-round", args=[paper.pk])
    assert dict(client.get(url).context["losses"]) == {
        "Positions": 3,
        "Applicants": 6,
        "Ratings": 18,
        "Marks": 36,
        "Matchings and their options": 1,
    }
    assert Round.objects.exists()
    client.post(url)
    assert not Round.objects.exists()


def test_a_signed_off_round_is_not_deleted(paper, client):
    Round.objects.update(signed_off=True)
    assert "signed off and locked" in client.post(reverse("delete-round", args=[paper.pk])).text
    assert Round.objects.exists()
