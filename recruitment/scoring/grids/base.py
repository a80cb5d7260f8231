"""What every grid is made of."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from recruitment.common.numbers import parse_key
from recruitment.models import Pair, Part
from recruitment.scoring.cells import Cell


class InputBox(NamedTuple):
    """The box in which one cell is typed. Its key is "row:column"."""

    key: str
    text: str
    label: str  # for screen readers
    part: Part | None = None  # if it holds a mark


class BoxFlag(NamedTuple):
    """What is said in a box besides its text."""

    kind: str  # "unfinished", "dropped" or "verdict"
    words: str


class ComputedReadout(NamedTuple):
    """A read-only value computed from a row's cells, such as a satisfaction or a status."""

    text: str = ""
    tone: str = ""  # a badge's colour; none: plain text


class PartValue(NamedTuple):
    """What a part of the score came to, shown read-only."""

    part: int  # its database key
    text: str


class PanelNote(NamedTuple):
    """An interviewer's remark, or what they handed in before a change."""

    interviewer: str
    text: str
    is_late_change: bool = False


@dataclass(frozen=True)
class GridRow:
    key: int
    heading: str
    boxes: list[InputBox]
    readouts: list[ComputedReadout]
    note: str = ""  # shown under the heading
    css_class: str = ""
    part_values: Sequence[PartValue] = ()  # shown between the boxes and the readouts
    details_url: str = ""  # of what the row opens into
    remark: InputBox | None = None  # an interviewer's own
    panel_notes: Sequence[PanelNote] = ()  # shown to HR under the row
    flags: Mapping[str, BoxFlag] = field(default_factory=dict)  # by a box's key

    @property
    def flagged_boxes(self) -> list[tuple[InputBox, BoxFlag | None]]:
        return [(box, self.flags.get(box.key)) for box in self.boxes]

    @property
    def unfinished_boxes(self) -> list[InputBox]:
        return [box for box, flag in self.flagged_boxes if flag and flag.kind == "unfinished"]

    @property
    def column_count(self) -> int:
        cells = len(self.boxes) + len(self.part_values) + len(self.readouts)
        return 1 + cells + bool(self.remark)


class Grid(Protocol):
    """What `save_grid` needs of a grid."""

    def cells(self, keys: Collection[str]) -> dict[str, Cell]:
        """Return the cells by key, leaving out any that are not this grid's to change."""

    def rows_after(self, changed: Collection[Cell]) -> list[GridRow]:
        """List every row whose readouts may differ once these cells have changed."""


def row_keys(keys: Iterable[str]) -> set[int]:
    """Return the rows' database keys in "row:column" keys, skipping any that is malformed."""
    rows = (parse_key(key.partition(":")[0]) for key in keys)
    return {row for row in rows if row is not None}


def state_readout(state: str) -> ComputedReadout:
    """Return the badge for a `Pair.State`."""
    tones = {
        Pair.State.ELIGIBLE: "good",
        Pair.State.NOT_RATED: "warn",
        Pair.State.NOT_MARKED: "warn",
    }
    known = Pair.State(state)
    return ComputedReadout(str(known.label), tones.get(known, "plain"))
