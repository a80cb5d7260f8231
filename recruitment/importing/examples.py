"""A few people in words, as the import understood them, so that a wrong reading stands out."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from matching_engine import Applicant, RoundData
from matching_engine.marks import MarkRow, Verdict
from matching_engine.rules import CountsAs, Part
from matching_engine.scores import Scores
from recruitment.common.defaults import part_label
from recruitment.common.numbers import format_number
from recruitment.common.wording import label, listed
from recruitment.importing.review import PersonPreview
from recruitment.spreadsheets.changes import CellChange, with_only
from recruitment.spreadsheets.tidy_format import Table

_POSITIONS_NAMED = 4
_POSITIONS_WITH_MARKS = 2
_INTERVIEWERS_NAMED = 3


def example_people(data: RoundData, changes: Sequence[CellChange]) -> list[PersonPreview]:
    """Describe up to three of the people whom the import changes, as the round will hold them."""
    people = _choose(data, changes)
    keys = {person.id for person in people}
    theirs = with_only(data, keys)
    marked = [c for c in changes if c.applicant in keys and c.table == Table.MARKS]
    return [
        PersonPreview(
            who=label(person),
            sentences=_Portrait(theirs, person).sentences(
                {change.position for change in marked if change.applicant == person.id}
            ),
        )
        for person in people
    ]


def _choose(data: RoundData, changes: Sequence[CellChange]) -> list[Applicant]:
    """Return the first, a middle and the last person. A stray row is most often at either end."""
    changed = {change.applicant for change in changes}
    people = [person for person in data.applicants if person.id in changed]
    places = {0, len(people) // 2, len(people) - 1} if people else set()
    return [people[place] for place in sorted(places)]


class _Portrait:
    """What a round holds of one person."""

    def __init__(self, data: RoundData, person: Applicant) -> None:
        self._data, self._person = data, person
        self._names = {position.id: position.name or position.id for position in data.positions}
        wishes = Scores(data).wishes[person.id]
        own = {row.position for row in data.choices if row.applicant == person.id}
        self._wanted = {
            position: alpha
            for position, alpha in wishes.items()
            if isinstance(alpha, Fraction) and (position in own or not data.rules.ranked_choices)
        }
        self._best_first = sorted(self._wanted, key=self._wanted.__getitem__, reverse=True)

    def sentences(self, newly_marked: set[str]) -> list[str]:
        return [
            " ".join([self._standing(), *self._wishes()]),
            *self._ratings(),
            *self._marks(newly_marked),
        ]

    def _standing(self) -> str:
        if not (position := self._person.current_position):
            return _("External applicant.")
        message = (
            _("Employee in %(position)s, must move.")
            if self._person.must_move
            else _("Employee in %(position)s.")
        )
        return message % {"position": self._names[position]}

    def _wishes(self) -> Iterator[str]:
        named = self._best_first[:_POSITIONS_NAMED]
        steps = [
            pgettext("between equally wanted positions", " or ").join(self._names[p] for p in equal)
            for _alpha, equal in groupby(named, self._wanted.__getitem__)
        ]
        if len(self._best_first) > len(named):
            steps.append(_("%(count)d more") % {"count": len(self._best_first) - len(named)})
        if steps:
            order = pgettext("between positions, from most to least wanted", ", then ").join(steps)
            yield _("First choice: %(positions)s.") % {"positions": order}
        if self._person.any_position:
            yield _("Would take any other position.")

    def _ratings(self) -> Iterator[str]:
        rows = [row for row in self._data.ratings if row.applicant == self._person.id]
        for row in rows:
            if self._best_first[:1] == [row.position]:
                given = (
                    _out_of(criterion, value, self._data.rules.rating_maximum)
                    for criterion, value in zip(self._data.criteria, row.values, strict=True)
                    if value is not None
                )
                about = {"position": self._names[row.position], "ratings": listed(given)}
                yield _("Rates %(position)s: %(ratings)s.") % about
        if refused := [self._names[row.position] for row in rows if row.refused]:
            names = listed(refused[:_POSITIONS_NAMED]) + "…" * (len(refused) > _POSITIONS_NAMED)
            yield _("Would not accept %(positions)s.") % {"positions": names}

    def _marks(self, newly_marked: set[str]) -> Iterator[str]:
        by_position: dict[str | None, list[MarkRow]] = {}
        for row in self._data.marks:
            if row.applicant == self._person.id:
                by_position.setdefault(row.position, []).append(row)
        if marks := self._marks_text(by_position.get(None, [])):
            yield _("For every position: %(marks)s.") % {"marks": marks}
        positions = sorted(
            filter(None, by_position),
            key=lambda each: (each not in newly_marked, -self._wanted.get(each, -1)),
        )
        for position in positions[:_POSITIONS_WITH_MARKS]:
            if marks := self._marks_text(by_position[position]):
                about = {"position": self._names[position], "marks": marks}
                yield _("For %(position)s: %(marks)s.") % about

    def _marks_text(self, rows: Sequence[MarkRow]) -> str:
        texts = []
        for index, part in enumerate(self._data.rules.parts):
            given = [
                _mark_text(part, value) + (f" ({row.interviewer})" if row.interviewer else "")
                for row in rows
                if (value := row.values[index]) is not None
            ]
            texts += given[:_INTERVIEWERS_NAMED] + ["…"] * (len(given) > _INTERVIEWERS_NAMED)
        reasons = (row.not_eligible for row in rows if row.not_eligible)
        texts += [_("not eligible (%(reason)s)") % {"reason": reason} for reason in reasons]
        return listed(texts)


def _out_of(name: str, value: Decimal, maximum: Decimal) -> str:
    about = {"name": name, "value": format_number(value), "maximum": format_number(maximum)}
    return _("%(name)s %(value)s of %(maximum)s") % about


def _mark_text(part: Part, value: Decimal | Verdict) -> str:
    name = part_label(part.name)
    if isinstance(value, Verdict):
        return {
            Verdict.REJECTED: _("%(name)s rejected"),
            Verdict.ABSENT: _("%(name)s absent"),
            Verdict.ABSTAINED: _("%(name)s abstained"),
        }[value] % {"name": name}
    if part.counts_as == CountsAs.MARK:
        return _out_of(name, value, part.maximum)
    message = (
        _("%(name)s rank %(value)s, where 1 is best")
        if part.counts_as == CountsAs.RANK
        else _("%(name)s %(value)s, counted as points")
    )
    return message % {"name": name, "value": format_number(value)}
