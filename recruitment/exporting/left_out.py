"""What the matching did not consider: missing marks and wishes, exclusions and withdrawals."""

from collections import defaultdict
from collections.abc import Iterable

from django.utils.translation import gettext as _

from matching_engine.eligibility import Ineligible
from matching_engine.wishes import is_blank, who_answered
from recruitment.common.wording import Labels, listed
from recruitment.exporting.current_placement import CurrentPlacement
from recruitment.exporting.facts import Fact
from recruitment.rounds.snapshot import Snapshot


def left_out_facts(current: CurrentPlacement) -> list[Fact]:
    """List each ground on which somebody was left out, with the people that it holds for."""
    snapshot = current.option.run.snapshot
    labels = Labels(snapshot.data)
    grounds: dict[str, set[str]] = defaultdict(set)
    for ground, applicant in (
        *((_("Named no position"), each) for each in _silent(snapshot)),
        *_unfinished(snapshot, labels),
        *_unmarked(snapshot, labels),
        *_excluded(snapshot, labels),
        *((_("Left the round"), each) for each in snapshot.constraints.withdrawn),
    ):
        grounds[ground].add(applicant)
    order = {applicant: index for index, applicant in enumerate(current.option.placement)}
    return [
        (ground, listed(labels.applicants[each] for each in sorted(people, key=order.__getitem__)))
        for ground, people in grounds.items()
    ]


def _silent(snapshot: Snapshot) -> list[str]:
    answered = who_answered(snapshot.data)
    return [each.id for each in snapshot.data.applicants if each.id not in answered]


def _unfinished(snapshot: Snapshot, labels: Labels) -> Iterable[tuple[str, str]]:
    text = _("Did not finish rating %(position)s")
    for rating in snapshot.data.ratings:
        pair = rating.applicant, rating.position
        if snapshot.scores.alpha(*pair) is Ineligible.NOT_RATED and not is_blank(rating):
            yield text % labels.pair(*pair), rating.applicant


def _unmarked(snapshot: Snapshot, labels: Labels) -> Iterable[tuple[str, str]]:
    text = _("Not marked for %(position)s")
    for applicant, position in snapshot.applications():
        if snapshot.scores.score(applicant.id, position) is Ineligible.NOT_MARKED:
            yield text % labels.pair(applicant.id, position), applicant.id


def _excluded(snapshot: Snapshot, labels: Labels) -> Iterable[tuple[str, str]]:
    everywhere = _("Not eligible: %(reason)s")
    there = _("%(position)s: %(reason)s")  # no “not eligible”: it may be the shortlist
    for row in snapshot.data.marks:
        if row.not_eligible:
            terms = {
                "position": labels.positions.get(row.position or ""),
                "reason": row.not_eligible,
            }
            yield (there if row.position else everywhere) % terms, row.applicant
