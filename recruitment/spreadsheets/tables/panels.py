"""Marks that several interviewers give for one pair."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from django.utils.translation import gettext as _

from matching_engine import MarkRow, RoundData
from matching_engine.marks import Verdict
from matching_engine.rules import CountsAs, Part
from recruitment.common.wording import Labels
from recruitment.spreadsheets.file_words import part_word
from recruitment.spreadsheets.problems import ProblemReport, abridged_list
from recruitment.spreadsheets.tables.marks_table import Pair
from recruitment.spreadsheets.tables.score_tables import (
    NO_INTERVIEWER,
    NO_POSITION,
    ScoreKey,
    Scores,
    pair_name,
)
from recruitment.spreadsheets.tidy_format import Table

_PanelMarks = dict[str, Decimal]  # one pair's in one part, by the interviewer whose row has each


@dataclass(frozen=True)
class InterviewerAccounts:
    """What the database knows of the interviewers, for a reader that cannot query it."""

    usernames: Mapping[str, str] = field(default_factory=dict)  # by full name, if it is unique
    staffed_positions: Collection[str] = ()  # those that have an interviewer assigned
    # Positions and full names under which marks are stored, beyond those that the reader is given.
    marked_by_name: Collection[tuple[str, str]] = ()


def rename_to_usernames(
    scores: Scores, base: RoundData, accounts: InterviewerAccounts, report: ProblemReport
) -> Scores:
    """Return the scores with interviewers named by username, as when they type their marks."""
    if not accounts.usernames:
        return scores
    in_file = {(position, name) for _applicant, position, name in scores}
    # Renaming must neither double marks stored under the name nor merge two sets in the file.
    stored = {(mark.position or NO_POSITION, mark.interviewer) for mark in base.marks}
    stored.update(accounts.marked_by_name)
    renamed = {
        (position, name): username
        for position, name in in_file - stored
        if (username := accounts.usernames.get(name)) and (position, username) not in in_file
    }
    if not renamed:
        return scores
    names = sorted({f"{name} ({username})" for (_position, name), username in renamed.items()})
    message = _("These interviewers have accounts, and their marks go to them: %(names)s.")
    report.warn(Table.MARKS, message % {"names": abridged_list(names)})
    return {
        (applicant, position, renamed.get((position, name), name)): row
        for (applicant, position, name), row in scores.items()
    }


def has_interviewers(keys: Iterable[ScoreKey]) -> bool:
    return any(interviewer for _applicant, _position, interviewer in keys)


def is_given_once(part: Part) -> bool:
    """Tell whether a part has one value for a pair, though interviewers' rows may repeat it."""
    return not part.by_panel or part.counts_as is CountsAs.POINTS


def _marks_by_pair(marks: Iterable[MarkRow], index: int) -> dict[Pair, _PanelMarks]:
    found: dict[Pair, _PanelMarks] = defaultdict(dict)
    for row in marks:
        if isinstance(value := row.values[index], Decimal):
            found[row.applicant, row.position or NO_POSITION][row.interviewer] = value
    return found


def gather_repeated(scores: Scores, stored: dict[ScoreKey, MarkRow], index: int) -> Scores:
    """Return the scores with each pair's agreeing marks in one part as one, under no interviewer.

    This changes both arguments: the stored marks that are replaced are emptied, or they would count
    in the mean.
    """
    stored_marks = _marks_by_pair(stored.values(), index)
    new_rows: Scores = {}
    for pair, given in _marks_in_file(scores, index).items():
        old, own_key = stored_marks.get(pair, {}), (*pair, NO_INTERVIEWER)
        merged = _merge_panel_marks(given, old)
        if merged.keys() != given.keys() and _holds_verdict(own_key, scores, stored, index):
            continue  # the one mark would take the verdict's place
        for interviewer in (old.keys() | given.keys()) - merged.keys():
            if row := stored.get((*pair, interviewer)):
                values = tuple(None if k == index else v for k, v in enumerate(row.values))
                stored[*pair, interviewer] = row._replace(values=values)
            if interviewer in given:
                scores[*pair, interviewer][index] = None
        if NO_INTERVIEWER in merged and NO_INTERVIEWER not in given:
            width = len(scores[*pair, next(iter(given))])
            own_row = scores.get(own_key) or new_rows.setdefault(own_key, [None] * width)
            own_row[index] = merged[NO_INTERVIEWER]
    return _with_rows_before_their_panels(scores, new_rows) if new_rows else scores


def _marks_in_file(scores: Scores, index: int) -> dict[Pair, _PanelMarks]:
    found: dict[Pair, _PanelMarks] = defaultdict(dict)
    for (applicant, position, interviewer), row in scores.items():
        if isinstance(value := row[index], Decimal):
            found[applicant, position][interviewer] = value
    return found


def _holds_verdict(
    key: ScoreKey, scores: Scores, stored: Mapping[ScoreKey, MarkRow], index: int
) -> bool:
    """Tell whether the key's cell holds a verdict once the file is laid over the stored marks."""
    value = scores[key][index] if key in scores else None
    if value is None and key in stored:
        value = stored[key].values[index]
    return isinstance(value, Verdict)


def _merge_panel_marks(given: _PanelMarks, stored: _PanelMarks) -> _PanelMarks:
    """Return a pair's marks in one part after the import.

    The given marks replace all the stored ones, unless the stored ones differ among themselves and
    the file corrects only some interviewers' rows.
    """
    corrects_some = (
        NO_INTERVIEWER not in given and given.keys() < stored.keys() and not _all_agree(stored)
    )
    merged = stored | given if corrects_some else given
    if _all_agree(merged):
        return {NO_INTERVIEWER: next(iter(merged.values()))}
    return merged


def _with_rows_before_their_panels(scores: Scores, new_rows: Scores) -> Scores:
    result: Scores = {}
    for key, row in scores.items():
        applicant, position, _interviewer = key
        if (own_key := (applicant, position, NO_INTERVIEWER)) in new_rows:
            result[own_key] = new_rows[own_key]
        result[key] = row
    return result


def check_panels(
    data: RoundData, scores: Scores, accounts: InterviewerAccounts, report: ProblemReport
) -> None:
    """Warn of marks that are averaged where HR may not expect it."""
    if not accounts.staffed_positions and not any(row.interviewer for row in data.marks):
        return
    labels = Labels(data)
    for index, part in enumerate(data.rules.parts):
        if part.counts_as is CountsAs.POINTS:
            continue
        if part.by_panel:
            pairs = _pairs_with_unnamed_mark(data.marks, scores, index, accounts.staffed_positions)
            message = _(
                "A mark for “%(part)s” with no interviewer counts as one more member of the panel, "
                "and replaces nobody's mark: %(pairs)s. To change a member's mark, name them in a "
                "column “interviewer”."
            )
        else:
            by_pair = _marks_by_pair(data.marks, index)
            pairs = [p for p, marks in by_pair.items() if len(marks) > 1 and not _all_agree(marks)]
            message = _(
                "The interviewers' rows give different %(part)s marks, so their mean counts: "
                "%(pairs)s."
            )
        if pairs:
            names = abridged_list(pairs, lambda pair: pair_name(*labels.pair(*pair).values()))
            report.warn(Table.MARKS, message % {"part": part_word(part.name), "pairs": names})


def _pairs_with_unnamed_mark(
    marks: Collection[MarkRow], scores: Scores, index: int, staffed_positions: Collection[str]
) -> list[Pair]:
    """List the pairs marked in the file that have a panel, and a mark with no interviewer."""
    unnamed = _marks_by_pair((row for row in marks if not row.interviewer), index)
    if not unnamed:
        return []
    with_panel = {(row.applicant, row.position or NO_POSITION) for row in marks if row.interviewer}
    in_file = {
        (applicant, position)
        for (applicant, position, _interviewer), row in scores.items()
        if row[index] is not None
    }
    return [
        (applicant, position)
        for applicant, position in unnamed
        if (applicant, position) in in_file
        and ((applicant, position) in with_panel or position in staffed_positions)
    ]


def would_be_gathered(marks: Iterable[MarkRow], index: int) -> bool:
    """Return whether `gather_repeated` would move any marks of the part with this index."""
    return any(
        panel.keys() != {NO_INTERVIEWER} and _all_agree(panel)
        for panel in _marks_by_pair(marks, index).values()
    )


def _all_agree(marks: Mapping[str, Decimal]) -> bool:
    return len(set(marks.values())) == 1
