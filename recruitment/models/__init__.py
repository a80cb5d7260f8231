from recruitment.models import imports, links, offers, operations  # noqa: F401
from recruitment.models.accounts import Role, User
from recruitment.models.audit import Action, AuditEntry
from recruitment.models.choices import Choice
from recruitment.models.rounds import Applicant, Criterion, Position, Round
from recruitment.models.runs import Run
from recruitment.models.scores import Mark, Pair, Rating, Weight

__all__ = [
    "Action",
    "Applicant",
    "AuditEntry",
    "Choice",
    "Criterion",
    "Mark",
    "Pair",
    "Position",
    "Rating",
    "Role",
    "Round",
    "Run",
    "User",
    "Weight",
]
