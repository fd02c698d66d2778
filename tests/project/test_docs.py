"""The examples in the docstrings, the README and the manual."""

import doctest
import importlib
import os
import pkgutil
import re
import subprocess

import pytest

import treeavoid
from helpers import ROOT, blocks
from treeavoid.bijections import Bijection

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MODULES = ["treeavoid", *(m.name for m in pkgutil.walk_packages(treeavoid.__path__, "treeavoid."))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def public_names():
    return {name: getattr(treeavoid, name) for name in treeavoid.__all__}


def defined_in(value, name):
    """Public classes give the package as their module, so their methods are asked too."""
    parts = [value, *(vars(value).values() if isinstance(value, type) else ())]
    return any(getattr(part, "__module__", None) == name for part in parts)


def check(source, name, names):
    test = doctest.DocTestParser().get_doctest(source, names, name, name, 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test).failed == 0


@pytest.mark.parametrize("name", MODULES)
def test_docstrings(name):
    module = importlib.import_module(name)
    own = [value for value in vars(module).values() if defined_in(value, name)]
    own += (value for value in vars(module).values() if isinstance(value, Bijection))
    members = [m for value in own if isinstance(value, type) for m in vars(value).values()]
    for value in [module, *own, *members]:
        if ">>>" in (value.__doc__ or ""):
            check(value.__doc__, name, public_names() | vars(module))


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "pycon")], ids=lambda p: p.name)
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    check("\n".join(blocks(page, "pycon")), page.name, {})


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_shell_examples(page, tmp_path, scripts):
    environment = os.environ | {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, _, expected = example.partition("\n")
        done = subprocess.run(
            command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        found = done.stdout + done.stderr
        assert doctest.OutputChecker().check_output(expected, found, FLAGS), f"{command}\n{found}"


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+\.(?:md|svg))(?:#[\w-]*)?\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_site_shows_each_public_name():
    pages = "".join(page.read_text("utf-8") for page in (ROOT / "docs" / "api").glob("*.md"))
    shown = re.findall(r"^::: treeavoid\.(\w+)$", pages, re.M)
    assert sorted(shown) == sorted({*treeavoid.__all__, "bijections", "papers", "words"})
