"""Wording audit entries, which store codes and identifiers, in the reader's language."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime
from functools import cache
from typing import NamedTuple

from django.core.exceptions import FieldDoesNotExist
from django.db.models import BooleanField, Model
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from recruitment.common.defaults import part_label
from recruitment.common.rule_wording import RULE_LABELS
from recruitment.common.signs import ABSENT, ABSTAINED, REFUSAL
from recruitment.common.wording import named, time_text
from recruitment.models import (
    Action,
    Applicant,
    AuditEntry,
    OfferStatus,
    Organisation,
    Part,
    Position,
    Role,
    Round,
    User,
)
from recruitment.models.audit import ALL_STAFF, SCORE_ACTIONS
from recruitment.models.sign_ins import SignInMeans, SignInObstacle

# The detail of these actions is the name of one of the model's fields.
_FIELD_CHANGES: dict[str, type[Model]] = {
    Action.ROUND_CHANGED: Round,
    Action.PART_CHANGED: Part,
    Action.POSITION_CHANGED: Position,
    Action.APPLICANT_CHANGED: Applicant,
    Action.SEATS_CHANGED: Position,
    Action.ORGANISATION_CHANGED: Organisation,
}
_EXPORT_LABELS = {
    "workbook": gettext_lazy("Workbook"),
    "csv": "CSV",
    "excel-csv": gettext_lazy("CSV for Excel"),
    "report": gettext_lazy("Decision report"),
    "report-without-names": gettext_lazy("Decision report without names"),
    "draft": gettext_lazy("Draft report"),
    "draft-without-names": gettext_lazy("Draft report without names"),
    "list-page": gettext_lazy("List to publish"),
    "list-workbook": gettext_lazy("List to publish, as a workbook"),
    "interview-list": gettext_lazy("Interview list"),
    "api": gettext_lazy("Through the API"),
}
_VALUE_CHANGES = {
    *_FIELD_CHANGES,
    *SCORE_ACTIONS,
    Action.REMARK_CHANGED,
    Action.EXCLUSION_CHANGED,
    Action.OFFER_CHANGED,
    Action.ACCOUNT_CHANGED,
    Action.CLOSING_CHANGED,
    Action.REPLY_DATE_CHANGED,
    Action.CONTACT_CHANGED,
    Action.LINK_EXTENDED,
    Action.RETENTION_CHANGED,
}


class Line(NamedTuple):
    """An audit entry with its texts as the reader sees them."""

    entry: AuditEntry
    actor: str
    subjects: list[str]
    before: str
    after: str

    @property
    def is_change(self) -> bool:
        """Whether to show "before → after". For a changed value, one side may be empty."""
        sides = (self.before, self.after)
        return any(sides) if self.entry.action in _VALUE_CHANGES else all(sides)


def describe(entries: Sequence[AuditEntry]) -> list[Line]:
    """Word each entry, with the present names of the people in it."""
    applicants = Applicant.objects.in_bulk({e.applicant_key for e in entries if e.applicant_key})
    staff_name = cache(User.objects.shown)  # a query for each member of staff, not each row
    lines = []
    for entry in entries:
        applicant = applicants.get(entry.applicant_key)
        subjects = [
            named(applicant.name if applicant else "", entry.applicant),
            entry.position,
            part_label(entry.part),
            _detail_text(entry, staff_name),
        ]
        before, after = (_value_text(entry, text) for text in (entry.before, entry.after))
        lines.append(
            Line(entry, _actor_text(entry, staff_name), [*filter(None, subjects)], before, after)
        )
    return lines


def _actor_text(entry: AuditEntry, staff_name: Callable[[str], str]) -> str:
    if entry.actor:
        return staff_name(entry.actor)
    if entry.action == Action.SIGN_IN_REFUSED:
        return _("Somebody unknown")
    return _("The applicant") if entry.applicant_key else _("The server")


def _detail_text(entry: AuditEntry, staff_name: Callable[[str], str]) -> str:
    detail = entry.detail
    if not detail:
        return ""
    if model := _FIELD_CHANGES.get(entry.action):
        return _field_label(model, detail)
    match entry.action:
        case Action.ACCOUNT_CHANGED:
            username, field = detail.split()
            return f"{username} · {_('Roles') if field == 'roles' else _field_label(User, field)}"
        case Action.RUN_STARTED | Action.RUN_CANCELLED if detail.isdecimal():
            return _("Matching %(number)d") % {"number": int(detail)}
        case Action.CHOSE | Action.REOPENED if found := re.fullmatch(r"(\d+)\.(\d+)", detail):
            numbers = {"run": int(found[1]), "option": int(found[2])}
            return _("Option %(option)d of matching %(run)d") % numbers
        case Action.POSITION_ADDED:
            return ""
        case Action.SIGNED_IN:
            return str(SignInMeans(detail).label)
        case Action.SIGN_IN_REFUSED:
            return str(SignInObstacle(detail).label)
        case Action.EXPORTED:
            return str(_EXPORT_LABELS.get(detail, detail))
        case Action.SHORTLISTED if (per_seat := detail.partition(" ")[0]).isdecimal():
            return _("%(count)d per seat") % {"count": int(per_seat)}
        case Action.MARK_CHANGED | Action.REMARK_CHANGED:
            return _("Interviewer: %(name)s") % {"name": staff_name(detail)}
    return detail


def _field_label(model: type[Model], name: str) -> str:
    try:
        return capfirst(str(getattr(model._meta.get_field(name), "verbose_name", name)))
    except FieldDoesNotExist:  # a rule that is stored in another form, or the field of an old entry
        return str({**RULE_LABELS, "quota": _("Seats")}.get(name, name))


def _value_text(entry: AuditEntry, text: str) -> str:
    if entry.action == Action.ACCESS_CHANGED:
        return {ALL_STAFF: _("All HR staff and recruiters"), "": _("Admins only")}.get(text, text)
    if not text:
        return ""
    if (model := _FIELD_CHANGES.get(entry.action)) and (coded := _labels(model, entry.detail)):
        return str(coded.get(text, text))
    match entry.action:
        case Action.RATING_CHANGED if text == REFUSAL:
            return _("Would not accept")
        case Action.MARK_CHANGED:
            return {REFUSAL: _("Rejected"), ABSENT: _("Absent"), ABSTAINED: _("Abstained")}.get(
                text, text
            )
        case Action.OFFER_CHANGED if text in OfferStatus.values:
            return str(OfferStatus(text).label)
        case Action.POSITION_ADDED if entry.detail == "open_seats":
            return _("Open seats: %(count)s") % {"count": text}
        case Action.POSITION_ADDED:
            return _("Seats: %(count)s") % {"count": text}
        case Action.SHORTLISTED if text.isdecimal():
            return _("%(count)s left out") % {"count": text}
        case Action.SHORTLIST_UNDONE if text.isdecimal():
            return _("%(count)d brought back") % {"count": int(text)}
        case Action.LINKS_SENT | Action.OUTCOME_EMAILED if text.isdecimal():
            count = int(text)
            return ngettext("%(count)d email", "%(count)d emails", count) % {"count": count}
        case Action.RETENTION_CHANGED:
            count = int(text)
            return ngettext("%(count)d month", "%(count)d months", count) % {"count": count}
        case (
            Action.CLOSING_CHANGED
            | Action.LINK_EXTENDED
            | Action.REPLY_DATE_CHANGED
            | Action.RETENTION_WARNED
        ):
            return time_text(datetime.fromisoformat(text))
        case Action.ORGANISATION_CHANGED if entry.detail == "logo":
            return text.removeprefix("image/").upper()
        case Action.SIGNED_IN | Action.SIGN_IN_REFUSED:
            return _("From %(address)s") % {"address": text}
        case Action.ACCOUNT_CREATED:
            return _role_labels(text)
        case Action.ACCOUNT_CHANGED if entry.detail.endswith(" roles"):
            return _role_labels(text)
    return text


def _labels(model: type[Model], name: str) -> dict[str, object]:
    """Return the words for a field's values, if it holds codes or yes and no."""
    field = next((field for field in model._meta.fields if field.name == name), None)
    if isinstance(field, BooleanField):
        return {"True": _("Yes"), "False": _("No")}
    return dict(field.flatchoices) if field else {}


def _role_labels(codes: str) -> str:
    return " · ".join(str(Role(code).label) for code in codes.split())
