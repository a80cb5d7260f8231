"""Reads the names and emails that stand beside choices, as in a form's export or a register."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial

from django.utils.translation import gettext as _

from matching_engine import Applicant
from recruitment.common.text import EMAIL_LENGTH, NAME_LENGTH, clean_text
from recruitment.common.wording import label
from recruitment.spreadsheets.detect.layout import SheetLayout
from recruitment.spreadsheets.problems import ProblemReport, abridged_list
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.tables.identifiers import IdentifierIndex
from recruitment.spreadsheets.tables.people_tables import warn_of_invalid_emails
from recruitment.spreadsheets.tables.rows import CellReader, body_rows, reference_reader
from recruitment.spreadsheets.tidy_format import ColumnRole

_KEEP, _REPLACE = "keep", "replace"
_OWN, _LEFT_OUT = "own", "left out"


def with_contact_details(
    applicants: Mapping[str, Applicant],
    layouts: Sequence[SheetLayout],
    known: IdentifierIndex,
    report: ProblemReport,
    are_the_list: bool,
) -> dict[str, Applicant]:
    """Fill in the names that are missing, and the emails that are the applicants' own.

    A form may have recorded its sender, who would get their links. So HR is asked, unless these
    sheets `are_the_list` of applicants.
    """
    people = dict(applicants)
    for layout in layouts:
        emails = _cells(layout, ColumnRole.EMAIL, EMAIL_LENGTH, known, report)
        shared = _sharing_an_email(emails, people)
        if shared:
            message = _(
                "These have an email address here that is also somebody else’s, so it was not "
                "read: %(names)s."
            )
            names = abridged_list([people[key] for key in emails if key in shared], label)
            report.warn(layout.label, message % {"names": names})
        for key, name in _cells(layout, ColumnRole.NAME, NAME_LENGTH, known, report).items():
            if key not in shared:
                people[key] = people[key]._replace(name=people[key].name or name)
        emails = {key: email for key, email in emails.items() if key not in shared}
        taken = [key for key in emails if not people[key].email]
        if taken and not are_the_list and report.ask(_whose_emails(layout)) != _OWN:
            taken = []
        others = [k for k in emails if people[k].email.casefold() not in ("", emails[k].casefold())]
        if others and report.ask(_question(layout, [people[k] for k in others])) == _REPLACE:
            taken += others
        people |= {key: people[key]._replace(email=emails[key]) for key in taken}
        warn_of_invalid_emails([people[key] for key in taken], report)
    return people


def _sharing_an_email(emails: Mapping[str, str], people: Mapping[str, Applicant]) -> set[str]:
    """Return those whose new address here is another's too, in the sheet or in the round."""
    held = {(key, each.email.casefold()) for key, each in people.items() if each.email}
    given = {(key, email.casefold()) for key, email in emails.items()}
    holders = Counter(email for _key, email in held | given)
    return {key for key, email in given - held if holders[email] > 1}


def _whose_emails(layout: SheetLayout) -> Question:
    return Question(
        layout.question_key(_OWN),
        layout.label,
        _("Are the email addresses here the applicants’ own? Their links would be sent there."),
        {_OWN: _("Yes, keep them for those who have none"), _LEFT_OUT: _("They are left out")},
        _LEFT_OUT,
    )


def _cells(
    layout: SheetLayout,
    role: ColumnRole,
    length: int,
    known: IdentifierIndex,
    report: ProblemReport,
) -> dict[str, str]:
    """Return the filled cells of the column with this role, by the applicant's identifier."""
    if (index := layout.column_index(role)) is None:
        return {}
    silent = ProblemReport()  # faulty rows are reported when their choices are read
    identifiers = reference_reader(layout, silent, ColumnRole.APPLICANT, known)
    texts = CellReader(layout, report, role, partial(clean_text, length=length))
    applicant_index = layout.column_index(ColumnRole.APPLICANT) or 0
    return {
        applicant: text
        for number, row in body_rows(layout, silent)
        if (applicant := identifiers.read(row, applicant_index, number))
        and (text := texts.read(row, index, number))
    }


def _question(layout: SheetLayout, people: Sequence[Applicant]) -> Question:
    return Question(
        layout.question_key(ColumnRole.EMAIL),
        layout.label,
        _(
            "These have another email address here than in the list of applicants: "
            "%(names)s. Which holds?"
        )
        % {"names": abridged_list(people, label)},
        {_KEEP: _("The one in the list of applicants"), _REPLACE: _("The one in this sheet")},
        _KEEP,
    )
