"""New identifiers that are probably stored ones, damaged by a spreadsheet or mistaken for names."""

from collections.abc import Iterable, Mapping, Sequence

from django.utils.translation import gettext as _

from matching_engine import Applicant, Position, RoundData
from recruitment.common.wording import label
from recruitment.spreadsheets.problems import ProblemReport, abridged_list
from recruitment.spreadsheets.tidy_format import Table

_DIGITS_KEPT = 15  # a spreadsheet turns the later digits of a number into zeros
_Member = Applicant | Position


def look_alike_alerts(base: RoundData, data: RoundData) -> list[str]:
    """List alerts about new applicants and positions that resemble stored ones."""
    people = _(
        "These would be added as new applicants, but look like people already in the round: "
        "%(names)s. A form or a spreadsheet may have given them other identifiers. If they are the "
        "same people, discard this import and use the round's identifiers, formatted as text."
    )
    positions = _(
        "These would be added as new positions, but look like positions already in the round: "
        "%(names)s. If they are the same, discard this import and use the round's identifiers."
    )
    return [
        message % {"names": abridged_list(found, _comparison)}
        for message, found in (
            (people, _look_alikes(base.applicants, data.applicants)),
            (positions, _look_alikes(base.positions, data.positions)),
        )
        if found
    ]


def warn_of_people_listed_twice(base: RoundData, data: RoundData, report: ProblemReport) -> None:
    """Warn of new applicants who share both their name and their email."""
    stored = {applicant.id for applicant in base.applicants}
    first: dict[tuple[str, str], Applicant] = {}
    twice = [
        (new, old)
        for new in data.applicants
        if new.name and new.email and new.id not in stored
        if (old := first.setdefault((_normalised(new.name), _email(new)), new)) is not new
    ]
    if twice:
        message = _(
            "These have one name and one email, and could be given two positions: %(names)s. "
            "If they are the same person, keep one identifier."
        )
        report.warn(Table.APPLICANTS, message % {"names": abridged_list(twice, _comparison)})


def _look_alikes(
    stored: Sequence[_Member], merged: Iterable[_Member]
) -> list[tuple[_Member, _Member]]:
    """List each new applicant or position with the stored one that it resembles."""
    known = {member.id for member in stored}
    added = [member for member in merged if member.id not in known]
    if not stored or not added:
        return []
    by_id = {_normalised(member.id): member for member in stored}
    by_truncated_id = {_truncated(member.id): member for member in stored}
    by_name = {_normalised(member.name): member for member in stored if member.name}
    by_email = {_email(member): member for member in stored if _email(member)}
    found = []
    for new in added:
        key = _normalised(new.id)
        # Either of the two may be the damaged one.
        if (
            old := by_id.get(key)
            or by_truncated_id.get(key)
            or by_id.get(_truncated(key))
            or by_name.get(key)
            or by_email.get(_email(new) or key)
            or _namesake(new, by_name)
        ):
            found.append((new, old))
    return found


def _email(member: _Member) -> str:
    return member.email.casefold() if isinstance(member, Applicant) else ""


def _namesake(new: _Member, by_name: Mapping[str, _Member]) -> _Member | None:
    """Return the stored person of this name, unless their addresses show that they are two."""
    old = by_name.get(_normalised(new.name)) if isinstance(new, Applicant) else None
    return None if old and _email(old) and _email(new) else old


def _normalised(identifier: str) -> str:
    return "".join(identifier.casefold().split()).lstrip("0")


def _truncated(identifier: str) -> str:
    """Return the identifier as a spreadsheet would leave it, having taken it for a number."""
    plain = _normalised(identifier)
    return plain[:_DIGITS_KEPT].ljust(len(plain), "0") if plain.isdecimal() else plain


def _comparison(members: tuple[_Member, _Member]) -> str:
    new, old = members
    return _("“%(new)s” is like %(old)s") % {"new": new.id, "old": label(old)}
