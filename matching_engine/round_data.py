"""A round as plain, immutable data: what files, forms and snapshots all become."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple


class Position(NamedTuple):
    id: str
    quota: int  # counts the position's own incumbents
    name: str = ""
    department: str = ""


class Applicant(NamedTuple):
    id: str
    current_position: str | None = None  # None: an external applicant
    name: str = ""
    email: str = ""
    weights: tuple[Decimal, ...] | None = None  # one per criterion, not all 0; None: equal


class Rating(NamedTuple):
    """What an applicant thinks of a position."""

    applicant: str
    position: str
    values: tuple[Decimal | None, ...]  # one per criterion; None: not filled in, or refused
    refused: bool = False  # would not accept the position


class Mark(NamedTuple):
    """One interviewer's row for a pair. Zero, unmarked, abstained and rejected all differ."""

    applicant: str
    position: str
    written: Decimal | None = None
    interview: Decimal | None = None  # None when rejected or abstained
    interviewer: str = ""
    rejected: bool = False
    abstained: bool = False


@dataclass(frozen=True)
class Settings:
    """The two weights count relative to their sum; scores are scaled by 10 / maximum."""

    written_weight: Decimal = Decimal("0.4")
    interview_weight: Decimal = Decimal("0.6")
    rating_maximum: Decimal = Decimal(10)
    written_maximum: Decimal = Decimal(10)
    interview_maximum: Decimal = Decimal(10)


@dataclass(frozen=True)
class RoundData:
    criteria: tuple[str, ...] = ()
    positions: tuple[Position, ...] = ()
    applicants: tuple[Applicant, ...] = ()
    ratings: tuple[Rating, ...] = ()
    marks: tuple[Mark, ...] = ()
    settings: Settings = field(default_factory=Settings)
