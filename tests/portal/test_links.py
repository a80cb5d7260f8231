"""The services behind the links, which must refuse by themselves: a page may be stale."""

import pytest

from recruitment.common.refusal import Refusal
from recruitment.models import Link, Round
from recruitment.portal.answers import save_answers
from recruitment.portal.links import set_links_closed
from recruitment.scoring.rating_cells import RatingCell
from recruitment.scoring.saving import TypedCell
from tests.support.rounds import applicant, position


@pytest.fixture
def link(paper):
    return Link.objects.create(applicant=applicant(paper, "E1"))


@pytest.fixture
def cell(paper, link):
    return RatingCell(link.applicant, position(paper, "P2"), paper.criteria.get(name="Pay"))


@pytest.mark.parametrize("closing", ["links_closed", "signed_off"])
def test_nothing_is_saved_once_the_round_has_closed(link, cell, closing):
    Round.objects.update(**{closing: True})
    assert link.applicant.round.takes_answers  # as the page saw it, a moment earlier
    with pytest.raises(Refusal, match="no longer takes answers"):
        save_answers(link, [TypedCell(cell, "9", "2")])
    assert (cell.stored(), Link.objects.get().answered_at) == ("2", None)


def test_links_opened_again_save_and_put_runs_out_of_date(paper, hr, link, cell):
    set_links_closed(paper, True, hr)
    set_links_closed(paper, False, hr)
    save_answers(link, [TypedCell(cell, "9", "2")])
    assert (cell.stored(), Round.objects.get().revision) == ("9", 1)
