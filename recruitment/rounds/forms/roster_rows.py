"""The grids in which positions and applicants are typed as rows: a small form for each row."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from recruitment.common.numbers import NUMBER_LIMIT
from recruitment.common.refusal import Refusal
from recruitment.common.text import (
    EMAIL_LENGTH,
    IDENTIFIER_LENGTH,
    NAME_LENGTH,
    clean_identifier,
    name_key,
)
from recruitment.common.web.forms import IdentifierField, LineField, as_field_error
from recruitment.rounds.forms.roster import ParagraphsField
from recruitment.rounds.position_finder import PositionFinder
from recruitment.rounds.roster_rows import Rows, RowsRefused
from recruitment.spreadsheets.tables.cell_values import parse_yes_no

MOST_ROWS = 120  # each has up to seven fields, and Django refuses a form with over a thousand
_FIRST_ROWS = 8  # on an empty page; its script adds more as they fill


def _count_field(label: Any, least: int, *, required: bool, hint: Any = "") -> forms.IntegerField:
    return forms.IntegerField(
        label=label,
        min_value=least,
        max_value=NUMBER_LIMIT,
        required=required,
        help_text=hint,
        widget=forms.TextInput(attrs={"inputmode": "numeric"}),
    )


def _identifier_field() -> IdentifierField:
    return IdentifierField(
        label=_("Identifier"),
        max_length=IDENTIFIER_LENGTH,
        required=False,
        help_text=_("Numbered if left empty"),
    )


class RowForm(forms.Form):
    """One row of a grid. It needs a name or an identifier."""

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if values.get("name") == "" and values.get("identifier") == "":
            self.add_error("name", _("Give a name or an identifier."))
        return values


class PositionRowForm(RowForm):
    name = LineField(
        label=pgettext_lazy("of a thing", "Name"), max_length=NAME_LENGTH, required=False
    )
    open_seats = _count_field(_("Open seats"), 0, required=True)
    description = ParagraphsField(label=_("Description"), required=False)
    location = LineField(label=_("Location"), max_length=NAME_LENGTH, required=False)
    manager = LineField(label=_("Manager"), max_length=NAME_LENGTH, required=False)
    identifier = _identifier_field()


class ApplicantRowForm(RowForm):
    name = LineField(label=_("Name"), max_length=NAME_LENGTH, required=False)
    email = forms.EmailField(label=_("Email"), max_length=EMAIL_LENGTH, required=False)
    current_position = LineField(
        label=_("Current position"), required=False, help_text=_("Empty if external")
    )
    must_move = LineField(label=_("Must move"), required=False, help_text=_("Yes, or empty"))
    priority_class = _count_field(_("Priority class"), 1, required=False, hint=_("1 comes first"))
    any_position = LineField(label=_("Any position"), required=False, help_text=_("Yes, or empty"))
    identifier = _identifier_field()

    def __init__(
        self, *arguments: Any, positions: PositionFinder, ranked_choices: bool, **options: Any
    ) -> None:
        super().__init__(*arguments, **options)
        self._positions = positions
        if not ranked_choices:
            del self.fields["any_position"]

    def clean_current_position(self) -> object:
        """Return the position, None for an external applicant, or the name of an unknown one."""
        text = self.cleaned_data["current_position"]
        with as_field_error():
            return (self._positions.find(text) or clean_identifier(text)) if text else None

    def clean_must_move(self) -> bool:
        with as_field_error():
            return parse_yes_no(self.cleaned_data["must_move"])

    def clean_any_position(self) -> bool:
        with as_field_error():
            return parse_yes_no(self.cleaned_data["any_position"])


class RowGrid:
    """The rows that were posted, as forms. Every row posts the same names, so only order counts."""

    def __init__(self, make_row: Callable[..., RowForm], posted: QueryDict | None) -> None:
        self.columns = make_row()
        names = list(self.columns.fields)
        lines = zip(*(posted.getlist(name) for name in names), strict=False) if posted else ()
        self.filled = [
            make_row(dict(zip(names, line, strict=True)))
            for line in lines
            if any(text.strip() for text in line)
        ]
        blanks = min(max(_FIRST_ROWS - len(self.filled), 1), MOST_ROWS - len(self.filled))
        self.rows = [*self.filled, *[self.columns] * blanks]
        self.problem = ""
        if posted is not None and not self.filled:
            self.problem = gettext("There was nothing new to save.")
        elif any(row.errors for row in self.filled):
            self.problem = str(RowsRefused({}))

    def is_valid(self) -> bool:
        return bool(self.filled) and not self.problem

    def unknown_positions(self) -> list[str]:
        """List the current positions that the round lacks, each once. Call it on a valid grid."""
        names: dict[str, str] = {}
        for row in self.filled:
            if isinstance(name := row.cleaned_data["current_position"], str):
                row.cleaned_data["current_position"] = names.setdefault(name_key(name), name)
        return list(names.values())

    def save(self, add: Callable[[Rows], None]) -> bool:
        """Pass the rows' values to `add`. If it refuses, put each refusal on its row."""
        try:
            add({number: row.cleaned_data for number, row in enumerate(self.filled)})
        except Refusal as refused:
            self.problem = str(refused)
            by_row = refused.by_row if isinstance(refused, RowsRefused) else {}
            for number, refusal in by_row.items():
                row = self.filled[number]
                row.add_error(refusal.field if refusal.field in row.fields else None, str(refusal))
        return not self.problem
