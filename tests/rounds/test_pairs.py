"""Random walks through every kind of edit, after each of which the derived pairs must be right."""

import random
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

import pytest

from matching_engine import Per
from recruitment.common.refusal import Refusal
from recruitment.models import Pair
from recruitment.rounds import roster, rule_changes, setup
from recruitment.rounds.pairs import refresh_pairs
from recruitment.rounds.samples import paper_round
from recruitment.rounds.storing import create_round
from recruitment.scoring import exclusions
from recruitment.scoring.cells import MarkCell
from recruitment.scoring.choice_list import ChoiceList
from recruitment.scoring.choices import choices_of, save_choices
from recruitment.scoring.rating_cells import RatingCell, WeightCell
from recruitment.scoring.saving import TypedCell, save_cells
from tests.support.readiness import assert_counted_as_found
from tests.support.ruled_round import RULES, random_round


def rated_round_with_rules():
    rules = replace(RULES, ranked_choices=False, most_choices=1, exceptions=())
    return replace(paper_round(), rules=rules, marks=())


ROUNDS = {
    "paper": paper_round,
    "ratings with rules": rated_round_with_rules,
    "choices with rules": lambda: random_round(0),
}


class Walk:
    """Makes random edits through the services that the pages call."""

    def __init__(self, round_, actor, seed):
        self.round, self.actor, self.chance = round_, actor, random.Random(seed)
        wishes = [self.choose] if round_.ranked_choices else [self.rate, self.rate, self.criterion]
        self.edits = [
            *wishes,
            *[self.mark] * 3,
            self.exclude,
            self.change_rule,
            self.change_conditions,
            self.advertise,
            self.add_or_delete_position,
            self.add_or_delete_applicant,
        ]

    def step(self):
        self.who = self.draw(self.round.applicants.all())
        self.where = self.draw(self.round.positions.all())
        with suppress(Refusal):
            self.draw(self.edits)()

    def draw(self, options):
        return self.chance.choice(list(options))

    def type_in(self, cell, texts):
        save_cells(self.round, [TypedCell(cell, self.draw(texts), cell.stored())], self.actor)

    def rate(self):
        criterion = self.draw(self.round.criteria.all())
        cells = [WeightCell(self.who, criterion), RatingCell(self.who, self.where, criterion)]
        self.type_in(self.draw(cells), ["", "", "0", "X", "4", "10"])

    def criterion(self):
        if self.round.criteria.count() > 2:
            setup.delete_criterion(self.round, self.draw(self.round.criteria.all()), self.actor)
        else:
            setup.save_criterion(self.round, None, f"After {self.round.revision}", self.actor)

    def choose(self):
        keys = self.chance.sample([each.pk for each in self.round.positions.all()], 2)
        groups = self.draw([[], [keys], [[key] for key in keys]])
        wanted = ChoiceList.of(groups, self.draw([True, False]))
        save_choices(self.who, wanted, choices_of(self.who).version, self.actor)

    def mark(self):
        part = self.draw(self.round.parts.all())
        position = None if part.per == Per.PERSON else self.where
        numbers = [str(part.maximum * Decimal(share)) for share in ("0.3", "0.6", "1")]
        cell = MarkCell(self.who, position, part, self.draw(["", "Ann"]))
        self.type_in(cell, ["", "", "X", "A", "N", *numbers, *numbers])

    def exclude(self):
        if standing := self.who.exclusions.first():
            exclusions.lift(self.round, self.who, standing.pk, self.actor)
        else:
            position = self.draw([self.where, None])
            exclusions.exclude(self.round, self.who, position, "No licence", self.actor)

    def change_rule(self):
        part, half = self.draw(self.round.parts.all()), self.round.score_maximum / 2
        terms = rule_changes.Terms(Decimal(self.draw([0, 1])), self.draw([None, part.maximum / 2]))
        match self.draw(["pass mark", "part", "exception"]):
            case "pass mark":
                values = {"pass_mark": self.draw([None, half])}
                rule_changes.change_rules(self.round, values, self.actor)
            case "part":
                rule_changes.save_part(self.round, part, terms._asdict(), self.actor)
            case "exception":
                exceptions = {self.where: self.draw([terms, None])}
                rule_changes.set_exceptions(self.round, part, exceptions, self.actor)

    def conditions(self):
        return {
            "current_position": self.draw([self.where, self.where, None, "Archive"]),
            "must_move": self.draw([True, False, False]),
            "any_position": self.round.ranked_choices and self.draw([True, False]),
        }

    def change_conditions(self):
        values = {"identifier": self.who.identifier, **self.conditions()}
        roster.save_applicant(self.round, self.who, values, self.actor)

    def advertise(self):
        values = {"identifier": self.where.identifier, "advertised": not self.where.advertised}
        roster.save_position(self.round, self.where, values, self.actor)

    def add_or_delete_position(self):
        if self.round.positions.count() > 3 and not self.where.employees.exists():
            roster.delete_position(self.round, self.where, self.actor)
        else:
            values = {"identifier": f"New {self.round.revision}", "open_seats": self.draw([0, 1])}
            roster.save_position(self.round, None, values, self.actor)

    def add_or_delete_applicant(self):
        if self.round.applicants.count() > 6:
            roster.delete_applicant(self.round, self.who, self.actor)
        else:
            values = {"identifier": f"New {self.round.revision}", **self.conditions()}
            roster.save_applicant(self.round, None, values, self.actor)


def pairs():
    return set(Pair.objects.values_list("applicant", "position", "state"))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("make_round", ROUNDS.values(), ids=ROUNDS.keys())
def test_pairs_and_readiness_kept_edit_by_edit_equal_those_worked_out_afresh(hr, make_round, seed):
    round_ = create_round("Walk", make_round(), hr)
    walk = Walk(round_, hr, seed)
    for _ in range(10):
        for _ in range(5):
            walk.step()
            kept = pairs()
            refresh_pairs(round_)
            assert kept == pairs()
        assert_counted_as_found(round_)
    round_.refresh_from_db()
    assert round_.revision > 25


def test_an_employee_whose_only_rated_position_is_deleted_stays(paper, hr):
    values = {"identifier": "A22", "current_position": paper.positions.get(identifier="P2")}
    who, p3 = roster.save_applicant(paper, None, values, hr), paper.positions.get(identifier="P3")
    save_cells(paper, [TypedCell(RatingCell(who, p3, paper.criteria.first()), "5", "")], hr)
    assert {pair.state for pair in who.pairs.all()} == {Pair.State.NOT_RATED}
    roster.delete_position(paper, p3, hr)
    assert [pair.state for pair in who.pairs.all()] == [Pair.State.AT_HOME]
