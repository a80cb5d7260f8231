"""Files out: the template, the round, and an import's list of changes."""

from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from recruitment.audit.recording import record
from recruitment.common.refusal import Refusal
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.pages import download
from recruitment.importing import uploads
from recruitment.importing.labels import value_label
from recruitment.importing.review import is_outdated, load_changes
from recruitment.models import Action, Role, Round
from recruitment.prepared_files.delivery import deliver
from recruitment.prepared_files.kinds import File, FileKind, FileOrder
from recruitment.rounds.loading import load_round, reading
from recruitment.spreadsheets.changes import CellChange
from recruitment.spreadsheets.file_words import file_word
from recruitment.spreadsheets.files.output import CSV_TYPE, XLSX_TYPE, csv_bytes
from recruitment.spreadsheets.tidy_format import ColumnRole, Table
from recruitment.spreadsheets.writer import round_workbook, template_workbook

MOST_CHANGED_ROWS_AT_ONCE = 5_000


@for_roles(Role.HR)
@in_round("import")
def template(request: SignedInRequest, round_: Round | None = None) -> HttpResponse:
    like = load_round(round_, round_.applicants.none()) if round_ else None
    return download(template_workbook(like), _("Round template") + ".xlsx", XLSX_TYPE)


@for_roles(Role.HR)
@in_round("import")
def round_file(request: SignedInRequest, round_: Round) -> HttpResponse:
    return deliver(request, ROUND_FILE, round_)


@for_roles(Role.HR)
def all_changes(request: SignedInRequest, key: int) -> HttpResponse:
    """Download every change of the preview as a CSV file."""
    if uploads.read_again_if_outdated(upload := uploads.get_import(request.user, key)):
        upload = uploads.get_import(request.user, key)
    previewed = uploads.imports_of(request.user).filter(pk=key, changes__isnull=False)
    if is_outdated(upload.review) or not previewed.exists():
        raise Http404
    rows = sum(each["added"] + each["changed"] for each in upload.review["tables"])
    return deliver(request, CHANGES_FILE, upload.round, upload=key, turn=upload.turn, rows=rows)


def _make_round_file(order: FileOrder) -> File:
    with reading(order.round):
        data = load_round(order.round)
    return File(round_workbook(data), f"{order.round.name}.xlsx", XLSX_TYPE)


def _make_changes_file(order: FileOrder) -> File:
    as_asked = uploads.imports_of(order.user).filter(
        pk=order.arguments["upload"], turn=order.arguments["turn"]
    )
    if (changes := as_asked.values_list("changes", flat=True).first()) is None:
        raise Refusal(_("That preview has since been saved, replaced or discarded."))
    header = [_("Table"), _("Applicant"), _("Position"), _("Interviewer"), _("Column")]
    rows = map(_change_row, load_changes(bytes(changes)))
    content = csv_bytes([*header, _("Before"), _("After")], rows)
    return File(content, _("Import preview") + ".csv", CSV_TYPE)


def _change_row(change: CellChange) -> list[str]:
    return [
        file_word(change.table),
        change.applicant,
        change.position,
        change.interviewer,
        _column_word(change),
        value_label(change.table, change.field, change.before),
        value_label(change.table, change.field, change.after),
    ]


def _column_word(change: CellChange) -> str:
    if change.table in (Table.RATINGS, Table.WEIGHTS):
        return change.field  # a criterion, named by the user
    if change.field == ColumnRole.PART:
        return change.part
    column = file_word(change.field).replace("_", " ")
    return f"{change.part}: {column}" if change.part else column


ROUND_FILE = FileKind(
    "round",
    gettext_lazy("The round as a workbook"),
    Role.HR,
    _make_round_file,
    audit=lambda order: record(Action.ROUND_DOWNLOADED, order.user, order.round),
)
CHANGES_FILE = FileKind(
    "import_changes",
    gettext_lazy("Import preview"),
    Role.HR,
    _make_changes_file,
    takes_long=lambda order: order.arguments["rows"] > MOST_CHANGED_ROWS_AT_ONCE,
)
