"""The figures of the options in a comparison, a row for each figure."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from django.utils.translation import gettext as _

from recruitment.common.wording import decimals_to_distinguish, score_text
from recruitment.results.figures import Figures


class FigureCell(NamedTuple):
    text: str
    step: str = ""  # the signed difference from the first column; empty if there is none
    verdict: str = ""  # "gains" or "loses"; empty where more is neither better nor worse


class FigureRow(NamedTuple):
    title: str
    note: str
    cells: list[FigureCell]  # one for each option


def figure_rows(columns: Sequence[Figures]) -> list[FigureRow]:
    """List the figures that apply to these options."""
    has_incumbents = any(each.incumbents for each in columns)
    has_employees = any(each.employees for each in columns)

    def row(title: str, name: str, more_is_better: bool | None, note: str = "") -> FigureRow:
        values = [getattr(figures, name) for figures in columns]
        return FigureRow(title, note, _cells(values, more_is_better))

    # That total falls when somebody with the best of marks moves, so a fall is no loss.
    stayers_note = _("Counts 10 for each employee who stays") if has_incumbents else ""
    return [
        row(_("Newly placed"), "newly_placed", True),
        row(_("Not placed"), "unplaced", False),
        row(_("First choices"), "first_choices", True),
        *([row(_("Transfers"), "transfers", True)] if has_employees else []),
        *([row(_("Employees who stay"), "stayers", False)] if has_incumbents else []),
        row(_("Mean score, newly placed"), "mean_score", True),
        row(_("Applicants’ satisfaction"), "applicant_satisfaction", True),
        row(
            _("Positions’ satisfaction"),
            "position_satisfaction",
            None if has_incumbents else True,
            stayers_note,
        ),
    ]


def _cells(
    values: Sequence[Fraction | int | None], more_is_better: bool | None
) -> list[FigureCell]:
    places = decimals_to_distinguish(values)
    texts = [score_text(value, places) for value in values]
    cells = []
    for text in texts:
        # Between the rounded values, so that the row adds up as it is read.
        step = Fraction(text) - Fraction(texts[0]) if text and texts[0] else None
        if not step:
            cells.append(FigureCell(text or "–"))
            continue
        verdict = "gains" if (step > 0) == more_is_better else "loses"
        signed = ("+" if step > 0 else "−") + score_text(abs(step), places)
        cells.append(FigureCell(text, signed, "" if more_is_better is None else verdict))
    return cells
