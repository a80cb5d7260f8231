"""Where compiled kernels are cached."""

import re
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from matching_engine import objectives
from matching_engine.search import compiled


@pytest.fixture
def install(tmp_path, monkeypatch):
    """A folder that stands for the installed package, with a home folder beside it."""
    folder = tmp_path / "install"
    folder.mkdir()
    monkeypatch.setattr(compiled, "__file__", str(folder / "compiled.py"))
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    return folder


def test_a_change_to_any_kernels_source_starts_a_new_cache(install):
    (install / "chains.py").write_text("old")
    before = Path(compiled._cache_folder())
    (install / "chains.py").write_text("new")
    after = Path(compiled._cache_folder())
    assert before != after
    assert before.parent == after.parent == install / "__pycache__"


def test_a_change_to_the_objectives_that_kernels_compile_in_starts_a_new_cache(
    install, tmp_path, monkeypatch
):
    before = compiled._cache_folder()
    changed = tmp_path / "objectives.py"
    changed.write_text("ALPHA = 1")
    monkeypatch.setattr(objectives, "__file__", str(changed))
    assert compiled._cache_folder() != before


def test_an_unwritable_install_falls_back_to_the_home_folder_and_then_to_no_cache(
    install, monkeypatch
):
    (install / "__pycache__").touch()  # a file in the way stops even root
    assert Path(compiled._cache_folder()).parent == install.parent / "home" / "rightseat"
    monkeypatch.setenv("XDG_CACHE_HOME", str(install / "__pycache__"))
    assert compiled._cache_folder() is None


def test_warming_up_leaves_no_kernel_to_compile_during_a_solve():
    script = """
import sys, numba, matching_engine
matching_engine.warm_up()
print(*(
    f"{name}:{bool(each.signatures)}"
    for module in list(sys.modules.values()) if module.__name__.startswith("matching_engine")
    for name, each in vars(module).items()
    if numba.extending.is_jitted(each) and name in sys.argv[1:]
))
"""
    source = "".join(path.read_text() for path in Path(compiled.__file__).parent.glob("*.py"))
    # Kernels that only other kernels call are loaded from the cache as part of those.
    names = set(re.findall(r"@kernel\ndef (\w+)", source))
    names -= {"let_applicants_choose", "let_positions_choose"}
    output = subprocess.check_output([sys.executable, "-c", script, *names], text=True)
    assert set(output.split()) == {f"{name}:True" for name in names}
