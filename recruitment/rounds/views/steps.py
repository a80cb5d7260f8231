"""A round's steps as its overview words them: how far each is, and what to do next."""

from collections.abc import Sequence
from itertools import dropwhile
from typing import NamedTuple

from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from recruitment.common.web.navigation import Section, section_url, steps_of
from recruitment.common.wording import paragraph
from recruitment.deciding.sign_off_state import current_sign_off, load_state
from recruitment.models import Action, Organisation, Role, Round, Run, SignOff, User
from recruitment.rounds.entry_counts import (
    EntryCounts,
    count_entries,
    has_not_answered,
    wishes_incomplete,
)
from recruitment.rounds.rule_sentences import composition_sentence
from recruitment.rounds.rule_store import load_rules
from recruitment.scoring.cautions import Caution, mark_cautions
from recruitment.solving.changes_since import changes_since

_SEND_LINKS = Section("links", gettext_lazy("Send the links…"), (Role.HR,))
_PUBLISH = Section("publish", gettext_lazy("Publish the outcome…"), (Role.ADMIN,))
_EXTEND = Section("publish", gettext_lazy("Extend the time to reply…"), (Role.ADMIN,))
_PANELS = Section("panels", gettext_lazy("Interview panels"), (Role.HR,))


class StepProgress(NamedTuple):
    complete: int
    total: int


class StepStatus(NamedTuple):
    done: bool
    summary: str
    advice: str  # shown while this is the next step
    progress: StepProgress | None = None
    shortcut: Section | None = None  # another page that the advice speaks of
    shortcut_leads: bool = False  # the shortcut is the main button
    cautions: Sequence[Caution] = ()


class Step(NamedTuple):
    section: Section
    url: str | None  # None: this user may not open it
    status: StepStatus
    shortcut_url: str | None


def round_steps(round_: Round, user: User) -> list[Step]:
    """List the round's steps in order, each with its status."""
    counts, sign_off = count_entries(round_), current_sign_off(round_.pk)
    statuses = {
        "rules": _rules_status(round_),
        "positions": _positions_status(counts),
        "applicants": _applicants_status(counts),
        "ratings": _wishes_status(round_, counts),
        "marks": _marks_status(round_, counts),
        "runs": _run_status(round_),
        "decide": _sign_off_status(sign_off),
        "offers": _offers_status(sign_off),
        "export": _export_status(round_, sign_off),
    }

    def step(section: Section) -> Step:
        status = statuses[section.name]
        shortcut_url = section_url(status.shortcut, round_, user) if status.shortcut else None
        return Step(section, section_url(section, round_, user), status, shortcut_url)

    return list(map(step, steps_of(round_)))


def next_step(round_: Round, steps: list[Step]) -> Step | None:
    """Return the first step that is not done, after any sign-off or up-to-date matching."""
    is_matched = any(step.section.name == "runs" and step.status.done for step in steps)
    first = "offers" if round_.signed_off else "decide" if is_matched else "rules"
    open_steps = dropwhile(lambda step: step.section.name != first, steps)
    return next((step for step in open_steps if not step.status.done), None)


def organisation_url(round_: Round, user: User) -> str | None:
    """Return where an admin names the organisation, if links could go out without a name."""
    if user.is_admin and round_.takes_answers and not Organisation.current().name:
        return reverse("organisation")
    return None


def _rules_status(round_: Round) -> StepStatus:
    """Call the step done, since a round has usable rules from the start."""
    rules = load_rules(round_)
    return StepStatus(done=True, summary=composition_sentence(rules, rules.parts), advice="")


def _positions_status(counts: EntryCounts) -> StepStatus:
    summary = _("Positions: %(positions)d. Open seats: %(seats)d.") % vars(counts)
    return StepStatus(
        # Employees can swap positions without any open seat.
        done=counts.positions > 0 and (counts.seats > 0 or counts.incumbents > 0),
        summary=summary if counts.positions else _("None yet"),
        advice=_(
            "HR adds the positions to fill, each with its open seats, or imports them from a file."
        ),
    )


def _applicants_status(counts: EntryCounts) -> StepStatus:
    summary = _("Applicants: %(applicants)d. Employees among them: %(incumbents)d.") % vars(counts)
    return StepStatus(
        done=counts.applicants > 0,
        summary=summary if counts.applicants else _("None yet"),
        advice=_("HR adds everybody who applied: employees who want to move, and people outside."),
    )


def _wishes_status(round_: Round, counts: EntryCounts) -> StepStatus:
    summary = _("Complete for %(applicants_rated)d of %(applicants)d applicants") % vars(counts)
    advice = (
        _("Applicants put the positions they want in order. HR types that in, or sends them links.")
        if round_.ranked_choices
        else _("Applicants rate the positions they want. HR types that in, or sends them links.")
    )
    # An employee who never answers stays in their position, and holds nothing up.
    silent_employees = has_not_answered(round_) & Q(current_position__isnull=False, must_move=False)
    awaited = round_.applicants.filter(wishes_incomplete(round_)).exclude(silent_employees)
    return StepStatus(
        done=counts.applicants_rated > 0 and not awaited.exists(),
        summary=summary if counts.applicants else _("None yet"),
        advice=advice,
        progress=StepProgress(counts.applicants_rated, counts.applicants),
        shortcut=_SEND_LINKS,
    )


def _marks_status(round_: Round, counts: EntryCounts) -> StepStatus:
    summary = _("%(pairs_marked)d of %(pairs)d applications marked") % vars(counts)
    lacks_panel = (
        round_.parts.filter(by_panel=True).exists()
        and round_.positions.filter(advertised=True, interviewers=None).exists()
    )
    cautions = [caution for caution in mark_cautions(round_) if caution.is_serious]
    return StepStatus(
        done=counts.applicants_rated > 0 and counts.pairs_marked == counts.pairs and not cautions,
        summary=summary if counts.pairs else _("None yet"),
        advice=_("HR enters the marks, or names a panel of interviewers for each position.")
        if lacks_panel
        else _("HR or the interviewers enter the marks."),
        progress=StepProgress(counts.pairs_marked, counts.pairs),
        shortcut=_PANELS if lacks_panel else None,
        cautions=cautions,
    )


def _run_status(round_: Round) -> StepStatus:
    latest = round_.runs.first()
    if latest is None:
        summary = _("None yet")
    elif latest.is_out_of_date:
        summary = _("%(run)s is out of date: %(changes)s") % {
            "run": latest,
            "changes": changes_since(latest),
        }
    else:
        pattern = (
            _("%(run)s: %(status)s")
            if latest.purpose == Run.Purpose.PLAIN
            else _("%(run)s (%(purpose)s): %(status)s")
        )
        summary = pattern % {
            "run": latest,
            "purpose": latest.get_purpose_display(),
            "status": latest.get_status_display(),
        }
    return StepStatus(
        done=round_.runs.filter(status=Run.Status.FINISHED, revision=round_.revision).exists(),
        summary=summary,
        advice=_("A recruiter starts a matching to find the options."),
    )


def _sign_off_status(sign_off: SignOff | None) -> StepStatus:
    if sign_off is None:
        summary = _("Nothing signed off yet")
    else:
        pattern = (
            _("A refill (matching %(run)d), signed off by %(who)s")
            if sign_off.run.is_refill
            else _("Option %(option)d of matching %(run)d, signed off by %(who)s")
        )
        summary = pattern % {
            "option": sign_off.option_number,
            "run": sign_off.run.number,
            "who": sign_off.chosen_by_name,
        }
    return StepStatus(
        done=sign_off is not None,
        summary=summary,
        advice=_("A recruiter compares the options and signs one off."),
    )


def _offers_status(sign_off: SignOff | None) -> StepStatus:
    if sign_off is None:
        return StepStatus(done=False, summary=_("None yet"), advice="")
    state = load_state(sign_off)
    if count := len(state.offers.waiting):
        summary = ngettext(
            "%(count)s decline is waiting to be settled.",
            "%(count)s declines are waiting to be settled.",
            count,
        )
        advice = _("A recruiter settles each decline on the Offers page.")
        return StepStatus(done=False, summary=summary % {"count": count}, advice=advice)
    if count := len(state.refillable_positions()):
        summary = ngettext(
            "%(count)s position can be refilled", "%(count)s positions can be refilled", count
        )
        advice = _("A recruiter offers the free seats to those next in line.")
        return StepStatus(done=False, summary=summary % {"count": count}, advice=advice)
    count = state.offers.open_count
    without_reply = ngettext(
        "%(count)s offer has no reply yet.", "%(count)s offers have no reply yet.", count
    )
    status = StepStatus(
        done=count == 0,
        summary=without_reply % {"count": count}
        if count
        else _("No offer is waiting for a reply."),
        advice=_("Applicants reply on their links, or a recruiter records their replies."),
    )
    if not sign_off.published_at:
        return status._replace(
            summary=paragraph(_("The outcome is not published yet."), status.summary),
            advice=_("An admin publishes it on the links, or a recruiter records the replies."),
            shortcut=_PUBLISH,
            shortcut_leads=True,
        )
    if sign_off.outcome_only:
        advice = _("The links show only the outcome, so a recruiter records the replies.")
        return status._replace(advice=advice)
    if count and sign_off.is_past_reply_date:
        advice = _(
            "The time to reply is over. An admin extends it, or a recruiter records the replies."
        )
        return status._replace(advice=advice, shortcut=_EXTEND)
    return status


def _export_status(round_: Round, sign_off: SignOff | None) -> StepStatus:
    exported = sign_off is not None and (
        round_.audit_entries.filter(action=Action.EXPORTED, at__gte=sign_off.chosen_at).exists()
    )
    return StepStatus(
        done=exported,
        summary=_("Downloaded") if exported else _("Not downloaded yet"),
        advice=_("An admin downloads the result."),
    )
