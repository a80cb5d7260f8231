"""Asks whether a text that names no position or applicant stands for one that it nearly names."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from difflib import SequenceMatcher
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from recruitment.common.text import word_key
from recruitment.common.wording import named
from recruitment.spreadsheets.file_words import file_word
from recruitment.spreadsheets.problems import LISTED_PER_KIND, ProblemReport
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.spellings import nearest
from recruitment.spreadsheets.tidy_format import Table

_SAME, _OTHER = "same", "other"
_MOST_QUESTIONS = 20
_LEAST_LIKENESS = 0.85


class NearMatches:
    """The near matches in one table.

    All numbers that differ only in leading zeros are one question, and so are all identifiers that
    differ only in case. Any other text is a question of its own.
    """

    def __init__(
        self,
        table: Table,
        identifiers: Collection[str],
        names: Mapping[str, str],
        report: ProblemReport,
    ) -> None:
        self._table, self._identifiers, self._names = table, identifiers, names
        self._report = report
        self._found: dict[str, str | None] = {}
        self._by_question: dict[str, dict[str, str]] = {}
        self._searches = 0

    def find(self, text: str) -> str | None:
        """Return the identifier that the text nearly names, unless HR has said that it does not."""
        if text not in self._found:
            self._found[text] = None
            if identifier := self._match(text):
                key = self._question_key(text, identifier)
                is_grouped = not key.endswith(f":{text}")
                if is_grouped or len(self._by_question) < _MOST_QUESTIONS:
                    self._by_question.setdefault(key, {})[text] = identifier
                    if self._report.answers.get(key) != _OTHER:
                        self._found[text] = identifier
        return self._found[text]

    def ask(self) -> None:
        """Ask about all that `find` has met. The files are refused until each is answered."""
        for key, matches in self._by_question.items():
            (text, identifier), *others = matches.items()
            about = {
                "text": text,
                "table": file_word(self._table),
                "suggestion": named(self._names.get(identifier, ""), identifier),
                "count": len(others),
            }
            same = _("Yes, read it so")
            if others:
                same = ngettext(
                    "Yes, and the same for %(count)d more like it",
                    "Yes, and the same for %(count)d more like it",
                    len(others),
                )
            asked = _("“%(text)s” is not in the %(table)s table. Did you mean %(suggestion)s?")
            readings = {_SAME: same % about, _OTHER: _("No, show me the cells to correct")}
            self._report.ask(Question(key, "", asked % about, readings))

    def _question_key(self, text: str, identifier: str) -> str:
        if text.lstrip("0") == identifier.lstrip("0"):
            return f"zeros in {self._table}"
        if text.casefold() == identifier.casefold():
            return f"case in {self._table}"
        return f"spelling in {self._table}:{text}"

    def _match(self, text: str) -> str | None:
        key = _key(text)
        if key not in self._by_key and not key.isdecimal() and self._searches < LISTED_PER_KIND:
            self._searches += 1
            other = nearest(key, self._by_key) or ""
            # With other digits it is another one, however alike the two look.
            has_same_digits = re.findall(r"\d+", key) == re.findall(r"\d+", other)
            if has_same_digits and SequenceMatcher(None, key, other).ratio() >= _LEAST_LIKENESS:
                key = other
        found = self._by_key.get(key, set())
        return next(iter(found)) if len(found) == 1 else None

    @cached_property
    def _by_key(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for identifier in self._identifiers:
            for text in filter(None, (identifier, self._names.get(identifier))):
                found[_key(text)].add(identifier)
        return dict(found)


def _key(text: str) -> str:
    return word_key(text.replace("’", "")).lstrip("0") or "0"
