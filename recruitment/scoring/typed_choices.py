"""Choices as HR types them: a box of text for each, with "=" before one equal to the last."""

from collections.abc import Iterable, Sequence

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from recruitment.common.refusal import Refusal
from recruitment.models import Position
from recruitment.rounds.position_finder import PositionFinder
from recruitment.scoring.choice_list import EQUAL, ChoiceList

_EQUAL_SIGNS = (EQUAL, "＝")


class ChoiceTexts:
    """Writes and reads the boxes. A position goes by its label, its identifier or its name."""

    def __init__(self, positions: Iterable[Position]) -> None:
        self.positions = {position.pk: position for position in positions}
        self.labels = {key: str(position) for key, position in self.positions.items()}
        self._finder = PositionFinder(self.positions.values())

    def write(self, choices: ChoiceList) -> list[str]:
        return [
            self.labels[key] if key == group[0] else f"{EQUAL} {self.labels[key]}"
            for group in choices.groups
            for key in group
        ]

    def read(self, texts: Sequence[str], any_position: bool) -> ChoiceList:
        """Read one applicant's boxes, skipping empty ones. Refuse a text that names no position."""
        groups: list[list[int]] = []
        for text in filter(None, map(str.strip, texts)):
            if text in self._finder.exact or not text.startswith(_EQUAL_SIGNS):
                groups.append([self._find(text)])
            elif groups:
                groups[-1].append(self._find(text[1:].strip() or text))
            else:
                raise Refusal(_("The first choice has none before it to equal. Remove the =."))
        return ChoiceList.of(groups, any_position)

    def _find(self, text: str) -> int:
        try:
            position = self._finder.find(text)
        except ValueError as error:
            raise Refusal(str(error)) from error
        if position is None:
            message = _("No position has the name or identifier “%(text)s”.")
            raise Refusal(message % {"text": Truncator(text).chars(40)})
        return position.pk
