"""Runs the `treeavoid` command, and pauses it when it first saves a task of the given name.

It then prints a line, and waits for one. So a test can kill a process while work is surely left.
Usage: python pausing.py TASK ARGUMENTS
"""

import sys

from treeavoid._cli import main
from treeavoid._wilf.checkpoint import Checkpoint


def pause_at(task):
    save = Checkpoint.save

    def save_and_pause(checkpoint, name, results):
        save(checkpoint, name, results)
        if name == task:
            Checkpoint.save = save
            print("paused", flush=True)
            input()

    Checkpoint.save = save_and_pause


if __name__ == "__main__":
    pause_at(sys.argv.pop(1))
    sys.exit(main())
