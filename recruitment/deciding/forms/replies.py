"""The buttons and the search of the offers page."""

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from recruitment.common.web.filters import SearchForm
from recruitment.deciding.forms.sign_off import SeenSignOffForm
from recruitment.deciding.offer_rows import OfferRow
from recruitment.deciding.replies import RECORDABLE_STATUSES, Reply
from recruitment.models import OfferStatus


class ReplyForm(SeenSignOffForm):
    status = forms.ChoiceField(choices=[(each.value, each.label) for each in RECORDABLE_STATUSES])
    seen = forms.CharField(required=False)
    way = forms.CharField(required=False)

    def reply(self, applicant_key: int) -> Reply:
        values = self.values()
        return Reply(
            values["sign_off"], applicant_key, OfferStatus(values["status"]), values["seen"]
        )


class UndoForm(SeenSignOffForm):
    """Names an earlier decline or, without an applicant, a position with an added seat."""

    position = forms.CharField(strip=False)
    applicant = forms.IntegerField(required=False)


class MoveUpForm(SeenSignOffForm):
    """Says whether one person or, without an applicant, everybody wants to move up."""

    applicant = forms.IntegerField(required=False)
    wanted = forms.BooleanField(required=False)


class OfferSearchForm(SearchForm):
    def __init__(self, query: QueryDict) -> None:
        views = {
            "": _("All offers"),
            **dict(OfferStatus.choices),
            "none": _("People without an offer"),
            "new": _("New in the last refill"),
        }
        super().__init__(query, views)

    def admits(self, row: OfferRow) -> bool:
        """Say whether the row is listed."""
        if self.view == "new":
            shown = row.is_new
        elif self.view == OfferStatus.LAPSED:
            shown = bool(row.lapsed)
        elif self.view == OfferStatus.TAKEN_BACK:
            shown = row.status == self.view or bool(row.taken_back)
        elif self.view:
            shown = (row.status or "none") == self.view
        else:
            # A search finds people without an offer too, since they can withdraw.
            shown = bool(row.status or row.lapsed or self.words)
        return shown and self.finds(row.searched_text)
