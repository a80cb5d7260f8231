from django.urls import path

from recruitment.urls.prefixes import ROUND
from recruitment.views import audit, personal_data

PERSON = ROUND + "personal-data/<int:key>/"

urlpatterns = [
    path("audit/", audit.audit_trail, name="audit"),
    path(ROUND + "audit/", audit.audit_trail, name="round-audit"),
    path(ROUND + "personal-data/", personal_data.people_list, name="people"),
    path(PERSON, personal_data.person_page, name="person"),
    path(PERSON + "export/", personal_data.export_data, name="export-person"),
    path(PERSON + "erase/", personal_data.erase_applicant, name="erase-person"),
    path(ROUND + "anonymise/", personal_data.anonymise_round, name="anonymise-round"),
]
