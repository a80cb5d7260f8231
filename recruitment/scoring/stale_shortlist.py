"""Telling whether a shortlist that was applied still follows from the round."""

from collections import defaultdict
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q

from recruitment.models import Action, Applicant, AuditEntry, Exclusion, Pair, Position, Round
from recruitment.scoring.interview_shortlist import shortlist_exclusions
from recruitment.scoring.shortlist_plan import ShortlistRequest, kept_if_made_again

MOST_REPLANNED = 1000  # applications; ranking more would hold up the pages that ask


class Staleness(NamedTuple):
    overlooked: list[Applicant]  # not shortlisted somewhere, though today they would be
    is_doubtful: bool  # what it rests on has changed, and the effect was not worked out


def shortlist_staleness(round_: Round) -> Staleness:
    """Draw the shortlist up again where that is quick, and otherwise ask the audit trail."""
    steps = round_.audit_entries.filter(action__in=[Action.SHORTLISTED, Action.SHORTLIST_UNDONE])
    entries = list(steps.order_by("pk"))
    if not entries:
        return Staleness([], is_doubtful=False)
    left_out = Exclusion.objects.filter(position=OuterRef("pk"), by_shortlist=True)
    positions = list(round_.positions.filter(Exists(left_out)))
    pairs = Pair.objects.filter(position__in=[position.pk for position in positions])
    can_replan = not round_.has_stale_pairs and not pairs[MOST_REPLANNED:].exists()

    by_request, unchecked = defaultdict(list), []
    for position in positions:
        standing = _standing_at(position, entries)
        if can_replan and len({entry.detail for entry in standing}) == 1:
            by_request[ShortlistRequest.from_text(standing[0].detail)].append(position)
        else:
            unchecked.append((standing or entries)[-1].pk)
    overlooked = set()
    for request, where in by_request.items():
        excluded = set(shortlist_exclusions(round_, None).values_list("applicant", "position"))
        overlooked |= {key for key, _at in kept_if_made_again(round_, request, where) & excluded}
    return Staleness(
        list(round_.applicants.filter(pk__in=overlooked)),
        is_doubtful=bool(unchecked) and _has_changed_since(round_, min(unchecked)),
    )


def _standing_at(position: Position, entries: list[AuditEntry]) -> list[AuditEntry]:
    """List the shortlists that were applied at the position since the last was undone."""
    standing: list[AuditEntry] = []
    for entry in entries:
        if entry.position in ("", position.identifier):
            standing = [*standing, entry] if entry.action == Action.SHORTLISTED else []
    return standing


def _has_changed_since(round_: Round, entry_key: int) -> bool:
    """Tell whether anything has changed that a shortlist rests on, the panels' marks aside."""
    parts = round_.parts.filter(by_panel=False).values("name")
    changes = (
        Q(action=Action.MARK_CHANGED, part__in=parts),
        Q(action__in=[Action.APPLICANT_ADDED, Action.CHOICES_CHANGED]),
        Q(action=Action.APPLICANT_CHANGED, detail__in=["priority_class", "any_position"]),
        Q(action=Action.POSITION_CHANGED, detail="open_seats"),
        Q(action=Action.PART_CHANGED, detail__in=["weight", "maximum"]),
    )
    return any(round_.audit_entries.filter(each, pk__gt=entry_key).exists() for each in changes)
