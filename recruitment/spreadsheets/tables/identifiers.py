"""Looks up the identifiers by which one table refers to the rows of another."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from django.utils.translation import gettext as _

from matching_engine import Applicant, Position
from recruitment.common.text import word_key
from recruitment.spreadsheets.file_words import file_word
from recruitment.spreadsheets.problems import LISTED_PER_KIND, ProblemReport, abridged_list
from recruitment.spreadsheets.spellings import nearest, position_labels
from recruitment.spreadsheets.tables.near_matches import NearMatches
from recruitment.spreadsheets.tidy_format import Table


def without_point_zero(identifier: str) -> str:
    """Turn 1001.0, as programs write an identifier that they hold as a number, into 1001."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", identifier)


class IdentifierIndex:
    """The identifiers of one table, and the ways in which other tables may spell them."""

    def __init__(
        self,
        table: Table,
        identifiers: Iterable[str],
        names: Mapping[str, str] | None = None,
        emails: Mapping[str, str] | None = None,
        near_matches: NearMatches | None = None,
    ) -> None:
        self.near_matches = near_matches
        self._names, self._emails = names or {}, emails or {}
        self._has_labels = table is Table.POSITIONS
        self._table = file_word(table)
        self._identifiers = dict.fromkeys(identifiers)
        self._spellings = _unambiguous((_spelling(each), each) for each in self._identifiers)
        self._by_name: dict[str, list[str]] = {}
        for identifier, name in (names or {}).items():
            self._by_name.setdefault(_spelling(name), []).append(identifier)
        self._complaints: dict[str, str] = {}
        self.referred_to: set[str] = set()
        self.found_by_name: dict[str, None] = {}  # a set that keeps its order
        self.needed_while_empty = False

    def find(self, identifier: str) -> str | None:
        """Return the identifier that the text spells, or whose unique name it is, or None."""
        if identifier in self._identifiers:
            return identifier
        spelling = _spelling(identifier)
        if found := self._spellings.get(spelling):
            return found
        if found := self._by_alias.get(
            identifier.casefold() if "@" in identifier else word_key(identifier)
        ):
            return found
        if not (namesakes := self._namesakes(identifier)):
            return self.near_matches.find(identifier) if self.near_matches else None
        if len(namesakes) > 1:
            return None
        self.found_by_name[namesakes[0]] = None
        return namesakes[0]

    @cached_property
    def word_keys(self) -> frozenset[str]:
        """The word key of every text that names a row."""
        return frozenset([*map(word_key, [*self._identifiers, *self._by_name]), *self._by_alias])

    @cached_property
    def _by_alias(self) -> dict[str, str | None]:
        """The rows by email address, or by a label that has both identifier and name."""
        aliases = {(email.casefold(), each) for each, email in self._emails.items()}
        if self._has_labels:
            aliases |= {
                (x, each) for each, name in self._names.items() for x in position_labels(each, name)
            }
        return _unambiguous(aliases)

    @cached_property
    def _by_loose_name(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for identifier, name in self._names.items():
            found[_loose(name)].append(identifier)
        return found

    def _namesakes(self, text: str) -> list[str]:
        """List the rows of this name. People type names in any case, and pad them with spaces."""
        return self._by_name.get(_spelling(text)) or self._by_loose_name.get(_loose(text), [])

    def resolve(self, identifier: str) -> str:
        """Do as `find`, but raise ValueError with a message for the user if there is none."""
        if found := self.find(identifier):
            self.referred_to.add(found)
            return found
        if not self._identifiers:  # one problem for the reader to report, not one in every row
            self.needed_while_empty = True
            return identifier
        if identifier not in self._complaints:
            self._complaints[identifier] = self._complaint(identifier)
        raise ValueError(self._complaints[identifier])

    def _complaint(self, identifier: str) -> str:
        if namesakes := self._namesakes(identifier):
            message = _("Several have the name “%(text)s”. Use an identifier: %(identifiers)s.")
            return message % {"text": identifier, "identifiers": abridged_list(namesakes)}
        suggestion = self._nearest(identifier) if len(self._complaints) < LISTED_PER_KIND else None
        if suggestion:
            message = _("“%(text)s” is not in the %(table)s table. Did you mean %(suggestion)s?")
        else:
            message = _(
                "“%(text)s” is not in the %(table)s table. Add it there, or correct it here."
            )
        return message % {"text": identifier, "table": self._table, "suggestion": suggestion}

    def _nearest(self, text: str) -> str | None:
        if identifier := nearest(text, self._identifiers):
            return identifier
        name = nearest(text, self._by_name)
        return name and f"{name} ({abridged_list(self._by_name[name])})"


def index_identifiers(
    table: Table, rows: Mapping[str, Position | Applicant], report: ProblemReport
) -> IdentifierIndex:
    """Index these rows. Near matches count only where somebody can be asked about them."""
    names = {row.id: row.name for row in rows.values() if row.name}
    emails = {r.id: r.email for r in rows.values() if isinstance(r, Applicant) and r.email}
    near_matches = NearMatches(table, rows, names, report) if report.can_ask else None
    return IdentifierIndex(table, rows, names, emails, near_matches)


def _spelling(identifier: str) -> str:
    if identifier.isalnum() and identifier.isascii():  # nearly all are, and have no other spelling
        return identifier
    return without_point_zero(" ".join(unicodedata.normalize("NFKC", identifier).split()))


def _loose(name: str) -> str:
    return _spelling(name).casefold().replace(" ", "")


def _unambiguous(pairs: Iterable[tuple[str, str]]) -> dict[str, str | None]:
    """Map each spelling to its identifier, or to None if several share it."""
    found: dict[str, str | None] = {}
    for spelling, identifier in pairs:
        found[spelling] = None if spelling in found else identifier
    return found
