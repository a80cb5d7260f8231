"""A small firm's whole round, through the pages alone, against `serve` and its real worker."""

import pytest
from django.utils import translation

from tests.browser.scenario.screens import Office, check
from tests.browser.scenario.whole_round import walk
from tests.support.site import Site


@pytest.fixture
def own_site(tmp_path):
    """The firm's managers would show on the pages of the site that other tests share."""
    with Site(tmp_path, from_scratch=True) as running:
        running.add_accounts()
        yield running


@pytest.mark.parametrize(
    ("language", "locale"),
    [("en", "en-GB"), pytest.param("zh-hans", "zh-CN", marks=pytest.mark.long)],
)
def test_a_small_firms_round(own_site, visit, language, locale):
    with translation.override(language):
        walk(Office(own_site, visit, locale, at_each_stop=check))
