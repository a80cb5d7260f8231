"""Reads the names and emails that stand beside choices, as in a form's export or a register."""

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


def with_contact_details(
    applicants: Mapping[str, Applicant],
    layouts: Sequence[SheetLayout],
    known: IdentifierIndex,
    report: ProblemReport,
) -> dict[str, Applicant]:
    """Fill in the names and emails that are missing, and ask about other emails than the known."""
    people = dict(applicants)
    for layout in layouts:
        for key, name in _cells(layout, ColumnRole.NAME, NAME_LENGTH, known, report).items():
            people[key] = people[key]._replace(name=people[key].name or name)
        emails = _cells(layout, ColumnRole.EMAIL, EMAIL_LENGTH, known, report)
        taken = [key for key in emails if not people[key].email]
        others = [k for k in emails if people[k].email.casefold() not in ("", emails[k].casefold())]
        if others and report.ask(_question(layout, [people[k] for k in others])) == _REPLACE:
            taken += others
        people |= {key: people[key]._replace(email=emails[key]) for key in taken}
        warn_of_invalid_emails([people[key] for key in taken], report)
    return people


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
