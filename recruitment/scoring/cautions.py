"""What could make a matching wrong although no mark is missing. None of it blocks one."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from matching_engine import CountsAs, Per
from recruitment.common.wording import listed
from recruitment.models import Pair, Round
from recruitment.scoring.interview_shortlist import shortlist_exclusions
from recruitment.scoring.shortlist_plan import IN_THE_RUNNING
from recruitment.scoring.stale_shortlist import shortlist_staleness
from recruitment.scoring.unfinished_marks import unfinished_marks

MOST_NAMED = 3


class Caution(NamedTuple):
    text: str
    url: str  # of a page that all staff may open
    is_serious: bool = True  # the marks should not be called done


def mark_cautions(round_: Round) -> list[Caution]:
    """List the cautions, the serious ones first. A round that is signed off has none."""
    if round_.signed_off:
        return []
    found = [_unfinished(round_), shortlist_caution(round_), *_lacking_points(round_)]
    return sorted(filter(None, found), key=lambda caution: not caution.is_serious)


def shortlist_caution(round_: Round) -> Caution | None:
    overlooked, is_doubtful = shortlist_staleness(round_)
    if overlooked:
        text = _(
            "The shortlist is out of date: %(names)s would be on it. Undo it and make it again."
        )
        text %= {"names": _first_few(overlooked)}
    elif is_doubtful:
        text = _(
            "The shortlist may be out of date: marks, applications or seats have changed since. "
            "Undo it and make it again."
        )
    else:
        return None
    return Caution(text, reverse("marks", args=[round_.pk]))


def shortlist_warning(round_: Round, part_names: Collection[str]) -> str:
    """Warn, before marks in these parts are changed, if a shortlist rests on any of them."""
    parts = list(round_.parts.filter(name__in=part_names, by_panel=False))
    if not parts or not shortlist_exclusions(round_, None).exists():
        return ""
    text = _("The shortlist was made before these marks in %(parts)s, and may need making again.")
    return text % {"parts": listed(parts)}


def _unfinished(round_: Round) -> Caution | None:
    marks = unfinished_marks(round_)
    if not marks:
        return None
    text = ngettext(
        "A mark was left while it was being typed, and counts as it stands: %(marks)s.",
        "Marks were left while they were being typed, and count as they stand: %(marks)s.",
        len(marks),
    )
    one = _("%(mark)s for %(name)s")
    each = [one % {"mark": mark.text, "name": mark.cell.applicant} for mark in marks]
    if position := marks[0].cell.position:
        url = reverse("mark-grid", args=[round_.pk, position.pk], query={"show": "unfinished"})
    else:
        url = reverse("person-marks", args=[round_.pk], query={"show": "unfinished"})
    return Caution(text % {"marks": _first_few(each)}, url)


def _lacking_points(round_: Round) -> Iterator[Caution]:
    """Find the points that nobody in the running has, and those that only some have."""
    running = Pair.objects.filter(applicant=OuterRef("pk"), state__in=IN_THE_RUNNING)
    people = round_.applicants.filter(Exists(running))
    for part in round_.parts.filter(counts_as=CountsAs.POINTS):
        if not part.weight and not part.exceptions.filter(weight__gt=0).exists():
            continue
        is_personal = part.per == Per.PERSON
        url = reverse("person-marks" if is_personal else "marks", args=[round_.pk])
        if not part.marks.exists():
            if people.exists():
                text = _("Nobody has any %(part)s yet, so it counts as 0 for everybody.")
                yield Caution(text % {"part": part}, url)
        elif is_personal:
            given = part.marks.filter(applicant=OuterRef("pk"), position=None)
            lacking = people.filter(~Exists(given))
            if count := lacking.count():
                text = ngettext(
                    "%(count)d person has no %(part)s, which counts as 0.",
                    "%(count)d people have no %(part)s, which counts as 0.",
                    count,
                )
                text %= {"count": count, "part": part}
                if count <= MOST_NAMED:
                    text = f"{text} ({listed(list(lacking))})"
                yield Caution(text, url, is_serious=False)


def _first_few(items: Sequence[object]) -> str:
    names, more = listed(items[:MOST_NAMED]), len(items) - MOST_NAMED
    return (
        _("%(names)s and %(count)d more") % {"names": names, "count": more} if more > 0 else names
    )
