"""What pages call the tables, columns, settings and values of a round file."""

from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from matching_engine.rules import LOTTERY
from recruitment.common.defaults import part_label
from recruitment.common.rule_wording import RULE_LABELS
from recruitment.spreadsheets.changes import YES_NO_FIELDS
from recruitment.spreadsheets.detect.layout import Shape
from recruitment.spreadsheets.file_words import file_word
from recruitment.spreadsheets.tidy_format import ColumnRole, Table, split_part_setting

SHAPE_LABELS = {
    Shape.POSITIONS: _("Positions"),
    Shape.APPLICANTS: _("Applicants"),
    Shape.RATINGS: _("Ratings"),
    Shape.RATINGS_MATRIX: _("Ratings, a column per position"),
    Shape.WEIGHTS: _("Weights"),
    Shape.CHOICES: _("Choices"),
    Shape.MARKS: _("Marks"),
    Shape.MARKS_MATRIX: _("Marks, a column per position"),
    Shape.PARTS: _("Parts of the score"),
    Shape.SETTINGS: _("Settings"),
    Shape.SKIPPED: _("Not read"),
}
ROLE_LABELS = {
    ColumnRole.APPLICANT: _("Applicant"),
    ColumnRole.POSITION: _("Position"),
    ColumnRole.OPEN_SEATS: _("Open seats"),
    ColumnRole.QUOTA: _("All seats, with those held"),
    ColumnRole.CURRENT_POSITION: _("Current position"),
    ColumnRole.NAME: pgettext_lazy("of anything", "Name"),
    ColumnRole.DEPARTMENT: _("Department"),
    ColumnRole.ADVERTISED: _("Advertised"),
    ColumnRole.DESCRIPTION: _("Description"),
    ColumnRole.LOCATION: _("Location"),
    ColumnRole.MANAGER: _("Manager"),
    ColumnRole.EMAIL: _("Email"),
    ColumnRole.MUST_MOVE: _("Must move"),
    ColumnRole.MUST_MOVE_FIRST: _("Must move, with priority"),
    ColumnRole.ANY_POSITION: _("Any position"),
    ColumnRole.PRIORITY_CLASS: _("Priority class"),
    ColumnRole.LOTTERY_TICKET: _("Lottery ticket"),
    ColumnRole.CRITERION: _("Scores"),
    ColumnRole.RANK: pgettext_lazy("in a list of choices", "Rank"),
    ColumnRole.CHOICE: _("The choice named in the header"),
    ColumnRole.RANKING: _("All choices, in order"),
    ColumnRole.STATUS: _("Status"),
    ColumnRole.SUBMITTED: _("Time sent"),
    ColumnRole.PART: _("Marks"),
    ColumnRole.INTERVIEWER: _("Interviewer"),
    ColumnRole.NOT_ELIGIBLE: _("Not eligible"),
    ColumnRole.PART_NAME: _("Part"),
    ColumnRole.WEIGHT: RULE_LABELS["weight"],
    ColumnRole.COUNTS_AS: _("Counts as"),
    ColumnRole.MAXIMUM: RULE_LABELS["maximum"],
    ColumnRole.PER: _("Marked per"),
    ColumnRole.PASS_MARK: RULE_LABELS["pass_mark"],
    ColumnRole.DROP_EXTREMES: _("Drop extremes"),
    ColumnRole.STEP: RULE_LABELS["step"],
    ColumnRole.BY_PANEL: _("Given by interviewers"),
    ColumnRole.SETTING: _("Setting"),
    ColumnRole.VALUE: _("Value"),
    ColumnRole.IGNORED: _("Not read"),
}
_NAME_LABELS: dict[Table | None, object] = {
    Table.APPLICANTS: _("Name"),
    Table.POSITIONS: pgettext_lazy("of a thing", "Name"),
}
# The fields that hold one of a file's own words, and not a number or somebody's text.
_WORDED_FIELDS = (*YES_NO_FIELDS, ColumnRole.COUNTS_AS, ColumnRole.PER, ColumnRole.PART)


def setting_label(key: str) -> object:
    """Return the label of a rule, of the criteria, or of a part's weight or maximum."""
    if setting := split_part_setting(key):
        field, part = setting
        pattern = gettext("%(part)s weight") if field == "weight" else gettext("%(part)s maximum")
        return pattern % {"part": part_label(part)}
    return _("Criteria") if key == ColumnRole.CRITERION else RULE_LABELS[key]


def value_label(table: str, field: str, text: str) -> str:
    """Return a changed cell's text in the user's language."""
    if table in (Table.RATINGS, Table.WEIGHTS):  # their fields are the round's own criteria
        return text
    if field == "ties":
        rules = text.split("; ")
        return "; ".join(file_word(rule) if rule == LOTTERY else part_label(rule) for rule in rules)
    return file_word(text) if field in _WORDED_FIELDS else text


def role_label(role: ColumnRole, table: Table | None) -> object:
    """Return a column role's label. Some languages have two words for Name: person and thing."""
    return (
        _NAME_LABELS.get(table, ROLE_LABELS[role]) if role is ColumnRole.NAME else ROLE_LABELS[role]
    )
