"""The decision report: signed off or as a draft, with names or without."""

import re
from dataclasses import replace
from decimal import Decimal

import pytest
from django.urls import reverse

from matching_engine import Applicant, Mark, Position, Rating, RoundData
from matching_engine.constraints import Constraints
from recruitment.deciding.link_replies import drop_waiting_reply
from recruitment.deciding.publishing import publish
from recruitment.deciding.signing_off import preview_sign_off, reopen, sign_off_option
from recruitment.models import Action, WaitingReply
from recruitment.rounds.storing import create_round
from recruitment.solving.decoded_runs import snapshot_of
from recruitment.solving.what_if import start_what_if
from tests.support.decisions import answer, refill, signed_off, solved
from tests.support.page_text import text_of
from tests.support.rounds import applicant, finished_run, position


@pytest.fixture
def report(admin, client_of):
    return lambda round_, **query: (
        client_of(admin).get(reverse("report", args=[round_.pk]), query).text
    )


def people_in(page):
    """Each person's section, by their heading."""
    sections = re.findall(
        r'<section class="person">.*?<h3>(.*?) <small>(.*?)</section>', page, re.S
    )
    return {who: text_of(rest) for who, rest in sections}


def test_it_opens_with_the_decision_and_the_rules_and_ends_with_the_search(firm, admin, report):
    signed_off(firm, admin)
    text = text_of(report(firm))
    order = [
        "By admin",
        "Why Best for the applicants",
        "The matching found one option",
        "Employees who must move and are not placed: Ozra McOz (Oz)",
        "The score is out of 100: Test 40%, Panel 60%.",
        "Named no position Patra McPat (Pat)",
        "Not eligible: No licence Edra McEd (Ed)",
        "Reserve 1",
        "For the employer Name Date Signature",
        "Appendix: how",
        "HMCR",
    ]
    places = [text.index(each) for each in order]
    assert places == sorted(places)


def test_everybody_has_a_reason_and_marks_for_each_wish_above_what_they_got(firm, admin, report):
    signed_off(firm, admin)
    people = people_in(report(firm))
    assert len(people) == firm.applicants.count()
    assert people["Annra McAnn (Ann)"] == (
        "Employee, now in Store Placed in Lab Lab 1st choice Offered a transfer Score 83.4 "
        "Test 80 · Panel 82.33 (mean of 81, 82, 84; 70, 99 dropped) · Service 4"
    )
    assert people["Bora McBo (Bo)"].endswith("Reserve 1 Score 80 Test 80 · Panel 80")
    assert "Their 45 in “Test” is below its pass mark of 50." in people["Cyra McCy (Cy)"]
    assert "Reserve" not in people["Cyra McCy (Cy)"]
    assert "Store 2nd choice It is not advertised" in people["Jora McJo (Jo)"]
    assert people["Patra McPat (Pat)"].endswith("Stays in their position They named no choice.")
    assert people_in(report(firm, reasons="no")) == {}


def employees_round(own_rating):
    """Ann loses Lab to Bo and stays. She would rather stay than have Shop, which stays empty."""
    ratings = {("Ann", "Lab"): 9, ("Ann", "Desk"): own_rating, ("Ann", "Shop"): 1, ("Bo", "Lab"): 9}
    marks = {("Ann", "Lab"): 6, ("Bo", "Lab"): 8}
    return RoundData(
        ("Pay",),
        tuple(Position(each, 1) for each in ("Lab", "Desk", "Shop", "Yard")),
        (Applicant("Ann", "Desk"), Applicant("Bo")),
        tuple(
            Rating(*pair, (Decimal(value),))
            for pair, value in (ratings | {("Bo", "Yard"): 2}).items()
        ),
        tuple(Mark(*pair, Decimal(value), Decimal(value)) for pair, value in marks.items()),
    )


def test_what_an_employee_thinks_of_their_position_changes_nothing_in_it(admin, report):
    texts = []
    for own_rating in (3, 7):
        round_ = create_round("Spring", employees_round(own_rating), admin)
        run = finished_run(round_, admin, leave_out_incomplete=True)
        sign_off_option(run, 1, "The only one", admin)
        page = report(round_)
        texts.append(re.sub(r"\d\d:\d\d", "", text_of(page.split('id="appendix"')[0])))
    assert texts[0] == texts[1]
    assert "rather stay" not in texts[0]
    assert "Not marked for Yard Bo" in texts[0]
    assert people_in(page)["Ann"] == (
        "Employee, now in Desk Stays in their position Lab 1st choice It filled with people "
        "scoring at least 8, against their 6. Reserve 1 Score 6 Written 6 · Interview 6"
    )


def test_what_was_overruled_is_listed(paper, admin, report):
    first = signed_off(paper, admin)
    answer(paper, "E2", "accepted", admin)
    reopen(paper, first.pk, "A second look", admin)
    by_hand = Constraints({"E1": "P3"}, frozenset({("E2", "P1")}))
    changed = replace(snapshot_of(first.run), constraints=by_hand)
    run = solved(start_what_if(first.run, changed, admin))
    sign_off_option(run, 1, "Agreed", admin, preview_sign_off(run, 1).fingerprint)
    text = text_of(report(paper))
    assert "E1 is pinned to P3. E2 is ruled out for P1." in text
    assert "E2 had accepted P1. That reply was set aside." in text


def test_a_decline_that_a_recruiter_drops_is_listed(paper, admin, report):
    signed_off(paper, admin)
    person = applicant(paper, "A11")
    WaitingReply.objects.create(applicant=person, position=position(paper, "P2"))
    assert "Declined, waiting for the recruiter" in report(paper, names="no")
    drop_waiting_reply(paper, person.pk, admin)
    assert "A11 had declined P2. That reply was set aside." in report(paper)


def test_an_offer_that_lapsed_is_listed_and_given_as_the_reason(paper, admin, report):
    first = signed_off(paper, admin)
    publish(paper, first.pk, admin)
    reopen(paper, first.pk, "A second look", admin)
    sign_off_option(first.run, 3, "Calmer", admin, preview_sign_off(first.run, 3).fingerprint)
    page = report(paper)
    lapsed = re.findall(r"The offer of (\w+) to (\w+) lapsed with no reply", page)
    assert lapsed
    reason = "Their offer of it had no reply, and a later sign-off did not repeat it."
    assert any(reason in people_in(page)[who] for _at, who in lapsed)


@pytest.mark.parametrize("seed", ["oak", ""])
def test_only_a_run_with_a_seed_is_said_to_draw_lots(paper, admin, report, seed):
    paper.lottery_seed = seed
    paper.save()
    signed_off(paper, admin)
    assert ("by lot" in report(paper)) == bool(seed)


def test_a_recruiter_prints_a_draft_of_any_option_until_the_sign_off(paper, recruiter, client_of):
    run = finished_run(paper, recruiter)

    def draft(option, number=1):
        return client_of(recruiter).get(reverse("draft-report", args=[paper.pk, number, option]))

    first, third = text_of(draft(1).text), text_of(draft(3).text)
    assert "Draft · This option is not signed off." in first
    assert "Proposed Option 3 of matching 1 Proposed by recruiter" in third
    assert people_in(draft(1).text) != people_in(draft(3).text)
    assert not re.search("Signed off|No reply yet|Offered", first)
    assert draft(9).status_code == 404
    assert not paper.sign_offs.exists()
    assert paper.audit_entries.filter(action=Action.EXPORTED).first().detail == "draft"

    sign_off_option(run, 1, "Fairest", recruiter)
    assert draft(2).status_code == 409
    answer(paper, "E2", "declined", recruiter)
    text = text_of(draft(1, refill(paper, recruiter).number).text)
    assert "Why Fairest Proposed Option 1 of matching 2" in text
    assert not paper.sign_offs.get().refilled


def test_a_draft_says_that_it_departs_from_the_announced_rule(paper, admin, client_of):
    paper.decides_by_rule = True
    paper.save()
    finished_run(paper, admin)
    pages = [client_of(admin).get(reverse("draft-report", args=[paper.pk, 1, n])) for n in (1, 2)]
    assert all("Announced beforehand" in page.text for page in pages)
    assert ["Why another option was taken" in page.text for page in pages] == [False, True]


def test_without_names_no_applicant_can_be_found_in_it(firm, admin, report):
    firm.name = "After Bora McBo left"
    firm.contact = "The colleague of Jora McJo"
    firm.save()
    firm.positions.filter(identifier="Desk").update(name="Aide to Halra McHal")
    run = finished_run(firm, admin)
    first = sign_off_option(run, 1, "McAnn is needed", admin)
    reopen(firm, first.pk, f"Gus wrote from {firm.applicants.get(identifier='Gus').email}", admin)
    pinned = replace(snapshot_of(run), constraints=Constraints({"Hal": "Desk"}))
    what_if = solved(start_what_if(run, pinned, admin))
    sign_off_option(what_if, 1, "For Halra", admin, preview_sign_off(what_if, 1).fingerprint)
    firm.sign_offs.update(reason_against_rule="Ida agreed to wait")
    answer(firm, "Ann", "declined", admin)
    answer(firm, "Di", "withdrawn", admin)
    sign_off_option(refill(firm, admin), 1, "Bo is next", admin)

    page, named = report(firm, names="no"), report(firm)
    for each in firm.applicants.all():
        terms = "|".join([each.identifier, each.email, *each.name.split()])
        assert not re.search(rf"\b({terms})\b", page)
    assert "Not eligible: No licence" in page
    assert "For […]" in page
    assert "[…] agreed to wait" in page
    sections, in_order = (list(people_in(each).values()) for each in (page, named))
    assert sorted(sections) == sorted(each.replace("Halra McHal", "[…]") for each in in_order)
    assert [each[:60] for each in sections] != [each[:60] for each in in_order]
    assert people_in(report(firm, names="no")) == people_in(page)
    assert firm.audit_entries.first().detail == "report-without-names"


def test_numbers_as_identifiers_are_no_stand_ins_and_spoil_no_score(admin, report):
    data = RoundData(
        ("Pay",),
        (Position("Lab", 1),),
        (Applicant("1"), Applicant("2")),
        tuple(Rating(who, "Lab", (Decimal(5),)) for who in "12"),
        tuple(Mark(who, "Lab", Decimal(who), Decimal(who)) for who in "12"),
    )
    round_ = create_round("Spring", data, admin)
    signed_off(round_, admin)
    page = report(round_, names="no")
    assert list(people_in(page)) == ["Person 3", "Person 4"]
    assert "scoring at least 2, against their 1." in page


def test_the_signatures_say_what_is_signed(paper, admin, report):
    signed_off(paper, admin)
    assert f"Signatures {paper} State as of" in text_of(report(paper))


def test_the_overview_tells_of_a_waiting_decline(paper, admin, client_of):
    signed_off(paper, admin)
    WaitingReply.objects.create(applicant=applicant(paper, "A11"), position=position(paper, "P2"))
    page = client_of(admin).get(f"/rounds/{paper.pk}/")
    assert "1 decline is waiting to be settled." in page.text
