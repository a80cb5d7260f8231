"""Reads and writes the best-known fronts of the generated rounds.

Each is a CSV file of points, whose first line is a comment with the round's fingerprint and what
is known about the front.
"""

import csv
import hashlib
from pathlib import Path
from typing import NamedTuple

from benchmarks.solver.pairs import Pairs, Point

FOLDER = Path(__file__).with_name("best_known")
HEADER = "applicant_satisfaction,position_satisfaction,stayers"


class Front(NamedTuple):
    points: list[Point]
    proved: bool = False  # to be the whole front
    runs: int = 0  # that have gone into it
    seconds: int = 0  # that they took together


class NoFrontError(Exception):
    """No front is stored for a round as it is generated."""


def load_front(name: str, pairs: Pairs) -> Front:
    """Read a round's stored front. Raise NoFrontError if it has none, or has changed since."""
    path = _path(name)
    comment = path.read_text(encoding="utf-8").partition("\n")[0] if path.exists() else ""
    facts = dict(fact.split("=") for fact in comment.split()[1:])
    if facts.get("fingerprint") != _fingerprint(pairs):
        raise NoFrontError(
            f'The round "{name}" has no stored front, or has changed since it was stored. '
            "Run python -m benchmarks.best_fronts."
        )
    return Front(
        read_points(path), facts["proved"] == "yes", int(facts["runs"]), int(facts["seconds"])
    )


def store_front(name: str, pairs: Pairs, front: Front) -> None:
    comment = (
        f"# fingerprint={_fingerprint(pairs)} proved={'yes' if front.proved else 'no'} "
        f"runs={front.runs} seconds={front.seconds}"
    )
    rows = (",".join(map(str, point)) for point in sorted(front.points, reverse=True))
    _path(name).write_text("\n".join([comment, HEADER, *rows, ""]), encoding="utf-8")


def read_points(path: Path) -> list[Point]:
    """Read a CSV file with a header and a row per point. Lines that start with # are skipped."""
    with path.open(encoding="utf-8", newline="") as file:
        _header, *rows = csv.reader(line for line in file if not line.startswith("#"))
    return [(float(alpha), float(beta), int(stayers)) for alpha, beta, stayers in rows]


def _path(name: str) -> Path:
    return FOLDER / f"{name.replace(' ', '-')}.csv"


def _fingerprint(pairs: Pairs) -> str:
    """Digest all that a front depends on, so that a change of the scoring shows too."""
    arrays = pairs.quota, pairs.home, pairs.applicant, pairs.position, pairs.precedence
    columns = [*(array.tolist() for array in arrays), pairs.alpha.exact, pairs.beta.exact]
    text = "\n".join(" ".join(map(str, column)) for column in columns)
    return hashlib.sha256(text.encode()).hexdigest()[:16]
