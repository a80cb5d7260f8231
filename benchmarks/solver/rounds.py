"""The rounds to measure on: generated ones, or folders of CSV files."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

import django

from benchmarks.solver.fronts import Front, load_front, read_points
from benchmarks.solver.pairs import Pairs
from matching_engine import RoundData
from matching_engine.generator import generate_round, generate_ruled_round, generate_tied_round
from recruitment.spreadsheets.files.output import csv_bytes
from recruitment.spreadsheets.files.sheet import SourceFile
from recruitment.spreadsheets.reader import read_round
from recruitment.spreadsheets.writer import round_tables

FOLDER_SECONDS = 10.0
STORED_SEED = 0  # of the generated rounds whose best-known fronts are stored


@dataclass(frozen=True)
class Round:
    name: str
    data: RoundData
    seconds: float  # each method's budget
    front: Front | None = None  # the best known, where one is stored

    @property
    def title(self) -> str:
        return f"{self.name}, {len(self.data.applicants):,} × {len(self.data.positions):,}"


def generated_rounds(seed: int) -> list[Round]:
    return [
        Round("small company", generate_round(30, 5, seed), 2),
        Round("medium company", generate_round(200, 25, seed), 15),
        Round("large company", generate_round(2000, 200, seed), 10),
        Round("ranked choices", generate_ruled_round(2000, 200, seed), 10),
        Round("many ties", generate_tied_round(1000, 50, seed), 10),
    ]


def rounds_with_stored_fronts() -> list[Round]:
    """Return the generated rounds of STORED_SEED. Raise NoFrontError if one has lost its front."""
    return [
        replace(round_, front=load_front(round_.name, Pairs(round_.data)))
        for round_ in generated_rounds(STORED_SEED)
    ]


def folder_round(folder: Path) -> Round:
    front_file = folder / "expected" / "front.csv"
    front = Front(read_points(front_file)) if front_file.exists() else None
    return Round(folder.resolve().name, read_folder(folder), FOLDER_SECONDS, front)


def set_up_reader() -> None:
    """Set Django up without a database, which the reader needs to translate its messages."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "recruitment.settings.base"
    django.setup()


def read_folder(folder: Path) -> RoundData:
    files = [SourceFile(path.name, path.read_bytes()) for path in sorted(folder.glob("*.csv"))]
    return read_round(files).data


def write_company_round(applicants: int, positions: int, seed: int, folder: Path) -> None:
    for sheet in round_tables(generate_round(applicants, positions, seed)):
        (folder / f"{sheet.name}.csv").write_bytes(csv_bytes(sheet.header, sheet.rows))
