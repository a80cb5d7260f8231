"""The pages of an import: upload, mapping, preview and save."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from recruitment.common.refusal import Refusal
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.pages import post_data, render_page, submit
from recruitment.importing import uploads
from recruitment.importing.forms import MaximaForm, SaveForm, UploadForm
from recruitment.importing.mapping_form import MappingForm
from recruitment.importing.review import is_faulty, is_outdated, sheets_to_identify
from recruitment.importing.views.preview import review_context
from recruitment.models import Import, Role, Round
from recruitment.spreadsheets import limits
from recruitment.spreadsheets.detect.layout import ImportMapping
from recruitment.spreadsheets.files.sheet import too_many_sheets
from recruitment.spreadsheets.problems import abridged_list

# Set as the progress page ends, or each edit by a colleague would start a new reading. It is a
# cookie, since writing to the session would wait for SQLite's lock.
_JUST_READ = "import_just_read"
_UNFINISHED_SHOWN = 5


@for_roles(Role.HR)
@in_round("import")
def upload_files(request: SignedInRequest, round_: Round | None = None) -> HttpResponse:
    form = UploadForm(post_data(request), request.FILES or None, new_round=round_ is None)
    if upload := submit(
        form,
        lambda values: uploads.start_import(round_, values["name"], values["files"], request.user),
    ):
        return redirect(upload)
    unfinished = (
        uploads.imports_of(request.user).filter(round=round_).exclude(status=Import.Status.SAVED)
    )
    return render_page(
        request,
        "importing/upload.html",
        _("Import files") if round_ else _("Upload a round"),
        form=form,
        unfinished=unfinished.defer("review")[:_UNFINISHED_SHOWN],
        max_bytes=limits.MAX_BYTES,
        max_files=limits.MAX_SHEETS,
        too_large=_("This is more than the limit of %(limit)d MB. Import one table at a time.")
        % {"limit": limits.MAX_BYTES // limits.MEGABYTE},
        too_many=too_many_sheets(),
    )


@for_roles(Role.HR)
def review(request: SignedInRequest, key: int) -> HttpResponse:
    """Show the import as it stands: its progress, its failure, or the preview of its changes."""
    upload = _get_previewed_import(request, key)
    if "HX-Request" in request.headers and upload.status not in Import.BUSY:
        refresh = HttpResponseClientRefresh()
        refresh.set_cookie(_JUST_READ, "yes", max_age=60, path=request.path, httponly=True)
        return refresh
    if request.COOKIES.get(_JUST_READ):
        response = _review_page(request, upload)
        response.delete_cookie(_JUST_READ, path=request.path)
        return response
    if request.method == "GET" and uploads.read_again_if_stale(upload):
        upload = uploads.get_import(request.user, key)
    return _review_page(request, upload)


def _review_page(request: SignedInRequest, upload: Import) -> HttpResponse:
    if upload.status in Import.BUSY:
        return _progress_page(request, upload)
    if upload.status == Import.Status.SAVED and upload.round:
        messages.success(request, _("The import is saved."))
        return redirect(upload.round)
    if upload.status == Import.Status.FAILED:
        return _render_import_page(request, upload, "importing/failed.html", _("The import failed"))
    maxima = MaximaForm(post_data(request), upload.review)
    if maxima.is_valid():
        mapping = maxima.applied_to(ImportMapping.from_json(upload.mapping))
        _with_seen_turn(request, lambda seen_turn: uploads.read_again(upload, seen_turn, mapping))
        return redirect(upload)
    if (unread := sheets_to_identify(upload.review)) and not upload.turn:
        message = _("Rightseat cannot tell what these hold: %(names)s. Say what each is.")
        messages.info(request, message % {"names": abridged_list(unread)})
        return redirect("import-mapping", upload.pk)
    faulty = is_faulty(upload.review)
    needs_correcting = upload.review["problems"] or upload.review["excesses"]
    title = _("These files cannot be imported yet") if needs_correcting else _("Check the import")
    return _render_import_page(
        request,
        upload,
        "importing/review.html",
        title,
        faulty=faulty,
        maxima=maxima,
        save_form=SaveForm(None, upload),
        **review_context(upload.review),
    )


@for_roles(Role.HR)
def edit_mapping(request: SignedInRequest, key: int) -> HttpResponse:
    upload = _get_previewed_import(request, key)
    if upload.status in Import.BUSY and request.method != "POST":
        return _progress_page(request, upload)
    if "HX-Request" in request.headers:
        return HttpResponseClientRefresh()
    if not upload.review or is_outdated(upload.review):
        return redirect(upload)
    form = MappingForm(post_data(request), upload.review, ImportMapping.from_json(upload.mapping))
    if form.is_valid():
        _with_seen_turn(
            request, lambda seen_turn: uploads.read_as_mapped(upload, seen_turn, form.to_mapping())
        )
        return redirect("import-mapping" if "stay" in request.POST else "import-review", key)
    return _render_import_page(
        request,
        upload,
        "importing/mapping.html",
        _("How to read the files"),
        form=form,
        criteria=upload.review["criteria"],
        positions=upload.review["positions"],
    )


@require_POST
@for_roles(Role.HR)
def save(request: SignedInRequest, key: int) -> HttpResponse:
    """Save the import, unless a new answer to a question of the preview calls for a new preview."""
    upload = uploads.get_import(request.user, key)
    form = SaveForm(request.POST, upload)
    if not form.is_valid():
        messages.error(request, str(next(iter(form.errors.values()))[0]))
    elif form.has_new_answer() or "preview" in request.POST:
        mapping = form.applied_to(ImportMapping.from_json(upload.mapping))
        name = form.cleaned_data["name"]
        _with_seen_turn(
            request, lambda seen_turn: uploads.read_again(upload, seen_turn, mapping, name)
        )
        if "preview" not in request.POST:
            messages.info(request, _("Nothing is saved yet. Check what follows from your answer."))
    elif upload.status not in (Import.Status.SAVING, Import.Status.SAVED):  # a second click
        _with_seen_turn(
            request,
            lambda seen_turn: uploads.save_import(upload, seen_turn, form.cleaned_data["name"]),
        )
    return redirect(upload)


@require_POST
@for_roles(Role.HR)
def forget_mapping(request: SignedInRequest, key: int) -> HttpResponse:
    upload = uploads.get_import(request.user, key)
    _with_seen_turn(request, lambda seen_turn: uploads.read_afresh(upload, seen_turn, request.user))
    return redirect(upload)


@require_POST
@for_roles(Role.HR)
def retry(request: SignedInRequest, key: int) -> HttpResponse:
    upload = uploads.get_import(request.user, key)
    mapping = ImportMapping.from_json(upload.mapping)
    _with_seen_turn(request, lambda seen_turn: uploads.read_again(upload, seen_turn, mapping))
    return redirect(upload)


@require_POST
@for_roles(Role.HR)
def discard(request: SignedInRequest, key: int) -> HttpResponse:
    upload = uploads.get_import(request.user, key)
    uploads.discard_import(upload)
    return redirect(reverse("import", args=[upload.round_id]) if upload.round else "import-round")


def _get_previewed_import(request: SignedInRequest, key: int) -> Import:
    """Return the import for a page that shows its preview."""
    upload = uploads.get_import(request.user, key)
    return (
        uploads.get_import(request.user, key) if uploads.read_again_if_outdated(upload) else upload
    )


def _with_seen_turn(request: SignedInRequest, action: Callable[[int], None]) -> None:
    """Call `action` with the turn that HR's page showed. A refusal becomes a warning."""
    seen_turn = request.POST.get("turn", "")
    try:
        action(int(seen_turn) if seen_turn.isdecimal() and len(seen_turn) < 9 else -1)
    except Refusal as refusal:
        messages.warning(request, str(refusal))


def _progress_page(request: SignedInRequest, upload: Import) -> HttpResponse:
    saving = upload.status == Import.Status.SAVING
    steps = [Import.Stage.OPENING, Import.Stage.CHECKING, Import.Stage.COMPARING]
    step = steps.index(Import.Stage(upload.stage)) + 1 if upload.stage in steps else None
    progress = {"saving": saving, "steps": len(steps), "step": step}
    if "HX-Request" in request.headers:
        return render(request, "importing/progress.html", {"upload": upload, **progress})
    title = _("Saving the import") if saving else _("Reading the files")
    return _render_import_page(request, upload, "importing/working.html", title, **progress)


def _render_import_page(
    request: SignedInRequest, upload: Import, template: str, title: str, **context: Any
) -> HttpResponse:
    """Render a page of an import. Its address names no round, so `in_round` cannot supply one."""
    return render_page(
        request, template, title, round=upload.round, section="import", upload=upload, **context
    )
