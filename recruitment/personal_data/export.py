"""Everything held on one applicant, as a workbook that can be handed to them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from copy import copy
from dataclasses import replace
from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from matching_engine import UNPLACED, RoundData
from recruitment import models
from recruitment.audit.wording import describe
from recruitment.common.bidi import set_apart
from recruitment.common.wording import Labels
from recruitment.models import Action, LateChange, Link, OfferReply, Remark, Round, Run
from recruitment.personal_data.mentions import Mentions
from recruitment.personal_data.people import DataSubject
from recruitment.personal_data.score_rows import Row, score_rows
from recruitment.rounds.loading import load_round, reading
from recruitment.rounds.snapshot import Snapshot
from recruitment.scoring.cells import worded
from recruitment.solving.decoded_runs import result_of, snapshot_of
from recruitment.spreadsheets.files.output import OutputSheet, workbook_bytes


def person_workbook(
    round_: Round,
    people: Mapping[int, DataSubject],
    key: int,
    counted: Callable[[list[Run]], Iterable[Run]] = iter,
) -> bytes:
    """Return the workbook on the person with this key. `counted` can report on the runs."""
    person = people[key]
    with reading(round_):
        current = _everything_entered(round_, key)
    others = Mentions([other for other in people.values() if other is not person], [person])
    scores: list[Row] = [
        [_("Now"), *row] for each in current.applicants for row in score_rows(current, each, others)
    ]
    scores += [[_("Now"), *row] for row in _panel_rows(key, others)]
    outcomes: list[Row] = []
    for listed in counted(list(round_.runs.reverse())):
        run = copy(listed)  # which takes the large columns with it, once they are read
        snapshot = snapshot_of(run)
        for frozen in snapshot.data.applicants:
            if snapshot.applicant_keys[frozen.id] == key:
                scores += [[str(run), *row] for row in score_rows(snapshot.data, frozen, others)]
                outcomes += _outcome_rows(run, snapshot, frozen.id)
    what, position, when, value = _("What"), _("Position"), _("When"), _("Value")
    return workbook_bytes(
        [
            OutputSheet(_("Applicant"), [what, value], _summary_rows(round_, person)),
            OutputSheet(
                _("Scores"),
                [_("As of"), what, position, _("Criterion or interviewer"), value],
                scores,
            ),
            OutputSheet(_("Outcomes"), [_("Matching"), what, position, _("Options")], outcomes),
            OutputSheet(
                _("Mentions"), [when, what, _("Text")], _mention_rows(round_, people, person)
            ),
            OutputSheet(
                _("Audit trail"),
                [when, _("Who"), what, _("Details"), _("Before"), _("After")],
                _audit_rows(round_, key, others),
            ),
        ]
    )


def _everything_entered(round_: Round, key: int) -> RoundData:
    """Load one applicant with both kinds of wishes: a round that changed kind keeps the other."""
    applicant = round_.applicants.filter(pk=key)
    with_ratings, with_choices = copy(round_), copy(round_)
    with_ratings.ranked_choices, with_choices.ranked_choices = False, True
    rated, ranked = load_round(with_ratings, applicant), load_round(with_choices, applicant)
    applicants = (
        each._replace(any_position=same.any_position)
        for each, same in zip(rated.applicants, ranked.applicants, strict=True)
    )
    return replace(rated, applicants=tuple(applicants), choices=ranked.choices)


def _panel_rows(key: int, others: Mentions) -> Iterator[Row]:
    """List what interviewers remarked, and the marks that they handed in and then changed."""
    for remark in Remark.objects.filter(applicant=key).select_related("position").order_by("pk"):
        text = others.remove_from(remark.text)
        yield [_("Remark"), str(remark.position), remark.interviewer, text]
    for change in LateChange.objects.filter(applicant=key).order_by("pk"):
        what = _("%(part)s, as handed in") % {"part": change.part}
        position = str(change.position or _("Every position"))
        yield [what, position, change.interviewer, worded(change.handed_in)]


def _summary_rows(round_: Round, person: DataSubject) -> Iterator[Row]:
    yield [_("Round"), round_.name]
    for latest, earlier, texts in (
        (_("Identifier"), _("Earlier identifier"), person.identifiers),
        (_("Name"), _("Earlier name"), person.names),
        (_("Email"), _("Earlier email"), person.emails),
    ):
        for index, text in enumerate(texts):
            yield [earlier if index else latest, text]
    if person.deleted:
        yield [_("Status"), _("Deleted from the round")]
    # Without its token, which is a key to the data and not a part of it.
    if link := Link.objects.filter(applicant=person.key).first():
        yield [_("Link"), _("Revoked") if link.revoked else _("Issued")]
        failure = f"{link.get_email_problem_display()} {link.email_error}".strip()
        yield [_("Link emailed"), _local_time(link.emailed_at) or failure]
        yield [_("Last answer through the link"), _local_time(link.answered_at)]
        if link.outcome_emailed_at:
            yield [_("Emailed that the outcome is there"), _local_time(link.outcome_emailed_at)]
        if link.closes_at:
            yield [_("Own closing date"), _local_time(link.closes_at)]
    for said in round_.applicants.filter(pk=person.key, wants_to_move_up__isnull=False):
        yield [_("Wants to move up"), _("Yes") if said.wants_to_move_up else _("No")]
    for reply in models.WaitingReply.objects.filter(applicant=person.key):
        when = _local_time(reply.replied_at)
        yield [_("Declined, waiting for the recruiter"), f"{reply.position} · {when}"]
    yield [_("Exported"), _local_time(timezone.now())]


def _outcome_rows(run: Run, snapshot: Snapshot, applicant: str) -> Iterator[Row]:
    """List what was fixed for the applicant before a run, where it put them, and their replies."""
    positions, constraints = Labels(snapshot.data).positions, snapshot.constraints
    if applicant in constraints.pins:
        yield [run.number, _("Fixed before the matching"), positions[constraints.pins[applicant]]]
    if applicant in constraints.holds:
        held = positions[constraints.holds[applicant]]
        yield [run.number, _("Held an offer, and asked to move up"), held]
    for other, position in sorted(constraints.ruled_out):
        if other == applicant:
            yield [run.number, _("Ruled out before the matching"), positions[position]]
    if applicant in constraints.withdrawn:
        yield [run.number, _("Left the round before the matching")]
    if run.status != Run.Status.FINISHED:
        return
    result = result_of(run)
    index = result.applicants.index(applicant)
    seats = [
        _("Not placed") if column == UNPLACED else positions[result.positions[column]]
        for column in (int(option.placement[index]) for option in result.options)
    ]
    options_by_seat = defaultdict(list)
    for number, seat in enumerate(seats, start=1):
        options_by_seat[seat].append(str(number))
    for seat, options in options_by_seat.items():
        yield [run.number, _("Found by the matching"), seat, ", ".join(options)]
    key = snapshot.applicant_keys[applicant]
    replies = OfferReply.objects.filter(applicant_key=key)
    for sign_off in run.sign_offs.reverse():
        option = sign_off.option_number
        state = _("Signed off, since replaced") if sign_off.reopened_at else _("Signed off")
        yield [run.number, state, seats[option - 1], str(option)]
        events = [
            (_("Accepted, then moved up") if accepted else _("Moved up without replying"), position)
            for position, accepted in sign_off.given_up.get(str(key), ())
        ]
        events += [
            (each.get_status_display(), each.position) for each in replies.filter(sign_off=sign_off)
        ]
        if position := sign_off.put_back.get(str(key)):
            events.append((_("Returned to the earlier offer"), position))
        for event, position in events:
            yield [run.number, event, positions.get(position, position), str(option)]


def _mention_rows(
    round_: Round, people: Mapping[int, DataSubject], person: DataSubject
) -> Iterator[Row]:
    """List the reasons that name the person, without the other applicants that they name."""
    others = [other for other in people.values() if other is not person]
    own, foreign = Mentions([person], others), Mentions(others, [person])
    for sign_off in round_.sign_offs.reverse():
        for moment, label, text in (
            (sign_off.chosen_at, _("Reason for a sign-off"), sign_off.reason),
            (sign_off.chosen_at, _("Reason for a sign-off"), sign_off.reason_against_rule),
            (sign_off.reopened_at, _("Reason for reopening"), sign_off.reopening_reason),
        ):
            if own.occur_in(text):
                yield [_local_time(moment), label, foreign.remove_from(text)]


def _audit_rows(round_: Round, key: int, others: Mentions) -> Iterator[Row]:
    for line in describe(list(round_.audit_entries.filter(applicant_key=key).reverse())):
        action = line.entry.get_action_display()
        details = " · ".join(map(set_apart, line.subjects))
        values = [line.before, line.after]
        if line.entry.action in (Action.EXCLUSION_CHANGED, Action.REMARK_CHANGED):
            values = [others.remove_from(reason) for reason in values]
        yield [_local_time(line.entry.at), line.actor, action, details, *values]


def _local_time(moment: datetime | None) -> str:
    return timezone.localtime(moment).isoformat(" ", "seconds") if moment else ""
