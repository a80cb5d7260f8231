"""The API as a whole: its routes, its description, and JSON for whatever goes wrong."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import BadRequest, SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse
from django.http.multipartparser import MultiPartParserError
from django.urls import URLPattern, re_path
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError
from ninja.operation import Operation

from recruitment.api.errors import ApiError, Code
from recruitment.api.views import imports, options, outcome, rounds, runs
from recruitment.common.refusal import Busy, Refusal
from recruitment.common.web.bad_requests import limit_exceeded
from recruitment.solving.runs import RunUnderWay

View = Callable[..., HttpResponse]


class _Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        """Leave the module's name out, since generated clients name their methods after this."""
        return operation.view_func.__name__


api = _Api(
    title="Rightseat",
    version="1",
    description="Upload rounds, run matchings and read their outcome. Signing off stays in the "
    "browser. A token is made on the page “API tokens”, and has the roles of its account.",
    urls_namespace="api",
    docs_url=None,  # Swagger's page needs scripts that the content security policy refuses
    docs_decorator=require_safe,
)
for _module in (rounds, imports, runs, options, outcome):
    api.add_router("", _module.router)


def _as_api_error(error: Exception) -> ApiError:
    match error:
        case ApiError():
            return error
        case Busy():
            return ApiError(Code.BUSY, str(error))
        case RunUnderWay():
            return ApiError(Code.RUN_UNDER_WAY, str(error))
        case Refusal():
            return ApiError(Code.REFUSED, str(error))
        case Http404():
            return ApiError(Code.NOT_FOUND, _("There is nothing at this address for this token."))
        case AuthenticationError():
            message = _("Send a valid token in the header “Authorization: Bearer TOKEN”.")
            return ApiError(Code.INVALID_TOKEN, message)
        case ValidationError():
            return ApiError.invalid({_name_of(each["loc"]): each["msg"] for each in error.errors})
        case HttpError() | BadRequest() | SuspiciousOperation() | MultiPartParserError():
            unreadable = _("The request’s body cannot be read.")
            cause = error.__cause__ or error
            return ApiError(Code.BAD_REQUEST, limit_exceeded(cause) or unreadable)
        case _:
            raise error  # for the middleware, which knows a full disk, or else for the log


def _name_of(location: tuple[str | int, ...]) -> str:
    """Name a value without where it was sent, which ninja gives twice for a JSON body."""
    start = 2 if location[0] == "body" and len(location) > 2 else 1
    return ".".join(map(str, location[start:]))


def _answer_error(_request: HttpRequest, error: Any) -> HttpResponse:
    return _as_api_error(error).response()


for _kind in (Exception, Http404, HttpError, ValidationError):  # in place of ninja's own handlers
    api.add_exception_handler(_kind, _answer_error)


def routes() -> list[URLPattern]:
    """List the API's routes. They ask for a token, so they need no sign-in and no CSRF check."""
    patterns, _app, _namespace = api.urls
    # Ninja's own view for the root is only there to be reversed.
    return [
        *(
            URLPattern(
                each.pattern,
                _for_programs(_not_found if each.name == "api-root" else each.callback),
                name=each.name,
            )
            for each in patterns
            if isinstance(each, URLPattern)
        ),
        re_path("", _for_programs(_not_found), name="not-found"),
    ]


def _for_programs(view: View) -> View:
    @csrf_exempt
    @login_not_required
    @wraps(view)
    def answer(request: HttpRequest, **route: Any) -> HttpResponse:
        response = view(request, **route)
        if response.status_code != 405:
            return response
        message = _("This address takes only %(methods)s.") % {"methods": response["Allow"]}
        refusal = ApiError(Code.METHOD_NOT_ALLOWED, message).response()
        refusal["Allow"] = response["Allow"]
        return refusal

    return answer


def _not_found(_request: HttpRequest) -> HttpResponse:
    return _as_api_error(Http404()).response()
