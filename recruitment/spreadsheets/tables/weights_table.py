"""Reads how much each criterion matters: from the weights table, or else from the headers."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from django.utils.translation import gettext as _

from recruitment.common.numbers import parse_weight
from recruitment.spreadsheets.detect.layout import SheetLayout
from recruitment.spreadsheets.headers import header_facts
from recruitment.spreadsheets.problems import ProblemReport, abridged_list
from recruitment.spreadsheets.tables.cell_values import (
    mixed_percentages,
)
from recruitment.spreadsheets.tables.identifiers import IdentifierIndex
from recruitment.spreadsheets.tables.rows import (
    CellReader,
    RowPlace,
    body_rows,
    reference_reader,
    report_conflict,
)
from recruitment.spreadsheets.tidy_format import ColumnRole, Table


def read_weights(
    layouts: Sequence[SheetLayout],
    criteria: Sequence[str],
    applicants: IdentifierIndex | None,
    report: ProblemReport,
) -> dict[str, dict[str, Decimal]]:
    """Return each applicant's weights, for the criteria that the sheets have a column for."""
    weights: dict[str, dict[str, Decimal]] = {}
    first_rows: dict[str, tuple[RowPlace, str]] = {}
    for layout in layouts:
        identifiers = reference_reader(layout, report, ColumnRole.APPLICANT, applicants)
        applicant_index = layout.column_index(ColumnRole.APPLICANT) or 0
        cells = CellReader(layout, report, "weight", partial(_parse_weight_cell, layout))
        columns = {k: c.criterion for k, c in enumerate(layout.columns) if c.criterion in criteria}
        for row_number, row in body_rows(layout, report):
            applicant = identifiers.read(row, applicant_index, row_number)
            faults_before = cells.faults
            texts = [row[index] for index in columns]
            values = [cells.read(row, index, row_number) or Decimal(0) for index in columns]
            if applicant is None or cells.faults > faults_before or not any(texts):
                continue
            complaint = mixed_percentages(texts, values)
            if not any(values):
                complaint = _(
                    "All of %(applicant)s's weights are 0. Raise one, or remove the row to weigh "
                    "the criteria equally."
                ) % {"applicant": applicant}
            if complaint:
                report.add(layout.problem(complaint, row_number), "weights")
                continue
            given = dict(zip(columns.values(), values, strict=True))
            here = " ".join(texts)
            earlier_row, there = first_rows.setdefault(applicant, ((layout, row_number), here))
            if weights.setdefault(applicant, given) != given:
                report_conflict(
                    layout,
                    report,
                    row_number,
                    applicant_index,
                    subject=applicant,
                    here=here,
                    there=there,
                    earlier_row=earlier_row,
                )
    return weights


def weights_in_headers(layouts: Sequence[SheetLayout], report: ProblemReport) -> dict[str, Decimal]:
    """Return the weights of criteria such as "Pay (30%)", if all have one. Say what counts."""
    columns = [column for layout in layouts for column in layout.columns if column.criterion]
    criteria = list(dict.fromkeys(column.criterion for column in columns))
    guessed = {column.criterion for column in columns if not column.explicit}
    stated = {name: weight for name in guessed if (weight := header_facts(name).weight)}
    is_complete = len(stated) == len(criteria)
    if guessed and len(criteria) > 1:
        message = (
            _("There are no weights, so everybody has those in the headers: %(names)s.")
            if is_complete
            else _("There are no weights, so each of these counts equally as a rating: %(names)s.")
        )
        report.warn(Table.RATINGS, message % {"names": abridged_list(criteria)})
    return stated if is_complete and len(criteria) > 1 else {}


def _parse_weight_cell(layout: SheetLayout, text: str) -> Decimal:
    return parse_weight(text or "0", decimal_comma=layout.sheet.decimal_comma)
