from django.urls import path

from recruitment.urls.prefixes import ROUND
from recruitment.views import audit

urlpatterns = [
    path("audit/", audit.audit_trail, name="audit"),
    path(ROUND + "audit/", audit.audit_trail, name="round-audit"),
]
