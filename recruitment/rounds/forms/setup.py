"""The forms for a new round, its open seats, its name and its criteria."""

import re
from collections.abc import Sequence

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from recruitment.common.defaults import default_criteria
from recruitment.common.numbers import NUMBER_LIMIT
from recruitment.common.text import NAME_LENGTH
from recruitment.common.web.forms import EditForm, LineField
from recruitment.models import Position, Round, User
from recruitment.rounds.presets import PAPER, presets
from recruitment.rounds.setup import check_criterion_name
from recruitment.spreadsheets.limits import MAX_CRITERIA

EARLIER = "earlier"  # among the presets: the rules of an earlier round
_SEPARATOR = re.compile(r"[\r\n、，；;]")


class NewRoundForm(forms.Form):
    name = LineField(label=pgettext_lazy("of a thing", "Name"), max_length=NAME_LENGTH)
    preset = forms.ChoiceField(
        label=_("How are people chosen?"),
        choices=lambda: [(key, key) for key in [*presets(), EARLIER]],
        required=False,
    )
    like = forms.ModelChoiceField(
        Round.objects.none(),
        label=_("Earlier round"),
        required=False,
        empty_label=_("Choose a round"),
        help_text=_("Next you are asked how many seats are open now."),
    )
    criteria = forms.CharField(
        label=_("Criteria"),
        required=False,
        widget=forms.Textarea(attrs={"rows": 3}),
        initial=lambda: "\n".join(default_criteria()),
        help_text=_("What applicants rate a position on, one a line."),
    )

    def __init__(self, data: QueryDict | None, user: User, initial: dict[str, str]) -> None:
        super().__init__(data, initial=initial)
        self.fields["like"].queryset = Round.objects.open_to(user)  # type: ignore[attr-defined]

    def clean_preset(self) -> str:
        return self.cleaned_data["preset"] or (EARLIER if self.data.get("like") else PAPER)

    def clean_like(self) -> Round | None:
        if self.cleaned_data.get("preset") != EARLIER:
            return None
        earlier: Round | None = self.cleaned_data["like"]
        if earlier is None:
            raise forms.ValidationError(_("Choose the round to start from."))
        return earlier

    def clean_criteria(self) -> tuple[str, ...]:
        if self.cleaned_data.get("preset") != PAPER:
            return ()
        names = tuple(filter(None, map(str.strip, _SEPARATOR.split(self.cleaned_data["criteria"]))))
        if not 1 <= len(names) <= MAX_CRITERIA:
            message = _("Give between 1 and %(most)d criteria.")
            raise forms.ValidationError(message % {"most": MAX_CRITERIA})
        for count, name in enumerate(names):
            if problem := check_criterion_name(name, names[:count]):
                raise forms.ValidationError(problem)
        return names


class OpenSeatsForm(EditForm):
    """A field for each position, named by its database key. An empty one means no open seat."""

    def __init__(self, data: QueryDict | None, positions: Sequence[Position]) -> None:
        fields = {
            str(position.pk): forms.IntegerField(
                label=str(position),
                required=False,
                min_value=0,
                max_value=NUMBER_LIMIT,
                widget=forms.NumberInput(attrs={"class": "short", "placeholder": "0"}),
            )
            for position in positions
        }
        super().__init__(
            data, {str(each.pk): each.open_seats or None for each in positions}, fields
        )
        self.posted = set(data or ())

    def open_seats(self) -> dict[int, int]:
        """Return the numbers by key, for the positions that the page showed."""
        typed = self.cleaned_data.items()
        return {int(key): seats or 0 for key, seats in typed if key in self.posted}


class SettingsForm(EditForm):
    name = LineField(label=pgettext_lazy("of a thing", "Name"), max_length=NAME_LENGTH)


class CriterionForm(forms.Form):
    name = LineField(label=pgettext_lazy("of a thing", "Name"), max_length=100)
