"""The Chinese catalogue is whole, and nothing that users see bypasses it."""

import gettext
import io
import re
import shutil
import subprocess
import sys
import zoneinfo
from dataclasses import replace
from datetime import UTC, datetime
from html.parser import HTMLParser
from pathlib import Path

import openpyxl
import pytest
from django.urls import reverse
from django.utils import translation

from matching_engine.constraints import Constraints
from recruitment.accounts.password_links import email_link
from recruitment.importing.processing import IMPORT_JOB
from recruitment.importing.uploads import start_import
from recruitment.models import Import, Rating, Run
from recruitment.portal.emails import queue_emails
from recruitment.rounds.samples import paper_round
from recruitment.rounds.snapshot_format import load_snapshot
from recruitment.solving.decoded_runs import snapshot_of
from recruitment.solving.what_if import start_what_if
from recruitment.spreadsheets.files.encodings import ENCODINGS
from recruitment.spreadsheets.files.sheet import SourceFile
from recruitment.spreadsheets.writer import round_workbook, template_workbook
from tests.support.decisions import answer, refill, solved
from tests.support.jobs import do_job
from tests.support.mail import send_due_emails
from tests.support.two_rounds import FOREIGNER, NAME, NEIGHBOUR, SIGNED_IN
from tests.test_access import ROUTES, World

ROOT = Path(__file__).parent.parent
CATALOGUE = Path("recruitment/locale/zh_Hans/LC_MESSAGES/django")
PLACEHOLDER = re.compile(r"%\(\w+\)[a-z]|%[sd]|\{\w*\}|</?\w+>")
# Names of products, formats, units, keys and parameters, which Chinese writes in Latin letters too.
KEPT = """Rightseat English Excel API CSV TSV XLSX XLS ODS ZIP PDF UTF KB MB GB TB PB PostgreSQL
    SQLite Redis Cookie UTC SHA Tab Enter Esc HMCR PAR BW anon"""
TEST_DATA = " ".join([NAME, NEIGHBOUR, FOREIGNER, "colleague", *SIGNED_IN])
WORD = re.compile("[A-Za-z]{2,}")


def english_in(text, allowed=""):
    text = re.sub(r"https?://\S+|[\w.]+@[\w.]+|\w+\.(csv|xlsx)|lot-[0-9a-f]+", "", text)
    return set(WORD.findall(text)) - set(WORD.findall(f"{KEPT} {TEST_DATA} {allowed}"))


class Reader(HTMLParser):
    """What a page shows, reads aloud or hands to its scripts, apart from commands and paths."""

    VERBATIM = ("script", "code", "pre")
    LABELS = ("aria-label", "aria-description", "alt", "title", "placeholder", "label")

    def __init__(self, html):
        super().__init__()
        self.texts, self.verbatim = [], 0
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.verbatim += tag in self.VERBATIM
        for name, value in attributes:
            is_sentence = name.startswith("data-") and re.match("[A-Z][a-z]+[ .…]", value or "")
            if value and (name in self.LABELS or is_sentence):
                self.texts.append(re.sub(r"\{\w+\}", "", value))

    def handle_endtag(self, tag):
        self.verbatim -= tag in self.VERBATIM

    def handle_data(self, text):
        if not self.verbatim:
            self.texts.append(text)


def page_text(response):
    return " ".join(Reader(response.text).texts)


def workbook_text(content):
    sheets = openpyxl.load_workbook(io.BytesIO(content))
    cells = [cell for sheet in sheets for row in sheet.values for cell in row]
    return " ".join([*sheets.sheetnames, *(cell for cell in cells if isinstance(cell, str))])


def compiled(root):
    with (root / CATALOGUE.with_suffix(".mo")).open("rb") as file:
        return {key: text for key, text in gettext.GNUTranslations(file)._catalog.items() if key}


@pytest.fixture(autouse=True)
def restore_language():
    """A request leaves its language active in the thread."""
    yield
    translation.deactivate()


@pytest.fixture
def world(db):
    with translation.override("zh-hans"):
        world = World()
    world.client.defaults["HTTP_ACCEPT_LANGUAGE"] = "zh-CN"
    return world


def get(world, visitor, name, query="", **instead):
    world.client.cookies = world.cookies[visitor]
    return world.client.get(world.url(name, visitor, **instead) + query, follow=True)


def test_the_catalogue_is_current_translated_and_compiled(tmp_path):
    if not all(map(shutil.which, ["make", "xgettext"])):
        pytest.skip("Install GNU gettext and make (Debian: gettext, make) to run this test.")
    for folder in ("recruitment", "templates", "matching_engine"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pyc*"))
    make = ["make", "-f", ROOT / "Makefile", "--old-file=.venv/.installed-run", "messages"]
    subprocess.run([*make, f"BIN={Path(sys.executable).parent}"], cwd=tmp_path, check=True)
    source = tmp_path / CATALOGUE.with_suffix(".po")
    untranslated = subprocess.check_output(["msgattrib", "--untranslated", source], text=True)
    assert not untranslated, "Run `make messages`, translate these, and run it again."
    assert compiled(ROOT) == compiled(tmp_path), "Run `make messages`."


def test_translations_keep_their_placeholders_and_tags():
    def differ(key, chinese):
        if isinstance(key, str):
            return set(PLACEHOLDER.findall(key)) != set(PLACEHOLDER.findall(chinese))
        # Only the singular is compiled, and it may spell its count out. msgfmt checks the plural.
        return not set(PLACEHOLDER.findall(key[0])) <= set(PLACEHOLDER.findall(chinese))

    assert [key for key, chinese in compiled(ROOT).items() if differ(key, chinese)] == []


def decline_and_refill(world):
    recruiter = world.users["recruiter"]
    world.sign_off()
    world.round.sign_offs.update(reason="申请者最满意")
    answer(world.round, "E1", "declined", recruiter)
    return refill(world.round, recruiter)


@pytest.mark.parametrize("state", ["open", "signed off"])
def test_no_page_has_english(world, state, settings):
    verbatim = {
        "status": f"{settings.DATA_DIR} EMAIL_URL",
        "organisation": " ".join(["PNG JPEG", *zoneinfo.available_timezones()]),
        "sign-off": ROUTES["sign-off"].data["reason"],
        "import-mapping": " ".join(["position quota", *ENCODINGS.values()]),
    }
    if state == "signed off":
        decline_and_refill(world)
    found, seen = {}, set()
    for name, route in ROUTES.items():
        for method, admitted in [("get", route.get), ("post", route.post)]:
            # The first visitor that is admitted, and one who is mostly turned away.
            for visitor in {min(admitted, default="admin"), "interviewer"}:
                response, _changes = world.ask(visitor, method, name)
                if "text/html" in response.get("Content-Type", "") and response.content:
                    seen.add(name)
                    if words := english_in(page_text(response), verbatim.get(name, "")):
                        found[method, name] = words
    assert not found, "\n".join(map(str, found.items()))
    assert len(seen) > 0.8 * len(ROUTES)


def test_explanations_of_a_run_a_what_if_and_a_refill(world):
    pinned = replace(snapshot_of(world.run), constraints=Constraints(pins={"E2": "P3"}))
    what_if = solved(start_what_if(world.run, pinned, world.users["recruiter"]))
    for run in (world.run, what_if, decline_and_refill(world)):
        texts = [page_text(get(world, "recruiter", "option", number=run.number))]
        for person in world.round.applicants.all():
            query = f"?applicant={person.identifier}"
            texts.append(page_text(get(world, "recruiter", "explain", query, number=run.number)))
        assert "在该岗位的“面试”中未通过。" in texts[-1]
        assert not english_in(" ".join(texts))


def test_why_a_run_failed(world):
    for failure in Run.Failure:
        world.round.runs.update(status=Run.Status.FAILED, failure=failure, result=None)
        text = page_text(get(world, "recruiter", "run"))
        assert "匹配失败" in text
        assert not english_in(text)


def test_exports(world):
    decline_and_refill(world)
    texts = [
        workbook_text(get(world, "admin", "export-file", kind="workbook").content),
        get(world, "admin", "export-file", kind="csv").text,
        page_text(get(world, "admin", "report")),
        workbook_text(world.ask("admin", "post", "export-person")[0].content),
    ]
    for text in texts:
        assert "已谢绝" in text
        assert not english_in(text)


def test_a_round_and_the_template_are_written_in_chinese_and_read_back(hr):
    with translation.override("zh-hans"):
        data, template = paper_round(), template_workbook()
        content = round_workbook(data)
    assert not english_in(workbook_text(content) + " " + workbook_text(template))
    upload = start_import(None, "Spring", [SourceFile("round.xlsx", content)], hr)
    upload.refresh_from_db()
    assert (upload.review["problems"], upload.review["warnings"]) == ([], [])
    read = load_snapshot(bytes(upload.outcome)).data
    assert replace(read, rules=replace(read.rules, lottery_seed="")) == data


FAULTY_FILES = {
    "岗位.csv": "岗位,招聘限额\nP1,1\n",
    "申请者.csv": "申请者,原岗位\nE1,\nE2,P7\n",
    "评价.csv": "申请者,岗位,薪酬\nE1,P1,很好\n",
    "成绩.csv": "申请者,岗位,笔试,面试\nE1,P1,85,7\n",
    "权重.csv": "薪酬\n1\n",
}


def test_a_worker_words_import_errors_in_the_language_of_the_upload(hr, client_of):
    files = [SourceFile(name, text.encode()) for name, text in FAULTY_FILES.items()]
    with translation.override("zh-hans"):
        upload = start_import(None, "春季招聘", files, hr)
    Import.objects.update(status=Import.Status.READING, stage="", review={})
    with translation.override("en"):
        do_job(IMPORT_JOB, upload.pk)
    url = reverse("import-review", args=[upload.pk])
    text = page_text(client_of(hr).get(url, headers={"Accept-Language": "zh-CN"}))
    for expected in ["成绩 第 2 行“笔试”列", "“笔试满分”", "“岗位”表中没有“P7”", "缺少“申请者”列"]:
        assert expected in text
    assert not english_in(text)


@pytest.mark.parametrize("reminder", [False, True])
def test_a_worker_writes_emails_in_the_senders_language(paper, hr, settings, mailoutbox, reminder):
    settings.SENDS_EMAIL, hr.email = True, "hr@example.com"
    paper.name = "春季招聘"
    paper.save()
    paper.applicants.filter(identifier="E1").update(email="e1@example.com")
    Rating.objects.filter(applicant__identifier="E1").delete()  # or no reminder would go
    with translation.override("zh-hans"):
        queue_emails(paper, paper.applicants.all(), "https://hr.test", hr, reminder=reminder)
        email_link(hr, "https://hr.test")
    with translation.override("en"):
        send_due_emails()
    assert [english_in(f"{mail.subject} {mail.body}") for mail in mailoutbox] == [set(), set()]


@pytest.mark.parametrize(
    ("accepted", "language"),
    [("zh-CN,zh;q=0.9", "zh-hans"), ("zh", "zh-hans"), ("en-GB,zh;q=0.5", "en"), ("fr", "en")],
)
def test_the_language_follows_the_browser(db, client, accepted, language):
    response = client.get(reverse("sign-in"), headers={"Accept-Language": accepted})
    assert f'<html lang="{language}">' in response.text
    assert ("密码" in response.text) == (language == "zh-hans")


@pytest.mark.long
def test_the_switch_leads_to_a_page_from_every_page(world):
    """Also from what a POST left on screen, be it a form with errors or a refusal."""
    world.sign_off()
    switched = 0
    for name, route in ROUTES.items():
        for method, admitted in [("get", route.get), ("post", route.post)]:
            if not admitted:
                continue
            response, _changes = world.ask(min(admitted), method, name)
            if b"<html" not in response.content:
                continue
            form = re.search(
                r'action="/language/".*?name="next" value="(.*?)"', response.text, re.S
            )
            assert form, (method, name)
            data, browser = {"language": "en", "next": form[1]}, {"Accept": "text/html"}
            after = world.client.post("/language/", data, follow=True, headers=browser)
            assert '<html lang="en">' in after.text, (method, name)
            if method == "get":
                assert after.request["PATH_INFO"] == response.request["PATH_INFO"]
            switched += 1
    assert switched > len(ROUTES) / 2


@pytest.mark.parametrize("language", ["en", "zh-CN"])
def test_times_are_those_of_the_company(world, settings, language):
    settings.TIME_ZONE = "Asia/Shanghai"  # as RIGHTSEAT_TIME_ZONE sets it
    world.client.defaults["HTTP_ACCEPT_LANGUAGE"] = language
    world.sign_off()
    at = datetime(2030, 3, 1, 20, 47, tzinfo=UTC)
    world.round.sign_offs.update(chosen_at=at)
    texts = [
        page_text(get(world, "admin", "sign-off-history")),
        page_text(get(world, "admin", "report")),
        workbook_text(get(world, "admin", "export-file", kind="workbook").content),
    ]
    assert all(re.search(r"\b0?4:47", text) for text in texts)
