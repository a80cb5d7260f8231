"""Making, revoking and closing applicants' links, and naming the contact that they show."""

from django.db.models import QuerySet

from recruitment.audit.recording import record
from recruitment.common.bulk_rows import insert_rows
from recruitment.mail.queue import drop_obsolete_emails
from recruitment.models import Action, Applicant, Link, PendingEmail, Round, User
from recruitment.models.links import new_token
from recruitment.portal.closing import end_extensions, refuse_if_deleted
from recruitment.rounds.editing import locking

# The kinds of prepared file that hold links.
WORKBOOK_KIND, SLIPS_KIND = "links", "slips"


def make_missing_links(round_: Round, applicants: QuerySet[Applicant]) -> None:
    without = applicants.filter(link=None).values_list("pk", flat=True)
    if without.exists():
        with locking(round_):
            insert_rows(Link, ["applicant_id", "token"], [(key, new_token()) for key in without])


def working_links(round_: Round, applicants: QuerySet[Applicant]) -> QuerySet[Link]:
    """List these applicants' links, making those that are missing. Revoked ones are left out."""
    make_missing_links(round_, applicants)
    return Link.objects.filter(applicant__in=applicants.values("pk"), revoked=False)


def renew_link(applicant: Applicant, actor: User) -> None:
    """Give the applicant a new link, which stops any earlier one from working."""
    never_emailed = {"emailed_at": None, "email_problem": "", "email_error": ""}
    with locking(applicant.round):
        refuse_if_deleted(applicant)
        _end_link(applicant, token=new_token(), revoked=False, **never_emailed)
        record(Action.LINK_RENEWED, actor, applicant.round, applicant=applicant)


def revoke_link(applicant: Applicant, actor: User) -> None:
    """Stop the applicant's link from working, and drop any email queued for it."""
    with locking(applicant.round):
        refuse_if_deleted(applicant)
        # The email first, in the order in which the worker that sends it locks the two.
        PendingEmail.objects.filter(link__applicant=applicant).delete()
        _end_link(applicant, revoked=True)
        record(Action.LINK_REVOKED, actor, applicant.round, applicant=applicant)


def _end_link(applicant: Applicant, **fields: object) -> None:
    """Store what ends the link, and discard the prepared files that would still hand it out."""
    Link.objects.update_or_create(applicant=applicant, defaults=fields)
    applicant.round.prepared_files.filter(kind__in=[WORKBOOK_KIND, SLIPS_KIND]).delete()


def set_links_closed(round_: Round, closed: bool, actor: User) -> None:
    """Close every link at once, which ends extensions and unsent invitations, or undo that."""
    with locking(round_):
        if closed:
            end_extensions(round_, actor)
        if round_.links_closed != closed:
            round_.links_closed = closed
            round_.save(update_fields=["links_closed"])
            record(Action.LINKS_CLOSED if closed else Action.LINKS_OPENED, actor, round_)
        drop_obsolete_emails(round_)


def set_contact(round_: Round, contact: str, actor: User) -> None:
    """Say whom applicants should ask. It is no input, so a signed-off round takes it too."""
    with locking(round_):
        if contact != round_.contact:
            record(Action.CONTACT_CHANGED, actor, round_, before=round_.contact, after=contact)
            round_.contact = contact
            round_.save(update_fields=["contact"])
