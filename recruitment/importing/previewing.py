"""Reading an import's files over the stored round, to find what saving them would do."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _

from matching_engine import RoundData
from recruitment.importing import completing, remembering, review
from recruitment.importing.examples import example_people
from recruitment.importing.stored_round import StoredRound, empty_round, load_stored
from recruitment.models import Import, Mark, Round, User
from recruitment.rounds.snapshot import Snapshot
from recruitment.rounds.snapshot_format import dump_snapshot
from recruitment.scoring.cautions import shortlist_warning
from recruitment.spreadsheets.changes import CellChange, RoundDifference, open_seats
from recruitment.spreadsheets.detect.criteria import criteria_read
from recruitment.spreadsheets.detect.layout import ImportMapping, Shape, SheetLayout
from recruitment.spreadsheets.files.sheet import SourceFile
from recruitment.spreadsheets.files.sources import unpacked_size
from recruitment.spreadsheets.limits import MEGABYTE
from recruitment.spreadsheets.problems import FaultyRound, Problem
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.reader import ReadResult, RoundReader
from recruitment.spreadsheets.tables.panels import InterviewerAccounts
from recruitment.spreadsheets.tables.score_tables import NO_POSITION
from recruitment.spreadsheets.tidy_format import Table

ReportStage = Callable[[Import.Stage], object]

_LONGEST_MESSAGE = 2000
_MOST_STRAY_SCORES = 3  # above a maximum; more suggest another scale, not typing errors
_MOST_BYTES_READ_TWICE = MEGABYTE // 2
# Applicants times positions. With "any position", a few rows can make that many pairs.
MOST_POSSIBLE_PAIRS_AT_ONCE = 50_000


class LargerThanItLooked(Exception):
    """An import that was taken for small may be too slow for a request."""


@dataclass(frozen=True)
class Preview:
    """What an import's files would do to one state of the round."""

    stored: StoredRound
    shown: review.Review
    mapping: ImportMapping
    concerned: frozenset[str] | None  # the applicants whose scores it depends on; None: everybody
    difference: RoundDifference | None = None  # None if the files are faulty
    changes: Sequence[CellChange] = ()

    def as_fields(self, upload: Import) -> dict[str, Any]:
        """Return the values that the import keeps until HR decides."""
        mapping = {} if self.mapping == ImportMapping() else self.mapping.to_json()
        changes = review.dump_changes(self.changes) if self.difference else None
        outcome = None
        if self.difference and upload.round is None:
            outcome = dump_snapshot(Snapshot(self.difference.after, {}))
        return {"review": self.shown, "mapping": mapping, "changes": changes, "outcome": outcome}


def build_preview(upload: Import, report_stage: ReportStage = lambda _stage: None) -> Preview:
    """Read the files over the round as it stands. This takes no lock.

    Whom small files concern is found by reading them, so those are read again once the scores of
    these few are loaded. That is far quicker than loading a large round whole.
    """
    files = [SourceFile(file.name, bytes(file.content)) for file in upload.files.all()]
    if upload.round is None:
        return _preview_over(empty_round(), upload, files, report_stage)
    is_small = sum(map(unpacked_size, files)) <= _MOST_BYTES_READ_TWICE
    stored = load_stored(upload.round, () if is_small else None)
    while True:
        preview = _preview_over(stored, upload, files, report_stage)
        if not stored.lacks_scores(preview.concerned):
            return preview
        wanted = preview.concerned and preview.concerned.union(stored.scored or ())
        stored = load_stored(upload.round, wanted)


def _preview_over(
    stored: StoredRound, upload: Import, files: Sequence[SourceFile], report_stage: ReportStage
) -> Preview:
    base, shown = stored.data, _empty_review(stored, upload)
    try:
        reader, mapping = _open_files(files, stored, upload, shown)
    except FaultyRound as fault:
        _add_problems(fault, [], shown)
        return Preview(stored, shown, ImportMapping.from_json(upload.mapping), frozenset())
    if not upload.large and _possible_pairs(base, reader.layouts) > MOST_POSSIBLE_PAIRS_AT_ONCE:
        raise LargerThanItLooked
    report_stage(Import.Stage.CHECKING)
    try:
        try:
            reading = reader.read()
        finally:  # the answers to its questions may be what puts faulty files right
            _add_how_it_was_read(reader, shown)
            shown["remembered"] = remembering.remembered_sheets(shown, mapping, upload)
        if upload.round:
            completing.check_unused_wishes(upload.round, base, reading.data)
    except FaultyRound as fault:
        _add_problems(fault, reader.questions, shown)
        return Preview(stored, shown, mapping, reader.concerned_applicants)
    named = reader.concerned_applicants
    del reader  # its cells outweigh everything that follows
    report_stage(Import.Stage.COMPARING)
    data = completing.completed(base, reading.data, is_new=upload.round is None)
    difference = _difference_to_show(base, data, is_new=upload.round is None)
    changes, awaiting = difference.changes(), stored.awaiting_incumbents
    shown["awaiting_incumbents"] = completing.still_awaiting_incumbents(base, reading, awaiting)
    shown["alerts"] = list(map(_storable, reading.alerts))
    shown["warnings"] = list(map(_storable, reading.warnings))
    shown["routine"] = list(map(_storable, reading.routine))
    shown["warnings"] += _warn_of_seats_now_held(base, reading, awaiting)
    marked = {change.part for change in changes if change.table == Table.MARKS}
    if upload.round and (warning := shortlist_warning(upload.round, marked)):
        shown["warnings"].insert(0, _storable(warning))
    shown["tables"] = review.preview_tables(changes)
    shown["people"] = example_people(data, changes)
    affected = difference.affected_applicants
    concerned = None if named is None or affected is None else named | affected
    return Preview(stored, shown, mapping, concerned, difference, changes)


def _possible_pairs(base: RoundData, layouts: Sequence[SheetLayout]) -> int:
    people = (each for each in layouts if each.shape is Shape.APPLICANTS or each.has_whole_lists)
    places = (each for each in layouts if each.shape is Shape.POSITIONS)
    applicants = len(base.applicants) + sum(len(each.sheet.rows) for each in people)
    return applicants * (len(base.positions) + sum(len(each.sheet.rows) for each in places))


def _empty_review(stored: StoredRound, upload: Import) -> review.Review:
    return review.Review(
        version=review.VERSION,
        sheets=[],
        criteria=list(stored.data.criteria),
        revision=stored.revision,
        ranked_choices=stored.data.rules.ranked_choices,
        criteria_read=[],
        parts=[part.name for part in stored.data.rules.parts],
        positions=[],
        questions=[],
        people=[],
        fingerprints=upload.review.get("fingerprints", {}),
        remembered=[],
        awaiting_incumbents=[],
        problems=[],
        excesses=[],
        alerts=[],
        warnings=[],
        tables=[],
    )


def _open_files(
    files: Sequence[SourceFile], stored: StoredRound, upload: Import, shown: review.Review
) -> tuple[RoundReader, ImportMapping]:
    """Return a reader, and the mapping that it follows: HR's, or at first a remembered one."""
    accounts = _interviewer_accounts(upload.round, stored)

    def reader_with(mapping: ImportMapping) -> RoundReader:
        return RoundReader(
            files,
            stored.data,
            mapping,
            accounts,
            awaiting_incumbents=stored.awaiting_incumbents,
            has_all_scores=stored.scored is None,
        )

    mapping = ImportMapping.from_json(upload.mapping)
    reader = reader_with(mapping)
    if not upload.mapping and not upload.review:  # the first reading
        shown["fingerprints"] = remembering.fingerprints(reader.layouts, reader.part_names)
        outlines = review.outline_sheets(reader.layouts)
        if recalled := remembering.recall(shown["fingerprints"], outlines, upload.owner):
            mapping = ImportMapping(recalled)
            del reader  # or the cells would be held twice
            reader = reader_with(mapping)
    return reader, mapping


def _add_how_it_was_read(reader: RoundReader, shown: review.Review) -> None:
    shown["sheets"] = review.outline_sheets(reader.layouts)
    shown["criteria_read"] = list(map(_storable, criteria_read(reader.layouts)))
    shown["parts"] = list(map(_storable, reader.part_names))
    shown["positions"] = list(reader.position_names.items())
    shown["questions"] = [
        review.QuestionPreview(
            key=_storable(question.key),
            text=_storable(str(Problem(question.place, None, None, question.text))),
            readings=[(_storable(k), _storable(words)) for k, words in question.readings.items()],
            reading=_storable(question.reading),
        )
        for question in reader.questions
    ]


def _difference_to_show(base: RoundData, data: RoundData, *, is_new: bool) -> RoundDifference:
    if is_new and data.rules.parts != base.rules.parts:  # it never had the default ones
        base = replace(base, rules=replace(base.rules, parts=()))
    return RoundDifference.between(base, data)


def _warn_of_seats_now_held(
    base: RoundData, reading: ReadResult, awaiting: Collection[str]
) -> list[str]:
    """Say why open seats go down although the files say nothing about seats."""
    before, after = open_seats(base), open_seats(reading.data)
    untouched = {*awaiting} - {*reading.quota_positions, *reading.open_seat_positions}
    if all(before[position] == after[position] for position in untouched):
        return []
    return [
        _(
            "The seats that were imported earlier include those that these employees hold, so "
            "fewer are open."
        )
    ]


def _interviewer_accounts(round_: Round | None, stored: StoredRound) -> InterviewerAccounts:
    interviewers = User.objects.filter(is_interviewer=True)
    accounts = dict(interviewers.values_list("username", "name"))
    name_counts = Counter(accounts.values())
    usernames = {
        name: username
        for username, name in accounts.items()
        if name and name_counts[name] == 1 and name not in accounts
    }
    if round_ is None:
        return InterviewerAccounts(usernames)
    staffed = round_.positions.filter(interviewers__isnull=False)
    names = interviewers.exclude(name="").values("name")
    by_name = Mark.objects.filter(part__round=round_, interviewer__in=names)
    if stored.scored is None or not usernames:  # the reader sees them all, or has no use for them
        by_name = by_name.none()
    marked = by_name.values_list("position__identifier", "interviewer").distinct()
    return InterviewerAccounts(
        usernames,
        set(staffed.values_list("identifier", flat=True)),
        {(position or NO_POSITION, name) for position, name in marked},
    )


def _add_problems(fault: FaultyRound, questions: list[Question], shown: review.Review) -> None:
    """Add the problems to the review. Many scores above one maximum get a list of their own."""
    listed_apart = {}
    for excess in fault.excesses:
        preview = review.ExcessPreview(
            setting=excess.setting,
            message=str(excess),
            likely_maximum=str(review.likely_maximum(excess)),
            problems=[],
        )
        shown["excesses"].append(preview)
        if excess.score_count > _MOST_STRAY_SCORES:
            listed_apart[excess.setting] = preview["problems"]
    asked = {question.in_full for question in questions}  # the page asks these instead
    for problem in fault.problems:
        if problem.message in asked:
            continue
        line = _storable(problem.place), _storable(problem.message)
        listed_apart.get(problem.setting, shown["problems"]).append(line)


def _storable(message: str) -> str:
    return review.printable(message, _LONGEST_MESSAGE)
