"""Who may see a page. Sign-in itself is required everywhere by middleware."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render

from recruitment.models import Role, User

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


class SignedInRequest(HttpRequest):
    user: User


def for_roles(*roles: Role, to_change: Role | None = None) -> Callable[[View], View]:
    """Admit these roles; `to_change` is the only one that may do more than look."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: SignedInRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            changing = request.method not in {"GET", "HEAD"}
            if not request.user.acts_as(*([to_change] if changing and to_change else roles)):
                return render(request, "403.html", status=403)
            return view(request, *args, **kwargs)

        return cast(View, guarded)

    return decorate
