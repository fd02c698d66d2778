"""Runs the `treeavoid` command in a process that has its large dependencies loaded already.

Loading those takes longer than most commands do. The package itself is imported afresh each time.
"""

import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

_STREAMS = "stdin", "stdout", "stderr"
_context = multiprocessing.get_context("forkserver")
_context.set_forkserver_preload(["flint", "sympy", "click"])


def _command(arguments, folder):
    for number, name in enumerate(_STREAMS):
        os.dup2(os.open(folder / name, os.O_RDWR), number)
    sys.stdin, sys.argv = os.fdopen(0), ["treeavoid", *arguments]
    runpy.run_module("treeavoid", run_name="__main__")


def run(arguments, given=b""):
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, name) for name in _STREAMS]
        for file, data in zip(files, [given, b"", b""], strict=True):
            file.write_bytes(data)
        process = _context.Process(target=_command, args=(arguments, Path(folder)))
        process.start()
        process.join(300)
        process.kill()
        out, errors = (file.read_bytes() for file in files[1:])
    return subprocess.CompletedProcess(arguments, process.exitcode, out, errors)
