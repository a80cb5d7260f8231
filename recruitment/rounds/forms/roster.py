"""The forms that add or change a position and an applicant."""

from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext, ngettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from recruitment.common.numbers import NUMBER_LIMIT
from recruitment.common.text import EMAIL_LENGTH, IDENTIFIER_LENGTH, NAME_LENGTH, parse_description
from recruitment.common.web.forms import (
    EditForm,
    IdentifierField,
    LineField,
    TickField,
    as_field_error,
)
from recruitment.models import Applicant, Position, Round, User

_OTHER = "other"  # in the list of current positions: one that is named in the field below


class ParagraphsField(forms.CharField):
    """Text on several lines. Browsers post CR LF between them, and LF is stored."""

    widget = forms.Textarea(attrs={"rows": 3})

    def to_python(self, value: Any) -> str:
        with as_field_error():
            return parse_description(super().to_python(value) or "")

    def prepare_value(self, value: Any) -> Any:
        return value and "\r\n".join(value.splitlines())


class _CurrentPositionField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def offer(self, round_: Round) -> None:
        """Offer the round's positions, with those that are not advertised set apart."""
        self.queryset = positions = round_.positions.all()
        advertised = [(each.pk, str(each)) for each in positions if each.advertised]
        others: list[tuple[object, str]] = [
            (each.pk, str(each)) for each in positions if not each.advertised
        ]
        others.append((_OTHER, gettext("Another position…")))
        self.widget.choices = [
            ("", gettext("None: an external applicant")),
            *([(gettext("Advertised"), advertised)] if advertised else []),
            (gettext("Not advertised"), others),
        ]

    def to_python(self, value: Any) -> Any:
        return value if value == _OTHER else super().to_python(value)


class _FoldedForm(EditForm):
    """A form that keeps its rare fields behind a fold."""

    folded_names: tuple[str, ...]

    @property
    def is_unfolded(self) -> bool:
        """Tell whether the fold holds something to see: an error, or an unusual value."""
        return any(
            field.errors or (field.value() or None) != field.field.initial
            for field in self
            if field.name in self.folded_names
        )


class PositionForm(_FoldedForm):
    identifier = IdentifierField(
        label=_("Identifier"),
        max_length=IDENTIFIER_LENGTH,
        help_text=_("A short code, such as P1."),
    )
    name = LineField(
        label=pgettext_lazy("of a thing", "Name"), max_length=NAME_LENGTH, required=False
    )
    open_seats = forms.IntegerField(
        label=_("Open seats"),
        min_value=0,
        max_value=NUMBER_LIMIT,
        widget=forms.NumberInput(attrs={"class": "short"}),
        help_text=_("Seats that are empty now."),
    )
    department = LineField(label=_("Department"), max_length=NAME_LENGTH, required=False)
    interviewers = forms.ModelMultipleChoiceField(
        User.objects.none(),
        label=_("Interviewers"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("They sign in and mark this position’s applicants themselves."),
    )
    description = ParagraphsField(
        label=_("Description"),
        required=False,
        help_text=_("Applicants see the description, the location and the manager."),
    )
    location = LineField(label=_("Location"), max_length=NAME_LENGTH, required=False)
    manager = LineField(label=_("Manager"), max_length=NAME_LENGTH, required=False)
    advertised = TickField(
        label=_("Advertised"),
        initial=True,
        help_text=_("If not, nobody can apply to it, and a seat that somebody leaves stays empty."),
    )
    folded_names = ("description", "location", "manager", "advertised")

    def __init__(self, data: Any, position: Position | None) -> None:
        initial = forms.model_to_dict(position) if position else {}
        super().__init__(data, initial)
        if position and (held := position.employees.filter(must_move=False).count()):
            self.fields["open_seats"].help_text = ngettext(
                "Seats that are empty now, besides %(count)d held by an employee who applied.",
                "Seats that are empty now, besides %(count)d held by employees who applied.",
                held,
            ) % {"count": held}
        if position and position.awaits_incumbents:
            self.fields["open_seats"].help_text = _(
                "Employees in the next import will count against this number, unless you change it."
            )
        assigned = [user.pk for user in initial.get("interviewers", [])]
        choices = User.objects.filter(Q(is_interviewer=True, is_active=True) | Q(pk__in=assigned))
        if choices:
            self.fields["interviewers"].queryset = choices  # type: ignore[attr-defined]
        else:
            del self.fields["interviewers"]


class ApplicantForm(_FoldedForm):
    identifier = IdentifierField(
        label=_("Identifier"),
        max_length=IDENTIFIER_LENGTH,
        help_text=_("An employee or application number."),
    )
    name = LineField(label=_("Name"), max_length=NAME_LENGTH, required=False)
    email = forms.EmailField(label=_("Email"), max_length=EMAIL_LENGTH, required=False)
    current_position = _CurrentPositionField(
        Position.objects.none(),
        label=_("Current position"),
        required=False,
        help_text=_("If it is not in the list, choose “Another position…”."),
    )
    other_position = IdentifierField(
        label=_("Name of that position"),
        max_length=IDENTIFIER_LENGTH,
        required=False,
        help_text=_("It is listed as not advertised, with no open seats."),
    )
    must_move = TickField(
        label=_("Must move"),
        help_text=_(
            "They cannot stay in their current position, for instance because it is abolished. "
            "They may end up not placed."
        ),
    )
    any_position = TickField(
        label=_("Will take any position"),
        help_text=_(
            "Every other advertised position comes after their choices. For an employee this "
            "means: rather anywhere than stay."
        ),
    )
    priority_class = forms.IntegerField(
        label=_("Priority class"),
        min_value=1,
        max_value=NUMBER_LIMIT,
        required=False,
        widget=forms.NumberInput(attrs={"class": "short"}),
        help_text=_("Class 1 is taken before class 2, whatever the scores. Empty comes last."),
    )
    folded_names = ("must_move", "any_position", "priority_class")

    def __init__(self, data: Any, round_: Round, applicant: Applicant | None) -> None:
        names = self.base_fields.keys() - {"seen", "other_position"} if applicant else set()
        if not round_.ranked_choices:
            names.discard("any_position")
        super().__init__(data, {name: getattr(applicant, name) for name in names})
        self.fields["current_position"].offer(round_)  # type: ignore[attr-defined]
        if not round_.ranked_choices:
            del self.fields["any_position"]

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        other = values.pop("other_position", "")
        if values.get("current_position") == _OTHER:
            values["current_position"] = other
            if not other and "other_position" not in self.errors:
                self.add_error("other_position", _("Say which position they hold."))
        return values
