"""The sheets of one reading, by the table that each holds."""

from collections.abc import Sequence
from dataclasses import dataclass

from recruitment.spreadsheets.detect.choice_columns import lists_choices
from recruitment.spreadsheets.detect.layout import SheetLayout
from recruitment.spreadsheets.tidy_format import ColumnRole, Table


@dataclass(frozen=True)
class RoundSheets:
    layouts: Sequence[SheetLayout]
    whole_round: bool  # they must hold every table, since no stored round lies under them

    def of(self, table: Table) -> list[SheetLayout]:
        """List the table's sheets. A list of applicants may hold their choices and marks too."""
        return [
            layout
            for layout in self.layouts
            if layout.shape.table is table
            or (table is Table.CHOICES and lists_choices(layout))
            or (table is Table.MARKS and layout.indexes(ColumnRole.PART))
        ]

    def readable(self, table: Table) -> list[SheetLayout]:
        return [layout for layout in self.of(table) if layout.readable]

    def is_readable(self, table: Table) -> bool:
        """Return whether the table can be relied on. If not, checks that need it are skipped."""
        layouts = self.of(table)
        return all(layout.readable for layout in layouts) and bool(layouts or not self.whole_round)
