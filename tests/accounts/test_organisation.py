"""The organisation's name, logo and time zone."""

from datetime import UTC, datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from recruitment.models import Action, AuditEntry, Link, Organisation
from recruitment.operations.backup.tables import fields_of, read_rows, write_rows
from tests.support.pictures import jpeg, png
from tests.support.rounds import applicant


@pytest.fixture
def save(admin, client_of):
    def post(logo=None, **data):
        files = {"logo": SimpleUploadedFile("logo.png", logo, "image/png")} if logo else {}
        return client_of(admin).post(reverse("organisation"), data | files)

    return post


@pytest.mark.parametrize(("content", "media_type"), [(png(), "image/png"), (jpeg(), "image/jpeg")])
def test_a_link_shows_the_name_and_the_logo(paper, save, client, content, media_type):
    save(content, name="Acme <Foods>")
    link = Link.objects.create(applicant=applicant(paper, "E1"))
    text = client.get(link.get_absolute_url()).text
    assert "Acme &lt;Foods&gt;" in text
    assert 'src="/logo/"' in text
    logo = client.get("/logo/")
    assert (logo.content, logo["Content-Type"]) == (content, media_type)
    assert logo["X-Content-Type-Options"] == "nosniff"


REFUSED = {
    "svg": (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PNG or JPEG"),
    "only a start": (png()[:8] + b"<html>and no picture</html>", "damaged"),
    "half a png": (png()[:-20], "damaged"),
    "altered png": (png().replace(b"IDAT", b"IDAX"), "damaged"),
    "half a jpeg": (jpeg()[:-2], "damaged"),
    "too heavy": (png() + bytes(500 * 1024), "larger than 500 KB"),
    "too wide": (png(4001, 1), "over 4000 pixels"),
}


@pytest.mark.parametrize(("content", "error"), REFUSED.values(), ids=REFUSED)
def test_another_file_is_refused_and_the_logo_kept(save, client, content, error):
    save(png(), name="Acme")
    assert error in save(content, name="Other").text
    assert (client.get("/logo/").content, Organisation.current().name) == (png(), "Acme")


def test_the_logo_stays_until_it_is_removed(save, client, admin, client_of):
    save(png())
    save(name="Acme")
    assert client.get("/logo/").content == png()
    save(name="Acme", remove_logo="on")
    assert client.get("/logo/").status_code == 404
    entries = AuditEntry.objects.filter(action=Action.ORGANISATION_CHANGED).reverse()
    assert [entry.detail for entry in entries] == ["logo", "name", "logo"]
    assert "PNG" in client_of(admin).get(reverse("audit")).text


def test_a_backup_carries_the_logo(save, client):
    save(png())
    rows = list(read_rows(Organisation))
    Organisation.objects.all().delete()
    write_rows(Organisation, [field.column for field in fields_of(Organisation)], rows)
    assert client.get("/logo/").content == png()


def test_times_follow_the_chosen_zone_or_else_the_servers(paper, save, admin, client_of, settings):
    settings.TIME_ZONE = "Asia/Shanghai"
    noon = datetime(2030, 7, 1, 12, tzinfo=UTC)
    Link.objects.create(applicant=applicant(paper, "E1"), answered_at=noon)

    def shown():
        return client_of(admin).get(reverse("links", args=[paper.pk])).text

    assert "1 July 2030, 20:00 (UTC+8)" in shown()
    save(time_zone="America/New_York")
    assert "1 July 2030, 08:00 (UTC-4)" in shown()
    assert "valid choice" in save(time_zone="Mars/Olympus").text
    save(time_zone="")
    assert "1 July 2030, 20:00 (UTC+8)" in shown()
