"""The run and the option that an address names, or a 404."""

from django.http import Http404
from django.shortcuts import get_object_or_404

from recruitment.models import Run
from recruitment.outcomes.run import OptionOutcome
from recruitment.services.runs import run_outcomes


def get_run(round_key: int, number: int) -> Run:
    return get_object_or_404(Run.objects.select_related("round"), round=round_key, number=number)


def get_option(run: Run, option_number: int) -> OptionOutcome:
    if not 1 <= option_number <= run.option_count:
        raise Http404
    return run_outcomes(run).option(option_number)
