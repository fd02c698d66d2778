"""Killed processes, full disks and damaged files must not cost finished work."""

import errno
import gzip
import multiprocessing
import os
import resource
import signal
import subprocess
import sys
import time

import psutil
import pytest

from helpers import wait_until
from treeavoid import Av, Height, LimitError, _core, classify
from treeavoid._formats import targets
from treeavoid._wilf import tasks


def failing_equations(monkeypatch, stop):
    """Makes the equation of one member stop so. Returns the list of all that are tried."""
    found, tried = tasks._equation, []

    def equation(shapes, arity, marking, seconds):
        tried.append(shapes)
        if stop is not None and shapes == tried[0]:
            error = LimitError("stopped")
            error._timed_out = stop == "time"
            raise error
        return found(shapes, arity, marking, seconds)

    monkeypatch.setattr(tasks, "_equation", equation)
    return tried


@pytest.mark.parametrize(
    ("stop", "seconds", "tried_again"), [("kill", 9, True), ("time", 9, False), ("time", 10, True)]
)
def test_a_checkpoint_keeps_results_and_time_outs(tmp_path, stop, seconds, tried_again):
    with pytest.MonkeyPatch.context() as patch:
        first = failing_equations(patch, stop)
        assert not classify(4, checkpoint=tmp_path / "job", seconds=9).proved
    with pytest.MonkeyPatch.context() as patch:
        second = failing_equations(patch, None)
        assert classify(4, checkpoint=tmp_path / "job", seconds=seconds).proved == tried_again
    assert set(second) == ({first[0]} if tried_again else set())


def descendants(process, word):
    def command(child):
        try:
            return " ".join(child.cmdline())
        except psutil.Error:
            return ""

    return [c for c in psutil.Process(process.pid).children(recursive=True) if word in command(c)]


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


HEAVY = """
import time
from treeavoid import LimitError
from treeavoid._support import budget

def hold(megabytes):
    budget.step(heavy=True)
    held = b"x" * (megabytes << 20)
    sum(range(10**13))  # as FLINT does, this keeps the interpreter's lock

def main(megabytes):
    try:
        budget.run("it", None, hold, megabytes)
    except LimitError as error:
        print(error._timed_out, error)
"""


@pytest.fixture
def start_heavy(start, tmp_path):
    """Starts a program whose child process takes some memory, and never ends."""
    (tmp_path / "heavy.py").write_text(HEAVY)

    def start_heavy(megabytes=0, **variables):
        environment = os.environ | {"PYTHONPATH": str(tmp_path), **variables}
        return start(
            sys.executable, "-c", f"import heavy; heavy.main({megabytes})", env=environment
        )

    return start_heavy


def test_a_killed_child_is_not_a_time_out(start_heavy):
    process = start_heavy()
    wait_until(lambda: descendants(process, "_serve"))
    descendants(process, "_serve")[0].kill()
    told = process.communicate(timeout=60)[0]
    assert told.startswith("False") and "was killed" in told


def test_the_memory_limit_holds_where_the_system_refuses_to_set_one(start_heavy, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import resource\nresource.setrlimit = slice\n")
    process = start_heavy(500, TREEAVOID_MAX_MEMORY="1000000")
    assert "passed the limit of 1000000 bytes" in process.communicate(timeout=60)[0]


def check_helpers_end(process, helper):
    wait_until(lambda: descendants(process, helper))
    time.sleep(1)
    helpers = descendants(process, "")
    process.kill()
    wait_until(lambda: all(map(has_ended, helpers)))  # their work would outlast this wait


def test_a_child_ends_with_its_parent(start_heavy):
    check_helpers_end(start_heavy(), "_serve")


needs_two_cores = pytest.mark.skipif(_core.cores() < 2, reason="one core has no workers")


@needs_two_cores
def test_workers_end_with_their_parent(start, scripts):
    check_helpers_end(start(scripts / "treeavoid", "classify", "--leaves=10"), "LokyProcess")


@needs_two_cores
def test_a_killed_worker_is_replaced(start_paused, tmp_path):
    path = tmp_path / "job"
    command = ["classify", "--leaves=9", "--format=summary", "--checkpoint", path]
    process = start_paused(*command)
    descendants(process, "LokyProcess")[0].kill()
    out, errors = process.communicate("go on\n", timeout=200)
    assert out.startswith("136 avoiding") and out.endswith("all proved.\n") and errors == ""


def count_classes(size):
    return len(classify(size, "1").classes)


def test_classify_inside_a_pool():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(count_classes, [7]) == [43]


@pytest.mark.long
def test_a_lost_scheduler_gets_one_line(cluster, start, start_paused, scripts, tmp_path):
    address, (scheduler, *workers) = cluster
    command = ["classify", "--leaves=9", "--scheduler", address]
    process = start_paused(*command, "--checkpoint", tmp_path / "job")
    for worker in workers:
        worker.kill()
        worker.wait()
    assert "has no workers" in start(scripts / "treeavoid", *command).stderr.readline()
    scheduler.kill()
    [line] = process.communicate("go on\n", timeout=60)[1].splitlines()
    assert process.returncode == 1 and "was lost" in line and "--checkpoint" in line


def test_a_failed_write_keeps_the_old_report_and_writes_the_others(scripts, tmp_path):
    def small_files_only():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))

    page, text = tmp_path / "report.html", tmp_path / "report.txt"
    page.write_text("the old report")
    done = subprocess.run(
        [scripts / "treeavoid", "classify", "4", "-o", page, "-o", text],
        capture_output=True,
        text=True,
        preexec_fn=small_files_only,
    )
    assert (done.returncode, done.stderr) == (1, f"error: {page} was not written: File too large\n")
    assert page.read_text() == "the old report" and "Class 4" in text.read_text()
    assert sorted(tmp_path.iterdir()) == [page, text]


def test_a_write_keeps_links_and_modes_and_names_its_file(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o600)
    link.symlink_to(real)
    targets.write_whole(link, b"new")
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (
        True,
        b"new",
        0o600,
    )
    with pytest.raises(OSError) as failure:
        targets.write_whole(tmp_path / "none" / "file", b"")
    assert (failure.value.errno, failure.value.filename) == (
        errno.ENOENT,
        str(tmp_path / "none" / "file"),
    )


@pytest.mark.parametrize("pack", [gzip.compress, bytes])
def test_a_truncated_oeis_file_does_not_cost_the_run(tmp_path, pack):
    terms = ",".join(map(str, Av("123456,11111").counts(25)))
    filler = "".join(f"A{i:06} ,{i**9},{i**7},1\n" for i in range(2, 9000))
    data = pack(f"A000001 ,{terms},\n{filler}".encode())
    (tmp_path / "stripped").write_bytes(data[:-30])
    with pytest.warns(RuntimeWarning, match="stripped is damaged.*not searched"):
        result = classify(["123456,11111", "213465,11111"], oeis=tmp_path / "stripped")
    assert [c.oeis for c in result.classes] == ["A000001", None]


def test_seconds_cover_systems_closed_forms_and_automata(run):
    for work, what in [
        (lambda: Height(300).system(seconds=0.05), "the system"),
        (lambda: Av("12345,1111").equation().closed_form(seconds=1e-9), "the closed form"),
        (lambda: Av(Av().sample(64, 40)).equation(seconds=0.2), "the equation"),
    ]:
        with pytest.raises(LimitError, match=f"{what} was stopped after"):
            work()
    arguments = ["--max-height=300", "--system=automaton", "--seconds=0.1"]
    assert "was stopped" in run("equation", *arguments, status=2)
    assert Height(2).equation().closed_form(seconds=60) is not None
