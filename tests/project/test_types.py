"""Type checkers see what a user's program gets from the installed package."""

import re
import runpy
import shutil
import subprocess
import sys

import pytest

from helpers import ROOT

PROGRAM = ROOT / "tests" / "project" / "typed_program.py"


@pytest.mark.parametrize(
    "command",
    [["mypy", "--strict"], ["basedpyright", "--level", "error", "--pythonpath", sys.executable]],
    ids=["mypy", "pyright"],
)
@pytest.mark.long
def test_the_faults_are_found_and_no_others(command, tmp_path):
    shutil.copy(PROGRAM, tmp_path)
    (tmp_path / "pyrightconfig.json").write_text('{"typeCheckingMode": "standard"}')
    run = [sys.executable, "-m", *command, PROGRAM.name]
    report = subprocess.run(run, cwd=tmp_path, capture_output=True, text=True).stdout
    found = set(map(int, re.findall(r"typed_program\.py:(\d+):(?:\d+ -)? error", report)))
    lines = enumerate(PROGRAM.read_text().splitlines(), 1)
    assert found == {number for number, line in lines if line.endswith("# fault")}, report


def test_the_rest_of_the_program_runs():
    assert runpy.run_path(str(PROGRAM))["terms"].counts(2) == [0, 1, 0]
