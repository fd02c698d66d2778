"""The text of steps, patterns and paths; their commands and their pictures."""

import json
import random
import re
import xml.etree.ElementTree as ET

import pytest

from helpers import by_tier
from treeavoid import Av, LimitError, NotationError, Paths, Pattern, Tree, draw, draw_listing

DYCK, MOTZKIN = Paths("dyck"), Paths("motzkin")


@pytest.mark.parametrize(
    "steps, end, cause",
    [
        ("dick", 0, "not 'dick'; the named sets are dyck, motzkin, schroeder"),
        ("", 0, "a step is letter=rise"),
        ("Up=1 D=-1", 0, "not 'Up=1'"),
        ("U=1 U=2", 0, "the step U is given twice"),
        ("U=1 D=-2", 0, "the step D has a rise below -1"),
        ("U=300 D=-1", 0, "a rise of at most 254"),
        ("U=1 F=0:0 D=-1", 0, "infinitely many paths of one size, since the step F has no weight"),
        ("U=1:0 D=-1:0", 0, "since the steps U and D both have no weight"),
        ("U=1:0 D=-1", "any", "since the step U has no weight"),
        ("dyck", 1, "end must be 0 or 'any'"),
    ],
)
def test_bad_steps(steps, end, cause):
    with pytest.raises(ValueError, match=cause):
        Paths(steps, end)


@pytest.mark.parametrize(
    "text, cause",
    [
        ("UXD", r"'X' is not one of the steps U, F, D \(column 2"),
        ("[Ux]", "'x' is not one of the steps"),
        ("U*", "matches the empty word"),
        ("UD|^", "matches the empty word"),
        ("U;;D", "matches the empty word"),
        ("UU DD", "join several by ';'"),
        ("UU,DD", "join several patterns by ';'"),
        ("(UD", r"this '\(' is not closed"),
        ("UD)", r"this '\)' has no"),
        ("[UD", r"this '\[' is not closed"),
        ("U**", "nothing to repeat"),
        ("U*+D", "nothing to repeat"),
        ("U{3,2}", "runs backwards"),
        ("U{x}", "a repetition is"),
        ("(?<!U)UD", "no look-around"),
        ("(U@1)D", "'@' belongs at the end"),
        ("U@1D", "heights such as @2"),
        ("U@-1", "heights such as @2"),
        ("U@3mod3", "no remainder 3 modulo 3"),
        ("(" * 2000 + "U" + ")" * 2000, "at most 50 parentheses"),
    ],
)
def test_bad_patterns(text, cause):
    with pytest.raises(NotationError, match=cause):
        MOTZKIN.avoiding(text)


@pytest.mark.parametrize(
    "text, written",
    [
        (" UHD @ 1 mod 2 ;", "UFD@odd"),
        ("(?:U | D){1,}?F{0,1}@0+", "(U|D)+F?"),
        ("[D-F]{,3}[^HU]{2}$", "[DF]{0,3}[^FU]{2}$"),
    ],
)
def test_patterns_are_written_in_one_way(text, written):
    [pattern] = MOTZKIN.avoiding(text).patterns
    assert str(pattern) == written and eval(repr(pattern)) == pattern


def mutated(rng, corpus):
    text = rng.choice(corpus)
    for _ in range(rng.randint(1, 3)):
        other, place = rng.choice(corpus), rng.randint(0, len(text))
        start = rng.randrange(len(other))
        part = (
            chr(rng.randrange(0x2300)) if rng.random() < 0.05 else other[start:][: rng.randrange(4)]
        )
        text = text[:place] + part + text[place + rng.randrange(2) :]
    return text


def test_fuzzed_patterns_are_refused_or_mean_what_they_do_to_python():
    rng, accepted = random.Random(1), 0
    corpus = ["(^|D)U{2}D", "[^D]F*(UD|DU)+$", "U{1,3}?.[F-U]", "(?:U|F{,2}){2,}D?", "UD@1mod3"]
    hosts = MOTZKIN.sample(14, 6, rng=1)
    for _ in range(by_tier(4000, 200_000)):
        text = mutated(rng, corpus)
        try:
            [pattern] = MOTZKIN.avoiding(text).patterns
            found = [MOTZKIN.matches(host, pattern) for host in hosts]
        except (NotationError, LimitError):
            continue
        assert MOTZKIN.avoiding(str(pattern)).patterns == (pattern,)
        if not re.search(r"[@H;\s]", text):
            accepted += 1
            judge = re.compile(text)
            assert found == [[i + 1 for i in range(14) if judge.match(host, i)] for host in hosts]
    assert accepted > 300


def test_fuzzed_steps_are_refused_or_read_back():
    rng, accepted = random.Random(1), 0
    for _ in range(by_tier(3000, 200_000)):
        text = mutated(rng, ["U=1 D=-1:0", "a = +2:3, F=0; D=−1", "motzkin"])
        try:
            paths = Paths(text, rng.choice([0, "any"]))
        except ValueError:
            continue
        accepted += 1
        assert Paths(paths.steps, paths.end) == paths and paths.count(1) == len([*paths.of_size(1)])
    assert accepted > 100


def test_the_notation_dyck_is_that_of_sage(run):
    def by_definition(tree):
        return "U{}D{}".format(*map(by_definition, tree.children)) if tree.size else ""

    assert Tree("[[., .], .]").format("dyck") == "UUDD"
    for n in range(7):
        trees = list(Av().of_size(n))
        texts = list(map(by_definition, trees))
        assert [tree.format("dyck") for tree in trees] == texts
        assert list(map(Tree, texts)) == trees and sorted(texts) == sorted(DYCK.of_size(n))
    assert run("generate", "-n", 6, "--format", "dyck").split() == texts
    assert run("convert", input=b"UUDD\nUDUD\n") == "21\n12\n"
    for text, cause in ("UDD", "below height 0"), ("UUD", "ends at height 1"), ("UFD", "'F'"):
        with pytest.raises(NotationError, match=cause):
            Tree(text)
    for item in Tree("12", 3), Pattern("12,1"):
        with pytest.raises(ValueError, match="'dyck' is for"):
            item.format("dyck")
    for text in "UUDD", "(^|D)U{4}D", "UD@odd":
        with pytest.raises(NotationError, match=r"use Paths\('dyck'\)"):
            Av(text)


def test_every_command_that_takes_a_class(run, tmp_path):
    options = "--paths", "motzkin", "--end", "any", "-p", "UH@odd"
    paths = Paths("motzkin", end="any").avoiding("UF@odd")
    assert run("generate", "-n", 5, *options).split() == list(paths.of_size(5))
    assert json.loads(run("generate", "-n", 5, "--json", *options))["trees"] == list(
        paths.of_size(5)
    )
    assert run("count", "-n", 9, *options).split()[-1] == str(paths.count(9))
    assert run("sample", "-n", 9, "--seed", 1, *options).split() == paths.sample(9, seed=1)
    assert json.loads(run("explain", "--json", *options))["counts"][9] == str(paths.count(9))
    assert run("match", "UUFUUF", "UF", *options) == "contains UF@odd at 2 5\navoids\n"
    assert run("match", "-c", "--max-height", 1, *options, input=b"UUF\r\nUF\r\n") == (
        "1\tnot in the class\n0\tin the class\n"
    )
    assert "^~" in run("draw", "UUF", *options)
    assert run("draw", "-n", 3, "--paths", "dyck", "--containing", "UDU").count("^") == 4
    assert run("classify", 2, *options[:4], "--format", "summary").endswith("all proved.\n")
    triangle = run("count", "-n", 3, "--all", "--occurrences", "UD", "--paths", "dyck")
    assert triangle == "1\n0, 1\n0, 1, 1\n0, 1, 3, 1\n"
    for more in ["--recurrence", "--asymptotics"], ["--occurrences"], ["--max-height", 3]:
        run("equation", *options, *more, "--versus", "UF@1", "-o", tmp_path / "claims.json")
        assert "verified" in run("equation", "--verify", tmp_path / "claims.json")
    for extra in ["--arity", 2], ["--grammar", "E = x"], ["--by", "leaves"], ["--model", "yule"]:
        assert run("count", "-n", 3, *options, *extra, status=2)
    assert "give --paths" in run("count", "-n", 3, "--end", "any", status=2)


def test_a_file_of_patterns(run, tmp_path):
    texts = ["[UF]{2,3}D", "(^|D)UUD", "[^U]$@1", "F{2}@2+"]
    (path := tmp_path / "patterns.txt").write_text("# a note\n" + "\n".join(texts), "utf-16")
    listing = run("generate", "-n", 2, "--paths", "motzkin", "--patterns-file", path, "--json")
    assert json.loads(listing)["patterns"] == texts


def test_pictures():
    picture = draw("UUFDDFUD", within=MOTZKIN, highlight="UF*D")
    assert str(picture).split("\n") == ["  _", " / \\", "/   \\_/\\", "UUFDDFUD", " ^~~  ^~"]
    strokes = [each.get("stroke") for each in ET.fromstring(picture.format("svg")) if each.get("d")]
    assert [colour == "#2563eb" for colour in strokes[1:]] == [c == "x" for c in ".xxx..xx"]
    assert picture.format("tikz").count(r"\draw[blue]") == 5
    assert str(draw("ADD", within=Paths("A=2 D=-1"))) == "/\\\n│ \\\nADD"
    assert str(draw("UD" * 5000, within=DYCK, highlight="U.*$")).endswith("^~" * 5000)
    assert str(draw("", within=DYCK)) == "the empty path"
    assert str(draw_listing(DYCK, 3, highlight="UD@0")).count("^") == 5
    assert str(draw(DYCK.avoiding("DU@1").patterns[0])) == "\\/\nDU\nDU@1"
    assert "(U|D)+" in DYCK.avoiding("(U|D)+")._repr_html_()
    with pytest.raises(ValueError, match="below height 0"):
        draw("DU", within=DYCK)
