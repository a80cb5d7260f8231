"""A decision as files to download."""

import csv
import io
import re

from django.utils.translation import gettext as _

from recruitment.exports import tables
from recruitment.exports.dossier import Dossier, Fact
from recruitment.spreadsheets.output import OutputSheet, csv_bytes, workbook_bytes

_READ_AS_A_NUMBER = re.compile(r"[0-9][0-9.,:/ eE+-]*")


def workbook(dossier: Dossier) -> bytes:
    present = dossier.present
    summary: list[Fact] = [
        (_("Round"), dossier.round_name),
        *dossier.sign_off_facts(),
        ("", None),
        *dossier.figure_facts(),
        *dossier.offer_facts(),
        ("", None),
        *((_("Changed"), change) for change in dossier.changes()),
        (_("Stability"), dossier.stability()),
        *((_("Claim"), claim) for claim in dossier.claims()),
        *dossier.history_facts(),
    ]
    return workbook_bytes(
        [
            _fact_sheet(_("Summary"), summary),
            tables.placements(present),
            tables.transfer_list(present),
            tables.position_list(present),
            tables.unplaced_list(present),
            tables.vacancy_list(present),
            _fact_sheet(
                _("Run"),
                [
                    *dossier.setting_facts(),
                    *(
                        row
                        for title, facts in dossier.run_facts()
                        for row in [(title, None), *facts]
                    ),
                ],
            ),
        ]
    )


def _fact_sheet(name: str, facts: list[Fact]) -> OutputSheet:
    return OutputSheet(name, [_("Item"), _("Value")], facts)


def plain_csv(dossier: Dossier) -> bytes:
    """The placements for other programs: commas, UTF-8 and decimal points."""
    sheet = tables.placements(dossier.present)
    return csv_bytes(sheet.header, sheet.rows)


def excel_csv(dossier: Dossier) -> bytes:
    """The placements as Excel reads them whatever its language.

    It splits a UTF-16 file at tabs, whereas its separator for UTF-8 depends on the locale. So does
    its decimal mark, hence no scores. An identifier such as 007 survives only when written ="007".
    """
    sheet = tables.placements(dossier.present, scores=False)
    guarded = csv.reader(io.StringIO(csv_bytes(sheet.header, sheet.rows).decode("utf-8-sig"), ""))
    content = io.StringIO()
    csv.writer(content, "excel-tab").writerows(
        [f'="{cell}"' if _READ_AS_A_NUMBER.fullmatch(cell) else cell for cell in row]
        for row in guarded
    )
    return f"\ufeff{content.getvalue()}".encode("utf-16-le")
