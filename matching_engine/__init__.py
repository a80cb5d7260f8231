"""Stable matching of applicants to positions, with incumbents who keep their seat."""

from matching_engine.result import UNPLACED, Ending, Limits, Option, Progress, Result
from matching_engine.round_data import Applicant, Mark, Position, Rating, RoundData, Settings

__all__ = [
    "UNPLACED",
    "Applicant",
    "Ending",
    "Limits",
    "Mark",
    "Option",
    "Position",
    "Progress",
    "Rating",
    "Result",
    "RoundData",
    "Settings",
]
