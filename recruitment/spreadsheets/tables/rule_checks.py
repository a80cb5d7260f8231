"""Reports what is wrong with the rules that the parts and settings tables give."""

from django.utils.translation import gettext as _

from matching_engine.rule_faults import RuleFault, rule_faults
from matching_engine.rules import CountsAs, Rules
from recruitment.common.defaults import part_label
from recruitment.common.numbers import format_number
from recruitment.common.rule_wording import fault_sentence
from recruitment.spreadsheets.problems import Problem, ProblemReport
from recruitment.spreadsheets.tables.parts_table import PART_COLUMNS, PartsTable
from recruitment.spreadsheets.tables.settings_table import SettingsTable
from recruitment.spreadsheets.tidy_format import RULE_SETTINGS, ColumnRole, Table


def check_rules(
    rules: Rules, parts: PartsTable, settings: SettingsTable, report: ProblemReport
) -> bool:
    """Report each fault of the rules at its cell, and tell whether there is none."""
    faults = rule_faults(rules)
    for fault in faults:
        report.add(_placed(fault, parts, settings), "rules")
    if not faults:
        _warn_of_pass_marks_out_of_reach(rules, report)
    return not faults


def _placed(fault: RuleFault, parts: PartsTable, settings: SettingsTable) -> Problem:
    message = fault_sentence(fault)
    if fault.field == "ties" or (fault.field in RULE_SETTINGS and not fault.part):
        # A missing seed has no row of its own.
        return settings.problem(message, fault.field if settings.gives(fault.field) else "ties")
    if place := parts.place(fault.part, fault.position):
        layout, row_number = place
        role = PART_COLUMNS.get(fault.field, ColumnRole.PART_NAME)
        return layout.cell_problem(message, row_number, role)
    return Problem(Table.PARTS, None, None, message)


def _warn_of_pass_marks_out_of_reach(rules: Rules, report: ProblemReport) -> None:
    """Warn of a pass mark above its maximum, which is most likely on another scale."""
    scales = [
        (Table.PARTS, part_label(part.name), part.pass_mark, part.maximum)
        for part in rules.parts
        if part.counts_as is CountsAs.MARK
    ]
    if all(part.counts_as is not CountsAs.POINTS for part in rules.parts):
        scales.append((Table.SETTINGS, _("Score"), rules.pass_mark, rules.score_maximum))
    for table, name, pass_mark, maximum in scales:
        if pass_mark is not None and pass_mark > maximum:
            message = _(
                "%(name)s: nobody can reach the pass mark of %(mark)s, since the maximum is "
                "%(maximum)s."
            )
            about = {"mark": format_number(pass_mark), "maximum": format_number(maximum)}
            report.warn(table, message % {"name": name, **about})
