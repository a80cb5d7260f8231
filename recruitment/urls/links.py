from django.urls import path

from recruitment.urls.prefixes import APPLICANT, ROUND
from recruitment.views import answers, links

ANSWER = "answer/<slug:token>/"

urlpatterns = [
    path(ROUND + "links/", links.link_list, name="links"),
    path(ROUND + "links/download/", links.download_links, name="download-links"),
    path(APPLICANT + "link/", links.link_page, name="link"),
    path(ANSWER, answers.answer, name="answer"),
    path(ANSWER + "weights/", answers.answer_weights, name="answer-weights"),
    path(ANSWER + "positions/<int:key>/", answers.answer_position, name="answer-position"),
]
