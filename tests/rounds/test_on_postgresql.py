"""A round with rules on PostgreSQL, where a mark or an exclusion may have no position."""

from tests.support.site import Site

# Stores a round with gaps, runs it, and follows its links, once for each route and kind of query.
OPEN_EVERY_PAGE = r"""
    import html, re
    from collections import Counter
    from dataclasses import replace
    from django.conf import settings
    from django.test import Client
    from django.urls import resolve
    from matching_engine import MarkRow
    from recruitment.common.findings import Kind, findings
    from recruitment.rounds.loading import load_round
    from recruitment.rounds.storing import create_round
    from recruitment.solving.readiness import missing_marks
    from tests.support.readiness import assert_counted_as_found
    from tests.support.rounds import finished_run
    from tests.support.ruled_round import random_round

    admin = User.objects.create(username="admin", is_admin=True)
    data = random_round(1)
    barred = [
        MarkRow("A1", None, (None,) * 3, not_eligible="No licence"),
        MarkRow("A2", "Lab", (None,) * 3, not_eligible="Too junior"),
    ]
    unmarked = ("A1", "A2", "A3", "A4", "A5")
    marks = (*(row for row in data.marks if row.applicant not in unmarked), *barred)
    round_ = create_round("Ruled", replace(data, marks=marks), admin)
    loaded = load_round(round_)
    assert (set(loaded.marks), loaded.rules) == (set(marks), data.rules)

    found = findings(loaded)
    lacking = [each for each in found if each.kind is Kind.MISSING_MARKS]
    assert lacking
    assert Counter((each.position, part) for each in lacking for part in each.parts) == {
        (place and place.identifier, part): each.people
        for place, parts in missing_marks(round_)
        for part, each in parts.items()
    }
    assert_counted_as_found(round_)
    assert finished_run(round_, admin, leave_out_incomplete=True).status == Run.Status.FINISHED

    settings.ALLOWED_HOSTS = ["testserver"]
    client = Client(raise_request_exception=False)
    client.force_login(admin)
    home = round_.get_absolute_url()
    answer, waiting, seen = [], [home], set()
    while waiting:
        path = waiting.pop()
        page = client.get(path, follow=True)
        answer.append([resolve(path.partition("?")[0]).url_name, path, page.status_code])
        is_html = page["Content-Type"].startswith("text/html")
        for link in map(html.unescape, re.findall(r'href="([^"#]*)', page.text if is_html else "")):
            bare, _, query = link.partition("?")
            if link.startswith(home):
                kind = resolve(bare).url_name, re.sub("=[^&]*", "", query)
                if kind not in seen:
                    seen.add(kind)
                    waiting.append(link)
"""


def test_a_round_with_rules_is_stored_counted_run_and_shown(postgres, tmp_path):
    site = Site(tmp_path, DATABASE_URL=postgres.new_database())
    site.create_tables()
    pages = site.python(OPEN_EVERY_PAGE)
    assert [(path, status) for _route, path, status in pages if status != 200] == []
    assert {"rules", "exception", "runs"} <= {route for route, _path, _status in pages}
