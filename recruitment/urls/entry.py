from django.urls import path

from recruitment.urls.prefixes import APPLICANT, POSITION, ROUND
from recruitment.views import applicants, interviews, marks, positions, ratings

urlpatterns = [
    path(ROUND + "positions/", positions.position_list, name="positions"),
    path(ROUND + "positions/new/", positions.edit_position, name="add-position"),
    path(POSITION, positions.edit_position, name="edit-position"),
    path(POSITION + "delete/", positions.delete_position, name="delete-position"),
    path(ROUND + "applicants/", applicants.applicant_list, name="applicants"),
    path(ROUND + "applicants/new/", applicants.edit_applicant, name="add-applicant"),
    path(APPLICANT, applicants.edit_applicant, name="edit-applicant"),
    path(APPLICANT + "delete/", applicants.delete_applicant, name="delete-applicant"),
    path(ROUND + "ratings/", ratings.rating_list, name="ratings"),
    path(APPLICANT + "ratings/", ratings.rating_grid, name="rating-grid"),
    path(ROUND + "marks/", marks.mark_list, name="marks"),
    path(POSITION + "marks/", marks.mark_grid, name="mark-grid"),
    path("interviews/", interviews.interview_list, name="interviews"),
    path("interviews/<int:key>/", interviews.interview_grid, name="interview-grid"),
]
