"""The forms for publishing the outcome, previewing it, and replying on a link."""

from django import forms
from django.core.exceptions import BadRequest
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from recruitment.common.web.forms import TickField
from recruitment.deciding.link_replies import LinkReply
from recruitment.models import OfferStatus, SignOff
from recruitment.portal.views.closing_forms import ClosingForm


class TermsForm(ClosingForm):
    publishes_scores = TickField(
        label=_("Publish scores: show exact cut-offs and ties"),
        help_text=_(
            "A cut-off is the score of the last person placed, so others can read that score. "
            "Everybody sees their own score either way."
        ),
    )

    def __init__(self, data: QueryDict | None, sign_off: SignOff) -> None:
        ticked = "True" if sign_off.publishes_scores else ""
        super().__init__(data, sign_off.reply_by, publishes_scores=ticked)
        self.fields["day"].label = _("Reply by")
        self.fields["day"].help_text = _("Leave it empty for no limit.")


class LinkReplyForm(forms.Form):
    position = forms.CharField(strip=False)
    reply = forms.ChoiceField(
        choices=[(each.value, each.label) for each in (OfferStatus.ACCEPTED, OfferStatus.DECLINED)]
    )
    seen = forms.CharField()
    leaves_round = forms.BooleanField(required=False)

    def link_reply(self) -> LinkReply:
        """Return the reply, or answer 400: the form is only buttons."""
        if not self.is_valid():
            raise BadRequest
        values = self.cleaned_data
        status = OfferStatus(values["reply"])
        if status == OfferStatus.DECLINED and values["leaves_round"]:
            status = OfferStatus.WITHDRAWN
        return LinkReply(values["position"], status, values["seen"])


def wants_to_move_up(data: QueryDict) -> bool:
    """Read which of the two buttons was pressed, or answer 400."""
    if data.get("move_up") not in ("yes", "no"):
        raise BadRequest
    return data["move_up"] == "yes"
