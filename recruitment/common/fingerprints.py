"""Telling whether something is still as it was shown."""

import hashlib


def fingerprint(shown: object) -> str:
    """Return a short hash of the value's `repr`, which must have a fixed order.

    A form posts it back, so that a confirmation counts only for exactly what was shown.
    """
    return hashlib.sha256(repr(shown).encode()).hexdigest()[:16]
