"""What a run's pages say first: the round's latest sign-off, and what the run is a variant of."""

from dataclasses import dataclass

from recruitment.deciding.by_rule import is_altered
from recruitment.deciding.sign_off_state import load_state, sign_off_history
from recruitment.deciding.signable import obstacle
from recruitment.models import Run, SignOff
from recruitment.results.alternatives import nearest_option_in
from recruitment.results.loading import run_outcomes
from recruitment.solving.changes_since import changes_since
from recruitment.solving.close_scores import original_of
from recruitment.solving.decoded_runs import snapshot_of
from recruitment.solving.what_if_changes import WhatIfChange, list_what_if_changes


@dataclass(frozen=True)
class Variant:
    """How a what-if or a refill relates to the run that it builds on."""

    parent: Run
    changes: list[WhatIfChange]  # a what-if's, also one on a refill
    equates_close_scores: bool
    obstacle: str | None  # why a refill cannot be signed off
    options_to_compare: list[str]  # the parent's and its own, as RUN.OPTION; empty if one has none


@dataclass(frozen=True)
class RunNotice:
    """What `deciding/run_notice.html` shows."""

    latest_sign_off: SignOff | None  # of the round, even if it was reopened
    signed_off: bool  # the latest sign-off is in force
    own_sign_off: SignOff | None  # the latest of one of this run's options
    shows_outdated_option: bool  # one that was signed off, and changed since by replies or a refill
    changes: str  # what put the run out of date; empty if nothing did
    variant: Variant | None  # None for a plain run
    option_by_rule: int | None  # the one to take, if the round decides by rule and has yet to


def run_notice(run: Run, option_number: int | None = None) -> RunNotice:
    """Return the notice for the run's pages, or for those of one of its options."""
    latest = sign_off_history(run.round_id).first()
    signed_off = latest is not None and latest.reopened_at is None
    own = run.sign_offs.first()
    shown = 1 if run.option_count == 1 else option_number
    return RunNotice(
        latest_sign_off=latest,
        signed_off=signed_off,
        own_sign_off=own,
        shows_outdated_option=signed_off
        and own is not None
        and own.option_number == shown
        and _has_changed_since(own, run),
        changes=changes_since(run, with_names=True) if run.is_out_of_date else "",
        option_by_rule=_option_by_rule(run),
        variant=_variant(
            run, option_number, awaits_sign_off=not (own if signed_off else run.is_out_of_date)
        ),
    )


def _option_by_rule(run: Run) -> int | None:
    if run.option_count < (2 if run.is_refill else 1):  # a refill has a notice already
        return None
    snapshot = snapshot_of(run)
    is_due = snapshot.decides_by_rule and not is_altered(snapshot) and obstacle(run) is None
    return run_outcomes(run).best_for_applicants if is_due else None


def _has_changed_since(sign_off: SignOff, run: Run) -> bool:
    """Return whether replies or a refill have changed the outcome since this sign-off."""
    if sign_off.reopened_at:
        return sign_off.refilled
    return load_state(sign_off).departs_from(snapshot_of(run))


def _variant(run: Run, option_number: int | None, *, awaits_sign_off: bool) -> Variant | None:
    if run.parent_id is None:
        return None
    parent = Run.objects.get(pk=run.parent_id)  # `run.parent` would read its large columns
    is_what_if = run.purpose == Run.Purpose.WHAT_IF
    return Variant(
        parent,
        changes=list_what_if_changes(snapshot_of(run))
        if is_what_if or snapshot_of(run).refill
        else [],
        equates_close_scores=original_of(run) is not None,
        obstacle=obstacle(run) if awaits_sign_off and not is_what_if else None,
        options_to_compare=_options_to_compare(parent, run, option_number),
    )


def _options_to_compare(parent: Run, run: Run, option_number: int | None) -> list[str]:
    """Pair an option with its parent's nearest, or a refill's with the one that was signed off."""
    if not (parent.option_count and run.option_count):
        return []
    outcomes = run_outcomes(run)
    option = outcomes.option(option_number or next(iter(outcomes.featured), 1))
    baseline = None
    if run.purpose == Run.Purpose.REFILL:
        baseline = parent.sign_offs.values_list("option_number", flat=True).first()
    baseline = baseline or nearest_option_in(run_outcomes(parent), option)
    return [f"{parent.number}.{baseline}", f"{run.number}.{option.number}"]
