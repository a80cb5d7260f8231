"""Tells ranks, where 1 is best, from ratings and marks, where 1 is worst."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import gettext as _

from matching_engine import RoundData
from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.choice_columns import assign_personal_columns
from recruitment.spreadsheets.detect.layout import (
    ColumnLayout,
    ImportMapping,
    Shape,
    SheetLayout,
    cell_at,
)
from recruitment.spreadsheets.detect.word_scales import labels_run_downwards
from recruitment.spreadsheets.everyday_words import (
    NOT_CHOSEN_WORDS,
    PERSONAL_FACT,
    RATING_HEADER,
    USUAL_CRITERIA,
    choice_number,
    labelled_number,
)
from recruitment.spreadsheets.headers import (
    may_run_downwards,
    says_first_is_best,
    says_first_is_most,
    says_first_is_worst,
    speaks_of_order,
    speaks_of_ranking,
)
from recruitment.spreadsheets.problems import ProblemReport
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.tidy_format import ColumnRole, Table
from recruitment.spreadsheets.vocabulary import RULE_TABLE_WORDS, VERDICT_WORDS, role_in

RANKS = "ranks"
_RATINGS, _LEFT_OUT = "ratings", "left out"
_ROWS_TRIED = 200
_MOST = 0.8


class RankSigns(NamedTuple):
    """How much some lists of numbers look like ranks. Shares are of the lists."""

    lists: int = 0  # how many have several numbers
    in_sequence: float = 0  # the share of those that run 1 to k
    with_ties: float = 0  # the same, counting such as 1, 2, 2, 4 too
    from_one: float = 0  # the share of all lists that have a 1
    in_words: bool = False  # "1st", "second choice", "1 - Very good"

    @property
    def runs_from_one(self) -> bool:
        return self.in_sequence >= 1 / 2 or (self.with_ties >= _MOST and self.lists > 2)


def rank_signs(layout: SheetLayout, indexes: Sequence[int], per: ColumnRole) -> RankSigns:
    """Look at the numbers in these columns, as a list for each applicant or each position."""
    cells = {cell for index in indexes for cell in layout.cells(index, _ROWS_TRIED)}
    if (downwards := labels_run_downwards(cells)) is not None:
        return RankSigns(in_words=downwards)
    if 1 not in map(_rank, cells):
        return RankSigns()
    owner_index, body = layout.column_index(per), layout.sheet.rows[layout.header_index + 1 :]
    owners = {cell_at(row, owner_index) for row in body[:_ROWS_TRIED]}
    near = [cell_at(row, owner_index) for row in body[_ROWS_TRIED : 10 * _ROWS_TRIED]]
    if len(owners) < _ROWS_TRIED and len(owners.intersection(near)) < 2:
        body = body[: 10 * _ROWS_TRIED]  # each list's rows stand together, so these have them all
    texts = defaultdict(list)
    for row in body:
        if (owner := cell_at(row, owner_index)) in owners:
            for index in indexes:
                position = layout.columns[index].position if per is ColumnRole.POSITION else ""
                # Where a person has one row, a second submission is a list of its own.
                own_row = id(row) if layout.wide and per is ColumnRole.APPLICANT else 0
                texts[owner, position, own_row].append(cell_at(row, index))
    ranks = {cell: _rank(cell) for cell in set().union(*texts.values())}
    lists = [
        sorted(r for cell in each if (r := ranks[cell]) is not None) for each in texts.values()
    ]
    lists = list(filter(None, lists))
    several = [each for each in lists if len(each) > 1]
    in_sequence = sum(each == list(range(1, len(each) + 1)) for each in several)
    return RankSigns(
        len(several),
        in_sequence / (len(several) or 1),
        sum(map(_is_ranking_with_ties, several)) / (len(several) or 1),
        sum(each[0] == 1 for each in lists) / len(lists),
        any(map(choice_number, cells)),
    )


def could_be_taken_for_ranks(data: RoundData) -> bool:
    """Tell whether a round has one criterion, and many a person's ratings of it run from 1."""
    lists: dict[str, list[int | None]] = defaultdict(list)
    for rating in data.ratings if len(data.criteria) == 1 else ():
        lists[rating.applicant] += [_rank(str(v)) for v in rating.values if v is not None]
    several = [sorted(filter(None, each)) for each in lists.values() if len(each) > 1]
    rankings = [each for each in several if each and _is_ranking_with_ties(each)]
    return 2 * len(rankings) > len(several)


def resolve_ranks(
    layouts: Sequence[SheetLayout], mapping: ImportMapping, base: RoundData, report: ProblemReport
) -> None:
    """Turn the ratings that are ranks into choices, and ask where that is in doubt."""
    sheets = [layout for layout in layouts if layout.shape.table is Table.RATINGS]
    weighted = {
        word_key(column.criterion)
        for layout in layouts
        if layout.shape is Shape.WEIGHTS and layout.has_rows
        for column in layout.columns
        if column.criterion
    }
    for layout in layouts:
        if layout.shape is Shape.WEIGHTS:
            _check_weights(layout, report)
    subjects = [_subjects(layout) for layout in sheets]
    is_sole = len(set().union(*subjects)) == 1 and len(weighted) < 2 and not base.ratings
    for layout, by_subject in zip(sheets, subjects, strict=True):
        for subject, indexes in by_subject.items():
            if any(layout.columns[index].explicit for index in indexes):
                continue
            signs = rank_signs(layout, indexes, ColumnRole.APPLICANT)
            if not is_sole:
                _ask_if_a_criterion(layout, indexes, signs, report)
                continue
            is_vouched = word_key(subject) in weighted or mapping.for_sheet(layout.sheet).shape
            if _are_ranks(layout, subject, signs, bool(is_vouched), base, report):
                _read_as_choices(layout, indexes)


def _check_weights(layout: SheetLayout, report: ProblemReport) -> None:
    """Refuse weights that are said to be ranks, and warn of those that only look so."""
    indexes = layout.indexes(ColumnRole.CRITERION)
    signs = rank_signs(layout, indexes, ColumnRole.APPLICANT)
    message = _(
        "These weights look like ranks, but a higher weight counts more. If 1 means the most "
        "important, turn the numbers round."
    )
    if signs.from_one and says_first_is_best(layout.titles):
        report.add(layout.problem(message))
    elif len(indexes) > 2 and signs.lists > 2 and signs.in_sequence >= _MOST:
        report.warn(layout.label, message)


def _subjects(layout: SheetLayout) -> dict[str, list[int]]:
    """Return the indexes of the columns with numbers, by what they are said to hold."""
    subjects = defaultdict(list)
    for index in layout.indexes(ColumnRole.CRITERION):
        column = layout.columns[index]
        cells = layout.cells(index, _ROWS_TRIED)
        if column.position or any(map(_rank, cells)) or layout.has_scores(index):
            subjects[column.subject].append(index)
    ranks = {
        column.header: [index]
        for index, column in enumerate(layout.columns)
        if column.role is ColumnRole.IGNORED
        and role_in(Table.CHOICES, column.header) is ColumnRole.RANK
    }
    wishes = {name: each for name, each in subjects.items() if not PERSONAL_FACT.search(name)}
    return wishes or ranks or subjects


def _are_ranks(
    layout: SheetLayout,
    subject: str,
    signs: RankSigns,
    is_vouched: bool,
    base: RoundData,
    report: ProblemReport,
) -> bool:
    """Judge the only numbers that applicants gave. `is_vouched` if HR calls them ratings."""
    said = f"{subject} {layout.titles} {layout.sheet.name}"
    says_rating = is_vouched or says_first_is_worst(said) or RATING_HEADER.search(subject)
    says_order = speaks_of_order(subject) or (speaks_of_order(said) and signs.runs_from_one)
    is_stated = signs.in_words or says_first_is_best(said if signs.from_one else subject)
    is_implied = (says_order or base.rules.ranked_choices) and signs.from_one >= _MOST
    if is_stated or (is_implied and not says_rating):
        assumed = RANKS
    elif signs.runs_from_one:
        is_striking = signs.lists > 1 and signs.with_ties >= _MOST
        is_criterion = says_rating or word_key(subject) in USUAL_CRITERIA
        assumed = "" if is_striking and not is_criterion else _RATINGS
    elif signs.from_one and speaks_of_ranking(subject) and not says_rating:
        assumed = RANKS  # with gaps, as where some positions were taken off the list
    elif may_run_downwards(said) or (signs.from_one and speaks_of_order(said) and not says_rating):
        assumed = _RATINGS
    else:
        return False
    is_named = RULE_TABLE_WORDS.get(word_key(layout.sheet.name)) is Table.CHOICES
    if assumed == RANKS and (is_named or word_key(subject) == ColumnRole.RANK):
        return True
    name = subject or layout.sheet.name
    advice = _("To settle it, write “1 = first choice” or “1 = worst” in a row above the headers.")
    question = Question(
        layout.question_key(RANKS, subject),
        layout.label,
        _("Are the numbers of “%(name)s” ranks or ratings?") % {"name": name},
        {
            RANKS: _("Ranks, where 1 is the first choice"),
            _RATINGS: _("Ratings, where higher is better"),
        },
        assumed,
        "" if says_first_is_best(said) or says_first_is_worst(said) else advice,
    )
    return report.ask(question) == RANKS


def _ask_if_a_criterion(
    layout: SheetLayout, indexes: Sequence[int], signs: RankSigns, report: ProblemReport
) -> None:
    """Ask about numbers that look like ranks, in a round that has ratings too."""
    subject = layout.columns[indexes[0]].subject
    says_rank = signs.in_words or says_first_is_best(subject)
    if says_first_is_most(subject):
        says_rank = signs.runs_from_one
    if not (signs.runs_from_one or says_rank or may_run_downwards(subject)):
        return
    question = Question(
        layout.question_key(RANKS, subject),
        layout.label,
        _("The numbers of “%(name)s” look like ranks, where 1 is the first choice. Are they?")
        % {"name": subject or layout.sheet.name},
        {
            _LEFT_OUT: _("Ranks, which are left out beside ratings"),
            _RATINGS: _("Ratings, where higher is better"),
        },
        _LEFT_OUT if says_rank or speaks_of_order(subject) else _RATINGS,
    )
    if report.ask(question) == _LEFT_OUT:
        for index in indexes:
            layout.leave_out_column(index, explained=True)


def _read_as_choices(layout: SheetLayout, indexes: Sequence[int]) -> None:
    layout.shape = Shape.CHOICES
    for index, column in enumerate(layout.columns):
        if index in indexes:
            layout.columns[index] = ColumnLayout(
                column.header, ColumnRole.RANK, position=column.position
            )
        elif column.role is ColumnRole.CRITERION:
            layout.leave_out_column(index)
    assign_personal_columns(layout)


def _rank(cell: str) -> int | None:
    """Return a cell's rank, 0 for anything that is no rank, or None if it gives no number."""
    whole = cell.removesuffix(".0").removesuffix(".00")
    if whole.isdecimal() and len(whole) < 6:
        return int(whole)
    if labelled := labelled_number(cell):
        return labelled[0]
    key = word_key(cell)
    return (
        None if not cell or key in NOT_CHOSEN_WORDS or key in VERDICT_WORDS else choice_number(cell)
    )


def _is_ranking_with_ties(ranks: list[int]) -> bool:
    steps = enumerate(pairwise(ranks), start=2)
    is_gapless = all(rank in (before, before + 1, place) for place, (before, rank) in steps)
    return ranks[0] == 1 < ranks[-1] and is_gapless
