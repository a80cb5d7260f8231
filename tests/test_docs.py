"""The docs say what the code does, and name only files that exist."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from django.apps import apps

import matching_engine
from tests.screenshots import PICTURES
from tests.test_access import patterns

ROOT = Path(__file__).resolve().parents[1]
INTERFACE = (ROOT / "docs/interface.md").read_text(encoding="utf-8")
ARCHITECTURE = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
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


def test_the_promised_addresses_are_the_routes():
    promised = set()
    for start, *endings in _table_names(INTERFACE, "Addresses"):
        promised |= {start + ending for ending in ["", *endings]}
    routes = patterns()
    with_numbers = (re.sub(r"<int:\w+>", "N", str(route.pattern)) for route in routes)
    assert promised == {
        "/" + re.sub(r"<\w+:(\w+)>", lambda part: part[1].upper(), pattern)
        for pattern in with_numbers
    }


def test_the_packages_are_listed_in_the_order_that_is_checked():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    [order] = [c["order"] for c in project["tool"]["importlinter"]["contracts"] if "order" in c]
    listed = _table_names(ARCHITECTURE, "Packages", columns=1)
    assert [" | ".join(row) for row in listed] == [row for row in order if row != "__main__"]


def test_the_data_model_has_every_model():
    tree = _section(ARCHITECTURE, "Data model").split("```")[1]
    models = [model.__name__ for model in apps.get_app_config("recruitment").get_models()]
    assert sorted(re.findall(r"^\W*([A-Z]\w+)", tree, re.MULTILINE)) == sorted(models)


def test_the_engines_map_has_every_file():
    engine = ROOT / "matching_engine"
    files = {path.relative_to(engine).as_posix() for path in engine.rglob("[!_]*.py")}
    listed = _table_names(ARCHITECTURE, "The engine", columns=1)
    assert {name for row in listed for name in row} == files


def _section(page, heading):
    return page.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]


def _table_names(page, heading, columns=2):
    """List the names in backticks in the first columns of each table row that starts with one."""
    rows = re.findall(r"^\| (`.*)", _section(page, heading), re.MULTILINE)
    return [re.findall(r"`(.*?)`", "".join(row.split("|")[:columns])) for row in rows]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_source_files_that_are_named_exist(page):
    pattern = r"`([\w/]+\.py|(?:tests|templates|static|recruitment|matching_engine)/[\w/.]*)`"
    named = re.findall(pattern, page.read_text(encoding="utf-8"))
    folders = [ROOT, ROOT / "recruitment", ROOT / "matching_engine"]
    assert [name for name in named if not any((each / name).exists() for each in folders)] == []


def test_the_workflow_follows_githubs_schema_and_calls_the_ci_script():
    workflow = ROOT / ".github/workflows/ci.yml"
    check = [
        sys.executable,
        "-m",
        "check_jsonschema",
        "--builtin-schema",
        "vendor.github-workflows",
    ]
    done = subprocess.run([*check, workflow], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert "- run: .ci/run\n" in workflow.read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_lead_somewhere(page):
    targets = re.findall(r'(?:\]\(|src=")([^):"]+)[)"]', page.read_text(encoding="utf-8"))
    assert [target for target in targets if not _exists(page, target)] == []


def test_the_pictures_shown_are_those_stored_and_those_retaken():
    texts = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    shown = set(re.findall(r'([\w-]+)\.png[)"]', texts))
    assert shown == {picture.name for picture in PICTURES.values()}
    assert shown == {path.stem for path in ROOT.glob("docs/**/*.png")}


def _exists(page, target):
    name, _, anchor = target.partition("#")
    path = page.parent / name if name else page
    if not anchor or not path.exists():
        return path.exists()
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}
