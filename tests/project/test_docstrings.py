"""What `help()` shows of each public name: a first sentence, the parameters, an example."""

import inspect
import re

import pytest

import treeavoid
from treeavoid import bijections, papers, words

# Python cannot read the signature of a compiled class.
COMPILED = {"Tree": ["source", "arity"], "Term": ["source", "signature"]}


def is_hint(value):
    """Whether it only stands for a name that users guess, to tell them the right one."""
    return (value.__doc__ or "").startswith("This is no attribute")


def public_values():
    for module in (treeavoid, words, bijections, papers):
        for name in module.__all__:
            value = getattr(module, name)
            yield f"{module.__name__}.{name}", value
            members = vars(value) if isinstance(value, type) else {}
            for member, found in members.items():
                if member.startswith("_") or is_hint(found):
                    continue
                if callable(found) or isinstance(found, classmethod | property):
                    yield f"{module.__name__}.{name}.{member}", getattr(value, member)


def is_error(value):
    return isinstance(value, type) and issubclass(value, Exception)


VALUES = dict(public_values())
CALLABLES = [name for name, value in VALUES.items() if callable(value) and not is_error(value)]


def entries(docstring, section):
    """The names that a section such as `Args:` lists."""
    body = re.search(rf"^{section}:\n((?: {{4}}.*\n)+)", docstring + "\n", re.M)
    return re.findall(r"^ {4}\*{0,2}(\w+):", body[1], re.M) if body else []


def parameters(value):
    names = COMPILED.get(getattr(value, "__qualname__", "")) or inspect.signature(value).parameters
    return [name for name in names if name != "self" and not name.startswith("_")]


@pytest.mark.parametrize("name", VALUES)
def test_the_first_line_is_a_sentence(name):
    first, *rest = inspect.getdoc(VALUES[name]).splitlines()
    assert first.endswith(".") and rest[:1] in ([], [""])


@pytest.mark.parametrize("name", CALLABLES)
def test_each_parameter_is_explained_and_there_is_an_example(name):
    value = VALUES[name]
    docstring = inspect.getdoc(value)
    # A class of results lists its fields as attributes, and one that users make as arguments.
    explained = entries(docstring, "Args")
    if not explained and parameters(value):
        explained = entries(docstring, "Attributes")
    assert explained == parameters(value)
    assert ">>>" in docstring
