"""Who may open an applicant's pages, and until when."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import ObjectDoesNotExist
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from recruitment.models import Link
from recruitment.portal.answers import LinkGone, still_works
from recruitment.portal.views.closed_pages import closed_home, own_answers

Rest = ParamSpec("Rest")


def through_link(
    view: Callable[Concatenate[HttpRequest, Link, Rest], HttpResponse],
) -> Callable[..., HttpResponse]:
    """Hand the view the link that its address names, open or closed, or answer 404."""

    @login_not_required
    @wraps(view)
    def guarded(request: HttpRequest, token: str, *args: Any, **kwargs: Any) -> HttpResponse:
        links = Link.objects.select_related("applicant__round").filter(revoked=False)
        link = links.filter(token=token).first()
        if link:
            try:
                return view(request, link, *args, **kwargs)
            except (LinkGone, LookupError, ObjectDoesNotExist):
                # A page reads without a lock, so its applicant can go between any two queries.
                if still_works(link):
                    raise
        return render(request, "portal/applicant/unknown.html", status=404)

    return guarded


def through_open_link(
    view: Callable[Concatenate[HttpRequest, Link, Rest], HttpResponse],
) -> Callable[..., HttpResponse]:
    """Hand the view the link while it takes answers. After that, lead to what it shows instead."""

    @wraps(view)
    def while_open(request: HttpRequest, link: Link, *args: Any, **kwargs: Any) -> HttpResponse:
        if link.takes_answers:
            return view(request, link, *args, **kwargs)
        if request.method == "POST":
            return own_answers(request, link, too_late=True)
        if request.path != link.get_absolute_url():
            return redirect(link)
        return closed_home(request, link)

    return through_link(while_open)
