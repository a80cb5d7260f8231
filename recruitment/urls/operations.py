from django.urls import path

from recruitment.views import health

urlpatterns = [
    path("healthz", health.healthz, name="healthz"),
    path("system/", health.status, name="status"),
]
