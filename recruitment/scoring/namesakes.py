"""Telling apart applicants who share a name."""

from collections import Counter
from collections.abc import Collection

from django.db.models import Count
from django.utils.translation import gettext as _

from recruitment.common.bidi import set_apart
from recruitment.common.bulk_rows import KEYS_PER_QUERY
from recruitment.models import Applicant, Round


def namesake_notes(
    round_: Round, applicants: Collection[Applicant], *, with_emails: bool = True
) -> dict[int, str]:
    """Say, by key, where each of these applicants works, if somebody in the round has their name.

    `with_emails`, an email address stands in where that is the same for both.
    """
    named = round_.applicants.exclude(name="")
    if len(applicants) <= KEYS_PER_QUERY:
        named = named.filter(name__in={applicant.name for applicant in applicants})
    shared = named.order_by().values("name").alias(people=Count("pk")).filter(people__gt=1)
    namesakes = round_.applicants.filter(name__in=shared)
    wanted = {applicant.pk for applicant in applicants}
    people = list(namesakes.select_related("current_position"))
    alike = Counter((each.name, each.current_position_id) for each in people)
    return {
        each.pk: each.email
        if with_emails and each.email and alike[each.name, each.current_position_id] > 1
        else _workplace(each)
        for each in people
        if each.pk in wanted
    }


def _workplace(applicant: Applicant) -> str:
    if position := applicant.current_position:
        return _("Works as %(position)s") % {
            "position": set_apart(position.name or position.identifier)
        }
    return _("External applicant")
