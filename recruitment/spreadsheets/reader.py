"""The one way in for round files, for the web import and the solve command alike."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from matching_engine import RoundData
from matching_engine.rules import Rules
from recruitment.common.wording import label
from recruitment.spreadsheets.detect.column_checks import check_columns
from recruitment.spreadsheets.detect.columns import read_vacancies_as
from recruitment.spreadsheets.detect.guessing import (
    check_tables_present,
    guess_layouts,
)
from recruitment.spreadsheets.detect.layout import ImportMapping
from recruitment.spreadsheets.detect.parts import merged_part_names
from recruitment.spreadsheets.files.encodings import warn_of_guessed_encoding
from recruitment.spreadsheets.files.sheet import SourceFile
from recruitment.spreadsheets.files.sources import load_sheets
from recruitment.spreadsheets.problems import ProblemReport, abridged_list
from recruitment.spreadsheets.questions import VACANCIES, Question
from recruitment.spreadsheets.tables import merging, panels, scales, seats
from recruitment.spreadsheets.tables.checks import RowOrigins, check_any_position, check_readiness
from recruitment.spreadsheets.tables.choices_table import ChoicesTable, has_ranked_choices
from recruitment.spreadsheets.tables.header_rules import HeaderRules, with_added_parts
from recruitment.spreadsheets.tables.look_alikes import (
    look_alike_alerts,
    warn_of_people_listed_twice,
)
from recruitment.spreadsheets.tables.parts_table import PartsTable
from recruitment.spreadsheets.tables.people_tables import lost_position_alerts
from recruitment.spreadsheets.tables.ratings_table import RatingsTable
from recruitment.spreadsheets.tables.roster import Roster, read_roster, refuse_if_roster_is_missing
from recruitment.spreadsheets.tables.round_sheets import RoundSheets
from recruitment.spreadsheets.tables.rule_checks import check_rules
from recruitment.spreadsheets.tables.settings_table import SettingsTable
from recruitment.spreadsheets.tables.wishes_and_marks import with_choices, with_marks, with_ratings
from recruitment.spreadsheets.tidy_format import ColumnRole, Table, part_setting


@dataclass(frozen=True)
class ReadResult:
    data: RoundData
    warnings: list[str]
    routine: list[str]  # those of the warnings that seldom call for anything
    alerts: list[str]  # graver than warnings: saving may harm the stored round
    quota_positions: frozenset[str]  # those whose seats the files give as a quota
    open_seat_positions: frozenset[str]  # those whose open seats they give


def read_round(
    files: Sequence[SourceFile],
    base: RoundData | None = None,
    mapping: ImportMapping | None = None,
    *,
    awaiting_incumbents: Collection[str] = (),
) -> ReadResult:
    """Return the round in the files, or raise FaultyRound with everything that is wrong.

    Without a base the files must hold a whole round that can be solved. With one, even an empty
    one, they may hold any of its tables, which are merged into it by identifier. Its positions
    keep their open seats as employees come and go, but those in `awaiting_incumbents` their quota.
    """
    return RoundReader(
        files, base, mapping, awaiting_incumbents=awaiting_incumbents, can_ask=False
    ).read()


class RoundReader:
    """`read_round` in two steps, for a caller that shows the layouts even of a faulty round.

    Attributes:
        layouts: How each sheet is read.
        part_names: The parts that the round has after the import.
        position_names: The name of each position after the import, by identifier. It is set by
            `read`, whether or not that succeeds.
        concerned_applicants: Those whose stored scores `read` went by, whether or not it succeeds.
            None stands for everybody. Unless it `has_all_scores`, the base must have theirs.
    """

    def __init__(
        self,
        files: Sequence[SourceFile],
        base: RoundData | None,
        mapping: ImportMapping | None,
        accounts: panels.InterviewerAccounts | None = None,
        *,
        awaiting_incumbents: Collection[str] = (),
        can_ask: bool = True,
        has_all_scores: bool = True,
    ) -> None:
        self._whole_round, self._base = base is None, base or RoundData()
        self._mapping = mapping or ImportMapping()
        self._accounts = accounts or panels.InterviewerAccounts()
        self._awaiting_incumbents = awaiting_incumbents
        self._has_all_scores = has_all_scores
        self._report = ProblemReport(self._mapping.answers, can_ask)
        encodings = {key: c.encoding for key, c in self._mapping.sheets.items() if c.encoding}
        sheets = load_sheets(files, encodings, self._report)
        self._all_files_read = not self._report.has_problems
        self.layouts = guess_layouts(sheets, self._mapping, self._base, self._report)
        self._sheets = RoundSheets(self.layouts, self._whole_round)
        self._parts = merged_part_names(self.layouts, self._base)
        self.part_names = self._parts.names
        self.position_names: dict[str, str] = {}
        self.concerned_applicants: frozenset[str] | None = frozenset()
        as_quota = self._whole_round or self._mapping.answers.get(VACANCIES) == ColumnRole.QUOTA
        for layout in self.layouts:
            read_vacancies_as(layout, ColumnRole.QUOTA if as_quota else ColumnRole.OPEN_SEATS)

    @property
    def questions(self) -> list[Question]:
        """What is in doubt, answered or not. It is complete after `read`, even one that fails."""
        return list(self._report.questions.values())

    def read(self) -> ReadResult:
        report = self._report
        if not self._all_files_read:
            report.raise_problems()  # or the tables in those files would be reported as missing
        check_tables_present(self.layouts, self._whole_round, report)
        for layout in self.layouts:
            if layout.shape.table:
                check_columns(layout, self._parts, self._whole_round, report)
                if not self._mapping.for_sheet(layout.sheet).encoding:
                    warn_of_guessed_encoding(layout.sheet, layout.header_index, report)
        roster = read_roster(self._sheets, self._base, self._awaiting_incumbents, report)
        self.position_names = {each.id: each.name for each in roster.data.positions}
        data = self._read_tables(roster)
        for index in (roster.applicant_ids, roster.position_ids):
            if index and index.near_matches:
                index.near_matches.ask()
        report.raise_problems()
        warn_of_people_listed_twice(self._base, data, report)
        return ReadResult(
            data,
            report.warnings,
            report.routine,
            [
                *look_alike_alerts(self._base, data),
                *lost_position_alerts(self._base, data),
                *scales.rescaling_alerts(self._base, data),
            ],
            seats.positions_giving(ColumnRole.QUOTA, roster.position_rows),
            seats.positions_giving(ColumnRole.OPEN_SEATS, roster.position_rows),
        )

    def _read_tables(self, roster: Roster) -> RoundData:
        """Read the rules, and then the wishes and marks, which are read by the rules."""
        report, sheets = self._report, self._sheets
        applicant_ids, position_ids = roster.applicant_ids, roster.position_ids
        parts = PartsTable(self._parts, position_ids, report)
        settings = SettingsTable(parts, self._mapping.settings, report)
        rules = self._read_rules(parts, settings)
        has_sound_rules = parts.is_sound and check_rules(rules, parts, settings, report)
        data = merging.with_rules(roster.data, rules)

        ratings = RatingsTable(
            criteria=data.criteria,
            maximum=rules.rating_maximum,
            applicants=applicant_ids,
            positions=position_ids,
            report=report,
        )
        choices = ChoicesTable(applicant_ids, position_ids, report)
        if rules.ranked_choices:
            data = with_choices(data, sheets, choices, report)
        else:
            data = with_ratings(data, sheets, ratings, report)
        if parts.is_sound and all(part.maximum > 0 for part in rules.parts):
            data = with_marks(data, sheets, parts, roster, self._accounts, report)
        named = {*roster.applicant_rows, *(applicant_ids.referred_to if applicant_ids else ())}
        self.concerned_applicants = frozenset(named) if data.rules == self._base.rules else None
        refuse_if_roster_is_missing(sheets, roster, report)
        if applicant_ids and applicant_ids.found_by_name:
            message = _("These applicants were found by name, not by identifier: %(names)s.")
            by_id = {applicant.id: applicant for applicant in data.applicants}
            found = [by_id[identifier] for identifier in applicant_ids.found_by_name]
            report.warn("", message % {"names": abridged_list(found, label)})
        scales.check_scales(data, report)
        scales.check_changed_parts(self._base, data, report)

        origins = RowOrigins(
            roster.position_rows, roster.applicant_rows, ratings, choices, settings
        )
        check_any_position(data, origins, report)
        wishes_known = sheets.is_readable(Table.CHOICES if rules.ranked_choices else Table.RATINGS)
        wishes_known &= not any(layout.has_unclear_criteria for layout in self.layouts)
        if applicant_ids and position_ids and wishes_known and has_sound_rules:
            among = None if self._has_all_scores else named
            check_readiness(data, origins, self._whole_round, report, among)
        return data

    def _read_rules(self, parts: PartsTable, settings: SettingsTable) -> Rules:
        for layout in self._sheets.of(Table.PARTS):
            if layout.readable:
                parts.read(layout)
            else:
                parts.is_sound = False
        for layout in self._sheets.readable(Table.SETTINGS):
            settings.read(layout)
        of_marks = self._sheets.readable(Table.MARKS)
        rules = with_added_parts(parts.laid_over(self._base), self.part_names, self.layouts)
        rules = settings.laid_over(rules, self._sheets.readable(Table.RATINGS) + of_marks)

        def is_given(part: str, field: str) -> bool:
            return parts.states(part, field) or settings.gives(part_setting(field, part))

        if parts.is_sound:
            rules = HeaderRules(of_marks, self._base, is_given, self._report).laid_over(rules)
        ranked = has_ranked_choices(self.layouts, self._base, self._report)
        return replace(rules, ranked_choices=ranked)
