"""Progress, forecasts, and options that would otherwise be ignored."""

import json
import os
import pty
import select
import subprocess
import sys
from contextlib import suppress

import pytest

import forked
from helpers import HARD
from treeavoid import Av, words


def watched(command, wanted):
    """Reads standard error on a terminal until it shows the wanted text, or the command ends."""
    ours, theirs = pty.openpty()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=theirs) as process:
        os.close(theirs)
        seen = b""
        with suppress(OSError):  # Linux ends a terminal so
            while (
                wanted not in seen and select.select([ours], [], [], 30)[0] and len(seen) < 20_000
            ):
                seen += os.read(ours, 4096) or b" "
        process.kill()
    os.close(ours)
    return seen


@pytest.mark.parametrize(
    ("arguments", "wanted"),
    [
        (["equation", "-p", HARD, "--recurrence"], b"unknowns eliminated"),
        (["generate", "-n24", "-q"], b" listing"),
        (["sample", "-n1000", "-k1000000"], b" sampling"),
        (["count", "-n10000000", "-p21543,1011"], b"warning: counting to size 10000000 will take"),
        ("Occurrences('123,11').distribution(700)", b"the distribution"),
        ("classify(11, '1')", b"series to 180 terms"),
    ],
)
@pytest.mark.long
def test_long_calls_show_progress_on_a_terminal(scripts, arguments, wanted):
    in_python = [sys.executable, "-c", f"from treeavoid import *; {arguments}"]
    command = in_python if isinstance(arguments, str) else [scripts / "treeavoid", *arguments]
    assert wanted in watched(command, wanted)


@pytest.mark.parametrize(("notebook", "switch", "shown"), [(1, "", 1), (1, "0", 0), (0, "", 0)])
def test_where_progress_is_shown(notebook, switch, shown, monkeypatch, capsys):
    monkeypatch.setattr("treeavoid._support.progress._SHOW_AFTER", 0)
    monkeypatch.setenv("TREEAVOID_PROGRESS", switch)
    if notebook:
        monkeypatch.setitem(sys.modules, "ipykernel", sys)
    Av().sample(5, 3)
    text = capsys.readouterr().err
    assert ("sampling" in text and text.endswith(" \r")) if shown else text == ""


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("equation --verify x -p12,1", "--patterns cannot be used with --verify"),
        ("equation --system=automaton --recurrence", "--recurrence cannot"),
        ("classify 2 --json --format=csv", "choose one format"),
        ("words --gf=3 -r4 -p123", "-r cannot"),
        ("words --gf=3 -p123 -p321", "only once"),
        ("count -n3 --patterns-file=a --patterns-file=b", "only once"),
        ("bijection 132,11 213,11 --replacements=2 -n3", "--size cannot"),
        ("draw 132 --max-height=2", "--max-height cannot"),
        ("sample -n3 --seed=0 --rng=1", "not both"),
        ("sample -n3 --rng=new", "a whole number or the word random"),
        ("match -p12,1", "has no tree"),
        ("convert", "has no tree"),
        ("classify -p12,1 --patterns-file=-", "has no pattern"),
    ],
)
def test_what_would_change_the_answer_is_refused(run, command, cause):
    assert cause in run(*command.split(), input=b"", status=2)


@pytest.mark.parametrize(
    ("command", "warning"),
    [
        ("generate -n2 -qc --format=sage", "--format has no effect with -q"),
        ("count -n2 -n3", "only the last --size is used"),
        ("classify 2 --no-prove --seconds=3", "--seconds has no effect with --no-prove"),
        ("classify -p123,11 -p132,11 --edges=01", "--edges has no effect with your own patterns"),
        ("words --gf=3 -r3 -p123", "-r has no effect with the same pattern in -p"),
        ("draw 132 --columns=2", "--columns has no effect without -n"),
    ],
)
def test_what_has_nothing_to_do_is_mentioned(scripts, command, warning):
    done = subprocess.run([scripts / "treeavoid", *command.split()], capture_output=True, text=True)
    assert done.stdout and (done.returncode, done.stderr) == (0, f"warning: {warning}\n")


@pytest.mark.parametrize(
    ("command", "is_warned"),
    [
        *((f"{name} -n3 -p", True) for name in ("count", "generate", "sample", "draw")),
        *((start, True) for start in ("equation", "explain", "classify 12,1", "bijection 12,1")),
        ("count -n3 --occurrences", True),
        ("count -n3 --containing", True),
        ("classify 2 --containing", True),
        ("count -n3 --occurrences --model=yule", False),
        ("sample -n3 --model=yule", False),
        ("match 213 -p", False),
    ],
)
def test_an_unordered_pattern_leaves_the_trees_ordered(command, is_warned):
    done = forked.run([*command.split(), "((A,B),C);"])
    assert done.returncode == 0 and done.stdout
    assert done.stderr.count(b"but the trees are ordered") == is_warned


def test_letters_that_are_not_1_to_k(run):
    done = forked.run(["words", "-n4", "-s2", "-p33"])
    assert done.stdout.decode() == run("words", "-n4", "-s2", "-p11")
    assert done.stderr.startswith(b"warning: the pattern 33 is read as 11, since only the order")
    with pytest.warns(UserWarning, match="2 10 5 is read as 132"):
        assert words.matches("1423", [2, 10, 5]) == [1]


def test_sample_names_its_seed_on_a_terminal(run, scripts):
    command = [scripts / "treeavoid", "sample", "-n30"]
    assert b"the seed is 0" in watched(command, b"new trees")
    assert b"--rng " in watched([*command, "--rng=random"], b"again")
    first, second = (json.loads(run("sample", "-n30", "--rng=random", "--json")) for _ in "12")
    assert first["trees"] != second["trees"]
    assert run("sample", "-n30", "--rng", first["rng"]).splitlines() == first["trees"]
    assert run("sample", "-n30") == run("sample", "-n30", "--seed=0")
