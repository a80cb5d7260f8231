"""The routes of ratings, marks and interviews."""

from django.urls import path

from recruitment.common.web.url_prefixes import APPLICANT, POSITION, ROUND
from recruitment.scoring.views import (
    eligibility,
    interview_shortlist,
    interviews,
    marks,
    ordering,
    ratings,
)

urlpatterns = [
    path(ROUND + "ratings/", ratings.rating_list, name="ratings"),
    path(APPLICANT + "ratings/", ratings.rating_grid, name="rating-grid"),
    path(ROUND + "marks/", marks.mark_list, name="marks"),
    path(POSITION + "marks/", marks.mark_grid, name="mark-grid"),
    path(POSITION + "marks/order/", ordering.mark_order, name="mark-order"),
    path(ROUND + "marks/people/", marks.person_marks, name="person-marks"),
    path(ROUND + "marks/people/order/", ordering.mark_order, name="person-order"),
    path(
        ROUND + "marks/shortlist/",
        interview_shortlist.interview_shortlist,
        name="interview-shortlist",
    ),
    path(
        ROUND + "marks/shortlist/undo/",
        interview_shortlist.undo_interview_shortlist,
        name="undo-interview-shortlist",
    ),
    path(
        ROUND + "marks/shortlist/tasks/<int:key>/",
        interview_shortlist.shortlist_task,
        name="shortlist-task",
    ),
    path(
        ROUND + "marks/interview-list/",
        interview_shortlist.download_interview_list,
        name="interview-list",
    ),
    path(APPLICANT + "score/", eligibility.score_parts, name="score-parts"),
    path(APPLICANT + "eligibility/", eligibility.eligibility, name="eligibility"),
    path("interviews/<int:key>/order/", ordering.interview_order, name="interview-order"),
    path("interviews/", interviews.interview_list, name="interviews"),
    path("interviews/<int:key>/", interviews.interview_grid, name="interview-grid"),
    path("interviews/<int:key>/hand-in/", interviews.hand_in_page, name="hand-in"),
]
