"""The readiness list: what stands in a run's way, with a link to each fix."""

from collections.abc import Mapping
from typing import NamedTuple

from django.urls import reverse
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext, pgettext

from recruitment.common.defaults import part_label
from recruitment.common.findings import Finding, Kind
from recruitment.common.wording import listed
from recruitment.models import Applicant, Pair, Round
from recruitment.scoring.cautions import mark_cautions
from recruitment.solving.readiness import (
    MOST_SHOWN,
    CountedFindings,
    MissingMarks,
    counted_findings,
    missing_marks,
    not_handed_in,
    turned_down,
)


class _Listing(NamedTuple):
    """A kind of finding's heading, and the list page and filter that show all of that kind."""

    heading: Promise
    route: str
    show: str = ""


_LISTINGS = {
    Kind.CURRENT_POSITION_NOT_RATED: _Listing(
        _("Current position not rated"), "ratings", "incomplete"
    ),
    Kind.LIST_TOO_LONG: _Listing(_("Too many positions named"), "ratings"),
    Kind.INCOMPLETE_RATING: _Listing(_("Incomplete ratings"), "ratings", "incomplete"),
    Kind.MUST_MOVE_NOWHERE: _Listing(_("Must move, with nowhere to go"), "ratings", "ineligible"),
    Kind.SILENT_EMPLOYEE: _Listing(_("Employees who have not answered"), "ratings", "incomplete"),
    Kind.UNADVERTISED_OPEN_SEATS: _Listing(_("Open seats that are not advertised"), "positions"),
    Kind.NO_ELIGIBLE_POSITION: _Listing(_("No eligible position"), "ratings", "ineligible"),
}
_CAUSES = {Pair.State.EXCLUDED: _("Not eligible or not shortlisted")}


class LinkedFinding(NamedTuple):
    message: str
    fix_url: str
    applicant_key: int | None = None


class FindingGroup(NamedTuple):
    kind: Kind | None  # None for what is about marks that are there
    heading: Promise
    total: int
    shown: list[LinkedFinding]
    all_url: str

    @property
    def blocks(self) -> bool:
        return self.kind is not None and self.kind.blocks

    @property
    def needs_consent(self) -> bool:
        return self.kind is not None and self.kind.needs_consent

    @property
    def offers_ways_out(self) -> bool:
        return self.kind is Kind.CURRENT_POSITION_NOT_RATED


def readiness_groups(round_: Round) -> list[FindingGroup]:
    """List the round's findings, grouped by kind, the most serious first."""
    groups = [_group(round_, kind, counted) for kind, counted in counted_findings(round_).items()]
    groups += _mark_groups(round_)
    groups.sort(key=lambda group: [*Kind, None].index(group.kind))
    return sorted([*_marks_to_check(round_), *groups], key=lambda group: not group.blocks)


def turned_down_text(round_: Round) -> str:
    """Say in one line how many external applicants no position can take, and why."""
    counts = turned_down(round_)
    if not counts:
        return ""
    causes = listed(
        pgettext("a cause, and how many people", "%(cause)s: %(count)d")
        % {"cause": _CAUSES.get(state, state.label), "count": count}
        for state, count in counts.items()
    )
    total = sum(counts.values())
    return ngettext(
        "%(count)d external applicant cannot be placed anywhere (%(causes)s).",
        "%(count)d external applicants cannot be placed anywhere (%(causes)s).",
        total,
    ) % {"count": total, "causes": causes}


def _marks_to_check(round_: Round) -> list[FindingGroup]:
    """Make a group of what may be wrong with the marks, though they all count."""
    lines = [LinkedFinding(each.text, each.url) for each in mark_cautions(round_)]
    marks_url = reverse("marks", args=[round_.pk])
    for interviewer, positions in ({} if round_.signed_off else not_handed_in(round_)).items():
        text = ngettext(
            "%(who)s has not handed in the marks for %(count)d position. They count all the same.",
            "%(who)s has not handed in the marks for %(count)d positions. They count all the same.",
            len(positions),
        )
        url = reverse("mark-grid", args=[round_.pk, positions[0]])
        message = text % {"who": interviewer, "count": len(positions)}
        lines.append(LinkedFinding(message, url if len(positions) == 1 else marks_url))
    group = FindingGroup(None, _("Marks to check"), len(lines), lines[:MOST_SHOWN], marks_url)
    return [group] if lines else []


def _group(round_: Round, kind: Kind, counted: CountedFindings) -> FindingGroup:
    listing = _LISTINGS[kind]
    people = round_.applicants.filter(identifier__in=[each.applicant for each in counted.first])
    keys = dict(people.values_list("identifier", "pk"))
    shown = []
    for finding in counted.first:
        key = keys.get(finding.applicant or "")
        shown.append(LinkedFinding(finding.message, _fix_url(round_, finding, key), key))
    query = {"show": listing.show} if listing.show else None
    all_url = reverse(listing.route, args=[round_.pk], query=query)
    return FindingGroup(kind, listing.heading, counted.total, shown, all_url)


def _fix_url(round_: Round, finding: Finding, applicant_key: int | None) -> str:
    if finding.applicant is None:
        position = round_.positions.filter(identifier=finding.position).first()
        return reverse("edit-position", args=[round_.pk, position.pk if position else 0])
    rated_only = finding.kind in (Kind.INCOMPLETE_RATING, Kind.CURRENT_POSITION_NOT_RATED)
    query = {"show": "rated"} if rated_only else None
    return reverse("rating-grid", args=[round_.pk, applicant_key or 0], query=query)


def _mark_groups(round_: Round) -> list[FindingGroup]:
    """Make a group of the marks given per person, and one with a line for each position."""
    incomplete = {"show": "incomplete"}
    personal, by_position = [], []
    found = missing_marks(round_)
    lacking = (each for missing in found for each in missing.parts.values())
    alone = round_.applicants.in_bulk({each.first for each in lacking if each.people == 1})
    for missing in found:
        if missing.position is None:
            url = reverse("person-marks", args=[round_.pk], query=incomplete)
            personal.append(LinkedFinding(_parts_lacking(missing, alone), url))
        else:
            url = reverse("mark-grid", args=[round_.pk, missing.position.pk], query=incomplete)
            names = {"position": missing.position, "parts": _parts_lacking(missing, alone)}
            by_position.append(LinkedFinding(_("%(position)s: %(parts)s") % names, url))
    all_url = reverse("marks", args=[round_.pk], query=incomplete)
    groups = [
        (_("Missing marks that count for every position"), personal),
        (_("Positions with missing marks"), by_position),
    ]
    return [
        FindingGroup(Kind.MISSING_MARKS, heading, len(lines), lines[:MOST_SHOWN], all_url)
        for heading, lines in groups
        if lines
    ]


def _parts_lacking(missing: MissingMarks, alone: Mapping[int, Applicant]) -> str:
    """Say how many lack each part, or who, if it is one of the people in `alone`."""
    texts = []
    for part, (count, first) in missing.parts.items():
        if count == 1 and first in alone:
            pattern = str(_("%(part)s is missing for %(who)s"))
        else:
            pattern = ngettext(
                "%(part)s is missing for %(count)d person",
                "%(part)s is missing for %(count)d people",
                count,
            )
        texts.append(pattern % {"part": part_label(part), "count": count, "who": alone.get(first)})
    return listed(texts)
