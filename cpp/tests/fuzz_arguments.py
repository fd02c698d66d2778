"""Runs treeavoid-btree on random arguments: fuzz_arguments.py PROGRAM ROUNDS SEED."""

import os
import random
import subprocess
import sys

FLAGS = [b"-n", b"-p", b"-l", b"-q", b"-c", b"-qc", b"-h", b"-", b"--", b"-x", b""]
VALUES = [b"0", b"1", b"7", b"300", b"-1", b"9" * 25, b"", b" 5", b"\xff", b"132,10", b"123,1-;L"]


def main(program: str, rounds: int, seed: int) -> None:
    rng = random.Random(seed)
    for _ in range(rounds):
        arguments = [b"-n6"] * rng.randrange(2)
        for _ in range(rng.randrange(4)):
            flag, value = rng.choice(FLAGS), bytearray(rng.choice(VALUES))
            if value and rng.random() < 0.3:
                value[rng.randrange(len(value))] = rng.randrange(1, 256)
            arguments += rng.choice([[flag], [flag + value], [flag, bytes(value)]])
        done = subprocess.run(
            [os.fsencode(program), *arguments, b"-l50"], capture_output=True, timeout=60
        )
        if (done.returncode, done.stderr[:7]) not in [(0, b""), (2, b"error: ")]:
            sys.exit(
                f"{arguments}: status {done.returncode}\n{done.stderr.decode(errors='replace')}"
            )
    print(f"fuzz: {rounds} command lines were run or refused")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
