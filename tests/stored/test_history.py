"""A data folder and a backup that commit 57e433e made must open whole, for ever.

Both hold the same two rounds, and history-1.json has the facts as that commit gave them. None of
the three files is ever made again.

The first round has panels, what-ifs, a cancelled run, three sign-offs with a reopening and a refill
between them, offers of every status, an added seat and a published outcome. The second is open and
half entered: a quota is below its incumbents, one of them has rated nothing, a link works, and an
import waits at its preview.
"""

import csv
import io
import json
import re
import zipfile
from pathlib import Path

import pytest

from tests.stored import reading
from tests.support.site import Site
from tests.support.visitor import Visitor

HERE = Path(__file__).parent
FACTS = json.loads((HERE / "history-1.json").read_text(encoding="utf-8"))
DECIDED = FACTS["rounds"][0]["address"]
# The one thing that an upgrade changes: a quota below its incumbents is raised, with an entry.
RAISED_QUOTA = {
    **{"actor": "", "action": "position_changed", "round": 2, "applicant": ""},
    **{"position": "Q-HR", "detail": "quota", "before": "1", "after": "2"},
}
SIGN_IN_TO_READ = {
    **{"actor": "admin", "action": "signed_in", "round": None, "applicant": ""},
    **{"position": "", "detail": "password", "before": "", "after": "127.0.0.1"},
}


class StoredSite(Site):
    def start(self):
        # A worker would delete the waiting import, which is more than a day old.
        self.watch(self.spawn(self.command("serve", "--no-worker", "--port", self.port)))
        self.admin = Visitor(self, "admin")
        # Read first, since every download adds an entry.
        self.audit_entries_shown = reading.audit_entry_count(self.admin)
        self.audit_entries = reading.audit_entries(self)


@pytest.fixture(scope="module", params=["data folder", "backup on SQLite", "backup on PostgreSQL"])
def stored(request, tmp_path_factory):
    on_postgres = request.param == "backup on PostgreSQL"
    url = request.getfixturevalue("postgres").new_database() if on_postgres else ""
    site = StoredSite(tmp_path_factory.mktemp("stored"), DATABASE_URL=url)
    if request.param == "data folder":
        with zipfile.ZipFile(HERE / "data-folder-1.zip") as folder:
            folder.extractall(site.folder / "data")
    else:
        done = site.manage("restore", HERE / "backup-1-history.zip")
        assert done.returncode == 0, done.stderr
    try:
        site.start()
        yield site
    finally:
        site.stop()


def test_accounts_keep_their_roles_passwords_and_panels(stored):
    roles = ["hr", "recruiter", "interviewer", "admin"]
    rows = stored.sql(
        "SELECT username, name, email, is_active, is_hr, is_recruiter, is_interviewer, is_admin "
        "FROM recruitment_user ORDER BY username"
    )
    assert rows == [
        (
            *(account[field] for field in ["username", "name", "email", "active"]),
            *(role in account["roles"] for role in roles),
        )
        for account in FACTS["accounts"]
    ]
    panels = stored.sql(
        "SELECT username, identifier FROM recruitment_position_interviewers "
        "JOIN recruitment_user AS u ON u.id = user_id "
        "JOIN recruitment_position AS p ON p.id = position_id ORDER BY username, p.id"
    )
    assert panels == [
        (account["username"], position)
        for account in FACTS["accounts"]
        for position in account["panels"]
    ]
    # An interviewer's list leaves out the round that is signed off.
    assert reading.positions_to_interview(Visitor(stored, "ivan")) == ["Q-IT"]


def test_the_rounds_keep_their_tables_and_the_waiting_import_still_saves(stored):
    hr = Visitor(stored, "hr")
    for round_ in FACTS["rounds"]:
        assert round_["name"] in reading.text_of(reading.page(hr, round_["address"]))
        positions = [
            [identifier, 2 if identifier == RAISED_QUOTA["position"] else quota, *rest]
            for identifier, quota, *rest in round_["tables"]["positions"]
        ]
        expected = round_["tables"] | {"positions": positions}
        assert reading.round_tables(hr, round_["address"]) == expected

    waiting = FACTS["waiting_import"]
    for address in ["", "mapping/", "changes.csv"]:
        assert hr.get(waiting["address"] + address).status == 200
    [(turn,)] = stored.sql("SELECT turn FROM recruitment_import WHERE status = 'review'")
    assert hr.post(f"{waiting['address']}save/", turn=turn).status == 302
    assert reading.round_tables(hr, waiting["round"])["marks"] == waiting["marks_once_saved"]


def test_every_option_keeps_its_totals_and_placement(stored):
    [(option_count,)] = stored.sql("SELECT SUM(option_count) FROM recruitment_run")
    assert option_count == len(FACTS["options"])
    for option in FACTS["options"]:
        address, to_two_places = option["address"], pytest.approx(option["totals"], abs=0.00501)
        assert reading.totals(stored.admin, address) == to_two_places, address
        assert reading.placement(stored.admin, address) == option["placement"], address


def test_the_sign_offs_keep_their_order_authors_and_reasons(stored):
    events = []
    for sign_off in FACTS["sign_offs"]:
        if sign_off["reopened_by"]:
            events.append((None, sign_off["reopened_by"], sign_off["reopening_reason"]))
        events.append((sign_off["option"], sign_off["by"], sign_off["reason"]))
    shown = reading.sign_off_history(stored.admin, DECIDED)
    for (option, text), (stored_option, author, reason) in zip(shown, events, strict=True):
        assert option == stored_option
        assert author in text
        assert " ".join(reason.split()) in text


def test_everybody_keeps_their_seat_and_offer(stored):
    assert reading.offer_statuses(stored.admin, DECIDED) == FACTS["offers"]
    exported = reading.download(stored.admin, f"{DECIDED}export/files/csv/")
    rows = csv.DictReader(io.StringIO(exported.decode("utf-8-sig")))
    assert {row["Applicant"]: row["Position"] or None for row in rows} == FACTS["seats"]
    assert exported == FACTS["csv"].encode()


def test_the_added_seat_is_kept(stored):
    [(added,)] = stored.sql(
        "SELECT CAST(added_seats AS text) FROM recruitment_choice WHERE reopened_at IS NULL"
    )
    _header, *entered = reading.round_tables(stored.admin, DECIDED)["positions"]
    quotas = {
        position: quota + json.loads(added).get(position, 0) for position, quota, *_ in entered
    }
    assert quotas == FACTS["quotas"]


def test_each_link_shows_the_same_position(stored):
    _header, *positions = FACTS["rounds"][0]["tables"]["positions"]
    names = {name for _identifier, _quota, name, _department in positions}
    responses = {address: Visitor(stored).get(address) for address in FACTS["links"]}
    assert {
        address: {"status": each.status, "position": reading.position_in_heading(each.text, names)}
        for address, each in responses.items()
    } == FACTS["links"]


def test_the_links_show_no_score_and_take_no_reply_until_an_admin_publishes_again(stored):
    def shown(pattern):
        return any(re.search(pattern, Visitor(stored).get(each).text) for each in FACTS["links"])

    patterns = ["Your score", r'name="reply"|/decline/']
    assert not any(map(shown, patterns))
    [(sign_off,)] = stored.sql("SELECT id FROM recruitment_choice WHERE reopened_at IS NULL")
    published = stored.admin.post(f"{DECIDED}export/publish/", choice=sign_off, confirmed="")
    assert published.status == 302
    assert all(map(shown, patterns))


def test_an_open_link_still_saves(stored):
    visitor, address = Visitor(stored), "/answer/autumn-n-01-sample-token/weights/"
    stored_weights = re.findall(
        r'name="seen_(c\d+)"(?: value="([^"]*)")?', visitor.get(address).text
    )
    fields = {name: "7" for name, _ in stored_weights} | {f"seen_{n}": v for n, v in stored_weights}
    assert visitor.post(address, **fields).status == 302
    saved = stored.sql(
        "SELECT value FROM recruitment_weight JOIN recruitment_link USING (applicant_id) "
        "WHERE token = 'autumn-n-01-sample-token'"
    )
    assert [value for (value,) in saved] == [7] * len(stored_weights) != []


def test_the_audit_trail_is_whole(stored):
    assert stored.audit_entries == [*FACTS["audit"], RAISED_QUOTA, SIGN_IN_TO_READ]
    assert stored.audit_entries_shown == len(stored.audit_entries)


def test_every_page_of_the_rounds_and_runs_answers(stored):
    statuses = {address: reading.final_status(stored.admin, address) for address in FACTS["pages"]}
    assert {address: status for address, status in statuses.items() if status != 200} == {}
