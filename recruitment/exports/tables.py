"""The outcome's lists of people and positions."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from matching_engine import Position
from matching_engine.scores import Ineligible
from recruitment.exports.present import Present
from recruitment.offers import STANDING, Answer
from recruitment.outcomes.people import Fate, Person, by_person, transfers
from recruitment.outcomes.positions import by_position
from recruitment.spreadsheets.output import Cell, Layout, OutputSheet
from recruitment.wording import label, score_text


def score_cell(value: Fraction | Decimal | None, places: int = 2) -> Decimal | None:
    return None if value is None else Decimal(score_text(value, places))


def answer_text(present: Present, who: str) -> str:
    """Such as "Accepted", or "No answer yet; Declined: P2" for somebody's second offer."""
    offers = present.offers
    answer = offers.answer(who)
    parts = [str(answer.label)] if answer and answer in (*STANDING, Answer.WITHDRAWN) else []
    for at, said in offers.fallen_through.get(who, []):
        declined = said == Answer.DECLINED
        text = _("Declined: %(position)s") if declined else _("Taken back: %(position)s")
        parts.append(text % {"position": label(present.option.run.positions[at])})
    return pgettext("between clauses", "; ").join(parts)


def outcome_text(present: Present, person: Person) -> str:
    """Nobody has joined or moved before they accept."""
    if present.offers.answer(person.applicant.id) != Answer.OPEN:
        return str(person.fate.label)
    return _("Offered a transfer") if person.fate is Fate.TRANSFERS else _("Offered a position")


def placements(present: Present, *, scores: bool = True) -> OutputSheet:
    """Everybody, placed or not."""
    header = [
        *(_("Applicant"), _("Name"), _("Email"), _("Outcome")),
        *(_("Position"), _("Position name"), _("Department")),
        *(_("Previous position"), _("Previous position name"), _("Offer")),
    ]
    if scores:
        header += _score_titles()
    rows = [
        [
            *(person.applicant.id, person.applicant.name, person.applicant.email),
            outcome_text(present, person),
            *_position_cells(person.position),
            *_position_cells(person.current_position)[:2],
            answer_text(present, person.applicant.id),
            *(_score_cells(person) if scores else ()),
        ]
        for person in by_person(present.option)
    ]
    return OutputSheet(_("Placements"), header, rows, text_columns=(0, 4, 7), layout=Layout.LIST)


def transfer_list(present: Present) -> OutputSheet:
    header = [
        *(_("Applicant"), _("Name")),
        *(_("Previous position"), _("Previous position name"), _("Previous department")),
        *(_("Position"), _("Position name"), _("Department"), _("Offer")),
        *(_("Their rating before"), _("Their rating now")),
    ]
    rows = [
        [
            *(person.applicant.id, person.applicant.name),
            *_position_cells(person.current_position),
            *_position_cells(person.position),
            answer_text(present, person.applicant.id),
            *(score_cell(person.current_alpha), score_cell(person.alpha)),
        ]
        for person in transfers(present.option)
    ]
    return OutputSheet(_("Transfers"), header, rows, text_columns=(0, 2, 5), layout=Layout.LIST)


def position_list(present: Present) -> OutputSheet:
    """A row for each member, and one for a position that has none."""
    header = [
        *(_("Position"), _("Position name"), _("Department")),
        *(_("Quota"), _("Filled"), _("Cut-off")),
        *(_("Applicant"), _("Name"), _("Outcome"), _("Offer"), _("Their score")),
    ]
    rows: list[list[Cell]] = []
    for staffing in by_position(present.option):
        position = staffing.position
        about = [*_position_cells(position), position.quota, staffing.filled]
        about.append(score_cell(staffing.cut_off))
        rows += [
            [
                *about,
                *(member.applicant.id, member.applicant.name, outcome_text(present, member)),
                *(answer_text(present, member.applicant.id), score_cell(member.beta)),
            ]
            for member in staffing.members
        ] or [[*about, *[None] * 5]]
    return OutputSheet(_("By position"), header, rows, text_columns=(0, 6), layout=Layout.LIST)


def unplaced_reasons(present: Present) -> list[tuple[Person, list[tuple[str, str]]]]:
    """Each unplaced person with (position, why not), their favourite first."""
    run, rows = present.option.run, []
    ratings = defaultdict(list)
    for rating in run.snapshot.data.ratings:
        if rating.refused or any(value is not None for value in rating.values):
            ratings[rating.applicant].append(run.snapshot.scores.alpha(*rating[:2]))
    for person in by_person(present.option):
        if person.fate is not Fate.UNPLACED:
            continue
        who = person.applicant.id
        wishes = sorted(run.wishes[who], key=run.wishes[who].__getitem__, reverse=True)
        if person.withdrew:
            reasons = [("", _("They withdrew from the round."))]
        else:
            reasons = [(label(run.positions[at]), present.why_not(who, at)) for at in wishes]
        rows.append((person, reasons or [("", _why_no_choice(ratings[who]))]))
    return rows


def _why_no_choice(ratings: Sequence[Fraction | Ineligible]) -> str:
    """What became of the ratings that they began, of which none can be used."""
    if not ratings:
        return _("They did not rate any position.")
    if Ineligible.NOT_RATED in ratings:
        return _("They did not finish rating any position that they might accept.")
    return _("They would not accept any of the positions that they rated.")


def unplaced_list(present: Present) -> OutputSheet:
    header = [_("Applicant"), _("Name"), _("Email"), _("Offer"), _("First choice"), _("Why not")]
    header.append(_("Their other choices"))
    rows = [
        [
            *(person.applicant.id, person.applicant.name, person.applicant.email),
            answer_text(present, person.applicant.id),
            *first,
            "\n".join(
                _("%(position)s: %(reason)s") % {"position": at, "reason": why}
                for at, why in others
            ),
        ]
        for person, (first, *others) in unplaced_reasons(present)
    ]
    return OutputSheet(_("Unplaced"), header, rows, text_columns=(0,), layout=Layout.LIST)


def vacancy_list(present: Present) -> OutputSheet:
    header = [_("Position"), _("Position name"), _("Department"), _("Quota"), _("Filled")]
    header += [_("Free seats"), _("Why")]
    rows = [
        [
            *_position_cells(staffing.position),
            *(staffing.position.quota, staffing.filled, staffing.free_seats),
            " ".join(present.why_empty(staffing.position.id)),
        ]
        for staffing in by_position(present.option)
        if staffing.free_seats
    ]
    return OutputSheet(_("Vacancies"), header, rows, text_columns=(0,), layout=Layout.LIST)


def _position_cells(position: Position | None) -> list[Cell]:
    return [position.id, position.name, position.department] if position else [None] * 3


def _score_titles() -> list[str]:
    return [_("Choice rank"), _("Their rating"), _("Their score")]


def _score_cells(person: Person) -> list[Cell]:
    return [person.choice, score_cell(person.alpha), score_cell(person.beta)]
