"""A decision as files to download."""

from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from recruitment.exports import tables
from recruitment.exports.dossier import Dossier, Fact
from recruitment.spreadsheets.output import (
    Cell,
    Layout,
    OutputSheet,
    csv_bytes,
    excel_csv_bytes,
    workbook_bytes,
)


def workbook(dossier: Dossier) -> bytes:
    present = dossier.present
    summary: list[tuple[str, Sequence[Fact]]] = [
        (
            _("The decision"),
            [
                (_("Round"), dossier.round_name),
                *dossier.sign_off_facts(),
                (_("Stability"), dossier.stability()),
            ],
        ),
        (_("Changes to the round as entered"), [("", change) for change in dossier.changes()]),
        (_("The outcome in figures"), dossier.figure_facts() + dossier.offer_facts()),
        (_("Earlier sign-offs"), dossier.history_facts()),
        (_("Claims passed over"), [("", claim) for claim in dossier.claims()]),
    ]
    return workbook_bytes(
        [
            _fact_sheet(_("Summary"), summary),
            tables.placements(present),
            tables.transfer_list(present),
            tables.position_list(present),
            tables.unplaced_list(present),
            tables.vacancy_list(present),
            _fact_sheet(_("Run"), [(_("Settings"), dossier.setting_facts()), *dossier.run_facts()]),
        ]
    )


def _fact_sheet(name: str, sections: Iterable[tuple[str, Sequence[Fact]]]) -> OutputSheet:
    rows: list[tuple[str, Cell]] = []
    for title, facts in sections:
        if facts:
            rows += [
                (title, None),
                *((item, "" if value is None else value) for item, value in facts),
            ]
    return OutputSheet(name, [_("Item"), _("Value")], rows, layout=Layout.FACTS)


def plain_csv(dossier: Dossier) -> bytes:
    sheet = tables.placements(dossier.present)
    return csv_bytes(sheet.header, sheet.rows)


def excel_csv(dossier: Dossier) -> bytes:
    """Without scores, since Excel's decimal mark depends on its language."""
    sheet = tables.placements(dossier.present, scores=False)
    return excel_csv_bytes(sheet.header, sheet.rows)
