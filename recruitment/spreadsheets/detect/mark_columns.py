"""Settles which columns of a marks table are read, and what their headers state about them."""

import re
from collections import defaultdict
from decimal import Decimal

from django.utils.translation import gettext as _

from recruitment.common.text import IDENTIFIER_LENGTH, word_key
from recruitment.spreadsheets.detect.clues import Clues
from recruitment.spreadsheets.detect.columns import is_grid
from recruitment.spreadsheets.detect.layout import (
    ColumnLayout,
    SheetLayout,
    cell_at,
    number_or_none,
)
from recruitment.spreadsheets.detect.panel_columns import interviewer_heading
from recruitment.spreadsheets.detect.parts import PartNames
from recruitment.spreadsheets.everyday_words import EXAM_HEADER, FORM_WORDS, MARK_ENDING, NO_PART
from recruitment.spreadsheets.file_words import part_word
from recruitment.spreadsheets.headers import (
    GRID_HEADER,
    HeaderFacts,
    header_facts,
    panel_member,
    says_first_is_best,
    stated_maximum,
)
from recruitment.spreadsheets.problems import ProblemReport, abridged_list
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.tidy_format import PART_PREFIX, PER_INTERVIEWER, ColumnRole
from recruitment.spreadsheets.vocabulary import ASIDE_WORDS, role_of

_PARTS, _LEFT_OUT = "parts", "left out"
_PANEL = "panel:"  # followed by the name of a part
_ROWS_COMPARED = 200
_HUNDREDTH = Decimal("0.01")


def settle_mark_columns(layout: SheetLayout, clues: Clues, report: ProblemReport) -> None:
    """Read the plainest of the columns about each part, and offer the other marks as new parts."""
    parts = clues.parts
    if layout.shape.matrix_role:
        for index in layout.indexes(ColumnRole.PART):
            column = layout.columns[index]
            facts = facts_about_part(layout.sheet.name, column.part)  # but a date in it is no scale
            facts = facts._replace(maximum=stated_maximum(layout.sheet.name), unused=())
            if says_first_is_best(layout.titles):
                facts = facts._replace(is_rank=True)
            layout.columns[index] = column._replace(facts=facts)
        return
    about: dict[tuple[str, str], dict[int, ColumnLayout]] = defaultdict(dict)
    further: dict[int, ColumnLayout] = {}
    grid = is_grid(layout.headers)
    for index, column in enumerate(layout.columns):
        if column.role is ColumnRole.IGNORED and not column.explicit and layout.has_scores(index):
            match = GRID_HEADER.fullmatch(column.header) if grid else None
            column = column._replace(position=match[2].strip() if match else "")
            part = _part_meant(column.subject, parts) or _part_converted(layout, index)
            column = column._replace(part=part)
        elif column.role is not ColumnRole.PART:
            continue
        column = column._replace(facts=facts_about_part(column.subject, column.part))
        if column.part:
            about[column.part, column.position][index] = column
        elif may_be_a_part(column, parts) and layout.numbers(index):
            further[index] = column
    twins: dict[int, Decimal] = {}
    for columns in about.values():
        twins |= _read_plainest(layout, columns)
    if sum(twins.values()) == 1:
        for index, weight in twins.items():
            column = layout.columns[index]
            layout.columns[index] = column._replace(facts=column.facts._replace(weight=weight))
    if further and not parts.spellings:
        unread = [part for part in clues.panel_parts if not any(part in key for key in about)]
        _offer_as_parts(layout, further, [] if grid or len(further) < 2 else unread, report)


def facts_about_part(header: str, part: str) -> HeaderFacts:
    """Return what a header states. The part's own name states nothing."""
    if header.lower().startswith(PART_PREFIX) or word_key(header) == word_key(part):
        return HeaderFacts()
    header = header.removesuffix(PER_INTERVIEWER)
    return header_facts(re.sub(re.escape(part), "", header, count=1, flags=re.IGNORECASE))


def _part_meant(header: str, parts: PartNames) -> str | None:
    """Return the part of a header such as "笔试总成绩" or "Weighted interview score"."""
    subject = header_facts(header).subject
    return subject and (parts.find(subject) or parts.find(MARK_ENDING.sub("", word_key(subject))))


def _part_converted(layout: SheetLayout, index: int) -> str:
    """Return the part to the left of a column that is headed just "Weighted" or "按70%折算"."""
    facts = header_facts(layout.columns[index].header)
    is_bare = not MARK_ENDING.sub("", f"-{word_key(facts.subject)}")[1:]
    is_converted = index and is_bare and facts.is_weighted
    return layout.columns[index - 1].part if is_converted else ""


def may_be_a_part(column: ColumnLayout, parts: PartNames) -> bool:
    """Tell whether a header could name marks, unlike a total, a date or an interviewer."""
    subject = column.facts.subject
    return bool(subject) and not (
        word_key(subject) in ASIDE_WORDS | FORM_WORDS
        or role_of(subject)
        or NO_PART.search(subject)
        or (parts.interview and panel_member(column.header))
        or len(subject) > IDENTIFIER_LENGTH
        or ";" in subject
    )


def _read_plainest(layout: SheetLayout, columns: dict[int, ColumnLayout]) -> dict[int, Decimal]:
    """Read raw marks rather than weighted ones or ranks, which still tell the part's weight.

    Return the weight that a weighted column shows by its numbers alone, by the index that is read.
    """

    def remoteness(index: int) -> tuple[bool, ...]:
        column = columns[index]
        if column.explicit or column.interviewer:
            return ()
        facts, is_loose = column.facts, column.role is ColumnRole.IGNORED
        return facts.is_rank, facts.is_weighted, facts.weight is not None, is_loose

    least = min(map(remoteness, columns))
    read = [index for index in columns if remoteness(index) == least]
    weight = next((c.facts.weight for c in columns.values() if c.facts.weight), None)
    for index, column in columns.items():
        if index not in read:
            layout.leave_out_column(index)
            continue
        unused = () if column.interviewer or column.explicit else column.facts.unused
        facts = column.facts._replace(weight=weight, unused=unused)
        layout.columns[index] = column._replace(role=ColumnRole.PART, facts=facts)
    twin = next((k for k, c in columns.items() if c.facts.is_weighted and k not in read), None)
    ratio = None if weight or twin is None else _ratio(layout, twin, read[0])
    return {read[0]: ratio} if ratio else {}


def _ratio(layout: SheetLayout, weighted: int, raw: int) -> Decimal | None:
    """Return what one column was multiplied by to give the other, if all rows agree."""
    rows = layout.sheet.rows[layout.header_index + 1 :][:_ROWS_COMPARED]
    numbers = [
        (number_or_none(cell_at(r, raw)), number_or_none(cell_at(r, weighted))) for r in rows
    ]
    pairs = [(mark, product) for mark, product in numbers if mark and product]
    if not pairs:
        return None
    mark, product = max(pairs)
    ratio = (product / mark).quantize(_HUNDREDTH).normalize()
    return ratio if all(abs(m * ratio - p) <= 5 * _HUNDREDTH for m, p in pairs) else None


def _offer_as_parts(
    layout: SheetLayout,
    further: dict[int, ColumnLayout],
    panel_parts: list[str],
    report: ProblemReport,
) -> None:
    """Ask whether the further marks count. They do if the headers' weights need them to add up.

    They may also be what each interviewer gave for one of the `panel_parts`.
    """
    by_name: dict[str, dict[int, ColumnLayout]] = defaultdict(dict)
    for index, column in further.items():
        name = column.facts.subject
        twin = next((n for n in by_name if _stem(n) == _stem(name)), name)
        by_name[twin][index] = column._replace(part=twin, is_new_part=True)
    weights = {c.part: c.facts.weight for c in layout.columns if c.role is ColumnRole.PART}
    has_parts = bool(weights)
    weights |= {
        name: weight
        for name, columns in by_name.items()
        for column in columns.values()
        if (weight := column.facts.weight)
    }
    add_up = all(weights.values()) and sum(filter(None, weights.values())) == 1
    asked_together = defaultdict(list)
    for name, columns in by_name.items():
        group, _own = layout.grouped_headers.get(min(columns), (name, ""))
        # With no known part, the sheet stands or falls as a whole.
        asked_together[name if add_up else group if has_parts else ""].append(name)
    as_panel = {
        _PANEL + part: _("They are the interviewers’ marks for “%(part)s”")
        % {"part": part_word(part)}
        for part in panel_parts
    }
    for names in asked_together.values():
        assumed = _PARTS if add_up and names[0] in weights else _LEFT_OUT
        headings = {k: interviewer_heading(layout, k) for name in names for k in by_name[name]}
        are_tests = any(map(EXAM_HEADER.search, headings.values()))
        question = Question(
            layout.question_key(_PARTS, names[0]),
            layout.label,
            _("Do these marks count towards the score: %(names)s?")
            % {"names": abridged_list(names)},
            {
                _PARTS: _("They count, each as a part of the score"),
                **as_panel,
                _LEFT_OUT: _("They are left out"),
            },
            assumed if has_parts or add_up else "",
            _("A table “parts” says which marks count, and with what weight."),
        )
        reading = report.ask(question, meanwhile="" if are_tests else next(iter(as_panel), ""))
        if reading in as_panel:
            for index, heading in headings.items():
                layout.columns[index] = further[index]._replace(
                    role=ColumnRole.PART,
                    part=reading.removeprefix(_PANEL),
                    interviewer=heading,
                    facts=further[index].facts._replace(weight=None, unused=()),
                )
            continue
        for name in names:
            by_position = defaultdict[str, dict[int, ColumnLayout]](dict)
            for index, column in by_name[name].items():
                by_position[column.position][index] = column
                layout.leave_out_column(index, explained=True)
            for columns in by_position.values() if reading == _PARTS else ():
                _read_plainest(layout, columns)


def _stem(name: str) -> str:
    return MARK_ENDING.sub("", word_key(name))
