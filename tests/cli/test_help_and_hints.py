"""The help, completion, sizes in leaves, and the way forward from a wrong guess."""

import os
import re
import shlex
import subprocess
import sys

import pytest

import treeavoid
from treeavoid import Av, Height, Pattern, Phylogeny, Tree, classify, draw
from treeavoid._cli import app
from treeavoid._support.guesses import _HINTS

COMMANDS = app.list_commands(None)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_help_ends_with_two_examples_that_run(run, command, tmp_path):
    text = run(command, "--help")
    examples = text.rpartition("\nExamples:\n")[2].splitlines()
    assert len(examples) == 2 and "<" not in text and "\nOutput:\n" in text
    for example in examples:
        assert example.startswith(f"  treeavoid {command} ")
        words = shlex.split(example)[1:]
        run(
            *(tmp_path / word if word.endswith(".svg") else word for word in words),
            warning="sits in any order",
        )


@pytest.mark.parametrize(
    ("guess", "advice"),
    [
        ("list -n 3", "treeavoid generate"),
        ("gf 123,11", "treeavoid equation"),
        ("cuont", "treeavoid count"),
        ("frobnicate", "generate, count"),
        ("equation 123,11 --latex", "--format latex"),
        ("generate -n 3 --newick", "--format newick"),
        ("count -n 1..10", "--all"),
        ("sample -n 3 --count 4", "--samples"),
        ("count -n 3 f(x,_)", "--signature"),
        ("count 123,11", "-n"),
        ("count -n 3 --zzz", "--help"),
        ("generate -n 3 --names", "--format newick"),
    ],
)
def test_a_guess_at_a_command_gets_advice(run, guess, advice):
    assert advice in run(*guess.split(), status=2)


@pytest.mark.parametrize(
    "command", ["generate", "count", "sample", "draw", "bijection 132,11 213,11", "count --arity 3"]
)
def test_a_size_may_be_given_in_leaves(run, command):
    size = 2 if "arity" in command else 4
    assert run(*command.split(), "--leaves", 5) == run(*command.split(), "-n", size)
    assert run(*command.split(), "-n", f"{size}.0") == run(*command.split(), "-n", size)
    assert "--leaves" in run(*command.split(), "--leaves", 5, "-n", 4, status=2)


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [("cl", "classify"), ("count --occ", "--occurrences"), ("count --model y", "yule")],
)
def test_the_shell_completes_words(scripts, typed, wanted):
    script = (
        f'eval "$(treeavoid --completion bash)"; COMP_WORDS=(treeavoid {typed}); '
        f"COMP_CWORD={len(typed.split())}; _treeavoid_completion treeavoid; "
        'echo "${COMPREPLY[@]}"'
    )
    path = {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(["bash", "-c", script], env=os.environ | path, capture_output=True)
    assert done.stdout.decode().split() == [wanted]


def test_a_hint_is_no_alias_and_names_what_exists():
    owners = {
        "treeavoid": treeavoid,
        "TreeClass": Av("123,11"),
        "Tree": Tree("21"),
        "Pattern": Pattern("21,1"),
        "Equation": Av().equation(),
        "Classification": classify(2),
        "Phylogeny": Phylogeny("(a,b);"),
        "Picture": draw("1"),
    }
    for kind, hints in _HINTS.items():
        for hint, guesses in hints.items():
            for guess in guesses.split():
                with pytest.raises(AttributeError, match=f"'{guess}'; use {re.escape(hint)}"):
                    getattr(owners[kind], guess)
            if name := re.match(r"(\w+)(\(|$)", hint):
                known = name[1] in ("len", "print") or hasattr(treeavoid, name[1])
                assert known or hasattr(owners[kind], name[1])


def test_a_trees_height_and_sides():
    for tree in Av().of_size(5):
        assert tree in Height(tree.height) and tree not in Height(tree.height - 1)
        assert Tree.from_children(tree.left, tree.right) == tree and tree.leaves == 6
    assert Tree("").height == 0 and Tree("{12}", 3).height == 3
    for tree, cause in (Tree(""), "empty"), (Tree("{12}", 3), "binary"):
        with pytest.raises(ValueError, match=cause):
            _ = tree.left


def test_records_of_a_classification():
    result = classify(3)
    first, second = result.records(describe=True)
    assert (first["class"], first["growth_rate"], second["counts"][:5]) == (1, 2, [1, 1, 2, 4, 9])
    assert second["equation"] == str(Av("123,11").equation())
    assert "equation" not in result.records()[0]


def test_match_lists_embeddings(run):
    assert run("match", "--embeddings", "-p12,0", "123", "21") == (
        "contains 12,0 as (1, 2) (1, 3) (2, 3)\navoids\n"
    )
    assert run("match", "--embeddings", "-c", "-p12,0; 21,0", "123") == "3\t0\n"
    assert '"trees": [{"12,0": [[1, 2]]}]' in run("match", "--embeddings", "--json", "-p12,0", "12")


def test_the_import_loads_nothing_heavy():
    code = "import sys, treeavoid; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "treeavoid._model" not in loaded and "treeavoid._pickles" in loaded
