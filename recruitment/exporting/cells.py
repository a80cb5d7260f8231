"""A score, a person's outcome and the status of their offers, as the exports print them."""

from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from matching_engine.marks import Verdict
from matching_engine.rules import CountsAs, Part, Rules
from matching_engine.score_sheet import Breakdown, PartResult
from recruitment.common.bidi import set_apart
from recruitment.common.defaults import part_label
from recruitment.common.wording import label, listed, plain_text, score_text
from recruitment.deciding.offers import ACTIVE_STATUSES
from recruitment.exporting.current_placement import CurrentPlacement
from recruitment.models import OfferStatus
from recruitment.results.people import Fate, PersonOutcome
from recruitment.scoring.standing import is_in_use


def score_cell(value: Fraction | Decimal | None, places: int = 2) -> Decimal | None:
    """Round a score as the pages do, keeping it a number."""
    return None if value is None else Decimal(score_text(value, places))


def part_cell(result: PartResult, rules: Rules) -> Decimal | None:
    """Give what a part came to, or nothing where it plays no part at the position."""
    return score_cell(result.value) if is_in_use(result.part, rules) else None


def part_title(part: Part) -> str:
    """Head a part's column. Its values are as entered, so points come with their rate."""
    if part.counts_as != CountsAs.POINTS or part.weight == 1:
        return part_label(part.name)
    text = _("%(part)s (%(rate)s points for each)")
    return text % {"part": part_label(part.name), "rate": plain_text(part.weight)}


def marks_text(breakdown: Breakdown, rules: Rules) -> str:
    """Write the marks behind a score on one line, without the parts that play no part in it."""
    return " · ".join(
        f"{set_apart(each.part.name)} {_part_text(each)}"
        for each in breakdown.parts
        if each.verdict or each.is_missing or (each.counted and is_in_use(each.part, rules))
    )


def _part_text(result: PartResult) -> str:
    if result.verdict:
        return _("absent") if result.verdict == Verdict.ABSENT else _("rejected")
    if result.value is None:
        return _("no mark")
    value = score_text(result.value, 4)
    if result.part.counts_as == CountsAs.RANK:
        value = _("rank %(number)s") % {"number": value}
    if result.dropped:
        text = _("%(value)s (mean of %(marks)s; %(dropped)s dropped)")
    elif len(result.counted) > 1 and result.part.counts_as != CountsAs.POINTS:
        text = _("%(value)s (mean of %(marks)s)")
    else:
        return value
    marks, dropped = (listed(map(plain_text, each)) for each in (result.counted, result.dropped))
    return text % {"value": value, "marks": marks, "dropped": dropped}


def status_text(current: CurrentPlacement, person: PersonOutcome) -> str:
    """Describe a person's offers: "Accepted", or "No reply yet; Declined: P2" for a second one."""
    return clauses(_reply_text(current, person), ended_offers_text(current, person))


def latest_offer_text(current: CurrentPlacement, person: PersonOutcome) -> str:
    """Give the first part of `status_text`, for a column that people filter by."""
    return _reply_text(current, person) or ended_offers_text(current, person)


def earlier_offers_text(current: CurrentPlacement, person: PersonOutcome) -> str:
    """Give what `latest_offer_text` leaves out."""
    ended = ended_offers_text(current, person)
    return ended if ended and _reply_text(current, person) else ""


def clauses(*parts: str) -> str:
    return pgettext("between clauses", "; ").join(filter(None, parts))


def _reply_text(current: CurrentPlacement, person: PersonOutcome) -> str:
    """Give the status of the offer that stands, or say that they have left the round."""
    offers, applicant = current.offers, person.applicant.id
    if offers.is_waiting(applicant):
        return _("Declined, waiting for the recruiter")
    status = offers.status(applicant)
    if status and status in (*ACTIVE_STATUSES, OfferStatus.WITHDRAWN):
        return str(status.label)
    return ""


def ended_offers_text(current: CurrentPlacement, person: PersonOutcome) -> str:
    """List the offers that were declined, were taken back or lapsed."""
    ended = current.offers.fallen_through.get(person.applicant.id)
    if not ended:
        return ""
    endings = {
        OfferStatus.DECLINED: _("Declined: %(position)s"),
        OfferStatus.TAKEN_BACK: _("Taken back: %(position)s"),
        OfferStatus.LAPSED: _("Lapsed: %(position)s"),
    }
    positions = current.option.run.positions
    return clauses(*(endings[how] % {"position": label(positions[at])} for at, how in ended))


def outcome_text(current: CurrentPlacement, person: PersonOutcome) -> str:
    """Name a person's outcome. Until they accept, they are only offered the position."""
    if current.offers.status(person.applicant.id) != OfferStatus.OPEN:
        return str(person.fate.label)
    return _("Offered a transfer") if person.fate is Fate.TRANSFERS else _("Offered a position")


def origin_text(person: PersonOutcome) -> str:
    """Say where somebody comes from, and their priority class."""
    applicant, current = person.applicant, person.current_position
    if current is None:
        origin = _("External applicant")
    elif applicant.must_move:
        origin = _("Employee, must move from %(position)s") % {"position": label(current)}
    else:
        origin = _("Employee, now in %(position)s") % {"position": label(current)}
    if applicant.priority_class is None:
        return origin
    return f"{origin} · " + _("Priority class %(number)s") % {"number": applicant.priority_class}


def result_text(person: PersonOutcome) -> str:
    """Say where somebody ends up."""
    if person.position is None:
        return _("Not placed")
    if person.fate is Fate.STAYS:
        return _("Stays in their position")
    return _("Placed in %(position)s") % {"position": label(person.position)}
