"""The sheets that list people and positions, each declared column by column."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from matching_engine import Position
from recruitment.exporting.cells import (
    clauses,
    earlier_offers_text,
    ended_offers_text,
    latest_offer_text,
    outcome_text,
    score_cell,
    status_text,
)
from recruitment.exporting.current_placement import CurrentPlacement
from recruitment.exporting.position_lists import PositionList, position_lists
from recruitment.exporting.reserves import Reserve
from recruitment.exporting.unplaced import UnplacedPerson, unmoved_people, unplaced_people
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


def placements(current: CurrentPlacement) -> OutputSheet:
    """List everybody, placed or not."""
    columns: list[Column[PersonOutcome]] = [
        Column(_("Applicant"), lambda row: row.applicant.id, is_text=True),
        Column(_("Name"), lambda row: row.applicant.name),
        Column(_("Email"), lambda row: row.applicant.email),
        Column(_("Outcome"), lambda row: outcome_text(current, row)),
        Column(_("Position"), lambda row: _id(row.position), is_text=True),
        Column(_("Position name"), lambda row: position_name(row.position)),
        Column(_("Department"), lambda row: _department(row.position)),
    ]
    if current.option.figures.employees:
        columns += [
            Column(_("Previous position"), lambda row: _id(row.current_position), is_text=True),
            Column(_("Previous position name"), lambda row: position_name(row.current_position)),
        ]
    columns += [
        Column(_("Offer"), lambda row: latest_offer_text(current, row)),
        Column(_("Choice rank"), lambda row: row.choice),
    ]
    if not current.option.run.rules.ranked_choices:
        columns.append(Column(_("Their rating"), lambda row: score_cell(row.rating)))
    columns.append(Column(_("Their score"), lambda row: score_cell(row.score)))
    people = by_person(current.option)
    if any(earlier_offers_text(current, each) for each in people):
        columns.append(Column(_("Earlier offers"), partial(earlier_offers_text, current)))
    return sheet_of(_("Placements"), columns, people)


def placements_without_scores(current: CurrentPlacement) -> OutputSheet:
    """List everybody in the plain CSV's first columns, in the words of the pages."""
    columns = _csv_columns(partial(outcome_text, current), partial(status_text, current))
    return sheet_of(_("Placements"), columns, by_person(current.option))


def plain_placements(current: CurrentPlacement) -> OutputSheet:
    """List everybody for other systems, which rely on its columns, words and ratings out of 10."""
    offers = current.offers
    words = {OfferStatus.OPEN: _("No answer yet"), OfferStatus.WITHDRAWN: _("Withdrawn")}

    def outcome(row: PersonOutcome) -> str:
        if row.fate is Fate.UNPLACED:
            return _("Unplaced")
        if row.fate is not Fate.TRANSFERS:
            return outcome_text(current, row)
        if offers.status(row.applicant.id) == OfferStatus.OPEN:
            return pgettext("in the plain CSV", "Offered a transfer")
        return pgettext("in the plain CSV", "Moves")

    def offer(row: PersonOutcome) -> str:
        status = offers.status(row.applicant.id)
        if status and status in words and not offers.is_waiting(row.applicant.id):
            return clauses(words[status], ended_offers_text(current, row))
        return status_text(current, row)

    def rating(row: PersonOutcome) -> Cell:
        return None if row.rating is None else score_cell(row.alpha)

    columns: list[Column[PersonOutcome]] = [
        *_csv_columns(outcome, offer),
        Column(_("Choice rank"), lambda row: row.choice),
        Column(pgettext("in the plain CSV", "Their rating"), rating),
        Column(
            pgettext("in the plain CSV", "Their score"), lambda row: score_cell(row.counted_score)
        ),
    ]
    return sheet_of(_("Placements"), columns, by_person(current.option))


def _csv_columns(
    outcome: Callable[[PersonOutcome], Cell], offer: Callable[[PersonOutcome], Cell]
) -> list[Column[PersonOutcome]]:
    def own_name(position: Position | None) -> str | None:
        return position.name if position else None

    return [
        Column(_("Applicant"), lambda row: row.applicant.id, is_text=True),
        Column(_("Name"), lambda row: row.applicant.name),
        Column(_("Email"), lambda row: row.applicant.email),
        Column(_("Outcome"), outcome),
        Column(_("Position"), lambda row: _id(row.position), is_text=True),
        Column(_("Position name"), lambda row: own_name(row.position)),
        Column(_("Department"), lambda row: _department(row.position)),
        Column(_("Previous position"), lambda row: _id(row.current_position), is_text=True),
        Column(_("Previous position name"), lambda row: own_name(row.current_position)),
        Column(_("Offer"), offer),
    ]


def transfer_list(current: CurrentPlacement) -> OutputSheet:
    columns: list[Column[PersonOutcome]] = [
        Column(_("Applicant"), lambda row: row.applicant.id, is_text=True),
        Column(_("Name"), lambda row: row.applicant.name),
        Column(_("Previous position"), lambda row: _id(row.current_position), is_text=True),
        Column(_("Previous position name"), lambda row: position_name(row.current_position)),
        Column(_("Previous department"), lambda row: _department(row.current_position)),
        Column(_("Position"), lambda row: _id(row.position), is_text=True),
        Column(_("Position name"), lambda row: position_name(row.position)),
        Column(_("Department"), lambda row: _department(row.position)),
        Column(_("Offer"), lambda row: latest_offer_text(current, row)),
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
        Column(_("Position name"), lambda row: position_name(row.staffing.position)),
        Column(_("Department"), lambda row: row.staffing.position.department),
        *_seat_columns(current, lambda row: row.staffing),
        Column(_("Cut-off"), cut_off),
        Column(_("Applicant"), of_member(lambda member: member.applicant.id), is_text=True),
        Column(_("Name"), of_member(lambda member: member.applicant.name)),
        Column(_("Outcome"), of_member(lambda member: outcome_text(current, member))),
        Column(_("Offer"), of_member(lambda member: latest_offer_text(current, member))),
        Column(_("Their score"), of_member(lambda member: score_cell(member.score))),
    ]
    if current.option.run.has_priority_classes:
        priority_class = of_member(lambda member: member.applicant.priority_class)
        columns.append(Column(_("Priority class"), priority_class))
    rows = []
    for staffing in (each.staffing for each in position_lists(current)):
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
        Column(_("Position name"), lambda row: position_name(row.listing.position)),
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
    if current.option.run.rules.ties:
        columns.append(Column(_("Note"), lambda row: row.reserve.tie_text))
    return sheet_of(_("Reserves"), columns, rows)


def unplaced_list(current: CurrentPlacement) -> OutputSheet:
    return _reason_list(_("Not placed"), current, unplaced_people(current))


def unmoved_list(current: CurrentPlacement) -> OutputSheet:
    return _reason_list(_("Asked and stay"), current, unmoved_people(current))


def _reason_list(name: str, current: CurrentPlacement, rows: list[UnplacedPerson]) -> OutputSheet:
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
    if any(row.person.current_position for row in rows):
        columns += [
            Column(
                _("Previous position"), lambda row: _id(row.person.current_position), is_text=True
            ),
            Column(
                _("Previous position name"), lambda row: position_name(row.person.current_position)
            ),
        ]
    return sheet_of(name, columns, rows)


def vacancy_list(current: CurrentPlacement) -> OutputSheet:
    columns: list[Column[Staffing]] = [
        Column(_("Position"), lambda row: row.position.id, is_text=True),
        Column(_("Position name"), lambda row: position_name(row.position)),
        Column(_("Department"), lambda row: row.position.department),
        *_seat_columns(current, lambda row: row),
        Column(_("Still free"), lambda row: row.free_seats),
        Column(_("Why"), lambda row: " ".join(current.why_empty(row.position.id))),
    ]
    rows = [staffing for staffing in by_position(current.option) if staffing.free_seats]
    return sheet_of(_("Vacancies"), columns, rows)


def _seat_columns(
    current: CurrentPlacement, staffing: Callable[[Row], Staffing]
) -> list[Column[Row]]:
    """Count a position's seats once, however many rows it has."""
    counts = {
        each.position.id: (each.open_seats, each.seats_left_by_transfers, each.newly_placed)
        for each in by_position(current.option)
    }

    def column(title: str, index: int) -> Column[Row]:
        return Column(title, lambda row: counts[staffing(row).position.id][index])

    left = [column(_("Left by transfers"), 1)] if current.option.figures.employees else []
    return [column(_("Open seats"), 0), *left, column(_("Newly placed"), 2)]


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


def position_name(position: Position | None) -> str | None:
    """Return what a position is called, which is its identifier if it has no name."""
    return position.name or position.id if position else None


def _department(position: Position | None) -> str | None:
    return position.department if position else None
