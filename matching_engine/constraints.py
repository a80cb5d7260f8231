"""What a recruiter fixes by hand before a run."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Constraints:
    pins: Mapping[str, str] = field(default_factory=dict)  # applicant: the position they must get
    ruled_out: frozenset[tuple[str, str]] = frozenset()  # (applicant, position)
    withdrawn: frozenset[str] = frozenset()  # have left the round; an incumbent stays at home

    def __bool__(self) -> bool:
        return bool(self.pins or self.ruled_out or self.withdrawn)
