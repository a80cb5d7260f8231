"""Applying an interview shortlist as exclusions, and undoing it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from django.db.models import QuerySet
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from recruitment.audit.recording import record
from recruitment.common.bulk_rows import insert_rows
from recruitment.common.refusal import Refusal
from recruitment.common.text import REASON_LENGTH
from recruitment.models import Action, AuditEntry, Exclusion, Position, Round, User
from recruitment.rounds.editing import Edit, editing
from recruitment.rounds.stale_pairs import require_fresh_pairs
from recruitment.scoring.shortlist_plan import PositionShortlist, ShortlistRequest, plan_shortlist
from recruitment.scoring.standing import part_labels


class LeftOut(NamedTuple):
    """One application that a shortlist excludes. The names are those of Exclusion's columns."""

    applicant_id: int
    position_id: int
    reason: str


def shortlist_exclusions(round_: Round, position: Position | None) -> QuerySet[Exclusion]:
    """Select the exclusions that shortlists made, at one position or at all."""
    exclusions = Exclusion.objects.filter(position__round=round_, by_shortlist=True)
    return exclusions.filter(position=position) if position else exclusions


def apply_shortlist(round_: Round, request: ShortlistRequest, previewed: str, actor: User) -> int:
    """Exclude everybody whom the shortlist leaves out, and return how many applications that is.

    Refuse unless the plan still has the fingerprint that was `previewed`.
    """
    with editing(round_):
        return leave_out(round_, request, left_out_as_previewed(round_, request, previewed), actor)


def left_out_as_previewed(
    round_: Round, request: ShortlistRequest, previewed: str
) -> list[LeftOut]:
    """List whom the shortlist leaves out, or refuse if the plan has another fingerprint by now."""
    require_fresh_pairs(round_)
    plan = plan_shortlist(round_, request)
    if plan.fingerprint != previewed:
        raise Refusal(
            _(
                "The round has changed since that preview, so nobody was left out. "
                "Check the shortlist as it is now."
            )
        )
    rows = []
    for shortlist in plan.positions:
        usual, gave_way = reason_for(shortlist), _reason_for_giving_way(request)
        rows += [
            LeftOut(
                each.applicant.pk,
                shortlist.position.pk,
                gave_way if shortlist.outranks_somebody_kept(each) else usual,
            )
            for each in shortlist.left_out
        ]
    return sorted(rows)  # in the order of the table's index, which is the quickest to write


def leave_out(
    round_: Round, request: ShortlistRequest, planned: Sequence[LeftOut], actor: User
) -> int:
    """Store a plan's exclusions, and return how many.

    Whatever was saved since the plan was made counts as saved after the shortlist: a deleted
    applicant stays deleted, and a reason typed by hand stands.
    """
    with editing(round_) as edit:
        applicants = set(round_.applicants.values_list("pk", flat=True))
        positions = set(round_.positions.values_list("pk", flat=True))
        excluded = Exclusion.objects.filter(position__round=round_)
        taken = set(excluded.values_list("applicant", "position"))
        rows = [
            row
            for row in planned
            if row.applicant_id in applicants
            and row.position_id in positions
            and (row.applicant_id, row.position_id) not in taken
        ]
        if rows:
            insert_rows(Exclusion, LeftOut._fields, rows, by_shortlist=True)
            _report(rows, "after", round_, edit, actor)
            record(
                Action.SHORTLISTED,
                actor,
                round_,
                position=request.position,
                detail=request.as_text(),
                after=len(rows),
            )
    return len(rows)


def undo_shortlist(round_: Round, position: Position | None, actor: User) -> int:
    """Lift the exclusions that shortlists made, and no others. Return how many there were."""
    with editing(round_) as edit:
        made = shortlist_exclusions(round_, position)
        rows = list(map(LeftOut._make, made.order_by("pk").values_list(*LeftOut._fields)))
        if rows:
            made.delete()
            _report(rows, "before", round_, edit, actor)
            record(Action.SHORTLIST_UNDONE, actor, round_, position=position, after=len(rows))
    return len(rows)


def reason_for(shortlist: PositionShortlist) -> str:
    """Word the reason that those who are left out will read."""
    if any(each.applicant.priority_class is not None for each in shortlist.kept):
        reason = _(
            "Not shortlisted for interview: "
            "not among the top %(count)d by priority class and %(parts)s."
        )
    else:
        reason = _("Not shortlisted for interview: not among the top %(count)d by %(parts)s.")
    words = {"count": len(shortlist.kept), "parts": part_labels(shortlist.parts)}
    return Truncator(reason % words).chars(REASON_LENGTH)


def _reason_for_giving_way(request: ShortlistRequest) -> str:
    """Word the reason for somebody who is left out though they rank above somebody who is kept."""
    if request.first_choices:
        return _("Not shortlisted for interview: those whose first choice it is came first.")
    return _("Not shortlisted for interview: those who named this position came first.")


def _report(
    rows: Sequence[LeftOut],
    side: Literal["before", "after"],
    round_: Round,
    edit: Edit,
    actor: User,
) -> None:
    """Audit each exclusion, with its reason on this side, and have the pairs refreshed."""
    applicants = dict(round_.applicants.values_list("pk", "identifier"))
    positions = dict(round_.positions.values_list("pk", "identifier"))
    insert_rows(
        AuditEntry,
        ("applicant_key", "applicant", "position", side),
        ((key, applicants[key], positions[position], reason) for key, position, reason in rows),
        action=Action.EXCLUSION_CHANGED,
        actor=actor.username,
        round_id=round_.pk,
    )
    edit.changed_scores_by_key({row.applicant_id for row in rows})
