"""Who may reach each page. A new route needs a line in ROUTES."""

from copy import deepcopy
from typing import NamedTuple

import pytest
from django.urls import get_resolver, reverse

from recruitment.accounts.first_admin import first_admin_path
from recruitment.accounts.one_time_links import SIGN_IN_LINK
from recruitment.accounts.password_links import password_link
from recruitment.api.tokens import create_token
from recruitment.models import PreparedFile
from tests.support.rounds import applicant, position
from tests.support.two_rounds import (
    ADMIN,
    ANYBODY,
    FOREIGNER,
    HR,
    INTERVIEWERS,
    NAME,
    NEIGHBOUR,
    NOBODY,
    RECRUITER,
    SIGNED_IN,
    STAFF,
    TwoRounds,
    shows,
    undone,
)


class Route(NamedTuple):
    get: set
    post: set
    key: str = ""  # what the URL's `key` is the key of
    token: str = ""  # whose secret the URL's `token` is; it alone admits, whoever brings it
    data: dict = {}  # what a POST needs in order to be understood


def page(who, key="", **options):
    return Route(who, who, key, **options)


def view(who, key=""):
    return Route(who, NOBODY, key)


def action(who, key="", **options):
    return Route(NOBODY, who, key, **options)


ROUTES = {
    # Getting in
    "healthz": page(ANYBODY),
    "language": page(ANYBODY),
    "sign-in": page(ANYBODY),
    "sign-out": action(SIGNED_IN),
    "forgot-password": page(ANYBODY),
    "set-password": page(ANYBODY, token="password"),
    "first-admin": page(NOBODY, token="welcome"),  # since accounts exist
    "change-password": page(SIGNED_IN),
    "sign-in-link": page(ANYBODY, token="sign-in"),
    # Single sign-on is off here. tests/accounts tries these with it on.
    "sign-on": action(NOBODY),
    "sign-on-callback": page(NOBODY),
    "tie-own-account": page(NOBODY),
    "tie-link": page(NOBODY, token="password"),
    "make-tie-link": action(NOBODY, "account"),
    # Administration
    "status": page(ADMIN),
    "test-message": page(ADMIN),
    "retention": page(ADMIN),
    "api-tokens": page(STAFF),
    "revoke-api-token": page(STAFF, "api token"),
    "untie-account": action(ADMIN, "account"),
    "organisation": page(ADMIN),
    "logo": page(ANYBODY),
    "accounts": page(ADMIN),
    "add-account": page(ADMIN),
    "edit-account": page(ADMIN, "account"),
    "reset-password": action(ADMIN, "account"),
    "deactivate-account": action(ADMIN, "account"),
    "reactivate-account": action(ADMIN, "account"),
    "audit": page(ADMIN),
    "round-audit": page(ADMIN),
    "people": page(ADMIN),
    "person": page(ADMIN, "applicant"),
    "export-person": action(ADMIN, "applicant"),
    "erase-person": page(ADMIN, "applicant", data={"understood": "on"}),
    "erasure": page(ADMIN, "erasure"),
    "anonymise-round": page(ADMIN, data={"understood": "on"}),
    # Rounds
    "rounds": page(SIGNED_IN),  # sends an interviewer on to their interviews
    "new-round": page(HR),
    "add-sample": action(HR, data={"sample": "paper"}),
    "round": page(STAFF),
    "delete-round": page(HR),
    "settings": page(HR),
    "round-access": page(HR),
    "catching-up": view(STAFF),
    "rules": Route(STAFF, HR),
    "apply-preset": page(HR),
    "lottery-seed": page(HR),
    "exception": page(HR),
    "add-part": page(HR),
    "edit-part": page(HR, "part"),
    "delete-part": page(HR, "part"),
    "open-seats": page(HR),
    "add-criterion": page(HR),
    "edit-criterion": page(HR, "criterion"),
    "delete-criterion": page(HR, "criterion"),
    # Entering data
    "positions": page(STAFF),
    "add-position": page(HR),
    "position-rows": page(HR),
    "panels": page(HR),
    "edit-position": page(HR, "position"),
    "delete-position": page(HR, "position"),
    "applicants": page(STAFF),
    "add-applicant": page(HR),
    "applicant-rows": page(HR),
    "edit-applicant": page(HR, "applicant"),
    "delete-applicant": page(HR, "applicant"),
    "ratings": Route(STAFF, HR),
    "rating-grid": Route(STAFF, HR, "applicant"),
    "marks": page(STAFF),
    "mark-grid": Route(STAFF, HR, "position"),
    "mark-order": page(HR, "position"),
    "person-marks": Route(STAFF, HR),
    "person-order": page(HR),
    "score-parts": page(STAFF, "applicant"),
    "eligibility": page(HR, "applicant", data={"reason": "No licence"}),
    "interview-shortlist": page(HR),
    "shortlist-task": view(HR, "shortlist task"),
    "undo-interview-shortlist": action(HR),
    "interview-list": action(HR),
    "interviews": page(INTERVIEWERS),
    "interview-order": page({"panellist"}, "position"),
    "interview-grid": page({"panellist"}, "position"),
    "hand-in": page({"panellist"}, "position"),
    # Files
    "import-round": page(HR),
    "import": page(HR),
    "template": page(HR),
    "round-template": page(HR),
    "round-file": page(HR),
    "import-review": page(HR, "upload"),
    "import-mapping": page(HR, "upload"),
    "import-changes": page(HR, "upload"),
    "save-import": action(HR, "upload"),
    "forget-mapping": action(HR, "upload"),
    "retry-import": action(HR, "upload"),
    "discard-import": action(HR, "upload"),
    "prepared-file": view(STAFF, "prepared file"),
    "prepared-content": view(STAFF, "prepared file"),
    # Applicants' links
    "links": page(HR, data={"action": "close"}),
    "download-links": action(HR),
    "print-links": action(HR),
    "link": page(HR, "applicant", data={"action": "revoke"}),
    "answer": page(ANYBODY, token="link"),
    "read-answers": page(ANYBODY, token="link"),
    "answer-weights": page(ANYBODY, token="link"),
    "answer-position": page(ANYBODY, "position", token="link"),
    # Runs and results
    "runs": Route(STAFF, RECRUITER),
    "run": page(RECRUITER),
    "cancel-run": action(RECRUITER),
    "decide": page(RECRUITER),
    "compare": page(RECRUITER),
    "results": page(RECRUITER),
    "stakes": page(RECRUITER),
    "option": page(RECRUITER),
    "option-people": page(RECRUITER),
    "option-transfers": page(RECRUITER),
    "explain": page(RECRUITER),
    "what-if": page(RECRUITER),
    "close-scores": page(RECRUITER),
    "start-close-scores": action(RECRUITER, data={"step": "1"}),
    "last-resort": action(HR, "applicant"),
    "set-ratings-aside": action(HR, "applicant"),
    # Deciding
    "sign-off": page(RECRUITER, data={"reason": "Best for applicants"}),
    "reopen": page(RECRUITER),
    "sign-off-history": page(RECRUITER),
    "offers": page(RECRUITER),
    "answer-offer": action(RECRUITER, "applicant", data={"answer": "withdrawn", "seen": "open"}),
    "accept-offers": action(RECRUITER),
    "undo-offer-change": action(RECRUITER),
    "move-up": action(RECRUITER),
    "refill": action(RECRUITER),
    "export": page(ADMIN),
    "report": page(ADMIN),
    "draft-report": page(RECRUITER),
    "list-to-publish": page(ADMIN),
    "outcome": page(STAFF),
    "outcome-people": page(STAFF),
    "outcome-reasons": page(STAFF),
    "export-file": page(ADMIN),
    "publish": page(ADMIN),
    "preview-outcome": page(STAFF),
    "email-outcome": action(ADMIN),
    "replies": page(STAFF),
    "drop-decline": action(RECRUITER, "applicant"),
    "link-reply": page(
        ANYBODY, token="link", data={"position": "P3", "reply": "accepted", "seen": "open"}
    ),
    "link-decline": page(ANYBODY, token="link"),
    "link-move-up": page(ANYBODY, token="link", data={"move_up": "no"}),
}


def patterns():
    """List the routes of the pages, which are all but the API's."""

    def flatten(entries):
        for entry in entries:
            if not hasattr(entry, "url_patterns"):
                yield entry
            elif entry.namespace != "api":
                yield from flatten(entry.url_patterns)

    return list(flatten(get_resolver().url_patterns))


class World(TwoRounds):
    """The two rounds, with what every page's address needs."""

    def __init__(self):
        self.welcome = first_admin_path()  # while there is no account
        super().__init__()
        create_token(self.colleague, "薪资", self.colleague)
        for user in [*self.users.values(), self.colleague]:
            kind = "round" if user.enters_data else "draft"
            # Refused, so that a request for its content does not wait for a worker.
            made = {"kind": kind, "status": PreparedFile.Status.REFUSED, "language": "en"}
            PreparedFile.objects.create(round=self.round, user=user, **made)
        for round_ in (self.round, self.other):
            round_.shortlist_tasks.create(user=self.users["hr"], step="preview", language="en")
            round_.erasures.create(actor=self.users["admin"], language="en")
        self.own_keys = {visitor: self.keys(self.round, visitor) for visitor in ANYBODY}
        self.sent = {}  # with every POST
        self.parameters = {entry.name: entry.pattern.converters for entry in patterns()}

    def sign_off(self):
        self.sent = {"choice": super().sign_off().pk}

    def keys(self, round_, uploader):
        owner = self.uploads.get(uploader, self.uploads["hr"]).owner
        return {
            "api token": owner.api_tokens.get().pk,
            "erasure": round_.erasures.get().pk,
            "prepared file": PreparedFile.objects.get(user=owner).pk,
            "shortlist task": round_.shortlist_tasks.get().pk,
            "account": self.colleague.pk,
            "applicant": applicant(round_, "E1").pk,
            "criterion": round_.criteria.first().pk,
            "part": round_.parts.first().pk,
            "position": position(round_, "P2").pk,
            "upload": self.uploads.get(uploader, self.uploads["hr"]).pk,
        }

    def url(self, name, visitor, **instead):
        route = ROUTES[name]
        tokens = {
            "link": self.link.token,
            "sign-in": SIGN_IN_LINK.token(self.colleague),
            "welcome": self.welcome.split("/")[-2],
            "password": password_link(self.colleague, "").split("/")[-2],
        }
        values = {
            "round_key": self.round.pk,
            "number": 1,
            "option_number": 1,
            "kind": "csv",
            "key": route.key and self.own_keys[visitor][route.key],
            "token": tokens.get(route.token),
        } | instead
        return reverse(name, kwargs={each: values[each] for each in self.parameters[name]})

    def ask(self, visitor, method, name, *, csrf=False, **instead):
        """The response, and what the request wrote. The writes are then undone."""
        url, client = self.url(name, visitor, **instead), self.client
        client.cookies = deepcopy(self.cookies[visitor])
        client.handler.enforce_csrf_checks = csrf
        data = self.sent | ROUTES[name].data if method == "post" else {}
        return undone(lambda: getattr(client, method)(url, data))


def is_turned_away(response):
    to_sign_in = response.get("Location", "").startswith("/sign-in/?next=")
    return to_sign_in or response.status_code in (403, 404, 405)


@pytest.fixture
def world(db):
    return World()


def test_every_url_has_an_entry():
    assert sorted(str(entry.name) for entry in patterns()) == sorted(ROUTES)


@pytest.mark.parametrize("state", ["open", "signed off"])
def test_each_url_admits_exactly_those_in_the_table(world, state):
    if state == "signed off":
        world.sign_off()
    faults = []
    for name, route in ROUTES.items():
        for method, admitted in [("get", route.get), ("post", route.post)]:
            for visitor in sorted(ANYBODY):
                response, changes = world.ask(visitor, method, name)
                checks = {
                    "is let in": visitor not in admitted and not is_turned_away(response),
                    "is turned away": visitor in admitted and is_turned_away(response),
                    "changes data": visitor not in admitted and changes,
                    "sees a name": visitor not in admitted and shows(response, NAME, NEIGHBOUR),
                    "sees others": route.token and shows(response, NEIGHBOUR),
                    "sees another round": "round_key" in world.parameters[name]
                    and shows(response, FOREIGNER),
                    "may be cached": "no-store" not in response.get("Cache-Control", ""),
                    "has no policy": "default-src 'none'"
                    not in response["Content-Security-Policy"],
                    "leaks its address": response["Referrer-Policy"] != "strict-origin",
                }
                where = f"{method} {name} as {visitor} ({response.status_code})"
                faults += [f"{where} {fault}" for fault, found in checks.items() if found]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("state", ["open", "signed off"])
def test_identifiers_from_elsewhere_lead_nowhere(world, state):
    """Another round's rows and runs, a colleague's upload, and a wrong token."""
    if state == "signed off":
        world.sign_off()
    foreign_keys = world.keys(world.other, "colleague") | {"account": None}  # of no round
    faults = []
    for name, route in ROUTES.items():
        swaps = {"number": 2, "token": "0-wrong", "key": foreign_keys.get(route.key)}
        for parameter in filter(swaps.get, world.parameters[name]):
            for method, admitted in [("get", route.get), ("post", route.post)]:
                for visitor in sorted(admitted):
                    if (route.key, visitor) == ("api token", "admin"):
                        continue  # who may revoke anybody's
                    instead = {parameter: swaps[parameter]}
                    response, changes = world.ask(visitor, method, name, **instead)
                    # What a closed round or an action refuses may end in a message instead.
                    closed_link = route.token and state != "open"
                    is_transient = route.key == "shortlist task"
                    may_explain = parameter == "key" and (
                        closed_link or is_transient or not route.get
                    )
                    refused = may_explain and response.status_code in (302, 400, 409, 410)
                    found = response.status_code != 404 and not refused
                    if found or changes or shows(response, FOREIGNER):
                        faults.append(f"{method} {name} as {visitor} with {instead}")
    assert not faults, "\n".join(faults)


def test_no_url_takes_a_post_without_the_csrf_token(world):
    for name, route in ROUTES.items():
        visitor = min(route.post, default="admin")
        response, changes = world.ask(visitor, "post", name, csrf=True)
        assert (response.status_code, changes) == (403, []), name
        assert "The page had expired" in response.text, name
