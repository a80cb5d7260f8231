"""The signed-off outcome as files to download."""

from collections.abc import Callable, Iterable

from django.utils.translation import gettext as _

from recruitment.exporting import caveats, facts, tables
from recruitment.exporting.export_data import ExportData
from recruitment.exporting.facts import Section
from recruitment.exporting.left_out import left_out_facts
from recruitment.exporting.score_list import score_list
from recruitment.spreadsheets.files.output import (
    Cell,
    OutputSheet,
    SheetStyle,
    csv_bytes,
    excel_csv_bytes,
    workbook_bytes,
)

_TABLES = (
    tables.placements,
    tables.transfer_list,
    tables.position_list,
    tables.reserve_lists,
    score_list,
    tables.unplaced_list,
    tables.unmoved_list,
    tables.vacancy_list,
)
_ABOUT_EMPLOYEES = (tables.transfer_list, tables.unmoved_list)
_SHARE_OF_TABLES = 0.7  # of the work; writing the file is the rest


def workbook(
    data: ExportData, report_progress: Callable[[float], None] = lambda _share: None
) -> bytes:
    sheets = [_summary_sheet(data)]
    for done, table in enumerate(_TABLES, start=1):
        if data.current.option.figures.employees or table not in _ABOUT_EMPLOYEES:
            sheets.append(table(data.current))
        report_progress(_SHARE_OF_TABLES * done / len(_TABLES))
    return workbook_bytes([*sheets, _run_sheet(data)])


def _summary_sheet(data: ExportData) -> OutputSheet:
    about_the_sign_off = [
        (_("Round"), data.round_name),
        *facts.sign_off_facts(data),
        (_("Anybody passed over?"), caveats.stability(data.current)),
    ]
    sections = [
        Section(_("The decision"), about_the_sign_off),
        _sentence_section(_("Changes to the round as entered"), caveats.changes(data)),
        _sentence_section(_("Replies and offers set aside"), caveats.set_aside(data)),
        Section(_("Left out"), left_out_facts(data.current)),
        Section(_("The outcome in figures"), facts.figure_facts(data.current)),
        Section(_("Earlier sign-offs"), facts.history_facts(data)),
        _sentence_section(_("Claims passed over"), caveats.claims(data.current)),
    ]
    return _fact_sheet(_("Summary"), sections)


def _run_sheet(data: ExportData) -> OutputSheet:
    sections = [
        _sentence_section(_("Rules"), facts.rules_in_words(data)),
        Section(_("The lot"), facts.lottery_facts(data)),
        Section(_("The totals"), facts.total_facts(data.current)),
        *facts.run_sections(data),
    ]
    return _fact_sheet(_("Rules and matching"), sections)


def _sentence_section(title: str, sentences: Iterable[str]) -> Section:
    return Section(title, [("", sentence) for sentence in sentences])


def _fact_sheet(name: str, sections: Iterable[Section]) -> OutputSheet:
    """Lay out the sections that have any facts. A value of None would make a row a heading."""
    rows: list[tuple[str, Cell]] = []
    for section in sections:
        if section.facts:
            rows.append((section.title, None))
            rows += [(item, "" if value is None else value) for item, value in section.facts]
    return OutputSheet(name, [_("Item"), _("Value")], rows, layout=SheetStyle.FACTS)


def plain_csv(data: ExportData) -> bytes:
    sheet = tables.plain_placements(data.current)
    return csv_bytes(sheet.header, sheet.rows)


def excel_csv(data: ExportData) -> bytes:
    """Write the placements without scores, since Excel's decimal mark depends on its language."""
    sheet = tables.placements_without_scores(data.current)
    return excel_csv_bytes(sheet.header, sheet.rows)
