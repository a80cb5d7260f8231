from django.contrib.auth.forms import BaseUserCreationForm

from recruitment.models import User


class FirstAdminForm(BaseUserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ["username", "name", "email"]
