"""The caller's side of a solve: its deadline, its cancel and its progress reports."""

import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from typing import Any

from matching_engine.result import Ending

POLL_SECONDS = 0.1
REPORT_SECONDS = 0.5


class Watch:
    """Used on the caller's thread only, so that the callbacks may touch its database."""

    def __init__(
        self, seconds: float, cancelled: Callable[[], bool] | None, report: Callable[[], None]
    ) -> None:
        self.seconds = seconds
        self._ask_cancelled = cancelled
        self._cancelled = False
        self._report = report
        self._started = time.monotonic()
        self._next_poll = self._next_report = 0.0

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        return 0.0 if self._cancelled else max(self.seconds - self.elapsed, 0.0)

    @property
    def interruption(self) -> Ending:
        """Why a wait was cut short."""
        return Ending.CANCELLED if self._cancelled else Ending.DEADLINE

    def attend(self) -> None:
        """Make whichever callbacks are due."""
        if self.elapsed >= self._next_report:
            self._report()
            self._next_report = self.elapsed + REPORT_SECONDS
        if self._ask_cancelled and not self._cancelled and self.elapsed >= self._next_poll:
            self._cancelled = bool(self._ask_cancelled())
            self._next_poll = self.elapsed + POLL_SECONDS

    def wait(self, futures: Iterable[Future[Any]], until: float) -> bool:
        """Attend until the futures are done (True), or a cancel or the time `until` (False)."""
        pending = set(futures)
        while pending:
            self.attend()
            if self._cancelled or self.elapsed >= until:
                return False
            pending = wait(pending, min(POLL_SECONDS, until - self.elapsed)).not_done
        return True
