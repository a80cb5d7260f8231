"""Scores and dates as people read them."""

import re
from fractions import Fraction

import pytest

from recruitment.common.wording import score_text
from recruitment.settings.base import ASSETS_DIR


@pytest.mark.parametrize(
    ("value", "text"),
    [("85.625", "85.63"), ("10/3", "3.33"), ("41.00", "41"), ("-0.125", "-0.13"), ("-0.001", "0")],
)
def test_scores_round_as_a_spreadsheet_rounds_them(value, text):
    assert score_text(Fraction(value)) == text


def test_no_template_writes_a_date_in_a_form_of_its_own():
    own_form = re.compile(r"\|(date|time)\b(?!:'c')|\{\{ [\w.]+[._]at(\|default\S*)? \}\}")
    templates = (each for each in (ASSETS_DIR / "templates").rglob("*") if each.is_file())
    assert [each for each in templates if own_form.search(each.read_text("utf-8"))] == []
