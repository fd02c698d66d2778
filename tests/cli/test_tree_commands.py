"""The commands that list, convert and sample trees."""

import hashlib
import itertools
import subprocess
import sys

import pytest

from published import LISTINGS
from treeavoid import Av, Tree


@pytest.mark.parametrize(("patterns", "digest"), LISTINGS)
def test_both_programs_print_the_authors_listings(run, patterns, digest):
    text = run("generate", "-n", 9, "-p", patterns)
    assert hashlib.sha256(text.encode()).hexdigest().startswith(digest)
    assert run("-n9", "-p", patterns, program="treeavoid-btree") == text.replace("\n", " \n")


@pytest.mark.parametrize("n", [0, 1, 2, 12, 102])
@pytest.mark.parametrize("patterns", ["132,10", "123,11"])
def test_labels_of_mixed_widths(run, patterns, n):
    trees = itertools.islice(Av(patterns).of_size(n), 5000)
    expected = "".join(" ".join(map(str, t.preorder())) + "\n" for t in trees)
    assert run("generate", f"-n{n}", f"-p{patterns}", "-l5000") == expected


@pytest.mark.parametrize("command", [["treeavoid", "generate"], ["treeavoid-btree"]])
class TestBothPrograms:
    def test_limit_quiet_and_count(self, run, command):
        def words(*arguments):
            return run(*command[1:], "-n7", *arguments, program=command[0]).split()

        assert words("-p132,10", "-l10", "-q", "-c")[-1] == "10"
        assert words("-p", "21543,0220", "-qc")[-1] == "375"
        assert words("-l", "-1", "-qc")[-1] == "429"
        assert words("-l0") == words("-q") == []
        assert words("-l1") == list("1234567")
        assert "-n" in " ".join(words("-h"))

    @pytest.mark.parametrize(
        ("arguments", "cause"),
        [
            (["-n", "-1"], "negative"),
            (["-n", "x"], "-n"),
            ([], "-n"),
            (["-n3", "-z"], "-z"),
            (["-n3", "-l-2"], "negative"),
            (["-n3", "-p132"], "132,11"),
            (["-n3", "-p12,1;(LLL)"], "mixed arities"),
            (["-n99999999"], "TREEAVOID_MAX_TREE_SIZE"),
        ],
    )
    def test_bad_input(self, run, command, arguments, cause):
        assert cause in run(*command[1:], *arguments, program=command[0], status=2)

    def test_a_closed_pipe_ends_the_listing_quietly(self, scripts, command):
        with subprocess.Popen(
            [scripts / command[0], *command[1:], "-n30"],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        ) as process:
            assert process.stdout.readline().startswith(b"1 2 3")
            process.stdout.close()
            assert (process.stderr.read(), process.wait(60)) == (b"", 0)

    @pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
    def test_a_full_disk_is_an_error(self, scripts, command):
        with open("/dev/full", "w") as full:
            done = subprocess.run(
                [scripts / command[0], *command[1:], "-n4"], stdout=full, stderr=subprocess.PIPE
            )
        assert (done.returncode, done.stderr.count(b"No space")) == (1, 1)


def test_orders_formats_and_arities(run):
    lines = run("generate", "-n4", "-p132,10", "--order", "lex", "--format", "sage").splitlines()
    assert list(map(Tree, lines)) == sorted(Av("132,10").of_size(4))
    assert run("generate", "-n2", "-p{2}", "--arity", 3) == "{3}\n{1}\n"
    assert "slides" in run("generate", "-n4", "-p123,11", "--order", "slides", status=2)
    assert "choose from" in run("generate", "-n4", "--format", "xml", status=2)


def test_convert(run):
    assert run("convert", "--to", "oeis", "2143", "12345,0101") == "(00)((00)0)\n0[0(0[0(00)])]\n"
    assert run("convert", input=b"[[.,.],.]\n\n(L(LL)) # a pattern\n") == "21\n12,1\n"
    assert run("convert", "--pattern", "[[.,.],.]") == "21,1\n"
    assert "231" in run("convert", "231", status=2)
    assert "2 edges" in run("convert", "132,1", status=2)


def test_listing_loads_no_heavy_library():
    script = (
        "import sys; from treeavoid._cli import main; sys.argv[1:] = ['generate', '-n3']; main();"
        "print({'sympy', 'flint', 'numpy', 'dask'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).endswith(b"set()\n")
