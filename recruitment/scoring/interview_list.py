"""The list of whom to invite to interview, as a workbook."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from matching_engine import Per
from recruitment.models import Pair, Part, Round
from recruitment.scoring.shortlist_plan import IN_THE_RUNNING
from recruitment.scoring.standing import MarkSheet, shown_against
from recruitment.spreadsheets.file_words import file_header, part_word
from recruitment.spreadsheets.files.output import Cell, OutputSheet, workbook_bytes
from recruitment.spreadsheets.tidy_format import ColumnRole, Table


def interview_list_workbook(round_: Round) -> bytes:
    """List each person who is in the running once, with their positions and their own marks."""
    parts = list(round_.parts.filter(per=Per.PERSON))
    roles = (ColumnRole.APPLICANT, ColumnRole.NAME, ColumnRole.EMAIL)
    header = [
        *(file_header(Table.APPLICANTS, role) for role in roles),
        _("Interview for"),
        *(part_word(part.name) for part in parts),
    ]
    sheet = OutputSheet(_("Interview list"), header, list(_rows(round_, parts)), text_columns=[0])
    return workbook_bytes([sheet])


def _rows(round_: Round, parts: Sequence[Part]) -> Iterator[list[Cell]]:
    names = {each.pk: each.name or each.identifier for each in round_.positions.all()}
    running = Pair.objects.filter(position__round=round_, state__in=IN_THE_RUNNING)
    positions = defaultdict(list)
    for key, position_key in running.order_by("position").values_list("applicant", "position"):
        positions[key].append(names[position_key])
    people = round_.applicants.filter(pk__in=running.values("applicant"))
    sheet = MarkSheet(round_, people, None)
    for person in people:
        texts = {
            result.part.name: shown_against(result.value, result.part.pass_mark)
            for result in sheet.breakdown(person).parts
        }
        marks = (Decimal(texts[part.name]) if texts[part.name] else None for part in parts)
        yield [
            person.identifier,
            person.name,
            person.email,
            "; ".join(positions[person.pk]),
            *marks,
        ]
