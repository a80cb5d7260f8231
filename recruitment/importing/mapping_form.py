"""The form in which HR says what each sheet and column holds."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from recruitment.common.defaults import part_label
from recruitment.common.numbers import format_number
from recruitment.common.text import IDENTIFIER_LENGTH, word_key
from recruitment.common.web.forms import LineField, NumberField
from recruitment.common.wording import named
from recruitment.importing.labels import ROLE_LABELS, SHAPE_LABELS, role_label, setting_label
from recruitment.importing.menus import Menu, RoleMenu, TypedInChoice
from recruitment.importing.review import ColumnOutline, Review, SheetOutline
from recruitment.spreadsheets import limits
from recruitment.spreadsheets.detect.layout import ImportMapping, Shape, SheetMapping
from recruitment.spreadsheets.files.encodings import ENCODINGS
from recruitment.spreadsheets.tables.settings_table import parse_setting
from recruitment.spreadsheets.tidy_format import (
    CRITERION_PREFIX,
    PART_PREFIX,
    ColumnRole,
    part_setting,
)

_CHOICE_PREFIX = f"{ColumnRole.CHOICE}:"
_MOST_CHOICES = 20
_MOST_POSITION_OPTIONS = 10_000  # in all menus together; beyond that a position is typed
# The preview heads a column of identifiers "Applicant". In a menu that could mean the name.
_MENU_LABELS = {
    ColumnRole.APPLICANT: _("Applicant’s number"),
    ColumnRole.POSITION: _("Position or its code"),
}


class ColumnFields(NamedTuple):
    outline: ColumnOutline
    role: forms.BoundField
    position: forms.BoundField


class SheetFields(NamedTuple):
    """One sheet's part of the mapping form, arranged for its template."""

    outline: SheetOutline
    fields: dict[str, forms.BoundField]
    columns: list[ColumnFields]
    samples: list[tuple[str, ...]]
    has_position_columns: bool


class MappingForm(forms.Form):
    """Asks what each sheet and column is. A field left on "automatic" shows the reader's guess."""

    def __init__(self, data: QueryDict | None, review: Review, mapping: ImportMapping) -> None:
        super().__init__(data)
        self._mapping = mapping
        self._positions = {key: named(name, key) for key, name in review["positions"]}
        column_count = sum(len(outline["columns"]) for outline in review["sheets"])
        self.types_positions = column_count * len(self._positions) > _MOST_POSITION_OPTIONS
        self.sheets = [
            self._add_sheet(f"sheet{number}-", outline, review)
            for number, outline in enumerate(review["sheets"])
        ]
        of_parts = (
            part_setting(field, part) for field in ("weight", "maximum") for part in review["parts"]
        )
        has_ratings = not review.get("ranked_choices") or review["criteria_read"]
        of_ratings = ["rating_maximum"] if has_ratings else []
        keys = dict.fromkeys([*of_parts, *of_ratings, *mapping.settings])
        for key in keys:
            self.fields[key] = NumberField(
                partial(parse_setting, key),
                label=str(setting_label(key)),
                required=False,
                initial=mapping.settings.get(key),
            )
        self.settings = [self[key] for key in keys]
        self.has_settings = any(field.value() for field in self.settings)

    def to_mapping(self) -> ImportMapping:
        def value_of(sheet: SheetFields, name: str) -> Any:
            return self.cleaned_data[sheet.fields[name].name] if name in sheet.fields else ""

        def by_column(
            sheet: SheetFields, field_of: Callable[[ColumnFields], forms.BoundField]
        ) -> dict[str, str]:
            return {
                str(column.outline["number"]): value
                for column in sheet.columns
                if (value := self.cleaned_data[field_of(column).name])
            }

        sheets = {
            sheet.outline["key"]: SheetMapping(
                shape=value_of(sheet, "shape"),
                header_row=value_of(sheet, "header_row"),
                encoding=value_of(sheet, "encoding"),
                criterion=value_of(sheet, "criterion"),
                part=value_of(sheet, "part"),
                columns=by_column(sheet, attrgetter("role")),
                positions=by_column(sheet, attrgetter("position")),
            )
            for sheet in self.sheets
        }
        settings = {
            field.name: format_number(value)
            for field in self.settings
            if (value := self.cleaned_data[field.name]) is not None
        }
        return replace(self._mapping, sheets=sheets, settings=settings)

    def _add_sheet(self, prefix: str, outline: SheetOutline, review: Review) -> SheetFields:
        sheet_mapping = self._mapping.sheets.get(outline["key"], SheetMapping())
        columns = outline["columns"]
        rated = next((column["criterion"] for column in columns if column["criterion"]), "")
        marked = next((column["part"] for column in columns if column["part"]), "")
        parts = {name: part_label(name) for name in review["parts"]}
        fields: dict[str, forms.Field] = {
            "shape": _select(
                gettext("What is it?"),
                SHAPE_LABELS,
                sheet_mapping.shape,
                SHAPE_LABELS[Shape(outline["shape"])],
            ),
            "criterion": LineField(
                label=gettext("Criterion rated"),
                max_length=IDENTIFIER_LENGTH,
                required=False,
                initial=sheet_mapping.criterion,
                widget=forms.TextInput(attrs={"placeholder": rated, "list": "criteria"}),
            ),
            "part": _select(gettext("Part marked"), parts, sheet_mapping.part, part_label(marked)),
            "header_row": forms.IntegerField(
                label=gettext("Header row"),
                min_value=1,
                max_value=limits.MAX_LINES,
                required=False,
                initial=sheet_mapping.header_row,
                widget=forms.NumberInput(attrs={"placeholder": outline["header_row"]}),
            ),
        }
        if encoding := outline["encoding"]:
            fields["encoding"] = _select(
                gettext("Encoding"), ENCODINGS, sheet_mapping.encoding, ENCODINGS[encoding]
            )
        roles = _role_options(review, len(columns))
        for column in columns:
            index, header = str(column["number"]), column["header"]
            is_new = header and word_key(header) not in map(word_key, parts)
            new_part = {PART_PREFIX + header: _("A new part of the score")} if is_new else {}
            fields[index] = _select(
                gettext("Column %(letters)s") % column,
                roles | new_part,
                sheet_mapping.columns.get(index, ""),
                _guessed_role(column, Shape(outline["shape"])),
                RoleMenu,
            )
            fields[f"{index}-position"] = self._position_field(
                column, sheet_mapping.positions.get(index, "")
            )
        self.fields.update({prefix + name: field for name, field in fields.items()})
        bound = {name: self[prefix + name] for name in fields}
        return SheetFields(
            outline,
            bound,
            [
                ColumnFields(each, bound[f"{each['number']}"], bound[f"{each['number']}-position"])
                for each in columns
            ],
            list(zip(*(column["samples"] for column in columns), strict=True)),
            any(
                each["position"] or bound[f"{each['number']}-position"].value() for each in columns
            ),
        )

    def _position_field(self, column: ColumnOutline, current: str) -> forms.ChoiceField:
        """Return the field that says whose column it is, where a position has one of its own."""
        label = gettext("Position for %(letters)s") % column
        if not self.types_positions:
            return _select(label, self._positions, current, column["position"])
        widget = forms.TextInput({"list": "positions", "placeholder": column["position"]})
        return TypedInChoice(self._positions, label=label, initial=current, widget=widget)


def _role_options(review: Review, column_count: int) -> dict[str, object]:
    """Return all that a column can be said to hold, with its labels."""
    roles: dict[str, object] = {role.value: str(label) for role, label in ROLE_LABELS.items()}
    roles |= {role.value: label for role, label in _MENU_LABELS.items()}
    roles[ColumnRole.PART] = _("Marks for the part named in the header")
    roles[ColumnRole.CRITERION] = _("Numbers for the criterion named in the header")
    roles |= {CRITERION_PREFIX + name: name for name in review["criteria"]}
    roles |= {PART_PREFIX + name: part_label(name) for name in review["parts"]}
    ranks = range(1, min(column_count, _MOST_CHOICES) + 1)
    return roles | {f"{_CHOICE_PREFIX}{rank}": _choice_label(rank) for rank in ranks}


def _choice_label(rank: int) -> str:
    return gettext("Choice %(rank)d") % {"rank": rank}


def _guessed_role(column: ColumnOutline, shape: Shape) -> object:
    if column["choice"]:
        return _choice_label(column["choice"])
    role = ColumnRole(column["role"])
    return part_label(column["part"]) or _MENU_LABELS.get(role) or role_label(role, shape.table)


def _select(
    label: str,
    options: dict[Any, Any],
    current: str,
    guess: object,
    widget: type[Menu] = Menu,
) -> forms.ChoiceField:
    """Return a drop-down list whose first option is "automatic".

    That option names the guess only while nothing is selected: afterwards the reader's result is
    the selection, and the guess is unknown.
    """
    automatic = (
        gettext("%(guess)s (automatic)") % {"guess": guess}
        if guess and not current
        else gettext("Automatic")
    )
    choices = [("", automatic), *((str(value), text) for value, text in options.items())]
    if current and current not in options:  # remembered from another round
        choices.append((current, current.partition(":")[2] or current))
    return forms.ChoiceField(
        label=label, choices=choices, required=False, initial=current, widget=widget
    )
