"""The forms for signing off and reopening, and the base of every form about a sign-off."""

from typing import Any

from django import forms
from django.core.exceptions import BadRequest
from django.utils.translation import gettext_lazy as _

from recruitment.deciding.by_rule import departs_from_rule
from recruitment.deciding.signing_off import SignOffPreview
from recruitment.results.outcomes import OptionOutcome

# Fields keep the names under which every version has posted them.
_POSTED_AS = {"sign_off": "choice", "status": "answer"}


def _reason_field(label: Any, help_text: Any) -> forms.CharField:
    return forms.CharField(
        label=label,
        help_text=help_text,
        max_length=2000,
        widget=forms.Textarea(attrs={"rows": 3}),
        error_messages={"required": _("Give a reason. It is kept with the round.")},
    )


class SeenSignOffForm(forms.Form):
    """Carries the sign-off that a page showed, so that a stale page changes nothing."""

    sign_off = forms.IntegerField(widget=forms.HiddenInput, min_value=1)

    def add_prefix(self, field_name: str) -> str:
        """Give the name under which a field is posted."""
        return _POSTED_AS.get(field_name, field_name)

    def values(self) -> dict[str, Any]:
        """Return the cleaned values, or answer 400. For a form that is only buttons."""
        if not self.is_valid():
            raise BadRequest
        return self.cleaned_data


class SignOffForm(forms.Form):
    """Asks for a reason, for another to depart from a rule, and for consent to overrule."""

    reason = _reason_field(
        _("Reason for the decision"),
        _("Kept with your name and the time, and printed in the report."),
    )
    reason_against_rule = _reason_field(
        _("Why depart from the announced rule?"),
        _("It takes the option best for applicants. The report shows your reason."),
    )
    consent = forms.MultipleChoiceField(
        label=_("Earlier offers"),
        widget=forms.CheckboxSelectMultiple,
        error_messages={
            "required": _("Tick this box, or choose another option."),
            "invalid_choice": _("The replies have changed. Read the list again."),
        },
    )

    def __init__(self, data: Any, preview: SignOffPreview, option: OptionOutcome) -> None:
        super().__init__(data)
        if not departs_from_rule(option):
            del self.fields["reason_against_rule"]
            if option.run.snapshot.decides_by_rule:
                self.initial["reason"] = _("It is the best for applicants, as the round announced.")
        if preview.overruled:
            consent = (preview.fingerprint, _("Set aside the offers and replies listed above"))
            self.fields["consent"].choices = [consent]  # type: ignore[attr-defined]
        else:
            del self.fields["consent"]


class ReopenForm(SeenSignOffForm):
    reason = _reason_field(_("Why reopen it?"), _("Kept in the round’s history."))
