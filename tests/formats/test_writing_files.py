"""Output arrives whole, in the format that was named, or the status says that it did not."""

import errno
import gzip
import io
import json
import os
import resource
import signal
import stat
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

import forked
from helpers import by_tier, wait_until
from treeavoid import Av, classify
from treeavoid._cli import app
from treeavoid._cli.formats import ENDINGS
from treeavoid._formats import drafts, targets
from treeavoid._formats.streams import WriteError
from treeavoid._support import writing

CODE = "latex maple mathematica sage"
# The arguments of a quick run of each command, and the formats beside text that endings name.
COMMANDS = {
    "generate": ("-n3", "json"),
    "count": ("-n5 --all", f"json {CODE}"),
    "equation": ("12,1", f"json pari {CODE}"),
    "classify": ("-n2", "json csv latex html"),
    "words": ("-n4", f"json {CODE}"),
    "bijection": ("12,1 21,1", "json"),
    "sample": ("-n5", "json"),
    "match": ("-p12,1 132", "json"),
    "explain": ("12,1", "json"),
    "convert": ("2143", "json"),
    "draw": ("2143", "svg tikz latex"),
    "table": ("rowland --leaves=3", "json csv latex html"),
}
RUNS = {name: [name, *arguments.split()] for name, (arguments, _) in COMMANDS.items()}
# These end by an exception that carries the status.
EARLY_ENDS = {
    "version": ["--version"],
    "help": ["count", "-h"],
    "refuted": ["equation", "123,11", "--check-recurrence", "a(n)=2*a(n-1)"],
}
SOME_ENDINGS = [".txt", ".json", ".csv", ".TEX", ".svg", ".pdf"]
NOBODY = 65534
every_command = pytest.mark.parametrize("command", RUNS)
only_on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and /dev/full")


@pytest.fixture
def spawn(scripts):
    """Runs the command with the descriptors and limits that a shell would give it."""

    def spawn(*arguments, unbuffered="", **more):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        environment = os.environ | {"PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"}
        command = [scripts / "treeavoid", *arguments]
        return subprocess.run(command, env=environment, timeout=300, **pipes | more)

    return spawn


def test_the_list_has_every_command():
    assert set(COMMANDS) == set(app.list_commands(None))


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("command", RUNS | EARLY_ENDS)
@pytest.mark.long
def test_a_last_byte_that_does_not_fit_is_an_error(spawn, tmp_path, command, unbuffered):
    arguments, limit = (RUNS | EARLY_ENDS)[command], 1 << 20
    whole = forked.run(arguments).stdout
    with open(tmp_path / "log", "wb") as log:
        log.seek(limit - len(whole) + 1)
        done = spawn(
            *arguments,
            unbuffered=unbuffered,
            stdout=log,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
        )
    assert done.stderr == b"error: standard output cannot be written: File too large\n"
    assert done.returncode == 1 and (tmp_path / "log").read_bytes().lstrip(b"\0") == whole[:-1]


@pytest.mark.parametrize("command", RUNS | EARLY_ENDS)
def test_a_closed_standard_output_is_an_error(spawn, command):
    done = spawn(*(RUNS | EARLY_ENDS)[command], preexec_fn=lambda: os.close(1))
    assert done.returncode == 1 and done.stderr.startswith(b"error: standard output cannot")


@pytest.mark.parametrize("closed", [1, 2])
def test_a_file_does_not_take_the_place_of_a_closed_stream(spawn, tmp_path, closed):
    target = tmp_path / "a"
    done = spawn("count", "-n2", "-n3", "-o", target, preexec_fn=lambda: os.close(closed))
    assert (done.returncode, done.stdout, target.read_text()) == (0, b"", "5\n")


@pytest.mark.parametrize(
    ("arguments", "status"),
    [([*RUNS["count"], "-o-"], 0), ([*RUNS["classify"], "-o-"], 0), (EARLY_ENDS["refuted"], 1)],
)
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_reader_that_leaves_does_not_change_the_status(spawn, arguments, status, unbuffered):
    source, sink = os.pipe()
    os.close(source)
    with open(sink, "wb") as pipe:
        done = spawn(*arguments, stdout=pipe, unbuffered=unbuffered)
    assert (done.returncode, done.stderr) == (status, b"")


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("blocking", [True, False])
def test_a_full_pipe_and_a_stop_lose_nothing(run, start, scripts, blocking, unbuffered):
    source, sink = os.pipe()
    os.set_blocking(sink, blocking)
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    process = start(scripts / "treeavoid", "generate", "-n11", stdout=sink, env=environment)
    os.close(sink)
    with open(source, "rb", buffering=0) as pipe:
        first = pipe.read(1)  # the command is now within a write that the pipe cannot hold
        process.send_signal(signal.SIGSTOP)
        wait_until(lambda: psutil.Process(process.pid).status() == psutil.STATUS_STOPPED)
        process.send_signal(signal.SIGCONT)
        assert (first + pipe.readall()).decode() == run("generate", "-n11")
    assert process.wait(60) == 0


def listing(n):
    Av().write(file := io.BytesIO(), n)
    return file.getvalue()


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("base", [object, io.RawIOBase])
@pytest.mark.parametrize("most", [None, 100])
def test_write_serves_files_that_take_a_part_or_return_nothing(most, base, threads):
    parts = []

    class Sink(base):
        def write(self, data):
            parts.append(bytes(data[:most]))
            return None if most is None else len(parts[-1])

    assert Av().write(Sink(), 8, threads=threads) == 1430 and b"".join(parts) == listing(8)


@pytest.mark.parametrize("buffering", [0, 4096])
def test_write_waits_for_a_non_blocking_file(monkeypatch, buffering):
    source, sink = os.pipe()
    os.set_blocking(sink, False)
    parts = []
    with open(source, "rb", buffering=0) as pipe:
        monkeypatch.setattr(writing, "_wait_for_room", lambda _: parts.append(pipe.read(1 << 20)))
        with open(sink, "wb", buffering=buffering) as file:
            Av().write(file, 11)
            parts.append(pipe.read(1 << 20))  # this makes room for what is still buffered
        assert len(parts) > 1 and b"".join(parts) + pipe.readall() == listing(11)


@pytest.mark.parametrize("file", ["trees.txt", Path("trees.txt"), io.StringIO()])
def test_write_asks_for_a_binary_file(file):
    with pytest.raises(TypeError, match=r"binary file, such as open\(name, 'wb'\)"):
        Av().write(file, 3)


def test_write_gives_up_on_a_file_that_takes_nothing():
    class Full:
        def write(self, data):
            return 0

    with pytest.raises(OSError, match="took none"):
        Av().write(Full(), 3)


@pytest.mark.parametrize("ending", by_tier(SOME_ENDINGS, [*ENDINGS, ".TEX"]))
@every_command
def test_an_ending_gets_its_format_or_is_refused(run, tmp_path, command, ending):
    name, target = ENDINGS[ending.lower()], tmp_path / f"out{ending}"
    if command == "draw" and name in ("png", "pdf"):
        run(*RUNS[command], "-o", target)
        assert target.read_bytes()[1:4] == name.upper().encode()
    elif name in ["text", *COMMANDS[command][1].split()]:
        run(*RUNS[command], "-o", target)
        flags = {"text": [], "json": ["--json"]}.get(name, ["--format", name])
        assert target.read_text("utf-8") == run(*RUNS[command], *flags)
    else:
        assert f"{command} writes no {name}" in run(*RUNS[command], "-o", target, status=2)
        assert list(tmp_path.iterdir()) == []


@every_command
def test_a_given_format_goes_under_any_name_and_text_under_an_unknown_one(run, tmp_path, command):
    flag = "--format=svg" if command == "draw" else "--json"
    run(*RUNS[command], flag, "-o", tmp_path / "a.png")
    assert (tmp_path / "a.png").read_text("utf-8") == run(*RUNS[command], flag)
    if command in ("draw", "classify"):
        assert "names no format" in run(*RUNS[command], "-o", tmp_path / "a.out", status=2)
    else:
        run(*RUNS[command], "-o", tmp_path / "a.out")
        assert (tmp_path / "a.out").read_text("utf-8") == run(*RUNS[command])


def test_a_notation_goes_with_text_and_with_json(run, tmp_path):
    for name in ("a.sage", "a.json"):
        run("generate", "-n1", "--format=sage", "-o", tmp_path / name)
    [tree] = json.loads((tmp_path / "a.json").read_text())["trees"]
    assert (tmp_path / "a.sage").read_text() == f"{tree}\n" == run("convert", "1", "--to=sage")


@pytest.mark.parametrize(
    ("command", "ending"),
    [
        ("equation --verify=-", ".json"),
        ("equation --system=automaton", ".gp"),
        ("equation --recurrence", ".gp"),
        ("count -n3 12,1 --occurrences --moments", ".tex"),
        ("words -m2,2 --list", ".json"),
        ("generate -n3 -c", ".json"),
        ("match -p12,1 -c 132", ".json"),
    ],
)
def test_an_option_that_lacks_the_format_is_refused(run, tmp_path, command, ending):
    proof = run("equation", "--json").encode()
    run(*command.split(), "-o", tmp_path / f"a{ending}", input=proof, status=2)
    assert list(tmp_path.iterdir()) == []


@every_command
def test_a_dash_is_standard_output(run, command):
    assert run(*RUNS[command], "-o", "-") == run(*RUNS[command])


@every_command
def test_a_log_behind_standard_output_is_kept(run, spawn, tmp_path, command):
    (log := tmp_path / "log").write_text("old\n")
    with open(log, "ab") as file:
        assert spawn(*RUNS[command], "-o", "/dev/stdout", stdout=file).returncode == 0
    assert log.read_text("utf-8") == "old\n" + run(*RUNS[command])


@only_on_linux
@pytest.mark.parametrize("folder", ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"])
def test_a_descriptor_is_written_where_it_stands(tmp_path, folder):
    with open(tmp_path / "log", "wb", buffering=0) as file:
        (tmp_path / "link").symlink_to(name := f"{folder}/{file.fileno()}")
        file.write(b"1")
        targets.write_whole(name, b"2")
        targets.write_whole(tmp_path / "link", b"3")
        file.write(b"4")
    assert (tmp_path / "log").read_bytes() == b"1234"


@only_on_linux
def test_standard_error_and_descriptors_of_other_processes_are_appended_to(spawn, tmp_path):
    with open(tmp_path / "log", "ab") as file:
        spawn("count", "-n3", "-o", "/dev/stderr", stderr=file)
        spawn("count", "-n4", "-o", f"/proc/{os.getpid()}/fd/{file.fileno()}")
        spawn("count", "-n5", "-o", "/dev/stderr", stderr=file)
    assert (tmp_path / "log").read_text() == "5\n14\n42\n"


@pytest.mark.parametrize("command", ["count", "classify"])
def test_a_named_pipe_is_opened_once(run, tmp_path, command):
    os.mkfifo(pipe := tmp_path / "pipe")
    with ThreadPoolExecutor() as pool:
        done = pool.submit(run, *RUNS[command], "-o", pipe)
        assert pipe.read_text("utf-8") == run(*RUNS[command])
        done.result()
    assert pipe.is_fifo()


@only_on_linux
@every_command
def test_a_full_device_gives_status_1(run, command):
    assert "No space" in run(*RUNS[command], "-o", "/dev/full", status=1)


@every_command
@pytest.mark.long
def test_an_unwritable_target_is_refused_before_the_work(run, tmp_path, command):
    (locked := tmp_path / "locked").write_text("old")
    locked.chmod(0o444)
    (loop := tmp_path / "loop").symlink_to(loop)
    others = {"words": ["-n-1"], "table": ["rowland"], "classify": ["-n2", "--edges=x"]}
    arguments = [*RUNS[command], "--arity=1"]
    if command in others:
        arguments = [command, *others[command]]
    run(*arguments, status=2)  # the work would fail so
    nowhere = tmp_path / "none" / "a", f"{tmp_path}/new/", locked / "a", "", "/dev/fd/999"
    for target in (locked, tmp_path, loop, *nowhere):
        assert f"{target} cannot be written" in run(*arguments, "-o", target, status=1)
    assert locked.read_text() == "old" and sorted(tmp_path.iterdir()) == [locked, loop]


def identity(path):
    status = os.stat(path)
    return status.st_uid, status.st_gid, status.st_mode, status.st_nlink


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o755])
def test_a_file_keeps_its_owner_and_mode_and_its_draft_is_private(tmp_path, mode):
    (target := tmp_path / "a").write_text("old")
    target.chmod(mode)
    if os.geteuid() == 0:
        os.chown(target, NOBODY, NOBODY)
    before = identity(target)
    with targets.opened(str(target)) as file:
        file.write(b"new")
        [draft] = set(tmp_path.iterdir()) - {target}
        assert stat.S_IMODE(draft.stat().st_mode) == 0o600 and target.read_text() == "old"
    assert (identity(target), target.read_text()) == (before, "new")
    assert list(tmp_path.iterdir()) == [target]


def test_a_new_file_gets_the_usual_mode_behind_a_link_and_with_a_long_name(tmp_path):
    (usual := tmp_path / "usual").touch()
    (link := tmp_path / "link").symlink_to(target := tmp_path / ("𝑥" * 63))
    targets.write_whole(link, b"new")
    assert identity(target) == identity(usual) and link.is_symlink()


@pytest.mark.parametrize("content", [b"", b"1", b"123", b"123456"])
def test_hard_links_see_the_new_content(tmp_path, content):
    (target := tmp_path / "a").write_text("old")
    os.link(target, twin := tmp_path / "b")
    targets.write_whole(target, content)
    assert twin.read_bytes() == content and sorted(tmp_path.iterdir()) == [target, twin]


def test_a_disk_that_fills_during_the_copy_leaves_the_old_content(tmp_path, monkeypatch):
    def copy_a_part(source, sink):
        sink.write(source.read(2))
        raise OSError(errno.ENOSPC, "No space")

    (target := tmp_path / "a").write_text("old")
    os.link(target, tmp_path / "b")
    monkeypatch.setattr(drafts.shutil, "copyfileobj", copy_a_part)
    with pytest.raises(WriteError, match="No space"):
        targets.write_whole(target, b"longer than before")
    assert target.read_text() == "old"


@only_on_linux
def test_a_file_keeps_its_attributes(tmp_path):
    (target := tmp_path / "a").touch()
    try:
        os.setxattr(target, "user.note", b"kept")
    except OSError:
        pytest.skip("this file system has no attributes")
    targets.write_whole(target, b"new")
    assert (os.getxattr(target, "user.note"), target.read_text()) == (b"kept", "new")


@contextmanager
def as_ordinary_user():
    if os.geteuid() != 0:
        yield
        return
    os.seteuid(NOBODY)
    try:
        yield
    finally:
        os.seteuid(0)


@pytest.mark.parametrize("folder_mode", [0o555, 0o777, 0o1777])
def test_a_writable_file_is_written_whoever_owns_it_and_its_folder(folder_mode):
    with tempfile.TemporaryDirectory() as folder:  # other users cannot reach tmp_path
        (target := Path(folder, "a")).write_text("the old text")
        target.chmod(0o666)
        before = identity(target)
        os.chmod(folder, folder_mode)
        with as_ordinary_user():
            targets.check(str(target))
            targets.write_whole(target, b"new")
            if folder_mode == 0o555:
                with pytest.raises(WriteError, match="Permission denied"):
                    targets.check(f"{folder}/b")
        assert (identity(target), target.read_text(), os.listdir(folder)) == (before, "new", ["a"])


SOUGHT = ["123456,11111", "1234567,111111"]  # of two sizes, and in none of the papers


def stripped():
    rows = (",".join(map(str, Av(pattern).counts(25))) for pattern in SOUGHT)
    return "".join(f"A{i:06} ,{row},\n" for i, row in enumerate(rows, 1)).encode()


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("arguments", [["explain", SOUGHT[1]], ["classify", *SOUGHT]])
def test_the_oeis_file_may_be_a_pipe(spawn, arguments, pack):
    done = spawn(*arguments, "--oeis", "/dev/stdin", input=pack(stripped()))
    assert done.stderr == b"" and b"A000002" in done.stdout


@pytest.mark.parametrize("text", [b"", b"# only a comment\n", b"wrong\n", b"\x1f\x8bwrong"])
def test_a_wrong_oeis_pipe_fails_before_the_work(tmp_path, text):
    source, sink = os.pipe()
    with open(sink, "wb") as pipe:
        pipe.write(text)
    with open(source, "rb"), pytest.raises(ValueError, match=r"no entry|line 1|damaged"):
        classify(3, oeis=f"/dev/fd/{source}", checkpoint=tmp_path / "job")
    assert list(tmp_path.iterdir()) == []


def test_ctrl_c_waits_for_the_copy_into_a_linked_file(tmp_path, monkeypatch):
    def copy_after_ctrl_c(source, target):
        if source.tell() == 0:
            signal.raise_signal(signal.SIGINT)
        target.write(source.read())

    (tmp_path / "a").write_bytes(b"the old content")
    os.link(tmp_path / "a", tmp_path / "b")
    monkeypatch.setattr(drafts.shutil, "copyfileobj", copy_after_ctrl_c)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            targets.write_whole(tmp_path / "a", b"new")
    finally:
        signal.signal(signal.SIGINT, before)
    assert (tmp_path / "b").read_bytes() == b"new"
