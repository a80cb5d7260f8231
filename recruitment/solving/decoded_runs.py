"""A run's stored snapshot and result, decoded and cached."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import TypeVar

from django.core.signals import request_finished
from django.dispatch import receiver
from django.utils.translation import gettext as _

from matching_engine import Result
from matching_engine.constraints import Constraints
from matching_engine.pair_table import load_pair_table
from matching_engine.placements import placements_of
from matching_engine.scores import Scores
from matching_engine.storage import open_result
from recruitment.common.memo import Memo
from recruitment.common.memory import release_memory
from recruitment.common.refusal import Refusal
from recruitment.models import Run, StoredPairTable
from recruitment.rounds.snapshot import Snapshot
from recruitment.rounds.snapshot_format import open_snapshot

Derived = TypeVar("Derived")

MEGABYTE = 2**20
MOST_BYTES = 200 * MEGABYTE  # in a process's cache
FEWEST_RUNS = 3  # kept however large, since a refill's page reads its parent and its origin too
_WORTH_RELEASING = 10 * MEGABYTE

# What a run takes once all its pages have been viewed, as `benchmarks.pages --runs` shows.
_BYTES_PER_RUN = MEGABYTE
_BYTES_PER_APPLICANT = 1500
_BYTES_PER_PACKED_ROW = 60
_BYTES_PER_ROW_READ = 300


def origin_of(run: Run) -> Run:
    """Return the run itself or, for a refill, the run whose seats were first offered."""
    while run.is_refill and run.parent_id:
        run = Run.objects.get(pk=run.parent_id)
    return run


def decided_by_hand(run: Run) -> Constraints:
    """Return what recruiters pinned and ruled out, in the run or in those that it builds on."""
    snapshot = snapshot_of(run)
    # A refill that does not record its start had no what-if of its own.
    return (snapshot if snapshot.refill else snapshot_of(origin_of(run))).by_hand


class DecodedRun:
    """A run's stored snapshot and result, each decoded on first use, and what is derived from them.

    It is shared between requests, so nothing that it holds may be changed or translated.
    """

    def __init__(self, snapshot: bytes, result: bytes | None, pair_table: bytes | None) -> None:
        self._stored_snapshot, self._stored_result = snapshot, result
        self._stored_table = pair_table
        self._memo = Memo()
        self._snapshot: Snapshot | None = None
        self._placement_bytes = 0
        self._unlisted_pairs = 0  # of those who would take any position

    def is_of(self, snapshot: bytes, result: bytes | None) -> bool:
        return (self._stored_snapshot, self._stored_result) == (snapshot, result)

    @property
    def snapshot(self) -> Snapshot:
        return self._memo.get("snapshot", self._open_snapshot)

    @property
    def result(self) -> Result:
        return self._memo.get("result", self._open_result)

    def derived(self, work_out: Callable[[Snapshot, Result], Derived]) -> Derived:
        """Return `work_out(snapshot, result)`, which is called only the first time."""
        return self.kept(work_out, lambda: work_out(self.snapshot, self.result))

    def kept(self, key: Hashable, work_out: Callable[[], Derived]) -> Derived:
        """Return `work_out()`, which is kept under the key until the run is dropped or erased."""
        return self._memo.get(key, work_out)

    @property
    def size(self) -> int:
        """Estimate the bytes that it takes. They grow as more people's scores are read."""
        stored = (self._stored_snapshot, self._stored_result, self._stored_table)
        size = _BYTES_PER_RUN + sum(len(each or b"") for each in stored) + self._placement_bytes
        if self._snapshot is None:
            return size
        data = self._snapshot.data
        rows = len(data.ratings) + len(data.choices) + len(data.marks) + self._unlisted_pairs
        rows_read = rows * self._snapshot.scores.applicants_read // (len(data.applicants) or 1)
        return (
            size
            + len(data.applicants) * _BYTES_PER_APPLICANT
            + rows * _BYTES_PER_PACKED_ROW
            + rows_read * _BYTES_PER_ROW_READ
        )

    def _open_snapshot(self) -> Snapshot:
        snapshot = open_snapshot(self._stored_snapshot)
        data = snapshot.data
        table = load_pair_table(self._stored_table, data) if self._stored_table else None
        self._unlisted_pairs = len(data.positions) * sum(a.any_position for a in data.applicants)
        self._snapshot = replace(snapshot, known_scores=Scores(data, table))
        return self._snapshot

    def _open_result(self) -> Result:
        if self._stored_result is None:
            raise Refusal(_("This matching has no options."))
        result = open_result(self._stored_result)
        self._placement_bytes = placements_of(result.options).seats.nbytes
        return result


class _Cache:
    """The runs that were used last, as many as fit into `MOST_BYTES`."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._runs: OrderedDict[int, DecodedRun] = OrderedDict()
        self._dropped_bytes = 0  # since memory was last released

    def get(self, run_key: int, snapshot: bytes, result: bytes | None) -> DecodedRun:
        # The stored bytes are compared, so a run that has finished or that an erasure has
        # rewritten is decoded anew, in every process.
        found = self._runs.get(run_key)
        if found is None or not found.is_of(snapshot, result):
            tables = StoredPairTable.objects.filter(run=run_key).values_list("content", flat=True)
            found = DecodedRun(snapshot, result, next(map(bytes, tables), None))
        with self._lock:
            known = self._runs.pop(run_key, None)
            if known and known.is_of(snapshot, result):  # perhaps from another thread, just now
                found = known
            self._runs[run_key] = found
            self._dropped_bytes += self._drop_oldest()
        return found

    def release_dropped(self) -> None:
        if self._dropped_bytes >= _WORTH_RELEASING:
            self._dropped_bytes = 0
            release_memory()

    def clear(self) -> None:
        with self._lock:
            self._runs.clear()

    def _drop_oldest(self) -> int:
        """Drop runs until the rest fit, and return the bytes dropped."""
        excess, dropped = sum(run.size for run in self._runs.values()) - MOST_BYTES, 0
        while dropped < excess and len(self._runs) > FEWEST_RUNS:
            dropped += self._runs.popitem(last=False)[1].size
        return dropped


_cache = _Cache()


def decoded(run: Run) -> DecodedRun:
    """Return the run's contents from the one cache of decoded runs."""
    if unread := run.get_deferred_fields() & {"snapshot", "result"}:
        run.refresh_from_db(fields=unread)  # in one query, so that no erasure comes between them
    result = None if run.result is None else bytes(run.result)
    return _cache.get(run.pk, bytes(run.snapshot), result)


@receiver(request_finished)
def release_dropped_runs(**_signal: object) -> None:
    """Give back the memory of the runs that have left the cache, when no page waits for that."""
    _cache.release_dropped()


def forget_decoded_runs() -> None:
    """Empty this process's cache."""
    _cache.clear()


def snapshot_of(run: Run) -> Snapshot:
    return decoded(run).snapshot


def result_of(run: Run) -> Result:
    """Return the run's result. Refuse if the run has not finished."""
    return decoded(run).result
