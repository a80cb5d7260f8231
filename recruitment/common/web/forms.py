"""How every form looks, and fields that read what is typed the way files are read."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.http import QueryDict
from django.utils.translation import gettext as _

from recruitment.common.numbers import format_number, parse_number
from recruitment.common.text import clean_identifier, clean_text
from recruitment.common.wording import listed, plain_text


class Renderer(TemplatesSetting):
    form_template_name = "common/forms/form.html"
    field_template_name = "common/forms/field.html"


class EditForm(forms.Form):
    """A form for something that a colleague may be editing too.

    The hidden field `seen` holds the values that the page was opened with. A field left untouched
    keeps the colleague's value. One that both changed gets an error, and saving again overrides it.
    """

    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(
        self,
        data: QueryDict | None,
        initial: Mapping[str, Any],
        extra: Mapping[str, forms.Field] | None = None,
    ) -> None:
        """`extra` are the fields that depend on the round. They are guarded like the rest."""
        super().__init__(None if data is None else data.copy(), initial=dict(initial))
        self.fields.update(extra or {})
        names = [name for name in self.fields if name in initial]
        stored = {
            name: _comparable_texts(self.fields[name].prepare_value(initial[name]))
            for name in names
        }
        self.initial["seen"] = json.dumps(stored)
        self.conflicts: list[str] = []
        if isinstance(self.data, QueryDict):
            self._merge(self.data, stored)

    def _merge(self, data: QueryDict, stored: dict[str, list[str]]) -> None:
        """Put the stored value in each untouched field, and note those that both sides changed."""
        try:
            seen = stored | json.loads(data.get("seen", ""))
        except (ValueError, TypeError):
            seen = stored
        for name, current in stored.items():
            typed = _comparable_texts(data.getlist(name))
            if typed == seen[name]:
                data.setlist(name, current)
            elif current not in (seen[name], typed):
                self.conflicts.append(name)
        data["seen"] = self.initial["seen"]  # so that saving again means "use mine"

    def clean(self) -> dict[str, Any]:
        message = _("This was changed to “%(value)s” elsewhere. Save again to use yours.")
        for name in self.conflicts:
            theirs = self.initial[name]
            shown = listed(theirs) if isinstance(theirs, list) else theirs
            self.add_error(name, message % {"value": plain_text(shown)})
        self.cleaned_data.pop("seen", None)
        return self.cleaned_data


def _comparable_texts(value: Any) -> list[str]:
    """Return a field's value as sorted texts, so that typed and stored values compare equal."""
    values = value if isinstance(value, list) else [value]
    return sorted(filter(None, map(plain_text, values)))


class TickField(forms.BooleanField):
    """A checkbox that posts what EditForm remembers of it: "True", or nothing."""

    widget = forms.CheckboxInput(attrs={"value": "True"})

    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, **options)

    def prepare_value(self, value: Any) -> Any:
        return value or None


class NumberField(forms.Field):
    """A Decimal, read by one of the parsers that files are read with."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "class": "short"})

    def __init__(self, parse: Callable[[str], Decimal] = parse_number, **options: Any) -> None:
        super().__init__(**options)
        self.parse = parse

    def to_python(self, value: Any) -> Decimal | None:
        text = "" if value is None else str(value).strip()
        with as_field_error():
            return self.parse(text) if text else None

    def prepare_value(self, value: Any) -> Any:
        return format_number(value) if isinstance(value, Decimal) else value


class LineField(forms.CharField):
    """Text on one line, without control characters."""

    def to_python(self, value: Any) -> str:
        text = super().to_python(value) or ""
        with as_field_error():
            return clean_text(text, len(text))


class IdentifierField(forms.CharField):
    def to_python(self, value: Any) -> str:
        text = super().to_python(value)
        with as_field_error():
            return clean_identifier(text) if text else ""


@contextmanager
def as_field_error() -> Iterator[None]:
    """Show a parser's ValueError at the field that the block cleans."""
    try:
        yield
    except ValueError as error:
        raise forms.ValidationError(str(error)) from error
