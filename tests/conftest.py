import subprocess
import sysconfig
from pathlib import Path

import pytest
from hypothesis import settings

import brute
from treeavoid import limits

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _isolated():
    before = limits._values()
    yield
    for name, value in before.items():
        setattr(limits, name, value)
    brute.forget()


@pytest.fixture(scope="session")
def scripts():
    return Path(sysconfig.get_path("scripts"))


@pytest.fixture(scope="session")
def run(scripts):
    """Runs a command, checks its status, and returns stdout, or stderr for a failure."""

    def run(*arguments, status=0, program="treeavoid", **more):
        done = subprocess.run(
            [scripts / program, *map(str, arguments)], capture_output=True, timeout=300, **more
        )
        assert done.returncode == status, done.stderr
        if status == 0:
            assert done.stderr == b""
            return done.stdout.decode()
        assert done.stderr.count(b"\n") == 1
        return done.stderr.decode()

    return run
