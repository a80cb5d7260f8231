from django.urls import path

from recruitment.urls.prefixes import ROUND, RUN
from recruitment.views import exports, offers, sign_off, what_if

urlpatterns = [
    path(RUN + "what-if/", what_if.what_if, name="what-if"),
    path(RUN + "options/<int:option_number>/sign-off/", sign_off.sign_off, name="sign-off"),
    path(ROUND + "reopen/", sign_off.reopen, name="reopen"),
    path(ROUND + "sign-offs/", sign_off.history, name="sign-off-history"),
    path(ROUND + "offers/", offers.offer_list, name="offers"),
    path(ROUND + "offers/<int:key>/", offers.answer, name="answer-offer"),
    path(ROUND + "offers/accept/", offers.accept_all, name="accept-offers"),
    path(ROUND + "offers/undo/", offers.undo, name="undo-offer-change"),
    path(ROUND + "offers/refill/", offers.refill, name="refill"),
    path(ROUND + "export/", exports.export_page, name="export"),
    path(ROUND + "export/report/", exports.report, name="report"),
    path(ROUND + "export/publish/", exports.publish, name="publish"),
    path(ROUND + "export/files/<slug:kind>/", exports.export_file, name="export-file"),
]
