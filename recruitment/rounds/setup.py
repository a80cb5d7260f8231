"""Starting, copying, renaming and deleting a round, and changing its criteria."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.db import transaction
from django.utils.translation import gettext as _

from matching_engine import RoundData, Rules
from recruitment.audit.recording import record
from recruitment.common.refusal import Refusal
from recruitment.common.text import IDENTIFIER_LENGTH, clean_text, word_key
from recruitment.models import Action, Criterion, Position, Rating, Round, Run, User
from recruitment.prepared_files.store import discard_files_of
from recruitment.rounds.batches import is_large
from recruitment.rounds.deletion import delete_in_background
from recruitment.rounds.editing import editing, locking
from recruitment.rounds.limiting import copy_limit
from recruitment.rounds.loading import load_round
from recruitment.rounds.storing import create_round
from recruitment.spreadsheets.limits import MAX_CRITERIA


@transaction.atomic
def start_round(
    name: str, criteria: tuple[str, ...], actor: User, rules: Rules | None = None
) -> Round:
    """Create a round with no positions or applicants. Without `rules` it has the paper's."""
    return create_round(name, RoundData(criteria=criteria, rules=rules or Rules()), actor)


def copy_round(name: str, earlier: Round, actor: User) -> Round:
    """Create a round with another's rules, advertised positions, panels and contact.

    It has no applicants and no open seats, and draws its own lottery seed. It is open to the same
    people.
    """
    with locking(earlier):
        advertised = earlier.positions.filter(advertised=True)
        data = load_round(earlier, earlier.applicants.none(), advertised)
        positions = tuple(position._replace(quota=0) for position in data.positions)
        copied = {position.id for position in positions}
        exceptions = tuple(each for each in data.rules.exceptions if each.position in copied)
        rules = replace(data.rules, exceptions=exceptions, lottery_seed="")
        round_ = create_round(name, replace(data, positions=positions, rules=rules), actor)
        round_.decides_by_rule, round_.contact = earlier.decides_by_rule, earlier.contact
        round_.save(update_fields=["decides_by_rule", "contact"])
        _copy_panels(earlier, round_)
        copy_limit(earlier, round_, actor)
    return round_


def _copy_panels(earlier: Round, round_: Round) -> None:
    """Assign the earlier round's interviewers, but for those who no longer interview."""
    assignment = Position.interviewers.through
    keys = dict(round_.positions.values_list("identifier", "pk"))
    assigned = assignment.objects.filter(
        position__round=earlier,
        position__advertised=True,
        user__is_active=True,
        user__is_interviewer=True,
    )
    assignment.objects.bulk_create(
        assignment(position_id=keys[identifier], user_id=user)
        for identifier, user in assigned.values_list("position__identifier", "user")
    )


def set_open_seats(round_: Round, open_seats: Mapping[int, int], actor: User) -> None:
    """Save the open seats of several positions, given by database key, all or none."""
    with editing(round_) as edit:
        for position in round_.positions.filter(pk__in=open_seats):
            before, after = position.open_seats, open_seats[position.pk]
            if after != before:
                position.open_seats, position.awaits_incumbents = after, False
                position.save(update_fields=["open_seats", "awaits_incumbents"])
                record(
                    Action.POSITION_CHANGED,
                    actor,
                    round_,
                    position=position,
                    detail="open_seats",
                    before=before,
                    after=after,
                )
                edit.changed_input()


def rename_round(round_: Round, name: str, actor: User) -> None:
    with editing(round_):
        if name != round_.name:
            record(Action.ROUND_CHANGED, actor, round_, detail="name", before=round_, after=name)
            round_.name = name
            round_.save(update_fields=["name"])


def check_criterion_name(name: str, others: Sequence[str]) -> str | None:
    """Say what is wrong with the name, or return None if nothing is."""
    try:
        clean_text(name, IDENTIFIER_LENGTH)
    except ValueError as error:
        return str(error)
    if word_key(name) in map(word_key, others):
        return _("There is already a criterion called “%(name)s”.") % {"name": name}
    return None


def save_criterion(round_: Round, criterion: Criterion | None, name: str, actor: User) -> None:
    """Rename the criterion, or add one if it is None."""
    with editing(round_) as edit:
        others = round_.criteria.exclude(pk=criterion.pk if criterion else 0)
        if problem := check_criterion_name(name, [other.name for other in others]):
            raise Refusal(problem, "name")
        if len(others) >= MAX_CRITERIA:
            raise Refusal(_("A round has at most %(most)d criteria.") % {"most": MAX_CRITERIA})
        if criterion is None:
            round_.criteria.create(name=name)
            edit.changed_all_scores()
        elif round_.criteria.filter(pk=criterion.pk).exclude(name=name).update(name=name):
            edit.changed_input()
        if edit.changed:
            record(Action.CRITERION_CHANGED, actor, round_, before=criterion, after=name)


def delete_criterion(round_: Round, criterion: Criterion, actor: User) -> None:
    """Delete the criterion with its weights and ratings. Refusals move to another criterion."""
    with editing(round_) as edit:
        remaining = round_.criteria.exclude(pk=criterion.pk).first()
        if remaining is None:
            raise Refusal(_("A round needs at least one criterion. Rename this one instead."))
        # A refusal is of the position, not of the criterion in whose cell it was typed.
        refusals = criterion.ratings.filter(refused=True).values_list("applicant", "position")
        Rating.objects.bulk_create(
            [
                Rating(
                    applicant_id=applicant, position_id=position, criterion=remaining, refused=True
                )
                for applicant, position in refusals
            ],
            update_conflicts=True,
            unique_fields=["applicant", "position", "criterion"],
            update_fields=["value", "refused"],
        )
        record(Action.CRITERION_CHANGED, actor, round_, before=criterion)
        criterion.delete()
        edit.changed_all_scores()


def delete_round(round_: Round, actor: User) -> None:
    """Delete the round and all in it, unless it is signed off or a run is under way."""
    with editing(round_):
        if round_.runs.filter(status__in=Run.ACTIVE).exists():
            raise Refusal(_("A matching of this round is under way. Cancel it first."))
        record(Action.ROUND_DELETED, actor, before=round_.name)
        discard_files_of(round_)
        if is_large(round_):
            delete_in_background(round_)
        else:
            round_.delete()
