"""Classifying by series, beside the plain path."""

import argparse
import time

from common import native, process, table
from treeavoid import classify


def report(arguments: argparse.Namespace) -> None:
    classes, plain = process(native("bench-plain-series"), 11, 120).output.split()
    start = time.perf_counter()
    found = classify(11, edges="1", prove=False, terms=120)
    ours = time.perf_counter() - start
    if len(found.classes) != int(classes):
        raise AssertionError("the two paths find different numbers of classes")
    table(
        "The 58,786 patterns with 12 leaves at 120 terms, seconds",
        ["Different series", "`classify`", "Plain path", "Ratio"],
        [[classes, ours, float(plain), float(plain) / ours]],
    )
