"""A published round, and its applicants at their links."""

from django.test import Client
from django.urls import reverse

from recruitment.deciding.publishing import Terms, publish
from recruitment.models import Link
from tests.support.decisions import signed_off
from tests.support.page_text import text_of
from tests.support.rounds import applicant


def published(round_, admin, **terms):
    sign_off = signed_off(round_, admin)
    publish(round_, sign_off.pk, admin, Terms(**terms))
    return sign_off


class AtLink:
    """One applicant with a browser of their own. Each action returns the words of the next page."""

    def __init__(self, round_, who):
        self.link, _made = Link.objects.get_or_create(applicant=applicant(round_, who))
        self.client = Client()

    def read(self, route="answer"):
        return text_of(self.client.get(reverse(route, args=[self.link.token]), follow=True).text)

    def reply(self, said, position, seen="open", **more):
        return self._post("link-reply", reply=said, position=position, seen=seen, **more)

    def move_up(self, said):
        return self._post("link-move-up", move_up=said)

    def _post(self, route, **data):
        url = reverse(route, args=[self.link.token])
        return text_of(self.client.post(url, data, follow=True).text)
