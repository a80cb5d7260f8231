"""Storing plain data as a round."""

from dataclasses import asdict

from django.db import transaction

from matching_engine import RoundData
from recruitment.models import (
    Action,
    Applicant,
    Criterion,
    Mark,
    Position,
    Rating,
    Round,
    User,
    Weight,
)
from recruitment.services.audit import record
from recruitment.services.pairs import refresh_pairs


@transaction.atomic
def create_round(name: str, data: RoundData, actor: User) -> Round:
    round_ = Round.objects.create(name=name, **asdict(data.settings))
    criteria = Criterion.objects.bulk_create(Criterion(round=round_, name=c) for c in data.criteria)
    positions = {
        p.id: Position(
            round=round_, identifier=p.id, quota=p.quota, name=p.name, department=p.department
        )
        for p in data.positions
    }
    Position.objects.bulk_create(positions.values())
    applicants = {
        a.id: Applicant(
            round=round_,
            identifier=a.id,
            name=a.name,
            email=a.email,
            current_position=positions.get(a.current_position or ""),
        )
        for a in data.applicants
    }
    Applicant.objects.bulk_create(applicants.values())
    Weight.objects.bulk_create(
        Weight(applicant=applicants[a.id], criterion=criterion, value=value)
        for a in data.applicants
        if a.weights
        for criterion, value in zip(criteria, a.weights, strict=True)
    )
    Rating.objects.bulk_create(
        Rating(
            applicant=applicants[r.applicant],
            position=positions[r.position],
            criterion=criterion,
            value=value,
            refused=r.refused,
        )
        for r in data.ratings
        for criterion, value in zip(criteria, r.values, strict=True)
        if r.refused or value is not None
    )
    Mark.objects.bulk_create(
        Mark(
            **m._asdict()
            | {"applicant": applicants[m.applicant], "position": positions[m.position]}
        )
        for m in data.marks
    )
    refresh_pairs(round_)
    record(Action.ROUND_CREATED, actor, round_, after=name)
    return round_
