"""The server's half of a grid's saving; static/js/grid-saving.js is the other."""

import json
from urllib.parse import unquote

from django.core.exceptions import BadRequest
from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext as _

from recruitment.models import Round, User
from recruitment.scoring.grids.base import Grid
from recruitment.scoring.saving import SaveResult, TypedCell, save_cells

MOST_CELLS = 200  # in one request; the page sends a large paste in parts


def save_grid(request: HttpRequest, round_: Round, grid: Grid, actor: User | None) -> JsonResponse:
    """Save the posted cells, and return each one's result and the new readouts.

    The request's body is `{key: [typed, seen, *unconfirmed]}`, as in `TypedCell`. The header
    `X-Being-Typed` lists the keys of the cells that the typist has not finished with.
    """
    posted = _posted_cells(request)
    cells = grid.cells(posted)
    being_typed = set(map(unquote, request.headers.get("X-Being-Typed", "").split()))
    entries = {
        key: TypedCell(cells[key], typed, seen, unconfirmed, key in being_typed)
        for key, (typed, seen, *unconfirmed) in posted.items()
        if key in cells
    }
    gone = SaveResult("invalid", "", _("This cell no longer exists. Reload the page."))
    results = dict.fromkeys(posted, gone)
    results.update(zip(entries, save_cells(round_, list(entries.values()), actor), strict=True))
    rows = grid.rows_after([entry.cell for entry in entries.values()])
    return JsonResponse(
        {
            "cells": {key: result._asdict() for key, result in results.items()},
            "readouts": {row.key: row.readouts for row in rows},
            "partValues": {row.key: dict(row.part_values) for row in rows},
            "flags": {row.key: row.flags for row in rows},
        }
    )


def _posted_cells(request: HttpRequest) -> dict[str, list[str]]:
    try:
        cells = {
            key: [typed, seen, *unconfirmed]
            for key, (typed, seen, *unconfirmed) in json.loads(request.body).items()
        }
    except (ValueError, TypeError, AttributeError) as error:
        raise BadRequest from error
    all_text = all(isinstance(text, str) for texts in cells.values() for text in texts)
    if len(cells) > MOST_CELLS or not all_text:
        raise BadRequest
    return cells
