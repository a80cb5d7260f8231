"""A moment as text that means the same to a reader anywhere."""

from datetime import datetime

from django.utils import timezone


def moment(at: datetime) -> str:
    """Such as "2026-03-01 09:30 UTC+8". An abbreviation like CST names several zones."""
    local = timezone.localtime(at)
    offset = f"{local:%z}"
    sign, hours, minutes = offset[0], int(offset[1:3]), offset[3:5]
    shift = f"{sign}{hours}:{minutes}".removesuffix(":00") if local.utcoffset() else ""
    return f"{local:%Y-%m-%d %H:%M} UTC{shift}"
