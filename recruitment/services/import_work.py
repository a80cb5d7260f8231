"""Reading and saving an import: in the request if it is small, otherwise on a worker."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from matching_engine import RoundData
from recruitment.models import Action, Round
from recruitment.models.imports import Import
from recruitment.refusal import Refusal
from recruitment.samples import default_criteria
from recruitment.services.audit import record
from recruitment.services.editing import editing
from recruitment.services.import_audit import record_changes
from recruitment.services.round_loading import load_round
from recruitment.services.round_store import create_round, store_difference
from recruitment.spreadsheets import review
from recruitment.spreadsheets.changes import Change, Difference
from recruitment.spreadsheets.collection import without_collection
from recruitment.spreadsheets.layout import Choices
from recruitment.spreadsheets.reader import FaultyRound, RoundReader, SourceFile
from recruitment.spreadsheets.vocabulary import Role, Table

logger = logging.getLogger(__name__)
_LONGEST_MESSAGE = 2000


@dataclass
class _Plan:
    """What the files would do to the round as it was read. Faulty files have only a review."""

    base: RoundData
    review: review.Review
    difference: Difference | None = None
    changes: list[Change] = field(default_factory=list)
    blob: bytes | None = None


@without_collection()
def work_on(import_key: int, turn: int) -> None:
    """Do what was last asked of the import. Doing so twice, even at once, does no harm."""
    pending = Import.objects.filter(pk=import_key, turn=turn, status__in=Import.BUSY)

    def reach(stage: Import.Stage) -> None:
        pending.update(stage=stage, touched_at=timezone.now())

    claim = {"stage": Import.Stage.OPENING, "touched_at": timezone.now()}
    claimed = pending.filter(stage="").update(attempts=F("attempts") + 1, **claim)
    upload = pending.select_related("round", "owner").first() if claimed else None
    if upload is None:
        return
    with translation.override(upload.language):
        try:
            plan = _plan(upload, load_round(upload.round) if upload.round else RoundData(), reach)
            if upload.status == Import.Status.READING:
                _await_review(pending, plan)
            else:
                reach(Import.Stage.STORING)
                _save(upload, pending, plan)
        except Refusal as refusal:
            pending.update(status=Import.Status.REVIEW, notice=str(refusal))
        except Exception:
            logger.exception("Import %d crashed", import_key)
            notice = _("Something went wrong on the server. Its log has the details.")
            pending.update(status=Import.Status.FAILED, notice=notice)


def _plan(upload: Import, base: RoundData, reach: Callable[[Import.Stage], None]) -> _Plan:
    files = [SourceFile(file.name, bytes(file.content)) for file in upload.files.all()]
    shown = review.Review(
        version=review.VERSION,
        sheets=[],
        criteria=list(base.criteria),
        problems=[],
        warnings=[],
        tables=[],
    )
    try:
        reader = RoundReader(files, base, Choices.from_json(upload.choices))
        shown["sheets"] = review.outline_sheets(reader.layouts)
        reach(Import.Stage.CHECKING)
        reading = reader.read()
    except FaultyRound as fault:
        shown["problems"] = [(_storable(p.place), _storable(p.message)) for p in fault.problems]
        return _Plan(base, shown)
    del reader  # its cells outweigh everything that follows
    reach(Import.Stage.COMPARING)
    data = replace(reading.data, criteria=reading.data.criteria or default_criteria())
    difference = Difference.between(base, data)
    changes = difference.changes()
    shown["warnings"] = list(map(_storable, reading.warnings))
    shown["tables"] = review.preview_tables(changes)
    return _Plan(base, shown, difference, changes, review.dump_changes(changes))


def _storable(message: str) -> str:
    return review.printable(message, _LONGEST_MESSAGE)


def _await_review(pending: QuerySet[Import], plan: _Plan, notice: str = "") -> None:
    pending.update(
        status=Import.Status.REVIEW,
        review=plan.review,
        changes=plan.blob,
        notice=notice,
        touched_at=timezone.now(),
    )


def _save(upload: Import, pending: QuerySet[Import], plan: _Plan) -> None:
    """The round and the import's status change in one transaction, or neither does."""
    if upload.round is None:
        with transaction.atomic():
            if _claim_saving(upload, pending, plan) and plan.difference:
                _finish(
                    upload, create_round(upload.round_name, plan.difference.after, upload.owner)
                )
        return
    with editing(upload.round) as edit:
        if (current := load_round(upload.round)) != plan.base:
            plan = _plan(upload, current, lambda _stage: None)
        if _claim_saving(upload, pending, plan) and plan.difference:
            store_difference(upload.round, plan.difference)
            record_changes(upload.round, plan.difference, plan.changes, upload.owner)
            _finish(upload, upload.round)
            # An address plays no part in a result, so adding one does not put a run out of date.
            if any((c.table, c.field) != (Table.APPLICANTS, Role.EMAIL) for c in plan.changes):
                edit.changed_input()


def _claim_saving(upload: Import, pending: QuerySet[Import], plan: _Plan) -> bool:
    """Only what was previewed is saved, and only by whoever gets here first."""
    if plan.blob and upload.changes and review.same_changes(plan.blob, bytes(upload.changes)):
        saved = pending.update(
            status=Import.Status.SAVED, review={}, changes=None, touched_at=timezone.now()
        )
        return bool(saved)
    notice = _(
        "Nothing was saved: the round changed after the preview, and the import would now do "
        "something else. Here is the new preview."
    )
    _await_review(pending, plan, notice)
    return False


def _finish(upload: Import, round_: Round) -> None:
    record(Action.IMPORTED, upload.owner, round_, detail=str(upload))
    upload.files.all().delete()
    Import.objects.filter(pk=upload.pk).update(round=round_, choices={})
