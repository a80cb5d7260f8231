"""The frozen copy of a round that a run works on, and its stored form."""

import json
import zlib
from dataclasses import asdict, dataclass, field
from decimal import Decimal
from functools import cache, cached_property
from typing import Any

from matching_engine import Applicant, Mark, Market, Position, Rating, Result, RoundData, Settings
from matching_engine.constraints import Constraints
from matching_engine.scores import Scores

VERSION = 1


@dataclass(frozen=True)
class Snapshot:
    data: RoundData
    # Database keys by identifier, to find a person here after their identifier has changed.
    applicant_keys: dict[str, int]
    constraints: Constraints = field(default_factory=Constraints)

    def market(self) -> Market:
        """What is left for the solver to decide."""
        return Market.from_round(self.data)

    def whole_result(self, result: Result) -> Result:
        """A result over `market()` as one over the whole round."""
        return result

    @cached_property
    def scores(self) -> Scores:
        return Scores(self.data)


def dump_snapshot(snapshot: Snapshot) -> bytes:
    """Compressed JSON, in which a record is a list in field order and a score is a string."""
    data = snapshot.data
    document = {
        "version": VERSION,
        "settings": asdict(data.settings),
        "criteria": data.criteria,
        "positions": data.positions,
        "applicants": data.applicants,
        "ratings": data.ratings,
        "marks": data.marks,
        "applicant_keys": snapshot.applicant_keys,
    }
    return zlib.compress(json.dumps(document, default=str, separators=(",", ":")).encode(), 3)


def load_snapshot(blob: bytes) -> Snapshot:
    document = json.loads(zlib.decompress(blob))
    if document["version"] != VERSION:
        raise ValueError(f"Snapshot version {document['version']} needs a newer Rightseat.")

    @cache
    def score(text: str | None) -> Any:
        return None if text is None else Decimal(text)

    data = RoundData(
        criteria=tuple(document["criteria"]),
        positions=tuple(Position(*row) for row in document["positions"]),
        applicants=tuple(
            Applicant(id_, current, name, email, weights and tuple(map(score, weights)))
            for id_, current, name, email, weights in document["applicants"]
        ),
        ratings=tuple(
            Rating(applicant, position, tuple(map(score, values)), refused)
            for applicant, position, values, refused in document["ratings"]
        ),
        marks=tuple(
            Mark(applicant, position, score(written), score(interview), *rest)
            for applicant, position, written, interview, *rest in document["marks"]
        ),
        settings=Settings(**{key: Decimal(text) for key, text in document["settings"].items()}),
    )
    return Snapshot(data, document["applicant_keys"])
