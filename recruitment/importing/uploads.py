"""Starts an import, finds it, has it read again or saved, and discards it.

`Import.turn` counts the requests made of an import. A page sends back the turn that it showed, so
an old tab changes nothing.
"""

from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from recruitment.common.refusal import Refusal
from recruitment.importing import remembering
from recruitment.importing.processing import IMPORT_JOB
from recruitment.importing.review import VERSION, is_faulty, is_outdated
from recruitment.jobs.calling import call_worker
from recruitment.jobs.doing import do_in_request
from recruitment.models import Import, ImportFile, Round, User
from recruitment.rounds.batches import is_large
from recruitment.rounds.editing import editing
from recruitment.spreadsheets.detect.layout import ImportMapping
from recruitment.spreadsheets.files.sheet import SourceFile
from recruitment.spreadsheets.files.sources import unpacked_size

MOST_BYTES_AT_ONCE = 128 * 1024  # which take well under a second, and need no worker
KEPT_FOR = timedelta(days=1)


def imports_of(user: User) -> QuerySet[Import]:
    """List the user's own imports, but for those into a round that is no longer open to them."""
    return user.imports.filter(Q(round=None) | Q(round__in=Round.objects.open_to(user)))


def get_import(user: User, key: int) -> Import:
    """Return one of `imports_of` the user, or raise Http404."""
    return get_object_or_404(imports_of(user).select_related("round"), pk=key)


def start_import(
    round_: Round | None, round_name: str, files: Sequence[SourceFile], actor: User
) -> Import:
    """Keep the files and have them read. With no round, saving will make one of that name."""
    large = sum(map(unpacked_size, files)) > MOST_BYTES_AT_ONCE or bool(round_ and is_large(round_))
    with transaction.atomic():
        upload = Import.objects.create(
            round=round_,
            round_name=round_name,
            owner=actor,
            language=translation.get_language(),
            large=large,
        )
        for name, content in files:
            ImportFile.objects.create(upload=upload, name=name, content=content)
        if round_:
            with editing(round_):  # refuses a signed-off round; last, as files are slow to store
                pass
    _dispatch(upload)
    return upload


def read_again(
    upload: Import, seen_turn: int, mapping: ImportMapping, round_name: str = ""
) -> None:
    """Have the files read again with this mapping."""
    _start_next_turn(
        upload,
        seen_turn,
        Import.Status.READING,
        mapping=mapping.to_json(),
        round_name=round_name or upload.round_name,
    )


def read_as_mapped(upload: Import, seen_turn: int, mapping: ImportMapping) -> None:
    """Have the files read with HR's mapping, and remember it: they may have to be corrected."""
    read_again(upload, seen_turn, mapping)
    remembering.remember(upload, mapping, upload.round, is_trial=True)


def read_afresh(upload: Import, seen_turn: int, actor: User) -> None:
    """Forget the remembered mappings that the preview uses, and have the files read without."""
    if upload.turn == seen_turn:
        remembering.forget(upload, actor)
    read_again(upload, seen_turn, remembering.without_remembered(upload))


def read_again_if_outdated(upload: Import) -> bool:
    """Drop a preview that an earlier release made, and have the files read again.

    Return whether it was such a preview. HR has asked for nothing, so the turn stays.
    """
    if not is_outdated(upload.review) or upload.status == Import.Status.SAVING:
        return False
    unchanged = Import.objects.filter(pk=upload.pk, turn=upload.turn, review__version__lt=VERSION)
    dropped = unchanged.update(
        review={},
        changes=None,
        outcome=None,
        status=Import.Status.READING,
        stage="",
        touched_at=timezone.now(),
    )
    if dropped:
        _dispatch(upload)
    return True


def read_again_if_stale(upload: Import) -> bool:
    """Have faulty files read again if the round has changed since. Return whether it has."""
    refused = upload.status == Import.Status.REVIEW and is_faulty(upload.review)
    if not refused or not upload.round or upload.round.revision == upload.review["revision"]:
        return False
    with suppress(Refusal):  # another tab has just asked the same
        _start_next_turn(upload, upload.turn, Import.Status.READING)
    return True


def save_import(upload: Import, seen_turn: int, round_name: str = "") -> None:
    """Have the import saved. Refuse if the preview that HR saw is no longer the latest."""
    _start_next_turn(
        upload, seen_turn, Import.Status.SAVING, round_name=round_name or upload.round_name
    )


def discard_import(upload: Import) -> None:
    """Delete the import and its files. Refuse once saving has begun."""
    unsaved = Import.objects.filter(pk=upload.pk).exclude(
        status__in=[Import.Status.SAVING, Import.Status.SAVED]
    )
    with transaction.atomic():
        # The new turn locks the row, and keeps a save that starts this instant from happening.
        if not unsaved.update(turn=F("turn") + 1):
            raise Refusal(_("It is too late to discard this import: saving has begun."))
        upload.delete()


def delete_old_imports() -> None:
    """Delete the imports that nobody has touched for a while, since they hold personal data."""
    old = Import.objects.filter(touched_at__lt=timezone.now() - KEPT_FOR)
    if old.exists():  # looking first spares SQLite a write lock
        old.only("pk").delete()


def _start_next_turn(upload: Import, seen_turn: int, status: Import.Status, **values: Any) -> None:
    """Give an idle import this status and start the work. Refuse if its turn has moved on."""
    idle = Import.objects.filter(
        pk=upload.pk, turn=seen_turn, status__in=[Import.Status.REVIEW, Import.Status.FAILED]
    )
    if not idle.update(
        status=status,
        turn=seen_turn + 1,
        stage="",
        notice="",
        language=translation.get_language(),
        touched_at=timezone.now(),
        **values,
    ):
        raise Refusal(_("That page was out of date. This is how the import stands now."))
    _dispatch(upload)


def _dispatch(upload: Import) -> None:
    """Send a large import to a worker, and do a small one now. Its round may have grown."""
    if upload.large or (upload.round and is_large(upload.round)):
        call_worker(IMPORT_JOB, upload.pk)
    else:
        do_in_request(IMPORT_JOB, upload.pk)
