"""The forms for eligibility, the interview shortlist and an order of candidates."""

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from recruitment.common.text import REASON_LENGTH
from recruitment.common.web.forms import LineField
from recruitment.models import Position, Round
from recruitment.scoring.shortlist_plan import ShortlistRequest

USUAL_PER_SEAT = 3


class ExclusionForm(forms.Form):
    position = forms.ModelChoiceField(
        Position.objects.none(),
        label=_("Position"),
        required=False,
        empty_label=_("All positions"),
    )
    reason = LineField(
        label=_("Reason"),
        max_length=REASON_LENGTH,
        help_text=_("Write it for the applicant to read, such as “No driving licence”."),
    )

    def __init__(
        self, data: QueryDict | None, positions: QuerySet[Position], position: Position | None
    ) -> None:
        super().__init__(data, initial={"position": position})
        self.fields["position"].queryset = positions  # type: ignore[attr-defined]


class ShortlistForm(forms.Form):
    per_seat = forms.IntegerField(label=_("People per open seat"), min_value=1, max_value=1000)
    position = forms.ModelChoiceField(
        Position.objects.none(), label=_("Position"), required=False, empty_label=_("All positions")
    )
    with_leavers = forms.BooleanField(
        label=_("Also count the seats of employees who may leave"), required=False
    )
    first_choices = forms.BooleanField(
        label=_("Count each person at their first choice only"), required=False
    )

    def __init__(self, data: QueryDict, round_: Round) -> None:
        super().__init__({"per_seat": USUAL_PER_SEAT, **data.dict()})
        positions = round_.positions.filter(advertised=True)
        self.fields["position"].queryset = positions  # type: ignore[attr-defined]
        if not round_.applicants.filter(current_position__isnull=False, must_move=False).exists():
            del self.fields["with_leavers"]
        if not round_.ranked_choices:
            del self.fields["first_choices"]

    def request(self) -> ShortlistRequest | None:
        return ShortlistRequest(**self.cleaned_data) if self.is_valid() else None
