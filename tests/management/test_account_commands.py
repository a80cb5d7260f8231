import io
import re

import pytest
from django.core.management import CommandError, call_command

from recruitment.models import Action, AuditEntry, Role, User
from tests.support.site import PASSWORD, Site


def run(*arguments):
    output = io.StringIO()
    call_command(*arguments, stdout=output)
    return output.getvalue()


def use_link(client, output):
    path = re.search(r"/set-password/\S+", output).group()
    client.post(path, {"password1": PASSWORD, "password2": PASSWORD})


def test_resetpassword_prints_a_working_link(hr, client):
    use_link(client, run("resetpassword", "HR"))
    hr.refresh_from_db()
    assert hr.check_password(PASSWORD)
    assert AuditEntry.objects.filter(action=Action.PASSWORD_RESET, detail="hr").exists()


def test_an_unknown_username_is_answered_with_the_admins(admin):
    with pytest.raises(CommandError, match=r"No account is called boss\. Admins: admin"):
        run("resetpassword", "boss")


def test_createsuperuser_makes_a_new_admin(db, client):
    use_link(client, run("createsuperuser", "--noinput", "--username=boss"))
    assert client.get("/accounts/").status_code == 200


def test_createsuperuser_restores_a_deactivated_account(hr, client):
    User.objects.update(is_active=False)
    use_link(client, run("createsuperuser", "--username=hr"))
    assert User.objects.get().roles == [Role.HR, Role.ADMIN]
    assert client.get("/accounts/").status_code == 200


@pytest.mark.parametrize("arguments", [[], ["--username=two words"], ["--username=a", "--email=b"]])
def test_createsuperuser_names_what_is_wrong(db, arguments):
    with pytest.raises(CommandError, match=r"^(Username|Email): "):
        run("createsuperuser", "--noinput", *arguments)


def test_commands_on_an_empty_database_say_so(tmp_path):
    done = Site(tmp_path).manage("createsuperuser", input="")
    assert done.returncode == 1
    assert "Run `serve` first" in done.stderr
    assert "Traceback" not in done.stderr


def test_changepassword_reads_the_password_twice(site):
    site.python("User.objects.create(username='typist')")

    def change(typed):
        # Without a terminal of its own, the command reads standard input.
        return site.manage("changepassword", "typist", input=typed, start_new_session=True)

    assert "too short" in change("short\nshort\n").stderr
    assert change(f"{PASSWORD}\n{PASSWORD}\n").returncode == 0
    assert site.python(f"answer = User.objects.get(username='typist').check_password({PASSWORD!r})")
