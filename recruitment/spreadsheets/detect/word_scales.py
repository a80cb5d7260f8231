"""Ratings that are given in words, such as "Very good"."""

from collections.abc import Iterable, Mapping, Sequence

from django.utils.translation import gettext as _

from recruitment.common.text import word_key
from recruitment.common.wording import listed
from recruitment.spreadsheets.detect.layout import SheetLayout
from recruitment.spreadsheets.everyday_words import LABELLED_NUMBER, WORD_SCALES, labelled_number
from recruitment.spreadsheets.headers import says_first_is_best, says_first_is_worst
from recruitment.spreadsheets.problems import ProblemReport
from recruitment.spreadsheets.tidy_format import ColumnRole, Table
from recruitment.spreadsheets.vocabulary import REFUSAL_WORDS

_ROWS_TRIED = 50


def scale_of(cells: Iterable[str]) -> Mapping[str, int] | None:
    """Return the first scale that has all of these words, if there is one."""
    words = set(map(word_key, set(cells))) - REFUSAL_WORDS
    return next((scale for scale in WORD_SCALES if words and words <= scale.keys()), None)


def labels_run_downwards(cells: Iterable[str]) -> bool | None:
    """Tell whether cells such as "1 - Very good" put the best first. None if no label shows it."""
    steps = sorted(filter(None, map(labelled_number, cells)))
    if scale := scale_of(words for _number, words in steps):
        worth = [scale.get(word_key(words), 0) for _number, words in steps]
        if worth[0] != worth[-1]:
            return worth[0] > worth[-1] > 0
    legend = ", ".join(f"{number} = {words}" for number, words in steps)
    return says_first_is_best(legend) or (False if says_first_is_worst(legend) else None)


def has_rating_words(layout: SheetLayout, index: int) -> bool:
    return any(
        scale_of([cell]) or LABELLED_NUMBER.fullmatch(cell) for cell in {*layout.cells(index)}
    )


def assign_word_scales(layouts: Sequence[SheetLayout], report: ProblemReport) -> None:
    """Find the scale of each criterion that is rated in words alone, and say how it is read."""
    for layout in layouts:
        if layout.shape.table is not Table.RATINGS:
            continue
        words: dict[str, set[str]] = {}
        indexes = layout.indexes(ColumnRole.CRITERION)
        if not any(scale_of([c]) for k in indexes for c in {*layout.cells(k, _ROWS_TRIED)}):
            continue
        for index in indexes:
            words.setdefault(layout.columns[index].criterion, set()).update(layout.cells(index))
        shared = scale_of(set().union(*words.values()))
        for criterion, cells in words.items():
            if scale := shared or scale_of(cells):
                layout.word_scales[criterion] = scale
                steps = sorted((scale[word_key(c)], c) for c in cells if word_key(c) in scale)
                message = _(
                    "The words for “%(name)s” were read as steps out of %(top)d: %(words)s."
                )
                about = {
                    "name": criterion,
                    "top": max(scale.values()),
                    "words": listed(f"{word} = {step}" for step, word in steps),
                }
                report.warn(layout.label, message % about)
