from django.urls import path

from recruitment.urls.prefixes import ROUND, RUN
from recruitment.views import runs

urlpatterns = [
    path(ROUND + "runs/", runs.run_list, name="runs"),
    path(RUN, runs.run_page, name="run"),
    path(RUN + "cancel/", runs.cancel_run, name="cancel-run"),
]
