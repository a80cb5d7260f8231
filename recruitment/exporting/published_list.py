"""The list that is fit to publish: each position's newly placed people, and its reserves."""

from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from django.db.models import TextChoices
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext, pgettext

from matching_engine import Applicant, Position
from recruitment.common.wording import plain_text
from recruitment.exporting.cells import part_cell, part_title, score_cell
from recruitment.exporting.current_placement import CurrentPlacement
from recruitment.exporting.position_lists import PositionList, position_lists
from recruitment.exporting.tables import Column, position_name, sheet_of
from recruitment.spreadsheets.files.output import Cell, OutputSheet


class ListColumn(TextChoices):
    """What the admin may publish about a person. Their ratings and address are never among it."""

    IDENTIFIER = "identifier", gettext_lazy("Identifier")
    NAME = "name", gettext_lazy("Name")
    CURRENT_POSITION = "current_position", gettext_lazy("Current position")
    PRIORITY_CLASS = "priority_class", gettext_lazy("Priority class")
    PARTS = "parts", gettext_lazy("Each part of the score")
    SCORE = "score", gettext_lazy("Score")


class _Entry(NamedTuple):
    position: Position
    applicant: Applicant
    standing: str
    score: Fraction
    places: int


class PrintedCell(NamedTuple):
    text: str
    is_number: bool


class PublishedPosition(NamedTuple):
    position: Position
    rows: list[list[PrintedCell]]
    notes: list[str]


class PublishedList:
    """The list with the chosen columns, and reserves down to `last_place`, or all of them.

    An employee who stays is not listed under their own position.
    """

    def __init__(
        self, current: CurrentPlacement, chosen: Collection[str], last_place: int | None
    ) -> None:
        self._run, self._pins = current.option.run, current.by_hand.pins
        self._listings = [each for each in position_lists(current) if each.position.advertised]
        self._entries = {each.position: _entries(each, last_place) for each in self._listings}
        self.columns: list[Column[_Entry]] = [Column(_("Outcome"), lambda row: row.standing)]
        for column in ListColumn:
            if column in chosen:
                self.columns += self._columns_for(column)

    def by_position(self) -> list[PublishedPosition]:
        """Lay the list out to print, with the same number of decimals all down a column."""
        cells = {
            position: [[column.value(row) for column in self.columns] for row in rows]
            for position, rows in self._entries.items()
        }
        all_rows = [row for rows in cells.values() for row in rows]
        decimals = [max(map(_decimals, column)) for column in zip(*all_rows, strict=True)]
        return [
            PublishedPosition(
                each.position,
                [self._printed(row, decimals) for row in cells[each.position]],
                self._notes(each),
            )
            for each in self._listings
        ]

    def sheet(self) -> OutputSheet:
        columns: list[Column[_Entry]] = [
            Column(_("Position"), lambda row: row.position.id, is_text=True),
            Column(_("Position name"), lambda row: position_name(row.position)),
            *self.columns,
        ]
        notes = {each.position: self._out_of_order(each) for each in self._listings}
        if any(notes.values()):
            columns.append(Column(_("Note"), lambda row: notes[row.position]))
        entries = [entry for rows in self._entries.values() for entry in rows]
        return sheet_of(_("Placed and reserves"), columns, entries)

    def _printed(self, row: list[Cell], decimals: list[int]) -> list[PrintedCell]:
        return [
            PrintedCell(
                f"{cell:.{places}f}" if isinstance(cell, Decimal) else plain_text(cell),
                column.is_number,
            )
            for cell, places, column in zip(row, decimals, self.columns, strict=True)
        ]

    def _notes(self, listing: PositionList) -> list[str]:
        notes = [self._out_of_order(listing)]
        if count := listing.staffing.free_seats:
            text = ngettext(
                "%(count)d seat is not filled.", "%(count)d seats are not filled.", count
            )
            notes.append(text % {"count": count})
        elif not listing.newly_placed:
            notes.append(_("No seat came free."))
        return list(filter(None, notes))

    def _out_of_order(self, listing: PositionList) -> str:
        """Say why a listed reserve comes before somebody placed, or nothing if none does."""
        position, placed = listing.position, listing.newly_placed
        if len(self._entries[position]) == len(placed):
            return ""
        place_level = self._run.snapshot.scores.table.place_level
        first = place_level(listing.reserves[0].person.applicant.id, position.id)
        behind = [
            person.applicant.id
            for person, _score in placed
            if place_level(person.applicant.id, position.id) < first
        ]
        if not behind:
            return ""
        if all(self._pins.get(each) == position.id for each in behind):
            return _("The recruiter gave a seat here directly, outside the usual order.")
        return _(
            "A reserve is ahead of somebody placed. Offers that were made stand, and somebody who "
            "holds another offer moves up to a free seat only if they ask to."
        )

    def _columns_for(self, column: ListColumn) -> list[Column[_Entry]]:
        title = str(column.label)
        match column:
            case ListColumn.IDENTIFIER:
                return [Column(title, lambda row: row.applicant.id, is_text=True)]
            case ListColumn.NAME:
                return [Column(title, lambda row: row.applicant.name)]
            case ListColumn.CURRENT_POSITION:
                return [Column(title, self._current_position)]
            case ListColumn.PRIORITY_CLASS:
                return [Column(title, lambda row: row.applicant.priority_class, is_number=True)]
            case ListColumn.PARTS:
                return [self._part_column(index) for index in range(len(self._run.rules.parts))]
            case ListColumn.SCORE:
                return [
                    Column(title, lambda row: score_cell(row.score, row.places), is_number=True)
                ]

    def _current_position(self, row: _Entry) -> Cell:
        return position_name(self._run.position(row.applicant.current_position))

    def _part_column(self, index: int) -> Column[_Entry]:
        def value(row: _Entry) -> Cell:
            sheet = self._run.snapshot.scores.sheet
            breakdown = sheet.breakdown(row.applicant.id, row.position.id)
            return part_cell(breakdown.parts[index], self._run.rules)

        return Column(part_title(self._run.rules.parts[index]), value, is_number=True)


def _decimals(cell: Cell) -> int:
    return len(plain_text(cell).partition(".")[2]) if isinstance(cell, Decimal) else 0


def _entries(listing: PositionList, last_place: int | None) -> list[_Entry]:
    position, places = listing.position, listing.places
    standing = pgettext("on the list to publish", "Placed")
    placed = [
        _Entry(position, each.person.applicant, standing, each.score, places)
        for each in listing.members
        if each.score is not None
    ]
    return placed + [
        _Entry(position, each.person.applicant, each.place_text, each.score, places)
        for each in listing.reserves
        if last_place is None or each.place <= last_place
    ]
