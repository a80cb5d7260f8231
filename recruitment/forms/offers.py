from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from recruitment.forms.sign_off import SeenChoiceForm
from recruitment.offers import Answer
from recruitment.services.offers import Reply

# An offer is taken back only along a chain.
RECORDABLE = [(value, label) for value, label in Answer.choices if value != Answer.TAKEN_BACK]


class ReplyForm(SeenChoiceForm):
    answer = forms.ChoiceField(choices=RECORDABLE)
    seen = forms.CharField(required=False)
    way = forms.CharField(required=False)

    def reply(self, applicant_key: int) -> Reply:
        values = self.values()
        return Reply(values["choice"], applicant_key, Answer(values["answer"]), values["seen"])


class AdjustmentForm(SeenChoiceForm):
    position = forms.CharField(strip=False)
    applicant = forms.IntegerField(required=False)


class OfferFilterForm(forms.Form):
    q = forms.CharField(label=_("Search"), required=False, widget=forms.SearchInput)
    show = forms.ChoiceField(
        label=_("Show"),
        required=False,
        choices=[("", _("All offers")), *Answer.choices, ("none", _("People without an offer"))],
    )

    def __init__(self, query: QueryDict) -> None:
        super().__init__(query)
        self.is_valid()

    def admits(self, answer: Answer | None, text: str) -> bool:
        show, words = self.cleaned_data.get("show"), self.cleaned_data.get("q", "").split()
        # A search finds people without an offer too, since they can withdraw.
        shown = (answer or "none") == show if show else bool(answer or words)
        return shown and all(word.casefold() in text.casefold() for word in words)
