"""A round as a workbook that reads back the same, and the empty template."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from matching_engine import Applicant, Rating, RoundData
from matching_engine.marks import MarkValue, Verdict
from matching_engine.rules import LOTTERY, Rules
from recruitment.common.defaults import default_criteria
from recruitment.common.signs import REFUSAL
from recruitment.spreadsheets.changes import open_seats
from recruitment.spreadsheets.detect.columns import criterion_header, part_header
from recruitment.spreadsheets.detect.parts import quoted_if_needed
from recruitment.spreadsheets.detect.ranks import could_be_taken_for_ranks
from recruitment.spreadsheets.file_words import file_header, file_word, part_word
from recruitment.spreadsheets.files.output import Cell, OutputSheet, workbook_bytes
from recruitment.spreadsheets.tables.panels import is_given_once, would_be_gathered
from recruitment.spreadsheets.tidy_format import (
    NO,
    PER_INTERVIEWER,
    ROLES,
    RULE_SETTINGS,
    YES,
    ColumnRole,
    Table,
)

# Formatted as text, so that 007 typed later stays 007.
_TEXT_ROLES = (
    ColumnRole.POSITION,
    ColumnRole.NAME,
    ColumnRole.DEPARTMENT,
    ColumnRole.DESCRIPTION,
    ColumnRole.LOCATION,
    ColumnRole.MANAGER,
    ColumnRole.APPLICANT,
    ColumnRole.CURRENT_POSITION,
    ColumnRole.EMAIL,
    ColumnRole.LOTTERY_TICKET,
    ColumnRole.INTERVIEWER,
    ColumnRole.NOT_ELIGIBLE,
    ColumnRole.PART_NAME,
)
_NAMED_BY_THE_ROUND = (ColumnRole.CRITERION, ColumnRole.PART)


def round_workbook(data: RoundData) -> bytes:
    return workbook_bytes(round_tables(data))


def template_workbook(like: RoundData | None = None) -> bytes:
    """Return empty tables and a page of help, with the criteria and rules of `like`."""
    empty = RoundData(like.criteria, rules=like.rules) if like else RoundData()
    if not empty.criteria:
        empty = replace(empty, criteria=default_criteria())
    sheets = round_tables(empty)
    if not empty.rules.ranked_choices:  # whichever is filled in decides
        names = [sheet.name for sheet in sheets]
        sheets.insert(names.index(file_word(Table.MARKS)), _sheet(Table.CHOICES, ()))
    return workbook_bytes([_help_sheet({sheet.name for sheet in sheets}), *sheets])


def round_tables(data: RoundData) -> list[OutputSheet]:
    """Return a sheet for each of the round's tables: choices, or else ratings and weights."""
    return [
        _positions_sheet(data),
        _applicants_sheet(data.applicants),
        *_wishes_sheets(data),
        _marks_sheet(data),
        _sheet(Table.PARTS, _part_rows(data.rules)),
        _sheet(Table.SETTINGS, _setting_rows(data.rules)),
    ]


def mark_cell(value: MarkValue) -> Decimal | str | None:
    """Return what a cell of marks holds: the number, a verdict's word, or nothing."""
    return file_word(value) if isinstance(value, Verdict) else value


def _sheet(
    table: Table,
    rows: Iterable[Sequence[Cell]],
    score_headers: Sequence[str] = (),
    without: ColumnRole | None = None,
) -> OutputSheet:
    """Return a table whose rows follow its ROLES, with a column for each criterion or part."""
    header: list[str] = []
    text_columns = []
    for role in ROLES[table]:
        if role in _TEXT_ROLES and role is not without:
            text_columns.append(len(header))
        if role in _NAMED_BY_THE_ROUND:
            header += score_headers
        elif role is not without:
            header.append(file_header(table, role))
    return OutputSheet(file_word(table), header, rows, text_columns)


def _positions_sheet(data: RoundData) -> OutputSheet:
    seats = open_seats(data)
    rows = (
        (
            position.id,
            seats[position.id],
            position.name,
            position.department,
            _yes_no(position.advertised),
            position.description,
            position.location,
            position.manager,
        )
        for position in data.positions
    )
    return _sheet(Table.POSITIONS, rows, without=ColumnRole.QUOTA)


def _applicants_sheet(applicants: Sequence[Applicant]) -> OutputSheet:
    has_tickets = any(applicant.lottery_ticket for applicant in applicants)
    rows: Iterator[list[Cell]] = (
        [
            applicant.id,
            applicant.current_position,
            applicant.name,
            applicant.email,
            _yes_no(applicant.must_move),
            _yes_no(applicant.any_position),
            applicant.priority_class,
            *([applicant.lottery_ticket] if has_tickets else []),
        ]
        for applicant in applicants
    )
    return _sheet(
        Table.APPLICANTS, rows, without=None if has_tickets else ColumnRole.LOTTERY_TICKET
    )


def _wishes_sheets(data: RoundData) -> list[OutputSheet]:
    if data.rules.ranked_choices:
        return [_sheet(Table.CHOICES, data.choices)]
    looks_like_ranks = could_be_taken_for_ranks(data)
    criteria = [criterion_header(name, looks_like_ranks) for name in data.criteria]
    weights: Iterator[list[Cell]] = ([a.id, *a.weights] for a in data.applicants if a.weights)
    return [
        _sheet(Table.RATINGS, map(_rating_row, data.ratings), criteria),
        _sheet(Table.WEIGHTS, weights, criteria),
    ]


def _rating_row(rating: Rating) -> tuple[Cell, ...]:
    cells = (REFUSAL,) * len(rating.values) if rating.refused else rating.values
    return rating.applicant, rating.position, *cells


def _marks_sheet(data: RoundData) -> OutputSheet:
    headers = [part_header(_part_word(part.name, data.rules)) for part in data.rules.parts]
    for index, part in enumerate(data.rules.parts):
        if is_given_once(part) and would_be_gathered(data.marks, index):
            headers[index] += f" {PER_INTERVIEWER}"
    rows: Iterator[list[Cell]] = (
        [m.applicant, m.position, *map(mark_cell, m.values), m.interviewer, m.not_eligible]
        for m in data.marks
    )
    return _sheet(Table.MARKS, rows, headers)


def _part_rows(rules: Rules) -> Iterator[list[Cell]]:
    def row(name: str, cells: dict[ColumnRole, Cell]) -> list[Cell]:
        word = _part_word(name, rules)
        cells[ColumnRole.PART_NAME] = quoted_if_needed(name) if word == name else word
        return [cells.get(role) for role in ROLES[Table.PARTS]]

    for part in rules.parts:
        yield row(
            part.name,
            {
                ColumnRole.WEIGHT: part.weight,
                ColumnRole.COUNTS_AS: file_word(part.counts_as),
                ColumnRole.MAXIMUM: part.maximum,
                ColumnRole.PER: file_word(part.per),
                ColumnRole.PASS_MARK: part.pass_mark,
                ColumnRole.DROP_EXTREMES: _yes_no(part.drop_extremes),
                ColumnRole.STEP: part.step,
                ColumnRole.BY_PANEL: _yes_no(part.by_panel),
            },
        )
    for exception in rules.exceptions:
        yield row(
            exception.part,
            {
                ColumnRole.WEIGHT: exception.weight,
                ColumnRole.PASS_MARK: exception.pass_mark,
                ColumnRole.POSITION: exception.position,
            },
        )


def _setting_rows(rules: Rules) -> list[tuple[str, Cell]]:
    values = {key: getattr(rules, key) for key in RULE_SETTINGS}
    values["ties"] = "; ".join(_part_word(name, rules) for name in rules.ties)
    return [(file_word(key), value) for key, value in values.items()]


def _part_word(name: str, rules: Rules) -> str:
    """Translate a default part or the lottery, unless that gives another part's name."""
    word = file_word(LOTTERY) if name == LOTTERY else part_word(name)
    return name if any(part.name == word for part in rules.parts) else word


def _yes_no(answer: bool) -> str:
    return file_word(YES if answer else NO)


def _help_sheet(sheet_names: set[str]) -> OutputSheet:
    lines = {
        Table.POSITIONS: [
            _("A row per position. Open seats are those that are empty now."),
            _("Not advertised: only its own employees may sit there, and no seat is refilled."),
        ],
        Table.APPLICANTS: [
            _("A row per applicant. External applicants have no current position."),
            _("Must move: an employee who cannot stay. Any position: goes with choices only."),
            _("Priority class: 1 is taken before 2, whatever the scores. Empty comes last."),
        ],
        Table.RATINGS: [
            _("A row for each position that an applicant wants. X: would not accept."),
            _("Employees who rate any position must rate their current position too."),
            _("Rename or add criteria as you need, and give weights the same columns."),
        ],
        Table.WEIGHTS: [_("Optional: how much each criterion matters, such as 3, 0.3 or 30%.")],
        Table.CHOICES: [
            _("In place of ratings: a row for each position on somebody's list. Rank 1 is best."),
        ],
        Table.MARKS: [
            _("A row per applicant, position and interviewer, and a column for each part."),
            _("In place of a mark, write X to reject, “absent” or “abstained”."),
            _("A part that is marked per person goes in a row with no position."),
            _("Not eligible: any text rules the applicant out, and is given as the reason."),
        ],
        Table.PARTS: [
            _("A row for each part of the score. It counts as a mark, a rank or points."),
            _("Per: application or person. By panel: interviewers give it on their own pages."),
            _("A row with a position gives the part another weight and pass mark there."),
        ],
        Table.SETTINGS: [
            _("The scale of the score, its rounding and pass mark, and the longest list allowed."),
            _("Ties: parts and then “lottery”, with semicolons between. A lottery needs a seed."),
        ],
    }
    rows = [
        ("" if number else file_word(table), text)
        for table, texts in lines.items()
        if file_word(table) in sheet_names
        for number, text in enumerate(texts)
    ]
    return OutputSheet(pgettext("in a file", "help"), [_("Sheet"), _("What goes in it")], rows)
