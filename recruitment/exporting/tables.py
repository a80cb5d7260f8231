"""The sheets that list people and positions, each declared column by column."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from matching_engine import Position
from recruitment.exporting.cells import outcome_text, score_cell, status_text
from recruitment.exporting.current_placement import CurrentPlacement
from recruitment.exporting.position_lists import PositionList, position_lists
from recruitment.exporting.reserves import Reserve
from recruitment.exporting.unplaced import UnplacedPerson, unplaced_people
from recruitment.models import OfferStatus
from recruitment.results.people import Fate, PersonOutcome, by_person, transfers
from recruitment.results.positions import Staffing, by_position
from recruitment.spreadsheets.files.output import Cell, OutputSheet, SheetStyle

Row = TypeVar("Row")


@dataclass(frozen=True)
class Column(Generic[Row]):
    title: str
    value: Callable[[Row], Cell]
    is_text: bool = False  # formatted as text, so that an identifier such as 007 stays as it is
    is_number: bool = False  # aligned as one on a page


def placements(current: CurrentPlacement, *, scores: bool = True) -> OutputSheet:
    """List everybody, placed or not."""
    columns = _placement_columns(current, lambda row: outcome_text(current, row))
    if scores:
        columns.append(Column(_("Choice rank"), lambda row: row.choice))
        if not current.option.run.rules.ranked_choices:
            columns.append(Column(_("Their rating"), lambda row: score_cell(row.rating)))
        columns.append(Column(_("Their score"), lambda row: score_cell(row.score)))
    return sheet_of(_("Placements"), columns, by_person(current.option))


def plain_placements(current: CurrentPlacement) -> OutputSheet:
    """List everybody for other systems, which rely on its columns, words and ratings out of 10."""

    def outcome(row: PersonOutcome) -> str:
        if row.fate is Fate.UNPLACED:
            return _("Unplaced")
        if row.fate is not Fate.TRANSFERS:
            return outcome_text(current, row)
        if current.offers.status(row.applicant.id) == OfferStatus.OPEN:
            return pgettext("in the plain CSV", "Offered a transfer")
        return pgettext("in the plain CSV", "Moves")

    def rating(row: PersonOutcome) -> Cell:
        return None if row.rating is None else score_cell(row.alpha)

    columns: list[Column[PersonOutcome]] = [
        *_placement_columns(current, outcome),
        Column(_("Choice rank"), lambda row: row.choice),
        Column(pgettext("in the plain CSV", "Their rating"), rating),
        Column(
            pgettext("in the plain CSV", "Their score"), lambda row: score_cell(row.counted_score)
        ),
    ]
    return sheet_of(_("Placements"), columns, by_person(current.option))


def _placement_columns(
    current: CurrentPlacement, outcome: Callable[[PersonOutcome], Cell]
) -> list[Column[PersonOutcome]]:
    return [
        Column(_("Applicant"), lambda row: row.applicant.id, is_text=True),
        Column(_("Name"), lambda row: row.applicant.name),
        Column(_("Email"), lambda row: row.applicant.email),
        Column(_("Outcome"), outcome),
        Column(_("Position"), lambda row: _id(row.position), is_text=True),
        Column(_("Position name"), lambda row: _name(row.position)),
        Column(_("Department"), lambda row: _department(row.position)),
        Column(_("Previous position"), lambda row: _id(row.current_position), is_text=True),
        Column(_("Previous position name"), lambda row: _name(row.current_position)),
        Column(_("Offer"), lambda row: status_text(current, row)),
    ]


def transfer_list(current: CurrentPlacement) -> OutputSheet:
    columns: list[Column[PersonOutcome]] = [
        Column(_("Applicant"), lambda row: row.applicant.id, is_text=True),
        Column(_("Name"), lambda row: row.applicant.name),
        Column(_("Previous position"), lambda row: _id(row.current_position), is_text=True),
        Column(_("Previous position name"), lambda row: _name(row.current_position)),
        Column(_("Previous department"), lambda row: _department(row.current_position)),
        Column(_("Position"), lambda row: _id(row.position), is_text=True),
        Column(_("Position name"), lambda row: _name(row.position)),
        Column(_("Department"), lambda row: _department(row.position)),
        Column(_("Offer"), lambda row: status_text(current, row)),
    ]
    if current.option.run.rules.ranked_choices:
        columns.append(Column(_("Choice rank"), lambda row: row.choice))
    else:
        columns += [
            Column(_("Their rating before"), lambda row: score_cell(row.current_rating)),
            Column(_("Their rating now"), lambda row: score_cell(row.rating)),
        ]
    return sheet_of(_("Transfers"), columns, transfers(current.option))


class _Seat(NamedTuple):
    staffing: Staffing
    member: PersonOutcome | None


def position_list(current: CurrentPlacement) -> OutputSheet:
    """List each position's members in its order. A position without any gets one row."""

    def of_member(value: Callable[[PersonOutcome], Cell]) -> Callable[[_Seat], Cell]:
        return lambda row: value(row.member) if row.member else None

    def cut_off(row: _Seat) -> Cell:
        last = row.staffing.cut_off
        return score_cell(last.score) if last else None

    columns: list[Column[_Seat]] = [
        Column(_("Position"), lambda row: row.staffing.position.id, is_text=True),
        Column(_("Position name"), lambda row: row.staffing.position.name),
        Column(_("Department"), lambda row: row.staffing.position.department),
        Column(_("Seats"), lambda row: row.staffing.seats),
        Column(_("Filled"), lambda row: row.staffing.filled),
        Column(_("Cut-off"), cut_off),
        Column(_("Applicant"), of_member(lambda member: member.applicant.id), is_text=True),
        Column(_("Name"), of_member(lambda member: member.applicant.name)),
        Column(_("Outcome"), of_member(lambda member: outcome_text(current, member))),
        Column(_("Offer"), of_member(lambda member: status_text(current, member))),
        Column(_("Their score"), of_member(lambda member: score_cell(member.score))),
    ]
    if current.option.run.has_priority_classes:
        priority_class = of_member(lambda member: member.applicant.priority_class)
        columns.append(Column(_("Priority class"), priority_class))
    rows = []
    for staffing in by_position(current.option):
        seats = [_Seat(staffing, member) for member in staffing.members]
        rows += seats or [_Seat(staffing, None)]
    return sheet_of(_("By position"), columns, rows)


class _InLine(NamedTuple):
    listing: PositionList
    reserve: Reserve


def reserve_lists(current: CurrentPlacement) -> OutputSheet:
    """List each position's reserves in its order."""
    columns: list[Column[_InLine]] = [
        Column(_("Position"), lambda row: row.listing.position.id, is_text=True),
        Column(_("Position name"), lambda row: row.listing.position.name),
        Column(_("Place on the list"), lambda row: row.reserve.place),
        Column(_("Shared place"), lambda row: _("Yes") if row.reserve.is_shared else None),
        Column(_("Applicant"), lambda row: row.reserve.person.applicant.id, is_text=True),
        Column(_("Name"), lambda row: row.reserve.person.applicant.name),
        Column(_("Their score"), lambda row: score_cell(row.reserve.score, row.listing.places)),
        Column(_("Position held"), lambda row: _id(row.reserve.person.position), is_text=True),
    ]
    if current.option.run.has_priority_classes:
        columns.append(
            Column(_("Priority class"), lambda row: row.reserve.person.applicant.priority_class)
        )
    rows = [_InLine(each, reserve) for each in position_lists(current) for reserve in each.reserves]
    return sheet_of(_("Reserves"), columns, rows)


def unplaced_list(current: CurrentPlacement) -> OutputSheet:
    def other_choices(row: UnplacedPerson) -> str:
        line = _("%(position)s: %(reason)s")
        return "\n".join(line % choice._asdict() for choice in row.other_choices)

    columns: list[Column[UnplacedPerson]] = [
        Column(_("Applicant"), lambda row: row.person.applicant.id, is_text=True),
        Column(_("Name"), lambda row: row.person.applicant.name),
        Column(_("Email"), lambda row: row.person.applicant.email),
        Column(_("Offer"), lambda row: status_text(current, row.person)),
        Column(_("First choice"), lambda row: row.first_choice.position),
        Column(_("Why not"), lambda row: row.first_choice.reason),
        Column(_("Their other choices"), other_choices),
    ]
    rows = unplaced_people(current)
    if any(row.person.current_position for row in rows):  # employees who had to move
        columns += [
            Column(
                _("Previous position"), lambda row: _id(row.person.current_position), is_text=True
            ),
            Column(_("Previous position name"), lambda row: _name(row.person.current_position)),
        ]
    return sheet_of(_("Not placed"), columns, rows)


def vacancy_list(current: CurrentPlacement) -> OutputSheet:
    columns: list[Column[Staffing]] = [
        Column(_("Position"), lambda row: row.position.id, is_text=True),
        Column(_("Position name"), lambda row: row.position.name),
        Column(_("Department"), lambda row: row.position.department),
        Column(_("Seats"), lambda row: row.seats),
        Column(_("Filled"), lambda row: row.filled),
        Column(_("Free seats"), lambda row: row.free_seats),
        Column(_("Why"), lambda row: " ".join(current.why_empty(row.position.id))),
    ]
    rows = [staffing for staffing in by_position(current.option) if staffing.free_seats]
    return sheet_of(_("Vacancies"), columns, rows)


def sheet_of(name: str, columns: Sequence[Column[Row]], rows: Iterable[Row]) -> OutputSheet:
    return OutputSheet(
        name,
        header=[column.title for column in columns],
        rows=[[column.value(row) for column in columns] for row in rows],
        text_columns=[index for index, column in enumerate(columns) if column.is_text],
        layout=SheetStyle.LIST,
    )


def _id(position: Position | None) -> str | None:
    return position.id if position else None


def _name(position: Position | None) -> str | None:
    return position.name if position else None


def _department(position: Position | None) -> str | None:
    return position.department if position else None
