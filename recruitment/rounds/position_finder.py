"""Finding the position that somebody means by a text that they typed."""

from collections import defaultdict
from collections.abc import Collection

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from recruitment.common.text import name_key
from recruitment.common.wording import listed
from recruitment.models import Position

_MOST_SUGGESTIONS = 5


class PositionFinder:
    """Finds a position by its identifier, its name or its label, which has both, in any case."""

    def __init__(self, positions: Collection[Position]) -> None:
        self.exact = {each.identifier: each for each in positions}
        self.exact |= {str(each): each for each in positions}
        self._loose: dict[str, list[Position]] = defaultdict(list)
        for each in positions:
            for key in set(map(name_key, (each.identifier, each.name, str(each)))) - {""}:
                self._loose[key].append(each)

    def find(self, text: str) -> Position | None:
        """Return the position, or None if there is none. Raise ValueError if several fit."""
        if text in self.exact:
            return self.exact[text]
        found = self._loose.get(name_key(text), [])
        if len(found) > 1:
            message = _("“%(text)s” fits several positions: %(positions)s.")
            suggested = listed(found[:_MOST_SUGGESTIONS])
            raise ValueError(message % {"text": Truncator(text).chars(40), "positions": suggested})
        return found[0] if found else None
