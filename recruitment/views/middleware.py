from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from recruitment.refusal import Refusal


class RefusalMiddleware(MiddlewareMixin):
    """Explain a refusal that no form was there to show."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, Refusal):
            return None
        if request.content_type == "application/json":
            return JsonResponse({"message": str(exception)}, status=409)
        context = {"title": _("That could not be done"), "reason": str(exception)}
        return render(request, "error.html", context, status=409)
