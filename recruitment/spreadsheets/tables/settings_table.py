"""The settings table, with the maxima that headers state and the settings that HR gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from matching_engine.rule_faults import weights_are_usable
from matching_engine.rules import LOTTERY, Rules
from recruitment.common.numbers import (
    format_number,
    parse_number,
    parse_signed_number,
    parse_weight,
    parse_whole_number,
)
from recruitment.common.text import IDENTIFIER_LENGTH, clean_text, word_key
from recruitment.common.wording import listed
from recruitment.spreadsheets.detect.layout import ColumnLayout, SheetLayout
from recruitment.spreadsheets.detect.parts import PartNames
from recruitment.spreadsheets.file_words import file_word, part_word
from recruitment.spreadsheets.headers import stated_maximum
from recruitment.spreadsheets.problems import Problem, ProblemReport
from recruitment.spreadsheets.spellings import nearest
from recruitment.spreadsheets.tables.cell_values import mixed_percentages
from recruitment.spreadsheets.tables.parts_table import PartsTable
from recruitment.spreadsheets.tables.rows import RowPlace, body_rows, report_conflict
from recruitment.spreadsheets.tidy_format import (
    CRITERION_PREFIX,
    INTERVIEW,
    PART_PREFIX,
    RELEASED_SETTINGS,
    RULE_SETTINGS,
    WRITTEN,
    ColumnRole,
    Table,
    part_setting,
    split_part_setting,
)
from recruitment.spreadsheets.vocabulary import LOTTERY_WORDS, NONE_WORDS, SETTING_WORDS

RATING_MAXIMUM = "rating_maximum"
_MAY_BE_NONE = ("score_step", "pass_mark", "most_choices")


class _GivenSetting(NamedTuple):
    text: str  # as it was written
    value: Any
    place: RowPlace | None = None  # if the settings table gave it


def parse_setting(key: str, text: str, decimal_comma: bool = False) -> Decimal:
    """Return the value of a setting that is a number, or raise ValueError with a message."""
    field_name, _part = split_part_setting(key) or (key, "")
    if field_name == "weight":
        return parse_weight(text, decimal_comma=decimal_comma)
    if field_name == "most_choices":
        return Decimal(parse_whole_number(text))
    if not field_name.endswith("maximum"):
        return parse_signed_number(text, decimal_comma=decimal_comma)
    value = parse_number(text)
    if not value:
        raise ValueError(_("A maximum must be above 0."))
    return value


@dataclass
class SettingsTable:
    """The settings of one reading, by key.

    HR's mapping beats the tables, which beat the maxima in the headers of scores.
    """

    parts: PartsTable
    overrides: Mapping[str, str]
    report: ProblemReport
    _given: dict[str, _GivenSetting] = field(default_factory=dict)

    def read(self, layout: SheetLayout) -> None:
        """Add one sheet's settings, and report its faulty cells."""
        name_index = layout.column_index(ColumnRole.SETTING) or 0
        value_index = layout.column_index(ColumnRole.VALUE) or 0
        overridden = set(map(self._own_key, self.overrides))
        for row_number, row in body_rows(layout, self.report):
            name, text = row[name_index], row[value_index]
            key = SETTING_WORDS.get(word_key(name))
            if complaint := self._complaint_about_name(name, key, text):
                self.report.add(layout.problem(complaint, row_number, name_index))
            if key is None or complaint or not text or self._own_key(key) in overridden:
                continue
            try:
                value = self._parse(key, text, layout)
            except ValueError as error:
                self.report.add(layout.problem(str(error), row_number, value_index))
                continue
            setting = _GivenSetting(text, value, (layout, row_number))
            earlier = self._given.setdefault(self._own_key(key), setting)
            if earlier.place and earlier.value != value:
                report_conflict(
                    layout,
                    self.report,
                    row_number,
                    value_index,
                    subject=name,
                    here=text,
                    there=earlier.text,
                    earlier_row=earlier.place,
                )

    def laid_over(self, rules: Rules, score_layouts: Sequence[SheetLayout]) -> Rules:
        """Return the rules with these settings, HR's own, and the maxima in the scores' headers."""
        for key, text in self.overrides.items():
            if complaint := self._complaint_about_part(key):
                self.report.add(Problem(Table.SETTINGS, None, None, complaint))
            else:
                self._given[self._own_key(key)] = _GivenSetting(text, self._parse(key, text))
        in_parts_table = {
            part_setting("maximum", part.name): _GivenSetting(
                format_number(part.maximum), part.maximum
            )
            for part in rules.parts
            if self.parts.states(part.name, "maximum")
        }
        self._given |= self._header_maxima(score_layouts, in_parts_table | self._given)
        self._check_default_weights(rules)
        return self._applied_to(rules)

    def problem(self, message: str, key: str) -> Problem:
        """Return a problem placed at the setting's value, or at the table if it has no row."""
        setting = self._given.get(key)
        if setting is None or setting.place is None:
            return Problem(Table.SETTINGS, None, None, message)
        layout, row_number = setting.place
        return layout.cell_problem(message, row_number, ColumnRole.VALUE)

    def gives(self, key: str) -> bool:
        return key in self._given

    def _applied_to(self, rules: Rules) -> Rules:
        parts = {part.name: part for part in rules.parts}
        fields = {}
        for key, setting in self._given.items():
            match split_part_setting(key):
                case None:
                    fields[key] = setting.value
                case field_name, name if name in parts:
                    parts[name] = parts[name]._replace(**{field_name: setting.value})
        return replace(rules, parts=tuple(parts.values()), **fields)

    def _own_key(self, key: str) -> str:
        """Return the key in this round's terms: "written weight" may be for a part "Written"."""
        if setting := split_part_setting(key):
            field_name, name = setting
            return part_setting(field_name, self.parts.names.same_as(name) or name)
        return key

    def _parse(self, key: str, text: str, layout: SheetLayout | None = None) -> object:
        if key == "ties":
            return _parse_ties(text, self.parts.names)
        if key == "lottery_seed":
            if layout and text in layout.sheet.dates:
                raise ValueError(
                    _(
                        "A spreadsheet made a date of this seed. Format the cell as text and type "
                        "it again."
                    )
                )
            return clean_text(text, IDENTIFIER_LENGTH)
        if key in _MAY_BE_NONE and word_key(text) in NONE_WORDS:
            return None
        value = parse_setting(key, text, bool(layout and layout.sheet.decimal_comma))
        return int(value) if key == "most_choices" else value

    def _complaint_about_name(self, name: str, key: str | None, text: str) -> str:
        if key is None:
            return _unknown_setting_message(name)
        if key not in RELEASED_SETTINGS or not text:
            return ""
        if self.parts.defines_parts:
            return _(
                "The parts table replaces the setting “%(name)s”. Remove this row, and give the "
                "value in the parts table."
            ) % {"name": name}
        return self._complaint_about_part(key)

    def _complaint_about_part(self, key: str) -> str:
        _field_name, part = split_part_setting(key) or ("", "")
        if not part or self.parts.names.same_as(part):
            return ""
        return _(
            "“%(name)s” is for a part that this round does not have. Its parts are: %(parts)s."
        ) % {
            "name": file_word(key),
            "parts": listed(map(part_word, self.parts.names.names)),
        }

    def _header_maxima(
        self, layouts: Sequence[SheetLayout], given: Mapping[str, _GivenSetting]
    ) -> dict[str, _GivenSetting]:
        """Return the maxima that only headers state, and report the headers that disagree."""
        found: dict[str, _GivenSetting] = {}
        for layout in layouts:
            for index, column in enumerate(layout.columns):
                header, key = column.header, _maximum_key(column)
                value = column.facts.maximum if column.part else stated_maximum(column.subject)
                if not key or not value:
                    continue
                other = given.get(key) or found.setdefault(key, _GivenSetting(header, value))
                about = {"header": header, "other": other.text, "setting": file_word(key)}
                if other.value != value and key in given:
                    message = _("“%(header)s” was read with the “%(setting)s” of %(other)s.")
                    self.report.warn(layout.label, message % about)
                elif other.value != value:
                    message = _(
                        "“%(header)s” and “%(other)s” have different maxima, but a round has one "
                        "“%(setting)s”. Put both columns on one scale."
                    )
                    self.report.add(layout.header_problem(message % about, index), "columns")
        return found

    def _check_default_weights(self, rules: Rules) -> None:
        """Report and drop a written or an interview weight that cannot be what was meant."""
        keys = [self._own_key(part_setting("weight", name)) for name in (WRITTEN, INTERVIEW)]
        weights = {
            part_setting("weight", part.name): part.weight for part in self._applied_to(rules).parts
        }
        stated = [self._given[key] for key in keys if key in self._given]
        if not stated or weights.keys() != set(keys):
            return
        written, interview = (weights[key] for key in keys)
        if complaint := _complaint_about_weights(written, interview, stated, self.report):
            if place := next((setting.place for setting in stated if setting.place), None):
                layout, row_number = place
                self.report.add(layout.problem(complaint, row_number))
            else:
                self.report.add(Problem(Table.SETTINGS, None, None, complaint))
            for key in keys:
                self._given.pop(key, None)


def _maximum_key(column: ColumnLayout) -> str | None:
    """Return the key of the maximum that a column's header may state. A user's name states none."""
    header = column.header
    if header.lower().startswith((CRITERION_PREFIX, PART_PREFIX)):
        return None
    if column.role is ColumnRole.PART:
        return part_setting("maximum", column.part)
    return RATING_MAXIMUM if column.role is ColumnRole.CRITERION else None


def _parse_ties(text: str, parts: PartNames) -> tuple[str, ...]:
    """Return the tie rules. An unknown one is kept as it is, for `rule_faults` to report."""
    rules: list[str] = []
    for piece in map(str.strip, text.split(";")):
        if piece in parts.names:
            rules.append(piece)
            continue
        for name in filter(None, map(str.strip, piece.split("；"))):
            if word_key(name) in LOTTERY_WORDS:
                rules.append(LOTTERY)
            elif word_key(name) not in NONE_WORDS:
                rules.append(parts.same_as(name) or name)
    return tuple(dict.fromkeys(rules))


def _unknown_setting_message(name: str) -> str:
    names = [file_word(key) for key in (*RULE_SETTINGS, *RELEASED_SETTINGS)]
    if suggestion := nearest(name[:100], names):
        message = _("“%(name)s” is not a setting. Did you mean “%(suggestion)s”?")
    else:
        message = _("“%(name)s” is not a setting. The settings are: %(names)s.")
    return message % {"name": name[:100], "suggestion": suggestion, "names": listed(names)}


def _complaint_about_weights(
    written: Decimal, interview: Decimal, stated: Sequence[_GivenSetting], report: ProblemReport
) -> str | None:
    """Return what is wrong with the written and interview weights. A mere doubt is a warning."""
    if not weights_are_usable([written, interview]):
        return _("The written weight and the interview weight are both 0. One must be above 0.")
    if len(stated) == 2:
        return mixed_percentages([weight.text for weight in stated], [written, interview])
    if written and interview and written + interview != 1:
        message = _(
            "Only one of the two weights is given, so written and interview marks would count "
            "%(written)s to %(interview)s. Give both the written weight and the interview weight."
        ) % {"written": format_number(written), "interview": format_number(interview)}
        if stated[0].value >= 1:
            return message
        report.warn(Table.SETTINGS, message)
    return None
