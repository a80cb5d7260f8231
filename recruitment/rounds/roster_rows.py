"""Adding many positions or applicants in one go, from rows that were typed or pasted."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import count
from typing import Any

from django.utils.translation import gettext as _

from recruitment.common.refusal import Refusal
from recruitment.common.text import name_key
from recruitment.models import Round, User
from recruitment.rounds import roster
from recruitment.rounds.editing import editing_together

Values = Mapping[str, Any]  # of one row, as `roster` takes them, but the identifier may be empty
Rows = Mapping[int, Values]  # by the row's number
POSITION_PREFIX, APPLICANT_PREFIX = "P", "A"


class RowsRefused(Refusal):
    """Some rows were refused, so none was saved."""

    def __init__(self, by_row: Mapping[int, Refusal]) -> None:
        super().__init__(_("Nothing was saved. Check the notes below, and save again."))
        self.by_row = by_row


def add_positions(round_: Round, rows: Rows, actor: User) -> None:
    """Add every row as a position, or raise RowsRefused."""
    with editing_together(round_):
        present = list(round_.positions.all())
        by_name = {name_key(each.name or each.identifier): each for each in present}
        used = {each.identifier for each in present} | _ever_used(round_, "position")
        _add_all(
            rows,
            _fresh_identifiers(POSITION_PREFIX, used, rows),
            find_twin=lambda values: by_name.get(name_key(values["name"])),
            add=lambda values: roster.save_position(round_, None, values, actor),
        )


def add_applicants(round_: Round, rows: Rows, actor: User) -> None:
    """Add every row as an applicant, or raise RowsRefused."""
    with editing_together(round_):
        present = list(round_.applicants.all())
        by_name = {(name_key(each.name), name_key(each.email)): each for each in present}
        used = {each.identifier for each in present} | _ever_used(round_, "applicant")
        _add_all(
            rows,
            _fresh_identifiers(APPLICANT_PREFIX, used, rows),
            find_twin=lambda values: by_name.get(
                (name_key(values["name"]), name_key(values["email"]))
            ),
            add=lambda values: roster.save_applicant(round_, None, values, actor),
        )


def _ever_used(round_: Round, column: str) -> set[str]:
    """Collect the audit trail's identifiers. A newcomer must not inherit a deleted one's past."""
    return set(round_.audit_entries.order_by().values_list(column, flat=True).distinct())


def _fresh_identifiers(prefix: str, used: Collection[str], rows: Rows) -> Iterator[str]:
    typed: Iterable[str] = (values["identifier"] for values in rows.values())
    taken = set(map(name_key, [*used, *typed]))
    numbered = (f"{prefix}{number}" for number in count(1))
    return (identifier for identifier in numbered if name_key(identifier) not in taken)


def _add_all(
    rows: Rows,
    identifiers: Iterator[str],
    find_twin: Callable[[Values], object | None],
    add: Callable[[Values], object],
) -> None:
    """Add the rows, numbering those with no identifier. Call with the round locked.

    Such a row is refused if the round had its twin, or saving twice would add everybody twice.
    """
    refusals = {}
    for number, values in rows.items():
        if not values["identifier"] and (twin := find_twin(values)):
            message = _(
                "%(name)s is already in the round. Empty this row or, to add a namesake, "
                "give it an identifier."
            )
            refusals[number] = Refusal(message % {"name": twin}, "name")
            continue
        try:
            add({**values, "identifier": values["identifier"] or next(identifiers)})
        except Refusal as refusal:
            refusals[number] = refusal
    if refusals:
        raise RowsRefused(refusals)
