"""Adding, changing and deleting a round's positions and applicants."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from recruitment.audit.recording import record
from recruitment.common.refusal import Refusal
from recruitment.common.text import name_key
from recruitment.models import Action, Applicant, Position, Round, User
from recruitment.prepared_files.store import discard_files_of
from recruitment.rounds.editing import editing
from recruitment.rounds.tickets import ticket_after_renaming, ticket_for_newcomer

Member = TypeVar("Member", Position, Applicant)
# These play no part in a result, so changing one does not put a run out of date.
FIELDS_THAT_NO_RUN_READS = ("email", "description", "location", "manager")
# What sets an applicant apart under the rules. The audit trail has it for a new one too.
CONDITION_FIELDS = ("must_move", "any_position", "priority_class")


class FieldChange(NamedTuple):
    field: str
    before: object
    after: object


class PanelChange(NamedTuple):
    position: Position
    added: set[User]
    removed: set[User]


def save_position(
    round_: Round, position: Position | None, values: Mapping[str, Any], actor: User
) -> Position:
    """Change the position, or add one if it is None. `values` may include `interviewers`."""
    fields = dict(values)
    panel = fields.pop("interviewers", None)
    with editing(round_) as edit:
        adding = position is None
        position = _reload(round_.positions.all(), position) or Position(round=round_)
        if fields.get("open_seats", position.open_seats) != position.open_seats:
            position.awaits_incumbents = False
        changes = _save_fields(position, fields, round_.positions.all())
        if adding or _bear_on_results(changes):
            edit.changed_input()
        if adding:
            # Those who take any position have just applied to this one.
            if round_.applicants.filter(any_position=True).exists():
                edit.changed_all_scores()
            _record_addition(position, actor)
            changes = []
        elif any(change.field == "advertised" for change in changes):
            edit.changed_all_scores()
        if panel is not None:
            changes += _assign_panel(position, panel)
        _record_changes(Action.POSITION_CHANGED, changes, actor, round_, position=position)
    return position


def _record_addition(position: Position, actor: User) -> None:
    record(
        Action.POSITION_ADDED,
        actor,
        position.round,
        position=position,
        detail="open_seats",
        after=position.open_seats,
    )
    if not position.advertised:
        change = FieldChange("advertised", True, False)
        _record_changes(Action.POSITION_CHANGED, [change], actor, position.round, position=position)


def change_panels(round_: Round, changes: Sequence[PanelChange], actor: User) -> int:
    """Add and remove interviewers, and return how many panels changed.

    The rest of a panel stays as it is, even if a colleague has just changed it.
    """
    changed = 0
    with editing(round_):
        for position, added, removed in changes:
            _reload(round_.positions.all(), position)  # refuses a deleted one
            panel = {*position.interviewers.all(), *added} - removed
            made = _assign_panel(position, sorted(panel, key=User.get_username))
            _record_changes(Action.POSITION_CHANGED, made, actor, round_, position=position)
            changed += bool(made)
    return changed


def _assign_panel(position: Position, panel: Sequence[User]) -> list[FieldChange]:
    """Set the position's interviewers, and return the changes for the audit trail."""
    earlier = list(position.interviewers.all())
    if set(panel) == set(earlier):
        return []
    position.interviewers.set(panel)
    before, after = (", ".join(user.username for user in users) for users in (earlier, panel))
    changes = [FieldChange("interviewers", before, after)]
    for account in panel:
        if _adopt_marks(position, account, panel):
            changes.append(FieldChange("interviewers", account.name, account.username))
    return changes


def _adopt_marks(position: Position, account: User, panel: Sequence[User]) -> int:
    """Move marks entered under the account's name to its username, and return how many.

    A file names interviewers as people do, and their marks must not count twice.
    """
    name = account.name
    if not name or sum(name in (other.name, other.username) for other in panel) > 1:
        return 0
    own = position.marks.filter(interviewer=account.username)
    by_name = position.marks.filter(interviewer=name).exclude(applicant__in=own.values("applicant"))
    return by_name.update(interviewer=account.username)


def obstacle_to_deleting(position: Position) -> str | None:
    """Say why the position cannot be deleted, or return None if it can."""
    if not position.employees.exists():
        return None
    return _(
        "Some applicants hold this position now. Change their current position, or "
        "delete them, first."
    )


def delete_position(round_: Round, position: Position, actor: User) -> None:
    with editing(round_) as edit:
        if obstacle := obstacle_to_deleting(position):
            raise Refusal(obstacle)
        record(Action.POSITION_DELETED, actor, round_, position=position)
        position.delete()
        edit.changed_all_scores()  # an employee who rated only this one has now rated nothing


def save_applicant(
    round_: Round, applicant: Applicant | None, values: Mapping[str, Any], actor: User
) -> Applicant:
    """Change the applicant, or add one if it is None.

    In `values`, `current_position` may be the name of a position that is not advertised. That
    position is added unless the round has it.
    """
    fields = dict(values)
    with editing(round_) as edit:
        adding = applicant is None
        applicant = _reload(round_.applicants.all(), applicant) or Applicant(round=round_)
        if isinstance(named := fields["current_position"], str):
            fields["current_position"] = _unadvertised_position(round_, named, actor)
        else:
            _reload(round_.positions.all(), named)  # refuses a deleted one
        applicant.lottery_ticket = _ticket_under(fields["identifier"], applicant, round_)
        changes = _save_fields(applicant, fields, round_.applicants.all())
        _check_conditions(applicant, changes, round_)
        if _bear_on_results(changes):
            edit.changed_scores_of(applicant)
        if adding:
            held = applicant.current_position
            record(Action.APPLICANT_ADDED, actor, round_, applicant=applicant, position=held)
            changes = [change for change in changes if change.field in CONDITION_FIELDS]
        _record_changes(Action.APPLICANT_CHANGED, changes, actor, round_, applicant=applicant)
    return applicant


def _unadvertised_position(round_: Round, name: str, actor: User) -> Position:
    """Find the position with this name or identifier, or add it. Refuse an advertised one."""
    namesakes = [
        position
        for position in round_.positions.order_by("advertised", "pk")
        if name_key(name) in (name_key(position.identifier), name_key(position.name))
    ]
    if not namesakes:
        position = round_.positions.create(identifier=name, advertised=False)
        _record_addition(position, actor)
        return position
    if namesakes[0].advertised:
        message = _("%(position)s is advertised. Choose it in the list, or use another name.")
        raise Refusal(message % {"position": namesakes[0]}, "other_position")
    return namesakes[0]


def _ticket_under(identifier: str, applicant: Applicant, round_: Round) -> str:
    """Return the lottery ticket to store for the applicant once they have this identifier."""
    seed = round_.lottery_seed
    if applicant.pk is None:
        frozen = round_.applicants.exclude(lottery_ticket="")
        return ticket_for_newcomer(
            identifier, seed, set(frozen.values_list("lottery_ticket", flat=True))
        )
    if identifier == applicant.identifier:
        return applicant.lottery_ticket
    return ticket_after_renaming(applicant.lottery_ticket, applicant.identifier, identifier, seed)


def _check_conditions(applicant: Applicant, changes: list[FieldChange], round_: Round) -> None:
    if applicant.must_move and applicant.current_position is None:
        message = _("Only an employee can have to move. Choose their current position.")
        raise Refusal(message, "must_move")
    if not round_.ranked_choices and FieldChange("any_position", False, True) in changes:
        message = _("“Any position” needs a round with ranked choices.")
        raise Refusal(message, "any_position")


def delete_applicant(round_: Round, applicant: Applicant, actor: User) -> None:
    with editing(round_) as edit:
        record(Action.APPLICANT_DELETED, actor, round_, applicant=applicant)
        applicant.delete()
        discard_files_of(round_)
        edit.changed_input()


def _reload(members: QuerySet[Member], member: Member | None) -> Member | None:
    """Read a row again under the round's lock, and refuse if a colleague has deleted it."""
    if member is None:
        return None
    fresh = members.filter(pk=member.pk).first()
    if fresh is None:
        raise Refusal(_("%(name)s has been deleted in the meantime.") % {"name": member})
    return fresh


def _save_fields(
    member: Member, values: Mapping[str, Any], members: QuerySet[Member]
) -> list[FieldChange]:
    """Save the values and return those that changed. Refuse an identifier already in use."""
    if members.filter(identifier=values["identifier"]).exclude(pk=member.pk).exists():
        raise Refusal(_("This identifier is already used in the round."), "identifier")
    changes = [
        FieldChange(field, getattr(member, field), after)
        for field, after in values.items()
        if getattr(member, field) != after
    ]
    for field, after in values.items():
        setattr(member, field, after)
    member.save()
    return changes


def _bear_on_results(changes: list[FieldChange]) -> bool:
    return any(change.field not in FIELDS_THAT_NO_RUN_READS for change in changes)


def _record_changes(
    action: Action, changes: list[FieldChange], actor: User, round_: Round, **subject: Any
) -> None:
    for field, before, after in changes:
        record(action, actor, round_, detail=field, before=before, after=after, **subject)
