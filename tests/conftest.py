import json
import subprocess
import sys
import sysconfig
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from hypothesis import settings

import brute
import forked
from treeavoid import _core, limits

pytest.register_assert_rewrite("helpers")
settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(config, items):
    """The quick tier leaves out the tests that are marked as long, unless they are asked for."""
    from helpers import by_tier

    has_paths = config.args_source == pytest.Config.ArgsSource.ARGS
    if has_paths or "long" in config.option.markexpr:
        return
    left_out = by_tier(quick=[item for item in items if item.get_closest_marker("long")], long=[])
    config.hook.pytest_deselected(items=left_out)
    items[:] = [item for item in items if item not in left_out]


@pytest.fixture(autouse=True)
def _isolated():
    before = limits._values()
    yield
    limits._restore(before)
    brute.forget()


@pytest.fixture(params=["vectors", "plain"])
def either_code(request):
    """Runs a test with the vector instructions, and with their plain versions."""
    before = _core.uses_vectors()
    _core.allow_vectors(request.param == "vectors")
    if request.param == "vectors" and not _core.uses_vectors():
        pytest.skip("this processor has no AVX2")
    yield
    _core.allow_vectors(before)


@pytest.fixture(scope="session")
def scripts():
    return Path(sysconfig.get_path("scripts"))


@pytest.fixture(scope="session")
def run(scripts):
    """Runs a command, checks its status, and returns stdout, or stderr for a failure.

    One that succeeds may write nothing to stderr, but for lines with the given `warning`.
    """

    def run(*arguments, status=0, program="treeavoid", input=b"", env=None, warning=None):
        arguments = list(map(str, arguments))
        if program == "treeavoid" and env is None:
            done = forked.run(arguments, input)
        else:
            command = [scripts / program, *arguments]
            done = subprocess.run(command, capture_output=True, timeout=300, input=input, env=env)
        assert done.returncode == status, done.stderr
        if status == 0:
            lines = done.stderr.decode().splitlines()
            assert all(warning and warning in line for line in lines), lines
            return done.stdout.decode()
        assert done.stderr.count(b"\n") == 1
        return done.stderr.decode()

    return run


@pytest.fixture
def start():
    """Starts a process with pipes for its output, and kills it when the test ends."""
    with ExitStack() as stack:

        def start(*command, **more):
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
            process = stack.enter_context(subprocess.Popen(command, **pipes | more))
            stack.callback(process.kill)
            return process

        yield start


@pytest.fixture
def start_paused(start):
    """Starts a classification, which waits for a line of input after its first equation."""

    def start_paused(*arguments):
        script = Path(__file__).with_name("pausing.py")
        process = start(sys.executable, script, "equation", *arguments, stdin=subprocess.PIPE)
        assert process.stdout.readline() == "paused\n"
        return process

    return start_paused


@pytest.fixture
def cluster(scripts, start, tmp_path):
    """A Dask scheduler and two workers on loopback: its address, and all three processes."""
    from distributed import Client

    def dask(*arguments):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        return start(scripts / "dask", *arguments, *local, cwd=tmp_path, stderr=subprocess.DEVNULL)

    card = tmp_path / "scheduler.json"
    scheduler = dask("scheduler", "--port", "0", "--scheduler-file", card)
    deadline = time.monotonic() + 60
    while not (card.exists() and card.read_text().endswith("}")):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    address = json.loads(card.read_text())["address"]
    workers = [dask("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
    with Client(address) as client:
        client.wait_for_workers(2, timeout=60)
    return address, [scheduler, *workers]
