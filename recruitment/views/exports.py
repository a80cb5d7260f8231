"""The admin's downloads, the decision report, and publishing the outcome."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from recruitment.exports import files
from recruitment.exports.tables import answer_text, outcome_text, unplaced_reasons
from recruitment.forms.sign_off import SeenChoiceForm
from recruitment.models import Role, Round
from recruitment.offers import Answer
from recruitment.outcomes.people import transfers
from recruitment.outcomes.positions import by_position
from recruitment.services import publishing
from recruitment.services.decision import load_decision, seen_choice, standing_choice
from recruitment.services.exporting import dossier_of, export
from recruitment.spreadsheets.output import CSV_TYPE, XLSX_TYPE
from recruitment.views.access import SignedInRequest, for_roles
from recruitment.views.pages import download

_FILES = {
    "workbook": (files.workbook, ".xlsx", XLSX_TYPE),
    "csv": (files.plain_csv, ".csv", CSV_TYPE),
    "excel-csv": (files.excel_csv, " (Excel).csv", "text/csv; charset=utf-16"),
}


@for_roles(Role.ADMIN)
def export_page(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    context: dict[str, object] = {"round": round_, "section": "export", "title": _("Export")}
    if choice := standing_choice(round_key):
        dossier = dossier_of(round_, load_decision(choice))
        context |= {
            "dossier": dossier,
            "choice": dossier.choice,
            "figures": dossier.present.option.figures,
            "unanswered": dossier.present.offers.tally()[Answer.OPEN],
        }
    return render(request, "exports/export.html", context)


@for_roles(Role.ADMIN)
def export_file(request: SignedInRequest, round_key: int, kind: str) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    if kind not in _FILES:
        raise Http404
    write, ending, content_type = _FILES[kind]
    name = _("%(round)s outcome") % {"round": round_.name}
    return download(write(export(round_, kind, request.user)), name + ending, content_type)


@for_roles(Role.ADMIN)
def report(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    dossier = export(round_, "report", request.user)
    present = dossier.present
    positions = by_position(present.option)
    context = {
        "round": round_,
        "title": _("Decision report"),
        "dossier": dossier,
        "unanswered": present.offers.tally()[Answer.OPEN],
        "transfers": [(p, answer_text(present, p.applicant.id)) for p in transfers(present.option)],
        "positions": [
            (
                each,
                [
                    (m, outcome_text(present, m), answer_text(present, m.applicant.id))
                    for m in each.members
                ],
            )
            for each in positions
        ],
        "unplaced": [(person, *reasons[0]) for person, reasons in unplaced_reasons(present)],
        "vacancies": [
            (each, present.why_empty(each.position.id)) for each in positions if each.free_seats
        ],
    }
    return render(request, "exports/report.html", context)


@require_POST
@for_roles(Role.ADMIN)
def publish(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    if "unpublish" in request.POST:
        publishing.unpublish(round_, request.user)
        messages.success(request, _("The applicants’ links no longer show the outcome."))
        return redirect("export", round_key)
    choice_key = SeenChoiceForm(request.POST).values()["choice"]
    if "confirmed" not in request.POST:
        choice = seen_choice(round_, choice_key)
        context = {
            "round": round_,
            "section": "export",
            "title": _("Publish the outcome?"),
            "choice": choice,
            "unanswered": load_decision(choice).offers.tally()[Answer.OPEN],
        }
        return render(request, "exports/publish.html", context)
    publishing.publish(round_, choice_key, request.user)
    messages.success(request, _("Each applicant’s link now shows their own outcome."))
    return redirect("export", round_key)
