"""How every form looks, and fields that read what is typed the way files are read."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeVar

from django import forms
from django.forms.renderers import TemplatesSetting

from recruitment.spreadsheets.identifiers import clean_identifier, clean_text
from recruitment.spreadsheets.numbers import format_number, parse_number

Parsed = TypeVar("Parsed")


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class NumberField(forms.Field):
    widget = forms.TextInput(attrs={"inputmode": "decimal", "class": "short"})

    def __init__(self, parse: Callable[[str], Decimal] = parse_number, **options: Any) -> None:
        super().__init__(**options)
        self.parse = parse

    def to_python(self, value: Any) -> Decimal | None:
        text = "" if value is None else str(value).strip()
        return _parsed(self.parse, text) if text else None

    def prepare_value(self, value: Any) -> Any:
        return format_number(value) if isinstance(value, Decimal) else value


class LineField(forms.CharField):
    def to_python(self, value: Any) -> str:
        text = super().to_python(value) or ""
        return _parsed(lambda line: clean_text(line, len(line)), text)


class IdentifierField(forms.CharField):
    def to_python(self, value: Any) -> str:
        text = super().to_python(value)
        return _parsed(clean_identifier, text) if text else ""


def _parsed(parse: Callable[[str], Parsed], text: str) -> Parsed:
    try:
        return parse(text)
    except ValueError as error:
        raise forms.ValidationError(str(error)) from error
