"""Which published sign-offs an upgrade keeps to the outcome alone."""

from importlib import import_module
from types import SimpleNamespace

from django.apps import apps
from django.db import connection
from django.utils import timezone

from recruitment.models import SignOff
from tests.support.published import published

MIGRATION = import_module("recruitment.migrations.0008_outcome_only_and_moves")


def is_flagged(**fields):
    SignOff.objects.update(outcome_only=False, reply_by=None, publishes_scores=False)
    SignOff.objects.update(**fields)
    MIGRATION.keep_to_the_outcome(apps, SimpleNamespace(connection=connection))
    return SignOff.objects.get().outcome_only


def test_links_published_with_terms_go_on_taking_replies(paper, admin):
    published(paper, admin)
    assert is_flagged(reply_by=None)
    assert not is_flagged(reply_by=timezone.now())
    assert not is_flagged(publishes_scores=True)
    assert not is_flagged(published_at=None)
