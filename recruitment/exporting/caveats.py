"""What an export points out: changes to the round, claims that are passed over, and lost ties."""

from django.utils.translation import gettext as _

from recruitment.common.wording import Labels
from recruitment.deciding.offers import Pair
from recruitment.exporting.current_placement import CurrentPlacement
from recruitment.exporting.export_data import ExportData, Outcome
from recruitment.models import OfferStatus, SignOff
from recruitment.results.claims import claim_sentence, claims_against
from recruitment.results.ties import LostTie, lost_ties
from recruitment.solving.what_if_changes import list_what_if_changes, pair_changes


def changes(data: Outcome) -> list[str]:
    """List where the outcome departs from the round as entered: a what-if, and added seats."""
    sentences = [change.text for change in list_what_if_changes(data.origin.snapshot)]
    origin, offers = data.origin.snapshot, data.current.offers
    labels = Labels(origin.data)
    sentences += [each.text for each in pair_changes(data.current.by_hand, origin.by_hand, labels)]
    pattern = _(
        "The open seats of %(position)s went from %(before)d to %(after)d after the offers."
    )
    for position, added in offers.added_seats.items():
        seats = {
            "before": offers.open_seats(position) - added,
            "after": offers.open_seats(position),
        }
        sentences.append(pattern % {"position": labels.positions[position], **seats})
    return sentences


def set_aside(data: ExportData) -> list[str]:
    """List the replies that were set aside, and the offers that ended without one."""
    labels = Labels(data.origin.snapshot.data)
    replies = {
        OfferStatus.ACCEPTED: _("%(who)s had accepted %(position)s. That reply was set aside."),
        OfferStatus.DECLINED: _("%(who)s had declined %(position)s. That reply was set aside."),
        OfferStatus.WITHDRAWN: _("%(who)s had left the round, and was offered %(position)s."),
    }
    endings = {
        OfferStatus.TAKEN_BACK: _("The offer of %(position)s to %(who)s was taken back."),
        OfferStatus.LAPSED: _("The offer of %(position)s to %(who)s lapsed with no reply."),
    }
    return [
        replies[each.status] % labels.pair(each.applicant, each.position)
        for each in data.set_aside
        if each.status in replies
    ] + [
        endings[status] % labels.pair(*pair)
        for pair, status in data.current.offers.statuses.items()
        if status in endings
    ]


def stability(current: CurrentPlacement) -> str:
    """Say in a sentence whether anybody is passed over."""
    if not claims_against(current.option):
        return _(
            "Nobody is passed over for somebody with a weaker claim, leaving aside declined "
            "offers, applications that were ruled out, and people who left the round."
        )
    if current.altered and not claims_against(current.signed[0]):
        return _("As the offers now stand, somebody’s claim is passed over.")
    if current.altered:
        return _("Somebody’s claim is passed over.")
    return _("A pin passes over somebody’s claim.")


def claims(current: CurrentPlacement) -> list[str]:
    """Describe each claim that the placement passes over."""
    return [claim_sentence(current.option, claim) for claim in claims_against(current.option)]


def ties(data: ExportData) -> list[tuple[LostTie, SignOff]]:
    """List the ties lost under the sign-off or its latest refill, each with that sign-off.

    A tie is left out if its loser has a seat in that position by now.
    """
    found: dict[Pair, tuple[LostTie, SignOff]] = {}
    outcomes = {each.run.pk: each.outcomes for each in data.runs}
    for sign_off in (data.in_force[0], data.sign_off):
        # The first is missing if it was itself a refill's option, signed off after a reopening.
        if sign_off.run_id not in outcomes:
            continue
        for tie in lost_ties(outcomes[sign_off.run_id].option(sign_off.option_number)):
            if data.current.offers.seats[tie.applicant.id] != tie.position.id:
                found.setdefault((tie.applicant.id, tie.position.id), (tie, sign_off))
    return list(found.values())
