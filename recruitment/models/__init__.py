from recruitment.models.accounts import Role, User
from recruitment.models.audit import Action, AuditEntry
from recruitment.models.choices import Choice
from recruitment.models.imports import Import, ImportFile
from recruitment.models.links import Link, PendingEmail
from recruitment.models.offers import OfferAnswer
from recruitment.models.operations import Search, Worker
from recruitment.models.rounds import Applicant, Criterion, Position, Round
from recruitment.models.runs import Run
from recruitment.models.scores import Mark, Pair, Rating, Weight

__all__ = [
    "Action",
    "Applicant",
    "AuditEntry",
    "Choice",
    "Criterion",
    "Import",
    "ImportFile",
    "Link",
    "Mark",
    "OfferAnswer",
    "Pair",
    "PendingEmail",
    "Position",
    "Rating",
    "Role",
    "Round",
    "Run",
    "Search",
    "User",
    "Weight",
    "Worker",
]
