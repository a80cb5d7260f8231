"""Storing an import, all or nothing, with as little as possible done under the round's lock."""

from collections.abc import Callable, Sequence
from typing import Any

from django.db import transaction

from recruitment.audit.recording import record
from recruitment.common.bulk_rows import KEYS_PER_QUERY
from recruitment.importing.audit_entries import entries_for, record_changes
from recruitment.importing.clashes import affected_applicants, clashes, saved_since
from recruitment.importing.previewing import Preview
from recruitment.models import Action, Import, Round
from recruitment.rounds.deletion import delete_in_background
from recruitment.rounds.editing import editing
from recruitment.rounds.pairs import pair_states, refresh_pairs
from recruitment.rounds.roster import FIELDS_THAT_NO_RUN_READS
from recruitment.rounds.snapshot_format import load_snapshot
from recruitment.rounds.storing import create_round, fill_hidden_round, store_difference
from recruitment.spreadsheets.changes import CellChange
from recruitment.spreadsheets.tidy_format import Table

# Sets fields of the import, and tells whether it is still this process's to work on. Within a
# transaction, it stays so until the end.
UpdateImport = Callable[..., bool]

_SAVED: dict[str, Any] = {
    "status": Import.Status.SAVED,
    "review": {},
    "mapping": {},
    "changes": None,
    "outcome": None,
    "draft": None,
}


def save_new_round(upload: Import, outcome: bytes, update_import: UpdateImport) -> None:
    """Make the round that was previewed. A large one stays hidden until all of it is written."""
    data, awaiting = load_snapshot(outcome).data, upload.review["awaiting_incumbents"]
    if not upload.large:
        with transaction.atomic():
            if update_import(**_SAVED):
                _finish(upload, create_round(upload.round_name, data, upload.owner), awaiting)
        return
    with transaction.atomic():
        draft = Round.with_hidden.create(name=upload.round_name, hidden_for=Round.HiddenFor.IMPORT)
        if not update_import(draft=draft):
            return
    fill_hidden_round(draft, data)
    with transaction.atomic():
        if update_import(**_SAVED):
            Round.with_hidden.filter(pk=draft.pk).update(hidden_for="")
            record(Action.ROUND_CREATED, upload.owner, draft, after=draft.name)
            _finish(upload, draft, awaiting)


def delete_abandoned_drafts() -> None:
    """Delete the hidden rounds whose import has failed, has started again or is gone."""
    in_hand = Import.objects.filter(status=Import.Status.SAVING, draft__isnull=False)
    drafts = Round.with_hidden.filter(hidden_for=Round.HiddenFor.IMPORT)
    for draft in drafts.exclude(pk__in=in_hand.values("draft")):
        delete_in_background(draft)


def save_changes(
    upload: Import, round_: Round, preview: Preview, update_import: UpdateImport
) -> bool:
    """Make the preview's changes. Return False, with nothing written, if a later save clashes."""
    stored, difference = preview.stored, preview.difference
    assert difference is not None, "faulty files are never saved"
    states = pair_states(difference.after, difference.affected_applicants)
    entries = entries_for(difference, preview.changes)
    bears_on_results = any(map(_bears_on_results, preview.changes))
    with editing(round_) as edit:
        if clashes(round_, stored, difference):
            return False
        if not update_import(**_SAVED):
            return True
        store_difference(round_, difference, states)
        if (overtaken := saved_since(round_, stored, difference)).exists():
            refresh_pairs(round_, overtaken)  # `states` lack what was saved for them meanwhile
        record_changes(round_, difference, entries, upload.owner)
        _finish(upload, round_, preview.shown["awaiting_incumbents"])
        if bears_on_results:
            edit.changed_input()
            changed = affected_applicants(round_, difference)
            changed.update(changed_in=round_.revision + 1)  # as the gate does for its own edits
    return True


def _bears_on_results(change: CellChange) -> bool:
    in_roster = change.table in (Table.POSITIONS, Table.APPLICANTS)
    return not (in_roster and change.field in FIELDS_THAT_NO_RUN_READS)


def _finish(upload: Import, round_: Round, awaiting: Sequence[str]) -> None:
    """Note which positions await incumbents, audit the import, and swap its files for its round."""
    round_.positions.filter(awaits_incumbents=True).update(awaits_incumbents=False)
    for start in range(0, len(awaiting), KEYS_PER_QUERY):
        batch = awaiting[start : start + KEYS_PER_QUERY]
        round_.positions.filter(identifier__in=batch).update(awaits_incumbents=True)
    record(Action.IMPORTED, upload.owner, round_, detail=str(upload))
    upload.files.all().delete()
    Import.objects.filter(pk=upload.pk).update(round=round_)
