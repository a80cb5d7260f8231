"""The tables, columns and settings of a tidy round file. `vocabulary` has other words for them."""

from enum import StrEnum

from matching_engine.rules import DEFAULT_PARTS

CRITERION_PREFIX = "criterion:"  # makes a criterion of a column whatever else its name suggests
PART_PREFIX = "part:"  # the same for a part's column of marks
PER_INTERVIEWER = "(per interviewer)"  # after a part's name: each mark stays on its own row
YES, NO = "yes", "no"
WRITTEN, INTERVIEW = (part.name for part in DEFAULT_PARTS)


class Table(StrEnum):
    SETTINGS = "settings"
    POSITIONS = "positions"
    APPLICANTS = "applicants"
    WEIGHTS = "weights"
    RATINGS = "ratings"
    CHOICES = "choices"
    PARTS = "parts"
    MARKS = "marks"


class ColumnRole(StrEnum):
    """What a column holds. The value is its header in a tidy file, unless a comment says more."""

    POSITION = "position"
    OPEN_SEATS = "open seats"
    QUOTA = "quota"
    NAME = "name"
    DEPARTMENT = "department"
    ADVERTISED = "advertised"
    DESCRIPTION = "description"
    LOCATION = "location"
    MANAGER = "manager"
    APPLICANT = "applicant"
    CURRENT_POSITION = "current position"
    EMAIL = "email"
    MUST_MOVE = "must move"
    ANY_POSITION = "any position"
    PRIORITY_CLASS = "priority class"
    LOTTERY_TICKET = "lottery ticket"
    CRITERION = "criterion"  # ratings or weights, headed by the criterion's name
    RANK = "rank"
    PART = "part"  # marks, headed by the part's name
    INTERVIEWER = "interviewer"
    NOT_ELIGIBLE = "not eligible"
    PART_NAME = "part name"  # headed "part", in the parts table
    WEIGHT = "weight"
    COUNTS_AS = "counts as"
    MAXIMUM = "maximum"
    PER = "per"
    PASS_MARK = "pass mark"
    DROP_EXTREMES = "drop extremes"
    STEP = "step"
    BY_PANEL = "by panel"
    CHOICE = "choice"  # names a position, and is headed "first choice", "second choice" and so on
    RANKING = "ranking"  # names several positions in one cell, the best first
    MUST_MOVE_FIRST = "must move first"  # yes: must move, and has priority class 1
    STATUS = "status"  # may say that somebody has withdrawn, or did not come
    SUBMITTED = "submitted"  # when a form was sent
    SETTING = "setting"
    VALUE = "value"
    IGNORED = "ignored"


ROLES = {
    Table.SETTINGS: (ColumnRole.SETTING, ColumnRole.VALUE),
    Table.POSITIONS: (
        ColumnRole.POSITION,
        ColumnRole.OPEN_SEATS,
        ColumnRole.QUOTA,
        ColumnRole.NAME,
        ColumnRole.DEPARTMENT,
        ColumnRole.ADVERTISED,
        ColumnRole.DESCRIPTION,
        ColumnRole.LOCATION,
        ColumnRole.MANAGER,
    ),
    Table.APPLICANTS: (
        ColumnRole.APPLICANT,
        ColumnRole.CURRENT_POSITION,
        ColumnRole.NAME,
        ColumnRole.EMAIL,
        ColumnRole.MUST_MOVE,
        ColumnRole.ANY_POSITION,
        ColumnRole.PRIORITY_CLASS,
        ColumnRole.LOTTERY_TICKET,
    ),
    Table.WEIGHTS: (ColumnRole.APPLICANT, ColumnRole.CRITERION),
    Table.RATINGS: (ColumnRole.APPLICANT, ColumnRole.POSITION, ColumnRole.CRITERION),
    Table.CHOICES: (ColumnRole.APPLICANT, ColumnRole.POSITION, ColumnRole.RANK),
    Table.PARTS: (
        ColumnRole.PART_NAME,
        ColumnRole.WEIGHT,
        ColumnRole.COUNTS_AS,
        ColumnRole.MAXIMUM,
        ColumnRole.PER,
        ColumnRole.PASS_MARK,
        ColumnRole.DROP_EXTREMES,
        ColumnRole.STEP,
        ColumnRole.BY_PANEL,
        ColumnRole.POSITION,
    ),
    Table.MARKS: (
        ColumnRole.APPLICANT,
        ColumnRole.POSITION,
        ColumnRole.PART,
        ColumnRole.INTERVIEWER,
        ColumnRole.NOT_ELIGIBLE,
    ),
}
_OF_A_FORM = (ColumnRole.STATUS, ColumnRole.SUBMITTED)
PERSONAL_ROLES = (ColumnRole.NAME, ColumnRole.EMAIL, ColumnRole.ANY_POSITION)  # beside choices
_LISTS = (ColumnRole.CHOICE, ColumnRole.RANKING)
# Columns that are read, though a tidy file has none of them.
FURTHER_ROLES = {
    Table.APPLICANTS: (*_LISTS, ColumnRole.MUST_MOVE_FIRST, ColumnRole.PART, *_OF_A_FORM),
    Table.WEIGHTS: (ColumnRole.SUBMITTED,),
    Table.RATINGS: _OF_A_FORM,
    Table.CHOICES: (*_LISTS, *PERSONAL_ROLES, *_OF_A_FORM),
    Table.MARKS: _OF_A_FORM,
}
# The fields of Rules that the settings table holds.
RULE_SETTINGS = (
    "score_maximum",
    "score_step",
    "pass_mark",
    "ties",
    "lottery_seed",
    "most_choices",
    "rating_maximum",
)
# The settings that stand in for a parts table, each with its field of Part and its default part.
RELEASED_SETTINGS = {
    f"{name}_{field}": (field, name)
    for field in ("weight", "maximum")
    for name in (WRITTEN, INTERVIEW)
}


def part_setting(field: str, part: str) -> str:
    """Return the key under which a mapping sets a part's "weight" or "maximum"."""
    released = f"{part}_{field}"
    return released if released in RELEASED_SETTINGS else f"{field}:{part}"


def split_part_setting(key: str) -> tuple[str, str] | None:
    """Return the field and the part that a setting's key names, or None if it names no part."""
    field, _colon, part = key.partition(":")
    return (field, part) if part else RELEASED_SETTINGS.get(key)
