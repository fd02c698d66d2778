"""Imports and includes point one way. One check reads Python, Cython and C++ alike."""

import re
from graphlib import TopologicalSorter

from helpers import ROOT

PACKAGE = ROOT / "python" / "treeavoid"

# Lowest first. Names on one line may not use each other, but for the model and its Tree.
PYTHON_LAYERS = """
    _core
    _support
    _model
    _earlier
    _counting
    _series
    _classes
    _wilf words bijections
    _formats
    papers _pickles
    __init__
    _cli
    __main__
"""
CPP_LAYERS = """
    support
    tree
    automaton
    notation
    series
    listing
    rewrite words tree_class match_report
"""


def python_imports():
    paths = [*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.pyx"), PACKAGE / "_core.pyi"]
    modules = {".".join(p.relative_to(PACKAGE).with_suffix("").parts): p for p in paths}
    statement = (
        r"^ *(?:from treeavoid\.?([\w.]*) import (\([^)]*\)|[^#\n]*)|import treeavoid\.?(.*))"
    )

    def module_of(package, name):
        choices = [
            f"{package}.{name}",
            f"{package}.{name}.__init__",
            package,
            f"{package}.__init__",
        ]
        return next(c for c in (c.lstrip(".") for c in choices) if c in modules)

    graph = {module: set() for module in modules}
    for module, path in modules.items():
        text = path.read_text("utf-8")
        for part in re.findall(r'^include "(.*)"', text, re.M):
            text += (PACKAGE / part).read_text("utf-8")
        for package, names, whole in re.findall(statement, text, re.M):
            imported = re.findall(r"(\w+)(?: as \w+)?", names) or ["*"]
            graph[module] |= {module_of(package or whole, name) for name in imported}
    return graph


def cpp_includes():
    graph = {}
    for base in (ROOT / "cpp" / "src", ROOT / "cpp" / "include" / "treeavoid"):
        for path in base.rglob("*.[ch]pp"):
            names = re.findall(r'#include "(?:treeavoid/|(?=\w+/))(.*)"', path.read_text("utf-8"))
            graph[path.relative_to(base).as_posix()] = set(names)
    return graph


def upward(graph, layers):
    level = {name: i for i, line in enumerate(layers.split("\n")) for name in line.split()}

    def layer(module):
        return "_model" if module == "_tree" else re.match(r"\w+", module)[0]

    return [
        f"{user} -> {used}"
        for user, uses in graph.items()
        for used in uses
        if layer(used) != layer(user) and level[layer(used)] >= level[layer(user)]
    ]


def test_python_imports_point_down_and_have_no_circle():
    graph = python_imports()
    assert "_model.matching" in graph["_tree"] and upward(graph, PYTHON_LAYERS) == []
    assert set(TopologicalSorter(graph).static_order()) == set(graph)


def test_cpp_includes_point_down():
    graph = cpp_includes()
    assert "listing/listing.hpp" in graph["tree_class.hpp"] and upward(graph, CPP_LAYERS) == []


def test_the_core_imports_no_module_of_the_package():
    sources = [path.read_text("utf-8") for path in (ROOT / "cpp" / "bindings").iterdir()]
    assert len(sources) > 5 and not any(re.search(r"import\(\s*\"treeavoid", s) for s in sources)
