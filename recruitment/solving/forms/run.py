"""The form that starts a run."""

from dataclasses import asdict
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from matching_engine import Parameters
from recruitment.models import Run
from recruitment.solving.runs import SECONDS, RunRequest

MOST_SECONDS = 3600
HIGHEST_SEED = 10**9
_DEFAULT_PARAMETERS = asdict(Parameters())


def _advanced(kind: type[forms.IntegerField], **options: Any) -> forms.IntegerField:
    """Return an optional number field for the Advanced fold."""
    return kind(required=False, widget=forms.NumberInput(attrs={"class": "short"}), **options)


class RunForm(forms.Form):
    effort = forms.ChoiceField(
        label=_("How long to search"), widget=forms.RadioSelect, initial=Run.Effort.QUICK
    )
    leave_out_incomplete = forms.BooleanField(
        label=_("Start anyway, without the applications that are incomplete"),
        error_messages={"required": _("Fill in what is missing, or tick this box.")},
    )
    seconds = _advanced(
        forms.IntegerField,
        label=_("Time limit in seconds"),
        min_value=1,
        max_value=MOST_SECONDS,
        help_text=_("Replaces the limit chosen above."),
    )
    seed = _advanced(
        forms.IntegerField,
        label=_("Seed"),
        min_value=0,
        max_value=HIGHEST_SEED,
        initial=0,
        help_text=_("Another seed searches along other paths. It does not draw the lot anew."),
    )
    iterations = _advanced(
        forms.IntegerField,
        label=_("Iterations"),
        min_value=1,
        max_value=10**9,
        help_text=_("Stop after this many new harmonies."),
    )
    memory_size = _advanced(
        forms.IntegerField,
        label=_("Memory size"),
        min_value=1,
        max_value=1000,
        help_text=_("How many harmonies the search remembers."),
    )
    hmcr = _advanced(
        forms.FloatField,
        label=_("HMCR"),
        min_value=0,
        max_value=1,
        help_text=_("The chance that a step borrows from memory."),
    )
    par = _advanced(
        forms.FloatField,
        label=_("PAR"),
        min_value=0,
        max_value=1,
        help_text=_("The chance that a step adjusts the pitch."),
    )
    bandwidth = _advanced(
        forms.IntegerField,
        label=_("BW"),
        min_value=1,
        max_value=1000,
        help_text=_("How far an adjustment reaches."),
    )

    def __init__(self, data: Any, *, incomplete: bool) -> None:
        super().__init__(data, initial=_DEFAULT_PARAMETERS)
        quick, thorough = Run.Effort.QUICK, Run.Effort.THOROUGH
        self.fields["effort"].choices = [  # type: ignore[attr-defined]
            (quick, _("Quick: up to %(count)d seconds") % {"count": SECONDS[quick]}),
            (thorough, _("Thorough: up to %(count)d minutes") % {"count": SECONDS[thorough] / 60}),
        ]
        if not incomplete:
            del self.fields["leave_out_incomplete"]

    def advanced_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in {"effort", "leave_out_incomplete"}]

    def has_advanced_errors(self) -> bool:
        return any(field.errors for field in self.advanced_fields())

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        given = {name: values[name] for name in _DEFAULT_PARAMETERS if values.get(name) is not None}
        try:
            values["parameters"] = Parameters(**given)
        except ValueError as error:
            raise forms.ValidationError(str(error)) from error
        return values

    def run_request(self) -> RunRequest:
        values = self.cleaned_data
        return RunRequest(
            effort=Run.Effort(values["effort"]),
            seconds=values["seconds"],
            seed=values["seed"] or 0,
            parameters=values["parameters"],
            leave_out_incomplete=values.get("leave_out_incomplete", False),
        )
