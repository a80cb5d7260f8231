"""Two or three options side by side."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from matching_engine import Applicant, Position
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.pages import page_of, render_page
from recruitment.common.wording import decimals_to_distinguish
from recruitment.deciding.run_notice import run_notice
from recruitment.deciding.signable import obstacle
from recruitment.models import Role, Round, Run
from recruitment.results.alternatives import nearest_option_in
from recruitment.results.cards import merit_titles
from recruitment.results.claims import claims_against
from recruitment.results.comparison import Effect, PersonDifference, differences
from recruitment.results.forms import AddOptionForm, OutcomeSearchForm
from recruitment.results.loading import get_option, run_outcomes
from recruitment.results.outcomes import OptionOutcome
from recruitment.results.people import PersonOutcome
from recruitment.results.views.figure_rows import figure_rows

MOST_COLUMNS = 3


class Column(NamedTuple):
    """One of the options that are compared."""

    key: str  # RUN.OPTION, as in the address
    run: Run
    option: OptionOutcome


class Suggestion(NamedTuple):
    """An option to compare a lone one with."""

    run: Run
    option_number: int
    merits: list[str]
    url: str


@for_roles(Role.RECRUITER)
@in_round("decide")
def compare(request: SignedInRequest, round_: Round) -> HttpResponse:
    """Compare the options that the address names, and offer to add one."""
    runs = round_.runs.filter(status=Run.Status.FINISHED)
    asked = list(dict.fromkeys(request.GET.getlist("option")))
    columns = _find_columns(runs, asked)
    keys = [column.key for column in columns]
    form = AddOptionForm(request.GET, runs, columns[0].run.number if columns else None)
    if form.is_valid():
        added = f"{form.cleaned_data['run'].number}.{form.cleaned_data['number']}"
        return redirect(_url(round_, [*keys, added]))
    differing = differences([column.option for column in columns])
    filters = OutcomeSearchForm(
        request.GET,
        {"all": _("Everybody who differs")}
        | {effect.value: effect.label for effect in (Effect.GAINS, Effect.LOSES)},
    )
    rows = [row for row in differing if filters.view in ("all", *row.effects)]
    page = page_of(request, filters.search(rows, _subjects))
    compared_runs = {column.run for column in columns}
    return render_page(
        request,
        "results/compare.html",
        _("Compare options"),
        left_out=len(asked) > len(keys),
        keys=keys,
        columns=[_column_context(round_, columns, column, differing) for column in columns],
        several_runs=len(compared_runs) > 1,
        run_notice=run_notice(columns[0].run) if len(compared_runs) == 1 else None,
        inputs_differ=len({run.revision for run in compared_runs}) > 1,
        figure_rows=figure_rows([column.option.figures for column in columns]),
        differing=len(differing),
        form=form if len(columns) < MOST_COLUMNS and runs.exists() else None,
        filters=filters,
        page=page,
        rows=[_row_context(round_, columns, difference) for difference in page],
        suggestions=_suggestions(round_, columns[0]) if len(columns) == 1 else [],
    )


def _find_columns(runs: QuerySet[Run], keys: Sequence[str]) -> list[Column]:
    """Return a column for each key that names an existing option, up to `MOST_COLUMNS`."""
    by_number = {run.number: run for run in runs}
    columns: list[Column] = []
    for key in keys:
        match = re.fullmatch(r"([1-9][0-9]{0,8})\.([1-9][0-9]{0,8})", key)
        if not match:
            continue
        run_number, option_number = map(int, match.groups())
        run = by_number.get(run_number)
        if run and option_number <= run.option_count and len(columns) < MOST_COLUMNS:
            columns.append(Column(key, run, get_option(run, option_number)))
    return columns


def _column_context(
    round_: Round, columns: Sequence[Column], column: Column, differing: Sequence[PersonDifference]
) -> dict[str, Any]:
    option = column.option
    index = columns.index(column)
    # The first column is the baseline, and has no effects.
    effects = [row.effects[index - 1] for row in differing] if index else []
    other_keys = [other.key for other in columns if other is not column]
    return {
        "run": column.run,
        "number": option.number,
        "merits": merit_titles(option.run, option.number),
        "stable": not claims_against(option),
        "can_choose": obstacle(column.run) is None,
        "better_off": effects.count(Effect.GAINS),
        "worse_off": effects.count(Effect.LOSES),
        "remove_url": _url(round_, other_keys),
        "put_first_url": _url(round_, [column.key, *other_keys]),
    }


def _suggestions(round_: Round, column: Column) -> list[Suggestion]:
    """List the other shortlisted options of the column's run, then its parent's nearest too."""
    suggestions = []
    for run in (column.run, column.run.parent):
        if run and run.option_count:
            outcomes = run_outcomes(run)
            nearest = [] if run == column.run else [nearest_option_in(outcomes, column.option)]
            for number in dict.fromkeys([*nearest, *outcomes.featured]):
                key = f"{run.number}.{number}"
                if key != column.key:
                    url = _url(round_, [column.key, key])
                    suggestions.append(Suggestion(run, number, merit_titles(outcomes, number), url))
    return suggestions


def _row_context(
    round_: Round, columns: Sequence[Column], difference: PersonDifference
) -> dict[str, Any]:
    people = difference.people
    urls = [
        _explain_url(round_, column, person) if person else None
        for person, column in zip(people, columns, strict=True)
    ]
    present = [person for person in people if person]
    return {
        "applicant": present[0].applicant,
        "current": present[0].current_position,
        "cells": list(zip(people, (None, *difference.effects), urls, strict=True)),
        "places": decimals_to_distinguish(person.rating for person in present),
    }


def _subjects(difference: PersonDifference) -> list[Applicant | Position | None]:
    """List what a search looks at in this row."""
    return [part for each in difference.people if each for part in (each.applicant, each.position)]


def _explain_url(round_: Round, column: Column, person: PersonOutcome) -> str:
    route = [round_.pk, column.run.number, column.option.number]
    return reverse("explain", args=route, query={"applicant": person.applicant.id})


def _url(round_: Round, keys: Sequence[str]) -> str:
    return reverse("compare", args=[round_.pk], query={"option": keys})
