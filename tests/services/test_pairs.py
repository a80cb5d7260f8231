import random

import pytest

from recruitment.models import Pair
from recruitment.readiness import findings
from recruitment.services import roster, rounds
from recruitment.services.cells import InterviewCell, RatingCell, WeightCell, WrittenCell
from recruitment.services.pairs import refresh_pairs
from recruitment.services.progress import in_doubt
from recruitment.services.round_loading import load_round
from recruitment.services.scores import Entry, save_entries


def pairs():
    return set(Pair.objects.values_list("applicant", "position", "state"))


@pytest.mark.parametrize("seed", range(3))
def test_pairs_and_readiness_kept_edit_by_edit_equal_those_worked_out_afresh(paper, hr, seed):
    draw = random.Random(seed).choice
    for _ in range(60):
        who, where = draw(list(paper.applicants.all())), draw(list(paper.positions.all()))
        criterion = draw(list(paper.criteria.all()))
        match draw(["cell"] * 8 + ["home", "weights", "criterion"]):
            case "cell":
                cell = draw(
                    [
                        WeightCell(who, criterion),
                        RatingCell(who, where, criterion),
                        WrittenCell(who, where, ""),
                        InterviewCell(who, where, draw(["", "Ann"])),
                    ]
                )
                entry = Entry(cell, draw(["", "", "0", "X", "A", "4", "10"]), cell.stored())
                save_entries(paper, [entry], hr)
            case "home":
                values = {"identifier": who.identifier, "current_position": draw([where, None])}
                roster.save_applicant(paper, who, values, hr)
            case "weights":
                values = vars(paper.settings) | {"written_weight": draw([0, 1])}
                rounds.change_settings(paper, values, hr)
            case "criterion" if paper.criteria.count() > 2:
                rounds.delete_criterion(paper, criterion, hr)
            case "criterion":
                rounds.save_criterion(paper, None, f"After {paper.revision}", hr)
        kept = pairs()
        refresh_pairs(paper)
        assert kept == pairs()
        assert findings(load_round(paper, in_doubt(paper))) == findings(load_round(paper))
