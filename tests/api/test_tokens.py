"""Making, using and ending API tokens."""

import re

import pytest
from django.contrib.sessions.models import Session
from django.core import serializers
from django.test import Client

from recruitment.accounts.changes import reset_password, set_active
from recruitment.models import ApiToken, AuditEntry, User
from recruitment.operations.log_redaction import RedactTokens


def made(client, **fields):
    page = client.post("/api-tokens/", fields).text
    found = re.search(r'value="(rightseat_[\w-]+)"', page)
    return found[1] if found else page


def status_with(secret):
    return Client().get("/api/v1/rounds", headers={"Authorization": f"Bearer {secret}"}).status_code


def test_a_token_is_shown_once_and_stored_nowhere(hr, client_of):
    client = client_of(hr)
    secret = made(client, name="Payroll")
    assert status_with(secret) == 200
    page = client.get("/api-tokens/").text
    assert f"…{secret[-4:]}" in page
    assert "Last used" in page
    stored = serializers.serialize("json", [*ApiToken.objects.all(), *AuditEntry.objects.all()])
    stored += str([each.get_decoded() for each in Session.objects.all()])
    assert secret[-20:] not in page + stored


def test_a_token_that_was_put_in_the_address_is_not_logged(program, caplog):
    caplog.handler.addFilter(redaction := RedactTokens())
    try:
        assert program.get(f"/rounds/{program.secret}").status_code == 404
    finally:
        caplog.handler.removeFilter(redaction)
    assert "/api/v1/rounds/rightseat_[hidden]" in caplog.text
    assert program.secret[-20:] not in caplog.text


def test_an_admin_can_tell_namesakes_apart(hr, recruiter, admin, client_of):
    User.objects.exclude(pk=admin.pk).update(name="Mei Lin")
    made(client_of(admin), name="Nightly", account=recruiter.pk)
    page = client_of(admin).get("/api-tokens/").text
    assert (page.count("Mei Lin (hr)"), page.count("Mei Lin (recruiter)")) == (1, 2)


def test_sending_the_form_again_makes_no_second_token(hr, client_of):
    client = client_of(hr)
    made(client, name="Payroll")
    assert "already has a token of that name" in made(client, name="Payroll")
    assert ApiToken.objects.count() == 1


def test_a_revoked_token_stops_at_once_and_both_steps_are_audited(hr, client_of):
    client = client_of(hr)
    secret = made(client, name="Payroll")
    url = f"/api-tokens/{hr.api_tokens.get().pk}/revoke/"
    assert "Revoke the token “Payroll”?" in client.get(url).text
    assert status_with(secret) == 200
    client.post(url)
    assert status_with(secret) == 401
    entries = AuditEntry.objects.filter(action__startswith="token")
    assert list(entries.values_list("action", "actor", "detail")) == [
        ("token_revoked", "hr", "hr: Payroll"),
        ("token_created", "hr", "hr: Payroll"),
    ]


def test_only_an_admin_makes_and_sees_tokens_of_other_accounts(hr, recruiter, admin, client_of):
    made(client_of(hr), name="Sneaky", account=admin.pk)
    made(client_of(admin), name="Nightly", account=recruiter.pk)
    assert sorted(map(str, ApiToken.objects.all())) == ["hr: Sneaky", "recruiter: Nightly"]
    assert "Nightly" not in client_of(hr).get("/api-tokens/").text
    assert "Sneaky" in client_of(admin).get("/api-tokens/").text


def test_a_token_has_the_roles_that_its_account_has_now(hr, program_of):
    program = program_of(hr)
    hr.is_hr = False
    hr.save()
    answer = program.get("/rounds")
    assert (answer.status_code, answer.json()["code"]) == (403, "forbidden")
    assert "HR, Recruiter" in answer.json()["message"]


@pytest.mark.parametrize("ending", ["deactivated and back", "password reset"])
def test_taking_an_account_back_ends_its_tokens_for_good(hr, admin, program_of, ending):
    program = program_of(hr)
    if ending == "password reset":
        reset_password(hr, admin)
    else:
        set_active(hr, False, admin)
        set_active(hr, True, admin)
    assert status_with(program.secret) == 401


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer  ", "Basic aHI6eA==", "Bearer é\udcff"])
def test_neither_a_session_nor_an_odd_header_is_a_token(admin, client_of, header):
    answer = client_of(admin).get("/api/v1/rounds", headers={"Authorization": header})
    assert (answer.status_code, answer.json()["code"]) == (401, "invalid_token")
    assert answer["WWW-Authenticate"] == "Bearer"
