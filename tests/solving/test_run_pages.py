from dataclasses import replace

import pytest
from django.urls import reverse

from recruitment.models import Run
from recruitment.rounds.samples import paper_round
from recruitment.rounds.storing import create_round


@pytest.fixture
def client(admin, client_of):
    return client_of(admin)


def test_it_asks_before_running_with_missing_marks(hr, client):
    data = paper_round()
    marks = tuple(row for row in data.marks if row[:2] != ("E1", "P3"))
    paper = create_round("Unmarked", replace(data, marks=marks), hr)
    url = reverse("runs", args=[paper.pk])
    assert "tick this box" in client.post(url, {"effort": "quick"}).text
    assert not Run.objects.exists()
    client.post(url, {"effort": "quick", "leave_out_incomplete": "on"})
    assert Run.objects.exists()


def test_the_seed_and_parameters_are_stored_with_the_run(paper, client):
    url = reverse("runs", args=[paper.pk])
    assert "<details open>" in client.post(url, {"effort": "quick", "hmcr": "1.5"}).text
    client.post(url, {"effort": "thorough", "seed": "7", "hmcr": "0.5", "iterations": "80"})
    run = Run.objects.get()
    assert (run.effort, run.seed) == ("thorough", 7)
    assert (run.parameters["hmcr"], run.parameters["iterations"]) == (0.5, 80)


def test_the_page_says_what_falls_by_lot(paper, client):
    page = client.get(reverse("runs", args=[paper.pk])).text
    assert f"falls by lot, from the lottery seed {paper.lottery_seed}." in page


def test_a_double_click_on_start_leads_to_the_one_run(paper, client):
    url = reverse("runs", args=[paper.pk])
    addresses = {client.post(url, {"effort": "quick"}).url for _click in range(2)}
    assert addresses == {paper.runs.get().get_absolute_url()}
