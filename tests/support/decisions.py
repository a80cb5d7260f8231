"""Signing off and answering offers in a test's own process."""

from recruitment.offers import Answer
from recruitment.services.decision import standing_decision
from recruitment.services.offers import Reply, record_answer, start_refill
from recruitment.services.sign_off import sign_off
from recruitment.services.solving import execute_run
from tests.support.rounds import applicant, finished_run

# The paper's first option, in which every incumbent moves and every seat is taken.
FIRST_OPTION = {"A11": "P2", "A12": "P3", "A21": "P1", "E1": "P3", "E2": "P1", "E3": None}


def signed_off(round_, recruiter):
    return sign_off(finished_run(round_, recruiter), 1, "Best for the applicants", recruiter)


def seats(round_):
    return standing_decision(round_).offers.seats


def reply(round_, who, answer):
    decision = standing_decision(round_)
    seen = decision.offers.answer(who) or ""
    return Reply(decision.choice.pk, applicant(round_, who).pk, Answer(answer), seen)


def answer(round_, who, said, recruiter, way=""):
    return record_answer(round_, reply(round_, who, said), recruiter, way)


def solved(run):
    execute_run(run.pk)
    run = run.round.runs.get(pk=run.pk)
    assert run.status == "finished", run.error
    return run


def refill(round_, recruiter):
    return solved(start_refill(round_, standing_decision(round_).choice.pk, recruiter))
