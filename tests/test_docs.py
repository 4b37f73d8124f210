"""The manual's examples run as they are printed, and its reference pages keep up with the code."""

import importlib
import inspect
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import boltcone
from analytic.formulas.fitted import COEFFICIENTS, TEXTBOOK_CONSTANTS
from analytic.formulas.table import FORMULAS
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FORMULA_MODULES = [
    "formulas.tightening",
    "formulas.stress",
    "formulas.load_split",
    "formulas.textbook",
    "formulas.cones",
    "formulas.regressions",
    "formulas.fitted",
    "ballscrew.formulas",
]


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(page):
    return re.findall(r"^```(sh|python|toml)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.stem)
def test_the_examples_run(page, tmp_path):
    for folder in ("examples", "meshes"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "docs" / "images").mkdir(parents=True)
    environment = {name: value for name, value in os.environ.items() if not name.endswith("DISPLAY")}
    environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{environment['PATH']}"
    script = "\n".join(code for language, code in blocks(page) if language == "python")
    commands = [["bash", "-e", "-c", code] for language, code in blocks(page) if language == "sh"]
    for command in commands + [[sys.executable, "-c", script]] * bool(script):
        finished = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
        assert finished.returncode == 0, f"{command[-1]}\n{finished.stderr}"
    for code in (code for language, code in blocks(page) if language == "toml" and "[bolt]" in code):
        (tmp_path / "shown.toml").write_text(code, encoding="utf-8")
        assert boltcone.stiffness(tmp_path / "shown.toml").fem.area > 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


@pytest.mark.parametrize("kind", ["joint", "ballscrew"])
def test_the_file_reference_has_every_key(kind):
    reference = text_of("files.md") + text_of("sections.md") + text_of("solid.md") + text_of("patterns.md")
    keys = {key for table in boltcone.schema(kind)["$defs"].values() for key in table["properties"]}
    assert {key for key in keys if not re.search(rf"`[\[\w.]*\b{key}\b\]*`", reference)} == set()


@pytest.mark.parametrize("name", FORMULA_MODULES)
def test_the_theory_page_has_every_formula(name):
    module = importlib.import_module(f"analytic.{name}")
    functions = [
        key for key, value in vars(module).items() if inspect.isfunction(value) and value.__module__ == module.__name__
    ]
    assert [key for key in functions if f"`{key}`" not in text_of("theory.md")] == []


def test_the_api_page_has_every_export():
    assert [name for name in boltcone.__all__ if f"`{name}" not in text_of("api.md")] == []


def test_the_published_constants_are_the_shipped_ones():
    assert [c for c in COEFFICIENTS + TEXTBOOK_CONSTANTS if f"{c:g}" not in text_of("validation.md")] == []
    assert [name for name in FORMULAS if f"`{name}`" not in text_of("theory.md")] == []
