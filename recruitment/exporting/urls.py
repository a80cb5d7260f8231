"""The routes of the outcome, its reports and its downloads."""

from django.urls import path

from recruitment.common.web.url_prefixes import ROUND, RUN
from recruitment.exporting.views import downloads, outcome, reports

urlpatterns = [
    path(ROUND + "export/", downloads.export_page, name="export"),
    path(ROUND + "export/report/", reports.report, name="report"),
    path(ROUND + "export/list/", downloads.list_to_publish, name="list-to-publish"),
    path(RUN + "options/<int:option_number>/report/", reports.draft_report, name="draft-report"),
    path(ROUND + "outcome/", outcome.outcome_by_position, name="outcome"),
    path(ROUND + "outcome/people/", outcome.outcome_by_person, name="outcome-people"),
    path(ROUND + "outcome/reasons/", outcome.outcome_reasons, name="outcome-reasons"),
    path(ROUND + "export/files/<slug:kind>/", downloads.export_file, name="export-file"),
]
