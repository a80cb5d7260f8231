"""Who changes in an option of a what-if or a refill, against what that started from."""

from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from matching_engine import Position
from recruitment.models import Run
from recruitment.results.alternatives import nearest_option_in
from recruitment.results.loading import run_outcomes
from recruitment.results.outcomes import OptionOutcome
from recruitment.results.people import PersonOutcome, person


class Changes(NamedTuple):
    """What `results/parts/changes.html` shows."""

    total: int
    first: list[tuple[PersonOutcome, Position | None]]  # each with the seat that they had
    # What a what-if differs from: its parent's nearest option. A refill starts from the offers.
    run_number: int | None = None
    option_number: int | None = None

    @property
    def unlisted(self) -> int:
        return self.total - len(self.first)


def changes_in(run: Run, option: OptionOutcome, most: int) -> Changes | None:
    """List up to `most` of those who change. None if the run has nothing to differ from."""
    snapshot = option.run.snapshot
    if snapshot.refill is not None:
        kept_seat, homes = snapshot.refill.constraints.kept_seat, snapshot.scores.homes
        changed = {
            who: kept_seat(who) or homes[who]
            for who, seat in option.placement.items()
            if snapshot.is_new_offer(who, seat)
        }
        return Changes(len(changed), _first(option, changed, most))
    if run.parent_id is None or run.is_refill:
        return None
    parent = Run.objects.get(pk=run.parent_id)  # `run.parent` would read its large columns
    if not parent.option_count:
        return None
    outcomes = run_outcomes(parent)
    nearest = nearest_option_in(outcomes, option)
    before = outcomes.option(nearest).placement.get
    changed = {who: before(who) for who, seat in option.placement.items() if seat != before(who)}
    return Changes(len(changed), _first(option, changed, most), parent.number, nearest)


def _first(
    option: OptionOutcome, seats_before: Mapping[str, str | None], most: int
) -> list[tuple[PersonOutcome, Position | None]]:
    first = islice(seats_before.items(), most)
    return [(person(option, who), option.run.position(seat)) for who, seat in first]
