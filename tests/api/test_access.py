"""Who may use each operation of the API. A new one needs a line in API_OPERATIONS."""

from copy import deepcopy

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from recruitment.models import Round
from tests.support.two_rounds import (
    ADMIN,
    ANYBODY,
    FOREIGNER,
    HR,
    NAME,
    NEIGHBOUR,
    NEW_POSITION,
    RECRUITER,
    SIGNED_IN,
    STAFF,
    TwoRounds,
    shows,
    undone,
)

# By method and address. A visitor brings a token of their account, and no cookie.
API_ROUND = "/api/v1/rounds/{round_key}"
API_OPTION = API_ROUND + "/runs/{number}/options/{option_number}"
API_OPERATIONS = {
    ("get", "/api/v1/rounds"): STAFF,
    ("get", API_ROUND): STAFF,
    ("post", "/api/v1/imports"): HR,
    ("post", API_ROUND + "/imports"): HR,
    ("get", "/api/v1/imports/{key}"): HR,
    ("delete", "/api/v1/imports/{key}"): HR,
    ("post", "/api/v1/imports/{key}/answers"): HR,
    ("post", "/api/v1/imports/{key}/save"): HR,
    ("get", API_ROUND + "/runs"): STAFF,
    ("post", API_ROUND + "/runs"): RECRUITER,
    ("get", API_ROUND + "/runs/{number}"): RECRUITER,
    ("post", API_ROUND + "/runs/{number}/cancel"): RECRUITER,
    ("get", API_ROUND + "/runs/{number}/options"): RECRUITER,
    ("get", API_OPTION + "/placements"): RECRUITER,
    ("get", API_OPTION + "/reasons"): RECRUITER,
    ("get", API_ROUND + "/outcome"): ADMIN,
    ("get", API_ROUND + "/outcome/reasons"): STAFF,
}


def call_api(world, visitor, method, path, *, cookie=False, **instead):
    """Try an operation with the visitor's token, or else their cookie, and undo what it wrote."""
    upload = world.uploads.get(visitor, world.uploads["hr"])
    values = {"round_key": world.round.pk, "number": 1, "option_number": 1, "key": upload.pk}
    url = path.format(**values | instead) + "?applicant=E1"
    secret = None if cookie else world.secrets.get(visitor)
    world.client.cookies = deepcopy(world.cookies[visitor if cookie else "anonymous"])
    options = {"headers": {"Authorization": f"Bearer {secret}"} if secret else {}}
    if path.endswith("imports"):
        options["data"] = {"files": SimpleUploadedFile("positions.csv", NEW_POSITION)}
    elif method == "post":
        body = {} if path.endswith("runs") else {"preview": 0, "answers": {}}
        options |= {"data": body, "content_type": "application/json"}
    return undone(lambda: getattr(world.client, method)(url, **options))


@pytest.fixture
def world(db):
    return TwoRounds()


def test_every_operation_of_the_api_has_an_entry(client, db):
    paths = client.get("/api/v1/openapi.json").json()["paths"]
    assert {(method, path) for path in paths for method in paths[path]} == set(API_OPERATIONS)


@pytest.mark.parametrize("state", ["open", "signed off", "limited to others", "limited to them"])
def test_each_operation_of_the_api_admits_exactly_those_in_the_table(world, state):
    if state != "open":
        world.sign_off()
    if state.startswith("limited"):
        Round.objects.filter(pk=world.round.pk).update(is_limited=True)
        world.round.staff.set(world.users.values() if "them" in state else [world.colleague])
    faults = []
    for (method, path), admitted in API_OPERATIONS.items():
        for visitor in sorted(ANYBODY):
            is_outsider = state == "limited to others" and visitor != "admin"
            if visitor not in SIGNED_IN:
                expected = 401
            elif visitor not in admitted:
                expected = 403
            else:
                expected = 404 if is_outsider and "{" in path else None
            response, changes = call_api(world, visitor, method, path)
            checks = {
                "is let in": expected and response.status_code != expected,
                "is turned away": not expected and response.status_code not in (200, 201, 204, 409),
                "changes data": expected and changes,
                "sees a name": expected and shows(response, NAME, NEIGHBOUR),
                "sees another round": shows(response, FOREIGNER),
                "sees the round": is_outsider and shows(response, f'"name": "{world.round}"'),
                "may be cached": "no-store" not in response.get("Cache-Control", ""),
            }
            where = f"{method} {path} as {visitor} ({response.status_code})"
            faults += [f"{where} {fault}" for fault, found in checks.items() if found]
    assert not faults, "\n".join(faults)


def test_the_api_takes_no_cookie_and_no_identifier_from_elsewhere(world):
    swaps = {"number": 2, "key": world.uploads["colleague"].pk}
    for method, path in API_OPERATIONS:
        response, changes = call_api(world, "admin", method, path, cookie=True)
        assert (response.status_code, changes) == (401, []), path
        for parameter in (each for each in swaps if f"{{{each}}}" in path):
            response, changes = call_api(
                world, "admin", method, path, **{parameter: swaps[parameter]}
            )
            assert (response.status_code, changes) == (404, []), path
