"""Wilf classes, their reports, checkpoints and workers."""

import csv
import gzip
import io
import json
import pickle
import random
import signal
import sqlite3
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from xml.etree import ElementTree

import pytest

import brute
from helpers import by_tier, saved_tasks
from published import MIXED_CLASSES
from treeavoid import (
    Av,
    Classification,
    Containing,
    Height,
    LimitError,
    Occurrences,
    Pattern,
    classify,
)
from treeavoid._wilf import job, tasks


def partition(result):
    return [list(c.patterns) for c in result.classes]


@pytest.mark.long
def test_contiguous_classes_to_nine_leaves():
    """OEIS A161746, and the sizes of the classes in Rowland's appendix."""
    results = [classify(size, edges="1") for size in range(9)]
    assert [len(r.classes) for r in results] == [1, 1, 1, 2, 3, 7, 15, 43, 136]
    assert all(r.proved for r in results)
    assert sorted(len(c.patterns) for c in results[5].classes) == [2, 2, 2, 6, 8, 8, 14]
    assert len({tuple(c.counts) for c in results[8].classes}) == 136
    assert all(
        c.equation.series(39) == c.counts[:40] for c in results[8].classes[:: by_tier(12, 1)]
    )


def test_the_papers_mixed_classes():
    classes = [c for size in (3, 4, 5) for c in classify(size).classes]
    assert {
        c.oeis: (str(c.patterns[0]), len(c.patterns), c.counts[12]) for c in classes
    } == MIXED_CLASSES
    assert all(c.proved and c.equation.verify() and c.asymptotics.established for c in classes)


def test_ternary_classes():
    assert [len(classify(size, "1", arity=3).classes) for size in (2, 3, 4)] == [1, 2, 3]


@pytest.mark.parametrize("equivalence", ["avoiding", "enumerating"])
def test_members_against_brute_force(equivalence):
    groups = defaultdict(set)
    for pattern in brute.patterns(3):
        copies = sorted(brute.copies(pattern, t) for t in brute.trees(7))
        groups[copies.count(0) if equivalence == "avoiding" else tuple(copies)].add(
            Pattern(brute.text(pattern))
        )
    result = classify(3, "012", equivalence=equivalence)
    assert result.proved and sorted(partition(result)) == sorted(map(sorted, groups.values()))


def test_a_users_own_patterns_and_sets():
    rng = random.Random(0)
    sets = {tuple(rng.sample(Pattern.all(4), 2)) for _ in range(60)}
    result = classify(sorted(sets))
    assert result.proved and {m for c in result.classes for m in c.patterns} == sets
    assert len({tuple(Av(m).counts(60)) for m in sets}) == len(result.classes)
    assert all(Av(m).counts(39) == c.counts[:40] for c in result.classes for m in c.patterns)
    mixed = classify(["132,11", Av("123,00"), "123,11", "213,11; 2143,111", Av(), "132,11"])
    assert [len(c.patterns) for c in mixed.classes] == [3, 1, 1]
    joint = classify(["12,1; 1,", "1,; 12,1", "21,1; 1,"], equivalence="enumerating")
    assert [len(c.patterns) for c in joint.classes] == [2, 1]
    assert joint.classes[0].equation == Occurrences("12,1; 1,").equation()


def test_series_alone_give_a_lower_bound():
    short = classify(8, "1", prove=False, terms=20)
    assert len(short.classes) < 136 == len(classify(8, "1", prove=False).classes)
    assert not short.proved and "At least" in str(short) and "20 terms" in str(short)
    assert all(c.proved == (len(c.representatives) == 1) for c in short.classes)
    assert all(c.equation is None and c.terms in (None, 20) for c in short.classes)


def test_equations_part_what_short_series_do_not():
    assert partition(classify(6, "1", terms=5)) == partition(classify(6, "1"))


def test_series_go_on_while_classes_still_part(monkeypatch):
    monkeypatch.setattr("treeavoid._wilf.job._FIRST_TERMS", 16)
    assert len(classify(8, "1", prove=False).classes) == 136


def test_a_member_without_a_proof_leaves_its_class_open(monkeypatch):
    found, hard = tasks._equation, {Pattern(p)._shape for p in ("2143,111", "3124,111")}

    def equation(shapes, *more):
        if shapes[0] in hard:
            raise LimitError("too hard")
        return found(shapes, *more)

    monkeypatch.setattr(tasks, "_equation", equation)
    monkeypatch.setattr(tasks, "forms_of", lambda pattern, marking: [])
    result = classify(4, "1")
    assert [c.proved for c in result.classes] == [True, False, True]
    assert "lower bound" in result.format("html")
    assert result.compare(classify(4, "1", equivalence="enumerating"))[:2] == (True, False)


def test_conjecture_2(run):
    assert run("classify", "--leaves", 7, "--conjecture").endswith("Conjecture 2 holds: proved.\n")
    report = json.loads(run("classify", "-n3", "--conjecture", "--json"))
    p, q = report["witness"]
    assert (report["holds"], report["proved"]) == (False, True)
    assert Av(p).counts(9) == Av(q).counts(9)
    assert Occurrences(p).distribution(6) != Occurrences(q).distribution(6)


def test_reports():
    result = classify(["1432,021", "4123,111", "(L(()L))", "123,11; 321,11"])
    report = json.loads(result.format("json"))
    assert report["classes"][0]["members"][0] == {
        "representative": True,
        "friendly": True,
        "dont_care_edges": [[0, 2]],
    }
    assert Classification.from_dict(report) == result == pickle.loads(pickle.dumps(result))
    assert Classification.from_dict(report).format("html") == result.format("html")
    rows = list(csv.DictReader(io.StringIO(result.format("csv"))))
    assert [(r["class"], r["oeis"], r["growth_rate"]) for r in rows[:2]] == [
        ("1", "A005773", "3")
    ] * 2
    page = result.format("html")
    assert "src=" not in page and page.count("dasharray") >= 2
    assert page.count("href=") == page.count('<a href="https://oeis.org/A') > 0
    assert ElementTree.fromstring(page[page.index("<body>") : -len("</html>")]).tag == "body"
    assert r"\{3\}" in classify(2, "1", 3).format("latex")


def test_stored_text_stays_text():
    data = classify(2).to_dict() | {"title": r"<script>\input{x} 100%"}
    result = Classification.from_dict(data)
    assert "<script>" not in result.format("html")
    assert r"\input" not in result.format("latex") and r"100\%" in result.format("latex")


def test_the_stripped_file(tmp_path):
    terms = Av("123456,11111").counts(25)
    entries = {"A000001": terms[:9], "A000002": [*terms[:20], 0], "A000003": [7, *terms]}
    text = "# OEIS\n" + "".join(f"{a} ,{','.join(map(str, t))},\n" for a, t in entries.items())
    (tmp_path / "stripped").write_text(text)
    (tmp_path / "stripped.gz").write_bytes(gzip.compress(text.encode()))
    for name in ("stripped", "stripped.gz"):
        result = classify(["123456,11111", "123,11", "213465,11111"], oeis=tmp_path / name)
        assert [c.oeis for c in result.classes] == ["A000003", "A001006", None]
    (tmp_path / "names").write_text("A000001 Number of groups\n")
    with pytest.raises(ValueError, match="line 1"):
        classify(2, oeis=tmp_path / "names")
    assert (
        classify(["1" + "".join(f" {i}" for i in range(2, 21)) + "," + "0" * 19]).classes[0].oeis
        is None
    )


def test_any_executor():
    with ThreadPoolExecutor(3) as executor:
        assert classify(5, executor=executor) == classify(5)


@pytest.fixture(scope="module")
def eight_leaves(run):
    return run("classify", "--leaves", 8, "--json")


@pytest.mark.long
def test_a_killed_run_resumes(run, start_paused, tmp_path, eight_leaves, monkeypatch):
    path = tmp_path / "job.sqlite"
    arguments = ["classify", "--leaves", "8", "--json", "--checkpoint", path]
    process = start_paused(*arguments)
    process.kill()
    assert process.wait() == -signal.SIGKILL and saved_tasks(path) > 0
    assert run(*arguments) == eight_leaves
    monkeypatch.setattr("treeavoid._wilf.runner._on_executor", None)
    monkeypatch.setattr(tasks, "_core", None)  # nothing is left to compute
    assert classify(7, "1", checkpoint=path).format("json") + "\n" == eight_leaves


def test_unfit_checkpoints_are_refused_and_left_untouched(tmp_path):
    path = tmp_path / "job.sqlite"
    classify(4, checkpoint=path)
    good = path.read_bytes()

    def altered(statement):
        path.write_bytes(good)
        with closing(sqlite3.connect(path, isolation_level=None)) as database:
            database.execute(statement)
        return path.read_bytes()

    for size, data, cause in [
        (3, good, "another job"),
        (4, good[: len(good) // 2], "damaged"),
        (4, b"my notes\n" * 100, "not a treeavoid checkpoint"),
        (4, b"\n", "not a treeavoid checkpoint"),
        (4, altered("UPDATE results SET value = x'00' WHERE rowid = 2"), "damaged"),
        (4, altered("PRAGMA user_version = 3"), "newer"),
        (4, altered("PRAGMA application_id = 1"), "not a treeavoid checkpoint"),
    ]:
        path.write_bytes(data)
        with pytest.raises(ValueError, match=cause):
            classify(size, checkpoint=path)
        assert (path.read_bytes(), list(tmp_path.iterdir())) == (data, [path])


@pytest.mark.long
def test_a_dask_worker_dies_during_the_run(cluster, start_paused, tmp_path, eight_leaves):
    address, (_, *workers) = cluster
    path = tmp_path / "job.sqlite"
    command = ["classify", "--leaves", "8", "--json", "--scheduler", address, "--checkpoint", path]
    process = start_paused(*command)
    workers[0].kill()
    assert process.communicate("go on\n", timeout=200)[0] == eight_leaves


def test_the_command(run, tmp_path):
    (tmp_path / "own.txt").write_text("123,11  # Motzkin\n321,11\n132,11; 213,11\n")
    assert "2 avoiding classes of the 3" in run("classify", "--patterns-file", tmp_path / "own.txt")
    files = [tmp_path / f"report.{ending}" for ending in ("json", "csv", "tex", "html")]
    assert "all proved" in run("classify", 3, *(f"-o{file}" for file in files))
    assert all("A001006" in file.read_text("utf-8") for file in files)
    for arguments, cause in [
        ([], "give one of"),
        (["-n3", "--leaves", 4], "give one of"),
        (["--leaves", 4, "--arity", 3], "no tree"),
        (["-n3", "--edges", "x"], "edges must"),
        (["-n3", "--checkpoint", tmp_path], "directory"),
        (["-p12,1", "-p(LLL)"], "mixed arities"),
        (["-n40"], "limits.memory"),
    ]:
        assert cause in run("classify", *arguments, status=2)


@pytest.mark.parametrize("equivalence", ["avoiding", "enumerating"])
@pytest.mark.parametrize("terms", [None, 1, 9, 12, 20])
def test_cluster_series_separate_as_counts_do(either_code, monkeypatch, equivalence, terms):
    patterns = [p for size in (1, 2, 6, 7) for p in Pattern.all(size, "1")]
    ask = partial(classify, patterns, prove=False, equivalence=equivalence, terms=terms)
    by_clusters = ask()
    monkeypatch.setattr(job, "_WORTH_FORESIGHT", 0)
    assert ask() == by_clusters
    monkeypatch.setattr(job, "has_cluster_system", lambda shape: False)
    assert ask() == by_clusters


def test_counts_that_are_found_together():
    result = classify(8, "1", prove=False)
    assert "Class 136" in result.format()
    assert all(c.counts_to(20) == c.trees.counts(20) for c in result)


def test_given_classes_are_narrowed_by_within():
    within, given = Av("123,11"), [Height(2), Containing("12,1")]
    found = [c.counts_to(8) for c in classify(given, within=within)]
    assert found == [(within & trees).counts(8) for trees in given]
