"""Spells the headers that name a position in one way, as "Pay [P1]"."""

import re
from collections.abc import Collection

from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.header_rows import rename_headers
from recruitment.spreadsheets.detect.layout import SheetLayout
from recruitment.spreadsheets.headers import GRID_HEADER
from recruitment.spreadsheets.tidy_format import ColumnRole
from recruitment.spreadsheets.vocabulary import role_of

_SEPARATOR = re.compile(r"\s*[-–—_:：.(（]+\s*|\s+")


def spell_grid_headers(layout: SheetLayout, positions: Collection[str]) -> None:
    """Rewrite headers such as "Pay - P1" and "P1 Pay", given the word keys of the positions.

    A form may put its question only before the first position, as in "Pay—P1", "P2", "P3".
    """
    if ColumnRole.POSITION in map(role_of, layout.headers):
        return
    headers, subject, named = [], "", set()
    for header in layout.headers:
        if word_key(header) in positions:
            position = header
        else:
            subject, position = _split(header, positions, layout.is_form)
        headers.append(f"{subject} [{position}]" if subject else header)
        if subject:
            named.add(word_key(position))
    if len(named) > 1:
        rename_headers(layout, headers)


def _split(header: str, positions: Collection[str], is_form: bool) -> tuple[str, str]:
    """Return the subject and the position of a header, or two empty texts."""
    if GRID_HEADER.fullmatch(header) or role_of(header) not in (None, ColumnRole.PART):
        return "", ""
    cuts = [
        (header[: cut.start()], header[cut.end() :], cut[0]) for cut in _SEPARATOR.finditer(header)
    ]
    at_end = [
        (left, right[:-1] if separator.strip() in ("(", "（") else right, separator)
        for left, right, separator in cuts
    ]
    at_start = [(right, left, separator) for left, right, separator in reversed(cuts)]
    for subject, position, separator in at_end + at_start:
        # "Interviewer 2" and "Choice 2" name no position, even if one is called 2.
        is_count = (len(position) == 1 or position.isdecimal()) and position.isascii()
        may_count = not is_form or separator.strip() in ("", "_")
        if subject and word_key(position) in positions and not (is_count and may_count):
            return ("", "") if word_key(subject) in positions else (subject, position)
    return "", ""
