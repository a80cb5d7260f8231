from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from recruitment.forms.filters import SearchForm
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


class OfferSearchForm(SearchForm):
    def __init__(self, query: QueryDict) -> None:
        views = {"": _("All offers"), **dict(Answer.choices), "none": _("People without an offer")}
        super().__init__(query, views)

    def admits(self, answer: Answer | None, text: str) -> bool:
        # A search finds people without an offer too, since they can withdraw.
        shown = (answer or "none") == self.view if self.view else bool(answer or self.words)
        return shown and self.finds(text)
