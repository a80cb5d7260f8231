"""The readiness list: its counts, its links, and the ways out that it offers."""

import random
from collections import Counter, defaultdict
from dataclasses import replace
from decimal import Decimal

import pytest
from django.urls import reverse

from matching_engine import Applicant, Rating
from matching_engine.generator import generate_round
from recruitment.common.findings import Kind, findings
from recruitment.models import Action, AuditEntry, Pair, Round, Run
from recruitment.rounds import batches
from recruitment.rounds.entry_counts import TURNED_DOWN
from recruitment.rounds.loading import load_round
from recruitment.rounds.samples import paper_round
from recruitment.rounds.setup import delete_criterion
from recruitment.rounds.storing import create_round
from recruitment.scoring.hand_ins import hand_in
from recruitment.solving.decoded_runs import result_of
from recruitment.solving.readiness import MOST_SHOWN, counted_findings, missing_marks, turned_down
from tests.results.firm import firm_round
from tests.support.rounds import applicant, finished_run, position
from tests.support.ruled_round import close_round, marks, random_round


@pytest.fixture
def client(admin, client_of):
    return client_of(admin)


def lines(client, round_):
    groups = client.get(reverse("runs", args=[round_.pk])).context["groups"]
    return [(line.message, line.fix_url.split("?")[0]) for group in groups for line in group.shown]


def with_gaps(data, seed):
    """Lose some of a round's wishes and marks, hide a position, and allow fewer choices."""
    chance = random.Random(seed)
    silent = {each.id for each in data.applicants if chance.random() < 0.2}

    def thinned(rows):
        return tuple(row for row in rows if row.applicant not in silent and chance.random() < 0.8)

    def damaged(rating):
        half = rating._replace(values=(None, *rating.values[1:]))
        refusal = rating._replace(values=(None,) * len(rating.values), refused=True)
        return chance.choice([half, refusal, *[rating] * 6])

    first, *others = data.positions
    return replace(
        data,
        positions=(first._replace(advertised=False, quota=first.quota + 1), *others),
        ratings=tuple(map(damaged, thinned(data.ratings))),
        choices=thinned(data.choices),
        marks=thinned(data.marks),
        rules=replace(data.rules, most_choices=2),
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("make_round", [random_round, lambda seed: generate_round(30, 5, seed)])
def test_what_sql_counts_is_what_the_whole_round_shows(hr, make_round, seed):
    round_ = create_round("Gaps", with_gaps(make_round(seed), seed), hr)
    found = findings(load_round(round_))
    by_kind = {kind: [each for each in found if each.kind is kind] for kind in Kind}
    unmarked = by_kind.pop(Kind.MISSING_MARKS)
    states = defaultdict(set)
    for who, state in Pair.objects.values_list("applicant__identifier", "state"):
        states[who].add(state)
    left_out = by_kind[Kind.NO_ELIGIBLE_POSITION]
    waiting = {each.applicant for each in unmarked}
    settled = [each for each in left_out if each.applicant not in waiting]
    named = [each for each in settled if states[each.applicant].isdisjoint(TURNED_DOWN)]
    by_kind[Kind.NO_ELIGIBLE_POSITION] = named
    assert sum(turned_down(round_).values()) == len(settled) - len(named)
    assert counted_findings(round_) == {
        kind: (len(each), each[:MOST_SHOWN]) for kind, each in by_kind.items() if each
    }
    assert {
        (place and place.identifier, part): lacking.people
        for place, parts in missing_marks(round_)
        for part, lacking in parts.items()
    } == Counter((each.position, part) for each in unmarked for part in each.parts)


def test_each_finding_links_to_its_fix_and_one_that_blocks_stops_the_run(hr, client):
    data = paper_round()
    round_ = create_round(
        "Unready",
        replace(
            data,
            applicants=(*data.applicants, Applicant("E4")),
            ratings=tuple(r for r in data.ratings if r[:2] != ("A21", "P2")),
            marks=tuple(m for m in data.marks if m[:2] != ("E1", "P3")),
        ),
        hr,
    )
    assert [url for _message, url in lines(client, round_)] == [
        reverse("rating-grid", args=[round_.pk, applicant(round_, "A21").pk]),
        reverse("mark-grid", args=[round_.pk, position(round_, "P3").pk]),
        reverse("rating-grid", args=[round_.pk, applicant(round_, "E4").pk]),
    ]
    url = reverse("runs", args=[round_.pk])
    assert "Start the matching" not in client.get(url).text
    client.post(url, {"effort": "quick", "leave_out_incomplete": "on"})
    assert not Run.objects.exists()


def test_missing_marks_are_grouped_by_position_and_name_the_part(hr, client):
    rows = (*marks("Ann", 80, Desk=80), *marks("Bob", None), *marks("Dee", None, Shop=70))
    round_ = create_round("Unmarked", replace(close_round(), marks=rows), hr)
    shown = lines(client, round_)
    assert [message for message, _url in shown] == [
        "Nobody has any Service yet, so it counts as 0 for everybody.",
        "Test is missing for 2 people",
        "Lab: Talk is missing for 2 people",
        "Desk: Talk is missing for Cem Kaya (Cem)",
    ]
    assert [client.get(url).status_code for _message, url in shown] == [200] * len(shown)


def test_those_who_were_turned_down_get_one_line_and_no_warning_each(hr, client):
    round_ = create_round("Firm", firm_round(), hr)
    page = client.get(reverse("runs", args=[round_.pk]))
    assert page.context["turned_down"] == (
        "4 external applicants cannot be placed anywhere (Not eligible or not shortlisted: 1, "
        "Absent: 1, Below a part’s pass mark: 1, Below the pass mark: 1)."
    )
    assert Kind.NO_ELIGIBLE_POSITION not in [group.kind for group in page.context["groups"]]


def test_an_interviewer_is_listed_until_they_hand_in(paper, interviewer, client):
    lab = position(paper, "P1")
    lab.interviewers.add(interviewer)
    [(message, url)] = lines(client, paper)
    assert message.startswith(f"{interviewer} has not handed in")
    assert url == reverse("mark-grid", args=[paper.pk, lab.pk])
    hand_in(lab, interviewer)
    assert lines(client, paper) == []


def test_a_silent_employee_is_named_and_stays(hr, admin, client):
    data = paper_round()
    ratings = tuple(rating for rating in data.ratings if rating.applicant != "A21")
    round_ = create_round("Silent", replace(data, ratings=ratings), hr)
    assert lines(client, round_)[0][0] == "A21 has not answered, and stays in P2."
    result = result_of(finished_run(round_, admin))
    row = result.applicants.index("A21")
    assert {result.positions[option.placement[row]] for option in result.options} == {"P2"}


def without_own_rating(hr, *values, own=()):
    """Store the paper's round, in which A21 has rated P1 so, has refused P3, and skipped P2."""
    data = paper_round()
    ratings = [rating for rating in data.ratings if rating.applicant != "A21"]
    ratings += [Rating("A21", "P1", values), Rating("A21", "P3", (None,) * 3, refused=True), *own]
    return create_round("Skipped", replace(data, ratings=tuple(ratings)), hr)


def press(client, route, round_):
    url = reverse(route, args=[round_.pk, applicant(round_, "A21").pk])
    return client.post(url, follow=True).text


@pytest.mark.parametrize(("lowest", "expected"), [("7", "1"), ("1", "0.1"), ("0.05", "0.01")])
@pytest.mark.parametrize("own", [(), (Rating("A21", "P2", (None,) * 3, refused=True),)])
def test_a_last_resort_is_rated_below_all_else_and_audited(hr, client, lowest, expected, own):
    round_ = without_own_rating(hr, *[Decimal(lowest)] * 3, own=own)
    page = press(client, "last-resort", round_)
    assert f"their last resort, rated {expected}." in page
    assert "Start the matching" in page
    states = dict(applicant(round_, "A21").pairs.values_list("position__identifier", "state"))
    assert states == {"P1": Pair.State.ELIGIBLE, "P2": Pair.State.AT_HOME, "P3": Pair.State.REFUSED}
    entries = AuditEntry.objects.filter(action=Action.RATING_CHANGED)
    assert list(entries.values_list("position", "after")) == [("P2", expected)] * 3
    assert Round.objects.get(pk=round_.pk).revision > round_.revision


def test_ratings_set_aside_stay_in_the_audit_trail(hr, client):
    round_ = without_own_rating(hr, Decimal(7), Decimal(8), Decimal(9))
    assert "A21 has not answered, and stays in P2." in press(client, "set-ratings-aside", round_)
    entries = AuditEntry.objects.filter(action=Action.RATING_CHANGED, position="P1")
    assert sorted(entries.values_list("before", flat=True)) == ["7", "8", "9"]


@pytest.mark.parametrize("route", ["last-resort", "set-ratings-aside"])
def test_a_stale_page_or_a_signed_off_round_changes_no_rating(paper, hr, client, route):
    locked = without_own_rating(hr, *[Decimal(7)] * 3)
    Round.objects.filter(pk=locked.pk).update(signed_off=True)
    for round_, reason in [(paper, "Nothing was changed"), (locked, "signed off")]:
        before = load_round(round_)
        assert reason in press(client, route, round_)
        assert load_round(round_) == before


@pytest.mark.parametrize("route", ["last-resort", "set-ratings-aside"])
def test_no_rating_is_changed_because_of_a_pair_that_is_stale(hr, client, monkeypatch, route):
    own = (Rating("A21", "P2", (Decimal(5), Decimal(5), None)),)
    round_ = without_own_rating(hr, *[Decimal(7)] * 3, own=own)
    monkeypatch.setattr(batches, "MOST_AT_ONCE", 0)
    delete_criterion(round_, round_.criteria.last(), hr)  # the one that their rating lacked
    before = load_round(round_)
    assert "Try again in a moment" in press(client, route, round_)
    assert load_round(round_) == before
