"""The warning about addresses, the workbook of links and the slips to print."""

import io
import re

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from recruitment.models import Action, Applicant, AuditEntry, Link
from recruitment.portal import handouts
from recruitment.portal.links import renew_link, revoke_link
from recruitment.portal.qr_codes import qr_svg
from recruitment.portal.reach import Reach, reach_of
from recruitment.portal.views import handouts as views
from tests.support.jobs import do_waiting_jobs
from tests.support.page_text import text_of
from tests.support.rounds import applicant

HOSTS = {
    Reach.THIS_COMPUTER: "127.0.0.1 127.1 localhost LOCALHOST. 0.0.0.0 [::1] [::ffff:7f00:1]",
    Reach.OWN_NETWORK: "192.168.1.5 10.0.0.7 [fd00::1] hr-pc hr.local",
    Reach.ANYWHERE: "hiring.example.com localhost.example.com",
}


@pytest.mark.parametrize("reach", HOSTS)
def test_an_address_is_judged_by_its_host(reach):
    assert [host for host in HOSTS[reach].split() if reach_of(f"http://{host}:8000") != reach] == []


@pytest.mark.parametrize(
    ("address", "warns"), [("http://127.0.0.1:8000", True), ("https://hr.example.com", False)]
)
def test_every_way_of_handing_out_warns(paper, hr, client_of, settings, address, warns):
    settings.PUBLIC_URL, settings.SENDS_EMAIL = address, True
    paper.applicants.update(email="somebody@example.com")
    client = client_of(hr)
    book = client.post(reverse("download-links", args=[paper.pk])).content
    *_others, last_cell = openpyxl.load_workbook(io.BytesIO(book)).active[2]
    assert ("RIGHTSEAT_URL" in (last_cell.value or "")) == warns
    assert ("will not open" in client.post(reverse("print-links", args=[paper.pk])).text) == warns
    own = reverse("link", args=[paper.pk, applicant(paper, "E1").pk])
    for text in (client.get(url).text for url in [reverse("links", args=[paper.pk]), own]):
        assert ("will not open" in text, "Email anyway" in text) == (warns, warns)
        above_the_cards, _cards = text.partition("<main")[2].split('class="card"', 1)
        assert 'class="notice' not in above_the_cards  # that place is for what was just done


def test_each_slip_has_its_persons_code_and_printing_is_audited(paper, hr, client_of):
    Link.objects.create(applicant=applicant(paper, "E1"), revoked=True)
    text = client_of(hr).post(reverse("print-links", args=[paper.pk])).text
    _head, *slips = text.split('<div class="code"')
    for slip, link in zip(
        slips, Link.objects.filter(revoked=False).order_by("applicant"), strict=True
    ):
        assert f"<h2>{link.applicant}</h2>" in slip
        assert qr_svg(f"http://testserver{link.get_absolute_url()}") in slip
    assert len(slips) == 5
    assert "style=" not in text
    assert AuditEntry.objects.filter(action=Action.LINKS_PRINTED, actor="hr").count() == 1


def test_slips_for_one_person_or_for_those_without_email(paper, hr, client_of):
    def printed(only):
        response = client_of(hr).post(reverse("print-links", args=[paper.pk]), {"only": only})
        return re.findall("<h2>(.*)</h2>", response.text)

    paper.applicants.exclude(identifier="E3").update(email="somebody@example.com")
    assert printed("no-email") == ["E3"]
    assert printed(applicant(paper, "E2").pk) == ["E2"]


def test_slips_take_no_query_per_person(paper, hr, client_of):
    Applicant.objects.bulk_create(Applicant(round=paper, identifier=f"N{n}") for n in range(60))
    client = client_of(hr)
    with CaptureQueriesContext(connection) as queries:
        text = client.post(reverse("print-links", args=[paper.pk])).text
    assert text.count("<svg") == 66
    assert len(queries) < 30


def test_many_slips_come_in_parts_that_leave_nobody_out(paper, hr, client_of, monkeypatch):
    monkeypatch.setattr(handouts, "SLIPS_AT_ONCE", 4)
    client, url = client_of(hr), reverse("print-links", args=[paper.pk])
    first, everybody = client.post(url).text, [*map(str, paper.applicants.all())]
    assert "slips 1 to 4 of 6" in first
    applicant(paper, "E1").delete()
    second = client.post(url, {"after": re.search(r'name="after" value="(\d+)"', first)[1]}).text
    assert 'name="after"' not in second
    assert re.findall("<h2>(.*)</h2>", first + second) == everybody


@pytest.mark.parametrize("route", ["download-links", "print-links"])
@pytest.mark.parametrize("end_link", [renew_link, revoke_link])
def test_a_prepared_file_goes_when_one_of_its_links_ends(
    paper, hr, client_of, monkeypatch, route, end_link
):
    monkeypatch.setattr(views, "MOST_ROWS_IN_A_REQUEST", 5)
    monkeypatch.setattr(views, "MOST_SLIPS_IN_A_REQUEST", 5)
    client = client_of(hr)
    prepared = client.post(reverse(route, args=[paper.pk])).url
    do_waiting_jobs()
    assert client.get(prepared).status_code == 200
    end_link(applicant(paper, "E1"), hr)
    assert client.get(prepared).status_code == 404


def test_the_current_position_tells_namesakes_apart_wherever_links_are_handed_out(
    paper, hr, client_of
):
    paper.applicants.filter(identifier__in=["A11", "A21"]).update(name="Anna Weber")
    client = client_of(hr)
    for response in (
        client.get(reverse("links", args=[paper.pk])),
        client.post(reverse("print-links", args=[paper.pk])),
    ):
        text = re.sub("[\u2066-\u2069]", "", text_of(response.text))
        assert re.findall(r"\((A\d+)\) Works as (P\d)", text) == [("A11", "P1"), ("A21", "P2")]
    book = client.post(reverse("download-links", args=[paper.pk])).content
    rows = openpyxl.load_workbook(io.BytesIO(book)).active.values
    assert [row[5] for row in rows if row[1] == "Anna Weber"] == ["P1", "P2"]
