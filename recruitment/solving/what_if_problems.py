"""Why a what-if's changes cannot work."""

from django.utils.translation import gettext as _

from matching_engine.eligibility import Ineligible
from matching_engine.pinning import Clash, Conflict, first_conflict
from matching_engine.rule_faults import rule_faults
from recruitment.common.defaults import part_label
from recruitment.common.rule_wording import fault_sentence
from recruitment.common.wording import Labels, plain_text, score_text
from recruitment.rounds.snapshot import Snapshot
from recruitment.solving.what_if_changes import first_few


def problem_with(snapshot: Snapshot, parent: Snapshot) -> str | None:
    """Say why the snapshot, a changed copy of `parent`, cannot be run. Return None if it can."""
    for fault in rule_faults(snapshot.data.rules):
        return fault_sentence(fault)
    conflict = first_conflict(snapshot.data, snapshot.scores, snapshot.constraints)
    if conflict is None:
        return None
    labels, applicant = Labels(snapshot.data), conflict.applicants[0]
    pattern = _refill_pattern(snapshot, conflict) or _conflict_pattern(snapshot, parent, conflict)
    return pattern % {
        **labels.pair(applicant, conflict.position),
        "people": first_few([labels.applicants.get(each, each) for each in conflict.applicants]),
        "reason": _why_ineligible(snapshot, applicant, conflict.position)
        if conflict.clash is Clash.INELIGIBLE
        else "",
    }


def _refill_pattern(snapshot: Snapshot, conflict: Conflict) -> str | None:
    """Word a conflict with the offers that a refill starts from."""
    if snapshot.refill is None:
        return None
    start, applicant = snapshot.refill.constraints, conflict.applicants[0]
    pair = applicant, conflict.position
    if conflict.clash is Clash.OVER_QUOTA:
        return _(
            "%(position)s has too few seats for everybody who holds an offer of it or is pinned "
            "to it: %(people)s. Give it more open seats."
        )
    if conflict.clash is not Clash.CONTRADICTION:
        return None
    if applicant in start.withdrawn:
        return _("%(who)s has left the round, and cannot be pinned to %(position)s.")
    if pair in start.ruled_out - snapshot.refill.by_hand.ruled_out:
        return _("%(who)s declined %(position)s. Allow it again on the offers page first.")
    if start.kept_seat(applicant) == conflict.position:
        return _("%(who)s holds an offer of %(position)s, and cannot be ruled out for it.")
    return None


def _conflict_pattern(snapshot: Snapshot, parent: Snapshot, conflict: Conflict) -> str:
    match conflict.clash:
        case Clash.UNKNOWN:
            return _("%(who)s or %(position)s is not in this matching.")
        case Clash.CONTRADICTION:
            return _("%(who)s cannot be both pinned to %(position)s and ruled out for it.")
        case Clash.HOME_RULED_OUT:
            return _(
                "%(who)s cannot be ruled out for %(position)s: an employee can always keep "
                "their current position."
            )
        case Clash.OVER_QUOTA:
            return _(
                "%(position)s has too few seats for everybody pinned to it: %(people)s. Give it "
                "more open seats, or pin fewer people."
            )
        case Clash.GUARANTEED_SEAT:
            return _(
                "A pin to %(position)s would take an employee’s guaranteed seat: it must keep a "
                "seat for %(people)s. Give it more open seats, or pin an employee to another "
                "position as well."
            )
        case Clash.INELIGIBLE:
            before = parent.scores.pair(conflict.applicants[0], conflict.position)
            if isinstance(before, Ineligible):
                return _("%(who)s cannot be pinned to %(position)s: %(reason)s.")
            return _(
                "With these changes, %(who)s cannot be pinned to %(position)s: %(reason)s. Do "
                "without the pin, or without the change."
            )


def _why_ineligible(snapshot: Snapshot, applicant: str, position: str) -> str:
    """Return the clause that says why a pair is not eligible."""
    reason, rules = snapshot.scores.pair(applicant, position), snapshot.data.rules
    assert isinstance(reason, Ineligible), "only an ineligible pair has a reason"
    breakdown = snapshot.scores.sheet.breakdown(applicant, position)
    match reason:
        case Ineligible.NOT_RATED if rules.ranked_choices:
            return _("it is not among their choices")
        case Ineligible.NOT_RATED:
            return _("they did not rate it")
        case Ineligible.REFUSED:
            return _("they would not accept it")
        case Ineligible.NOT_ADVERTISED:
            return _("it is not advertised")
        case Ineligible.BELOW_CURRENT:
            return _("they would rather stay in their position")
        case Ineligible.EXCLUDED:
            return _("they are not eligible (%(reason)s)") % {"reason": breakdown.reason}
        case Ineligible.REJECTED:
            return _("they were rejected for it")
        case Ineligible.ABSENT:
            return _("they were absent")
        case Ineligible.PART_FAILED:
            failed = breakdown.failed[0]
            return _("their %(value)s in “%(part)s” is below the pass mark of %(pass_mark)s") % {
                "value": score_text(failed.value, 6),
                "part": part_label(failed.part.name),
                "pass_mark": plain_text(failed.part.pass_mark),
            }
        case Ineligible.NOT_MARKED:
            parts = first_few([part_label(part.name) for part in breakdown.missing])
            return _("they have no mark for %(parts)s") % {"parts": parts}
        case Ineligible.SCORE_FAILED:
            return _("their score of %(score)s is below the pass mark of %(pass_mark)s") % {
                "score": score_text(breakdown.score, 6),
                "pass_mark": plain_text(rules.pass_mark),
            }
