"""The rules that a new round can start from, with their parts named in the user's language."""

from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from matching_engine.rules import LOTTERY, CountsAs, Part, Per, Rules

PAPER = "paper"
_HUNDRED = Decimal(100)
_TWO_PLACES = Decimal("0.01")


class Preset(NamedTuple):
    name: str
    description: str
    rules: Rules  # without a lottery seed: each round draws its own


def presets() -> dict[str, Preset]:
    """Return the presets by key, in the order in which they are offered."""
    return {
        "interview": _choices_and_interview(),
        "test": _test_and_interview(),
        "points": _transfer_by_points(),
        "ranks": _both_sides_rank(),
        PAPER: Preset(
            _("Weighted ratings"),
            _("People rate positions on criteria, and get two marks out of 10."),
            Rules(),
        ),
    }


def _choices_and_interview() -> Preset:
    return Preset(
        _("Ranked choices and an interview"),
        _("People name up to three positions in order. Interviewers mark them out of 100."),
        Rules(
            parts=(Part(_("Interview"), _HUNDRED, maximum=_HUNDRED, by_panel=True),),
            score_maximum=_HUNDRED,
            score_step=_TWO_PLACES,
            ranked_choices=True,
            most_choices=3,
        ),
    )


def _test_and_interview() -> Preset:
    test = Part(_("Written test"), Decimal(40), maximum=_HUNDRED, per=Per.PERSON)
    interview = Part(_("Interview"), Decimal(60), maximum=_HUNDRED, by_panel=True)
    return Preset(
        _("Written test and interview"),
        _("Up to three choices. The test counts 40% and the interview 60%. A score of 60 passes."),
        Rules(
            parts=(test, interview),
            score_maximum=_HUNDRED,
            score_step=_TWO_PLACES,
            pass_mark=Decimal(60),
            ties=(interview.name, LOTTERY),
            ranked_choices=True,
            most_choices=3,
        ),
    )


def _transfer_by_points() -> Preset:
    service = Part(_("Years of service"), Decimal(1), CountsAs.POINTS, per=Per.PERSON)
    return Preset(
        _("Transfer by points"),
        _("Up to ten choices and no interview. Points for service and circumstances decide."),
        Rules(
            parts=(service, service._replace(name=_("Other points"))),
            score_maximum=_HUNDRED,
            ties=(service.name, LOTTERY),
            ranked_choices=True,
            most_choices=10,
        ),
    )


def _both_sides_rank() -> Preset:
    ranking = Part(_("Manager’s ranking"), _HUNDRED, CountsAs.RANK, _HUNDRED, by_panel=True)
    return Preset(
        _("Both sides rank"),
        _("People name up to five positions in order, and managers put their candidates in order."),
        Rules(parts=(ranking,), score_maximum=_HUNDRED, ranked_choices=True, most_choices=5),
    )
