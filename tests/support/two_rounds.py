"""Two rounds and a visitor of every kind, for the tests of who may reach what."""

import re

from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext

from recruitment.api.tokens import create_token
from recruitment.deciding.publishing import publish
from recruitment.deciding.signing_off import sign_off_option
from recruitment.importing.uploads import start_import
from recruitment.models import Link, Organisation, User
from recruitment.rounds.samples import paper_round
from recruitment.rounds.storing import create_round
from recruitment.spreadsheets.files.sheet import SourceFile
from tests.support.pictures import png
from tests.support.rounds import applicant, finished_run, position

# "interviewer" marks another position than the one in the URL; "panellist" marks that one.
NOBODY = frozenset()
ADMIN = {"admin"}
HR = {"hr"} | ADMIN
RECRUITER = {"recruiter"} | ADMIN
STAFF = HR | RECRUITER
INTERVIEWERS = {"interviewer", "panellist"}
SIGNED_IN = STAFF | INTERVIEWERS
ANYBODY = SIGNED_IN | {"anonymous", "applicant"}

NEW_POSITION = b"position,quota\nP9,1\n"
NAME = "Zelda Quill"  # of the applicant in the URL
NEIGHBOUR = "Yorick Pell"  # another applicant of the round
FOREIGNER = "Xenia Roth"  # an applicant of the other round


class TwoRounds:
    """Two rounds with a run each, and one visitor of every kind."""

    def __init__(self):
        Organisation.objects.create(name="北风食品", logo=png(), logo_type="image/png")
        roles = {name: "interviewer" if name in INTERVIEWERS else name for name in SIGNED_IN}
        self.users = {
            name: User.objects.create(username=name, **{f"is_{role}": True})
            for name, role in roles.items()
        }
        self.colleague = User.objects.create(username="colleague", is_hr=True)
        self.round, self.other = (create_round(n, paper_round(), self.colleague) for n in "AB")
        for round_, identifier, name in [
            (self.round, "E1", NAME),
            (self.round, "E2", NEIGHBOUR),
            (self.other, "E1", FOREIGNER),
        ]:
            round_.applicants.filter(identifier=identifier).update(name=name)
        position(self.round, "P2").interviewers.add(self.users["panellist"])
        position(self.round, "P1").interviewers.add(self.users["interviewer"])
        self.run = finished_run(self.round, self.users["recruiter"])
        finished_run(self.other, self.users["recruiter"])
        self.other.runs.update(number=2)
        files = [SourceFile("positions.csv", NEW_POSITION)]
        self.uploads = {
            user.username: start_import(self.round, "", files, user)
            for user in [*self.users.values(), self.colleague]
        }
        self.secrets = {name: create_token(user, "薪资", user) for name, user in self.users.items()}
        self.link = Link.objects.create(applicant=applicant(self.round, "E1"))
        self.client = Client()  # shared, since a new one takes longer than a request
        self.cookies = {visitor: self._arrive(visitor) for visitor in ANYBODY}

    def _arrive(self, visitor):
        client = Client()
        if visitor == "applicant":
            assert client.get(self.link.get_absolute_url()).status_code == 200
        elif visitor != "anonymous":
            client.force_login(self.users[visitor])
        return client.cookies

    def sign_off(self):
        sign_off = sign_off_option(self.run, 1, "Best for applicants", self.users["recruiter"])
        publish(self.round, sign_off.pk, self.users["admin"])
        return sign_off


def undone(send):
    """Send a request, undo it, and return its response and what it wrote."""
    with transaction.atomic(), CaptureQueriesContext(connection) as queries:
        response = send()
        statements = [query["sql"] for query in queries]
        transaction.set_rollback(True)
    connection.queries_log.clear()
    return response, [sql for sql in statements if _is_change(sql)]


def _is_change(sql):
    takes_lock = 'SET "revision" = "recruitment_round"."revision" WHERE' in sql
    notes_use = sql.startswith('UPDATE "recruitment_apitoken" SET "used_at"')
    return re.match("INSERT|UPDATE|DELETE", sql) and not takes_lock and not notes_use


def shows(response, *names):
    return any(name.encode() in response.content for name in names)
