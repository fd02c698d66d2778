"""Prints the benchmark tables as Markdown. It needs treeavoid installed, and CMake."""

import argparse
import importlib

TOPICS = [
    "listing",
    "calls",
    "huge_samples",
    "counting",
    "equations",
    "wilf",
    "word_counts",
    "sampling",
    "terms",
    "grammars",
    "lattice_paths",
    "everyday",
]
BASELINE_HELP = "a Python with another treeavoid, to compare with; then no topic runs unless named"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", help=f"any of {', '.join(TOPICS)} (default: all)")
    parser.add_argument("--peer", metavar="PATH", help="a program with the options of btree")
    parser.add_argument("--baseline", metavar="PATH", help=BASELINE_HELP)
    arguments = parser.parse_args()
    for topic in set(arguments.topics) - set(TOPICS):
        parser.error(f"unknown topic {topic!r}")
    topics = [*arguments.topics, "baseline"] if arguments.baseline else arguments.topics or TOPICS
    for topic in topics:
        importlib.import_module(topic).report(arguments)


if __name__ == "__main__":
    main()
