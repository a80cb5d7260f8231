import re
from pathlib import Path

import pytest

import matching_engine

ROOT = Path(__file__).resolve().parents[1]
INTERFACE = (ROOT / "docs/interface.md").read_text(encoding="utf-8")
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def test_the_engines_example_prints_what_the_page_says(capsys):
    example, printed = re.findall(r"```(?:python|text)\n(.*?)```", INTERFACE, re.DOTALL)
    exec(example, {})
    assert capsys.readouterr().out == printed


def test_the_engine_exports_exactly_the_documented_names():
    table = INTERFACE.partition("| Name |")[2]
    assert sorted(re.findall(r"^\| `(\w+)`", table, re.MULTILINE)) == sorted(
        matching_engine.__all__
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_lead_somewhere(page):
    targets = re.findall(r'(?:\]\(|src=")([^):"]+)[)"]', page.read_text(encoding="utf-8"))
    assert [target for target in targets if not _exists(page, target)] == []


def _exists(page, target):
    name, _, anchor = target.partition("#")
    path = page.parent / name if name else page
    if not anchor or not path.exists():
        return path.exists()
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}
