"""The page on which an applicant ranks their choices. Each button saves at once."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from recruitment.common.numbers import parse_key
from recruitment.common.refusal import Refusal
from recruitment.common.web.pages import page_of
from recruitment.common.wording import paragraph
from recruitment.models import Applicant, Link
from recruitment.portal.answers import answering
from recruitment.portal.own_choices import RankedPosition, chosen_positions
from recruitment.portal.views.home import render_home
from recruitment.portal.views.position_search import PositionSearchForm, offered_positions
from recruitment.scoring.choice_list import ChoiceList
from recruitment.scoring.choices import (
    StaleChoices,
    choices_of,
    positions_open_to,
    reloaded,
    save_choices,
)


def choice_page(request: HttpRequest, link: Link) -> HttpResponse:
    problem = ""
    if request.method == "POST":
        try:
            with answering(link):
                applicant = reloaded(link.applicant)
                wanted = _changed(applicant, request.POST)
                save_choices(applicant, wanted, request.POST.get("seen", ""), actor=None)
        except StaleChoices:
            problem = _("Not saved: your list was changed elsewhere. Check it, and try again.")
        except Refusal as refusal:
            problem = _("Not saved. %(reason)s") % {"reason": refusal}
        else:
            return redirect(f"{request.get_full_path()}#choices")
    return _render(request, link, problem)


def _changed(applicant: Applicant, posted: QueryDict) -> ChoiceList:
    """Return the list that the posted button asks for, without what the page does not show."""
    open_to_them = {*positions_open_to(applicant).values_list("pk", flat=True)}
    stored = choices_of(applicant)
    choices = stored.only(open_to_them)
    if "any" in posted:
        return replace(choices, any_position="any_position" in posted)
    if key := parse_key(posted.get("add", "")):
        if key not in open_to_them:
            raise Refusal(_("That position is no longer on offer."))
        return choices.with_last(key)
    if key := parse_key(posted.get("remove", "")):
        return choices.without(key)
    if (key := parse_key(posted.get("move", ""))) and (place := parse_key(posted.get("to", ""))):
        return choices.with_moved(key, place)
    for button, step in {"up": -1, "down": 1}.items():
        if (key := parse_key(posted.get(button, ""))) and key in choices.positions:
            return choices.with_moved(key, choices.positions.index(key) + 1 + step)
    return stored


def _render(request: HttpRequest, link: Link, problem: str) -> HttpResponse:
    applicant, most = link.applicant, link.applicant.round.most_choices
    stored = choices_of(applicant)
    chosen = chosen_positions(applicant, stored)
    ranks = {row.position.pk: row.rank for row in chosen}
    search = PositionSearchForm(request.GET, offered_positions(applicant))
    return render_home(
        request,
        link,
        "portal/applicant/choices.html",
        chosen=chosen,
        seen=stored.version,
        saved=_saved(len(chosen), most, any_position=applicant.any_position),
        is_full=bool(most and len(ranks) >= most),
        problem=problem,
        search=search,
        page=page_of(request, [RankedPosition(p, ranks.get(p.pk)) for p in search.found()]),
    )


def _saved(count: int, most: int | None, *, any_position: bool) -> str:
    """Say what is saved, and how many more positions may be added."""
    if not count:
        return _("Saved: any position.") if any_position else _("No choices yet")
    saved = ngettext("Saved: %(count)s choice.", "Saved: %(count)s choices.", count)
    room = ""
    if most and count >= most:
        room = _("Your list is full.")
    elif most:
        room = _("You can add %(room)s more.") % {"room": most - count}
    return paragraph(
        saved % {"count": count}, _("Then any position.") if any_position else "", room
    )
