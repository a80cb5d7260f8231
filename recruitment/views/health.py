from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse

from recruitment.models import Round


@login_not_required
def healthz(request: HttpRequest) -> HttpResponse:
    try:
        Round.objects.exists()
    except DatabaseError:
        return HttpResponse("database unavailable\n", "text/plain", status=503)
    return HttpResponse("ok\n", "text/plain")
