from django.urls import path

from recruitment.urls.prefixes import ROUND
from recruitment.views import round_settings, rounds

CRITERION = ROUND + "criteria/<int:key>/"

urlpatterns = [
    path("", rounds.round_list, name="rounds"),
    path("rounds/new/", rounds.new_round, name="new-round"),
    path("rounds/sample/", rounds.add_sample, name="add-sample"),
    path(ROUND, rounds.overview, name="round"),
    path(ROUND + "delete/", rounds.delete_round, name="delete-round"),
    path(ROUND + "settings/", round_settings.settings, name="settings"),
    path(ROUND + "criteria/new/", round_settings.edit_criterion, name="add-criterion"),
    path(CRITERION, round_settings.edit_criterion, name="edit-criterion"),
    path(CRITERION + "delete/", round_settings.delete_criterion, name="delete-criterion"),
]
