"""What the emails to applicants say."""

from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from recruitment.common.bidi import set_apart
from recruitment.mail.connection import Email
from recruitment.models import Link, Organisation, PendingEmail, Round
from recruitment.rounds.entry_counts import wishes_incomplete


def write_link_email(pending: PendingEmail, link: Link) -> Email | None:
    """Write the email as things stand. Return None for a reminder to somebody who has answered."""
    applicant, round_ = link.applicant, link.applicant.round
    if pending.is_reminder and not _is_waited_for(link):
        return None
    organisation, round_name = Organisation.current(), set_apart(round_.name)
    context: dict[str, object] = {
        "name": set_apart(applicant.name or applicant.identifier),
        "round_name": round_name,
        "url": pending.site_url + link.get_absolute_url(),
        "contact": round_.contact,
        "organisation": organisation.name,
    }
    if pending.is_outcome:  # the same words for everybody, so that it gives no outcome away
        template = "portal/outcome_email.txt"
        with_reasons = round_.sign_offs.filter(reopened_at=None, outcome_only=False)
        open_to_replies = with_reasons.filter(reply_by__gt=timezone.now())
        context["shows_reasons"] = with_reasons.exists()
        context["reply_by"] = open_to_replies.values_list("reply_by", flat=True).first()
    else:
        template = "portal/link_email.txt"
        context |= {
            "is_reminder": pending.is_reminder,
            "ranked_choices": round_.ranked_choices,
            "closing_date": link.closing_date,
        }
    with translation.override(pending.language), timezone.override(organisation.zone):
        subject = _subject(pending, round_) % {"round": round_name}
        return Email(applicant.email, subject, render_to_string(template, context))


def _is_waited_for(link: Link) -> bool:
    round_ = link.applicant.round
    if round_.stale_pairs_from is not None:  # so it cannot be told for a few seconds
        return True
    return round_.applicants.filter(wishes_incomplete(round_), pk=link.applicant_id).exists()


def _subject(pending: PendingEmail, round_: Round) -> str:
    if pending.is_outcome:
        return _("Your outcome is ready to read (%(round)s)")
    if round_.ranked_choices:
        if pending.is_reminder:
            return _("Reminder: choose the positions you want (%(round)s)")
        return _("Choose the positions you want (%(round)s)")
    if pending.is_reminder:
        return _("Reminder: rate the positions you want (%(round)s)")
    return _("Rate the positions you want (%(round)s)")
