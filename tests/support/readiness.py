"""A round's findings counted in SQL, against the same worked out from its loaded data."""

from collections import Counter

from recruitment.common.findings import Kind, findings
from recruitment.rounds.loading import load_round
from recruitment.solving.readiness import counted_findings, turned_down


def assert_counted_as_found(round_):
    found = findings(load_round(round_))
    unmarked = {each.applicant for each in found if each.kind is Kind.MISSING_MARKS}
    # Somebody whom a mark may yet make eligible is not said to be left out.
    waiting = (Kind.MISSING_MARKS, Kind.NO_ELIGIBLE_POSITION)
    expected = Counter(f.kind for f in found if not (f.kind in waiting and f.applicant in unmarked))
    counted = Counter({kind: each.total for kind, each in counted_findings(round_).items()})
    counted[Kind.NO_ELIGIBLE_POSITION] += sum(turned_down(round_).values())
    assert counted == expected
