"""The job of reading or saving an import."""

import logging
from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from recruitment.common.refusal import Busy, Refusal
from recruitment.importing import remembering, review
from recruitment.importing.previewing import LargerThanItLooked, build_preview
from recruitment.importing.saving import UpdateImport, save_changes, save_new_round
from recruitment.jobs.claims import holds_claim
from recruitment.jobs.kinds import JobKind
from recruitment.models import Import, Job, Round
from recruitment.rounds.editing import locking
from recruitment.spreadsheets.detect.layout import ImportMapping

logger = logging.getLogger(__name__)
_TRIES_BEFORE_LOCKING = 2


def process_import(job: Job) -> None:
    """Read or save the import, as its status says."""
    busy = Import.objects.filter(pk=job.key, status__in=Import.BUSY)
    if (upload := busy.defer(None).select_related("round", "owner").first()) is None:
        return

    @transaction.atomic
    def update_import(**values: Any) -> bool:
        unchanged = busy.filter(turn=upload.turn)
        return holds_claim(job) and bool(unchanged.update(touched_at=timezone.now(), **values))

    with translation.override(upload.language):
        try:
            _read_or_save(upload, update_import)
        except LargerThanItLooked:
            update_import(large=True, stage="")  # it goes on waiting, now for a worker
        except Busy:
            raise
        except Refusal as refusal:
            update_import(status=Import.Status.REVIEW, notice=str(refusal))
        except Exception:
            logger.exception("Import %d crashed", job.key)
            notice = _("Something went wrong on the server. Its log has the details.")
            update_import(status=Import.Status.FAILED, notice=notice)


def _read_or_save(upload: Import, update_import: UpdateImport) -> None:
    if upload.status == Import.Status.READING:
        _read(upload, update_import)
    elif review.is_outdated(upload.review):
        notice = _(
            "Nothing was saved: Rightseat was updated after the preview. Here is the new preview."
        )
        _read(upload, update_import, notice)
    elif upload.changes is None:
        raise Refusal(_("These files have problems, so nothing was saved."))
    elif update_import(stage=Import.Stage.STORING):
        if upload.round:
            _save_into(upload.round, upload, update_import)
        else:
            save_new_round(upload, bytes(upload.outcome or b""), update_import)
        # After the commit, since imports into other rounds may write the same mapping.
        saved_into = Round.objects.filter(imports=upload, imports__status=Import.Status.SAVED)
        if round_ := saved_into.first():
            remembering.remember(upload, ImportMapping.from_json(upload.mapping), round_)


def _read(upload: Import, update_import: UpdateImport, notice: str = "") -> None:
    update_import(stage=Import.Stage.OPENING)
    preview = build_preview(upload, lambda stage: update_import(stage=stage))
    update_import(status=Import.Status.REVIEW, notice=notice, **preview.as_fields(upload))


def _save_into(round_: Round, upload: Import, update_import: UpdateImport) -> None:
    """Save while colleagues work on. If they keep getting in the way, have them wait."""
    for _try in range(_TRIES_BEFORE_LOCKING):
        if _try_to_save(round_, upload, update_import):
            return
    with locking(round_):
        if not _try_to_save(round_, upload, update_import):
            raise RuntimeError("The round changed while it was locked.")


def _try_to_save(round_: Round, upload: Import, update_import: UpdateImport) -> bool:
    """Save the import, or show a new preview. Return False if it must be read again first."""
    # Others may have gone on typing. That matters only if the import now does otherwise.
    preview = build_preview(upload)
    if preview.difference and review.same_changes(preview.changes, bytes(upload.changes or b"")):
        return save_changes(upload, round_, preview, update_import)
    notice = _(
        "Nothing was saved: the round changed after the preview, and the import would now do "
        "something else. Here is the new preview."
    )
    update_import(status=Import.Status.REVIEW, notice=notice, **preview.as_fields(upload))
    return True


def _waiting() -> Iterable[int]:
    return Import.objects.filter(status__in=Import.BUSY).order_by("pk").values_list("pk", flat=True)


def _give_up(key: int) -> None:
    busy = Import.objects.filter(pk=key, status__in=Import.BUSY)
    with translation.override(busy.values_list("language", flat=True).first()):
        notice = _("The work was interrupted several times. The server may lack memory.")
    busy.update(status=Import.Status.FAILED, notice=notice, touched_at=timezone.now())


IMPORT_JOB = JobKind("import", _waiting, process_import, _give_up)
