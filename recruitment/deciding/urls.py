"""The routes of signing off, reopening and the offers."""

from django.urls import path

from recruitment.common.web.url_prefixes import ROUND, RUN
from recruitment.deciding.views import offer_list, sign_off

urlpatterns = [
    path(RUN + "options/<int:option_number>/sign-off/", sign_off.sign_off_page, name="sign-off"),
    path(ROUND + "reopen/", sign_off.reopen, name="reopen"),
    path(ROUND + "sign-offs/", sign_off.history, name="sign-off-history"),
    path(ROUND + "offers/", offer_list.offer_list, name="offers"),
    path(ROUND + "offers/<int:key>/", offer_list.record_reply, name="answer-offer"),
    path(ROUND + "offers/accept/", offer_list.accept_all, name="accept-offers"),
    path(ROUND + "offers/undo/", offer_list.undo, name="undo-offer-change"),
    path(ROUND + "offers/move-up/", offer_list.move_up, name="move-up"),
    path(ROUND + "offers/refill/", offer_list.refill, name="refill"),
]
