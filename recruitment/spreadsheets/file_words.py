"""What a file calls its tables, columns and settings, in the user's language.

Every translation must be a word that the vocabulary recognises.
"""

from django.utils.translation import pgettext, pgettext_lazy

from matching_engine.marks import Verdict
from matching_engine.rules import LOTTERY, CountsAs, Per
from recruitment.common.signs import REFUSAL
from recruitment.spreadsheets.tidy_format import (
    INTERVIEW,
    NO,
    WRITTEN,
    YES,
    ColumnRole,
    Table,
    split_part_setting,
)

_WORDS: dict[str, object] = {
    Table.SETTINGS: pgettext_lazy("in a file", "settings"),
    Table.POSITIONS: pgettext_lazy("in a file", "positions"),
    Table.APPLICANTS: pgettext_lazy("in a file", "applicants"),
    Table.WEIGHTS: pgettext_lazy("in a file", "weights"),
    Table.RATINGS: pgettext_lazy("in a file", "ratings"),
    Table.CHOICES: pgettext_lazy("in a file", "choices"),
    Table.PARTS: pgettext_lazy("in a file", "parts"),
    Table.MARKS: pgettext_lazy("in a file", "marks"),
    ColumnRole.POSITION: pgettext_lazy("in a file", "position"),
    ColumnRole.QUOTA: pgettext_lazy("in a file", "quota"),
    ColumnRole.NAME: pgettext_lazy("in a file", "name"),
    ColumnRole.DEPARTMENT: pgettext_lazy("in a file", "department"),
    ColumnRole.APPLICANT: pgettext_lazy("in a file", "applicant"),
    ColumnRole.CURRENT_POSITION: pgettext_lazy("in a file", "current position"),
    ColumnRole.EMAIL: pgettext_lazy("in a file", "email"),
    WRITTEN: pgettext_lazy("in a file", "written"),
    INTERVIEW: pgettext_lazy("in a file", "interview"),
    ColumnRole.INTERVIEWER: pgettext_lazy("in a file", "interviewer"),
    ColumnRole.OPEN_SEATS: pgettext_lazy("in a file", "open seats"),
    ColumnRole.ADVERTISED: pgettext_lazy("in a file", "advertised"),
    ColumnRole.DESCRIPTION: pgettext_lazy("in a file", "description"),
    ColumnRole.LOCATION: pgettext_lazy("in a file", "location"),
    ColumnRole.MANAGER: pgettext_lazy("in a file", "manager"),
    ColumnRole.MUST_MOVE: pgettext_lazy("in a file", "must move"),
    ColumnRole.ANY_POSITION: pgettext_lazy("in a file", "any position"),
    ColumnRole.PRIORITY_CLASS: pgettext_lazy("in a file", "priority class"),
    ColumnRole.LOTTERY_TICKET: pgettext_lazy("in a file", "lottery ticket"),
    ColumnRole.NOT_ELIGIBLE: pgettext_lazy("in a file", "not eligible"),
    ColumnRole.WEIGHT: pgettext_lazy("in a file", "weight"),
    ColumnRole.COUNTS_AS: pgettext_lazy("in a file", "counts as"),
    ColumnRole.MAXIMUM: pgettext_lazy("in a file", "maximum"),
    ColumnRole.PER: pgettext_lazy("in a file", "per"),
    ColumnRole.PASS_MARK: pgettext_lazy("in a file", "pass mark"),
    ColumnRole.DROP_EXTREMES: pgettext_lazy("in a file", "drop extremes"),
    ColumnRole.STEP: pgettext_lazy("in a file", "step"),
    ColumnRole.BY_PANEL: pgettext_lazy("in a file", "by panel"),
    ColumnRole.PART_NAME: pgettext_lazy("in a file", "part"),
    ColumnRole.RANK: pgettext_lazy("in a file", "rank"),  # and CountsAs.RANK
    ColumnRole.SETTING: pgettext_lazy("in a file", "setting"),
    ColumnRole.VALUE: pgettext_lazy("in a file", "value"),
    "written_weight": pgettext_lazy("in a file", "written weight"),
    "interview_weight": pgettext_lazy("in a file", "interview weight"),
    "rating_maximum": pgettext_lazy("in a file", "rating maximum"),
    "written_maximum": pgettext_lazy("in a file", "written maximum"),
    "interview_maximum": pgettext_lazy("in a file", "interview maximum"),
    "score_maximum": pgettext_lazy("in a file", "score maximum"),
    "score_step": pgettext_lazy("in a file", "score step"),
    "pass_mark": pgettext_lazy("in a file", "pass mark"),
    "ties": pgettext_lazy("in a file", "ties"),
    "lottery_seed": pgettext_lazy("in a file", "lottery seed"),
    "most_choices": pgettext_lazy("in a file", "most choices"),
    Verdict.ABSTAINED: pgettext_lazy("in a file", "abstained"),
    Verdict.ABSENT: pgettext_lazy("in a file", "absent"),
    CountsAs.MARK: pgettext_lazy("in a file", "mark"),
    CountsAs.POINTS: pgettext_lazy("in a file", "points"),
    Per.APPLICATION: pgettext_lazy("in a file", "application"),
    Per.PERSON: pgettext_lazy("in a file", "person"),
    LOTTERY: pgettext_lazy("in a file", "lottery"),
    YES: pgettext_lazy("in a file", "yes"),
    NO: pgettext_lazy("in a file", "no"),
    Verdict.REJECTED: REFUSAL,
}


def file_word(word: str) -> str:
    """Translate a table, a column role, a setting's key or a word that a cell can hold."""
    if word not in _WORDS and (setting := split_part_setting(word)):
        field, part = setting
        return pgettext("in a file", "%(part)s %(field)s") % {"part": part, "field": _WORDS[field]}
    return str(_WORDS.get(word, word))


def part_word(name: str) -> str:
    """Return a part's name as a file spells it. Only the two default parts are translated."""
    return file_word(name) if name in (WRITTEN, INTERVIEW) else name


def file_header(table: Table, role: ColumnRole) -> str:
    """Return a column's translated header. Some languages have another word for a person's name."""
    if table is Table.APPLICANTS and role is ColumnRole.NAME:
        return pgettext("in a file, of a person", "name")
    return file_word(role)
