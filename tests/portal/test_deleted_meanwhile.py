"""Every page and action, with what it is about deleted at each moment at which that can happen."""

import sqlite3
from contextlib import closing
from itertools import count

import pytest
from django.db import connection
from django.test import Client
from django.urls import reverse

from recruitment.models import Applicant, Link, Position, Round
from recruitment.portal.answers import LinkGone, answering
from recruitment.portal.links import revoke_link
from tests.support.rounds import applicant

HR_ACTIONS = ["renew", "revoke", "email", "extend", "end-extension"]


def statuses_with(deletion, request):
    """Make the request once for each query outside a transaction, deleting just before that one.

    The whole database is swapped for a copy, as another connection's commit would change it.
    """
    database, statuses = connection.connection, set()
    with (
        closing(sqlite3.connect(":memory:")) as before,
        closing(sqlite3.connect(":memory:")) as after,
    ):
        database.backup(before)
        deletion.all().delete()
        database.backup(after)
        for moment in count():
            before.backup(database)
            queries = count()

            def delete_in_time(execute, *query, moment=moment, queries=queries):
                if not database.in_transaction and next(queries) == moment:
                    after.backup(database)
                return execute(*query)

            with connection.execute_wrapper(delete_in_time):
                statuses.add(request().status_code)
            if next(queries) <= moment:
                break
        before.backup(database)
    return statuses


@pytest.fixture
def link(transactional_db, paper, settings):
    settings.SENDS_EMAIL = True
    Round.objects.update(closes_at="2098-01-01T00:00Z")
    paper.applicants.update(email="somebody@example.com")
    return Link.objects.create(applicant=applicant(paper, "E1"))


def test_hr_acts_on_an_applicant_who_is_deleted(link, paper, hr, client_of):
    client, person = client_of(hr), Applicant.objects.filter(pk=link.applicant_id)
    url = reverse("link", args=[paper.pk, link.applicant_id])
    for action in HR_ACTIONS:
        data = {"action": action, "day": "2099-01-01"}
        statuses = statuses_with(person, lambda data=data: client.post(url, data))
        assert {302, 404} <= statuses <= {200, 302, 404, 409}, action
    slip = reverse("print-links", args=[paper.pk]), {"only": link.applicant_id}
    assert statuses_with(person, lambda: client.post(*slip)) == {200, 404}


def test_an_applicant_is_deleted_while_they_answer(link, paper):
    client, person = Client(), Applicant.objects.filter(pk=link.applicant_id)
    url, data = new_rating(link, paper)
    assert statuses_with(person, lambda: client.post(url, data)) == {302, 404}
    assert statuses_with(person, lambda: client.get(link.get_absolute_url())) == {200, 404}
    Round.objects.update(ranked_choices=True)
    choice = link.get_absolute_url(), {"any": "", "any_position": "on"}
    assert 404 in statuses_with(person, lambda: client.post(*choice))


def test_a_position_is_deleted_while_it_is_rated(link, paper):
    client, (url, data) = Client(), new_rating(link, paper)
    wanted = Position.objects.filter(identifier="New")
    assert statuses_with(wanted, lambda: client.post(url, data)) == {200, 302, 404}


def test_a_link_that_is_revoked_meanwhile_saves_nothing(link, hr):
    revoke_link(link.applicant, hr)
    with pytest.raises(LinkGone), answering(link):
        pass


def new_rating(link, round_):
    wanted = Position.objects.create(round=round_, identifier="New", open_seats=1)
    data = {f"c{criterion.pk}": "7" for criterion in round_.criteria.all()}
    return reverse("answer-position", args=[link.token, wanted.pk]), data
