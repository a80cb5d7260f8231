"""The one-time link that creates the first admin, in place of a default password."""

from django.urls import reverse
from django.utils.crypto import salted_hmac

from recruitment.models import User


def first_admin_token() -> str | None:
    """None once any account exists, which is what makes the link work only once."""
    if User.objects.exists():
        return None
    return salted_hmac("first-admin", "", algorithm="sha256").hexdigest()[:40]


def first_admin_path() -> str | None:
    token = first_admin_token()
    return token and reverse("first-admin", args=[token])
