"""What several test modules share."""

import copy
import os
import re
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path

import sympy

from treeavoid import Av, Containing, Height, TreeClass, _core
from treeavoid._tree import TreeIterator

x, f = sympy.symbols("x f")
LEMMAS = [
    (17, "1324,000", "1243,000"),
    (17, "12435,1000", "12354,1000"),
    (17, "21354,1101", "21345,1101"),
    (18, "2134,101", "4123,101"),
    (18, "32145,1101", "54123,1101"),
    (18, "1324,101", "1243,110"),
    (19, "31254,0111", "21534,1101"),
    (20, "15234,1101", "43125,1011"),
    (21, "15234,1101", "13245,1101"),
    (22, "21435,1111", "13254,1111"),
]
ROOT = Path(__file__).parent.parent
HARD = "2 1 3 4 5 6 7 8 9 10 11 12 14 13,1111111111111"
STORED = Path(__file__).parent / "stored"


def by_tier(quick, long):
    """Chooses by the tier of the tests. .ci/run asks for the long one, which has more cases."""
    return long if os.environ.get("TREEAVOID_LONG_TESTS") == "1" else quick


def check_bijection(bijection, p, q, last=8, arity=2):
    for n in range(last + 1):
        trees = list(Av(p, arity=arity).of_size(n))
        images = list(map(bijection, trees))
        assert sorted(images) == list(Av(q, arity=arity).of_size(n, "lex"))
        assert list(map(bijection.inverse, images)) == trees


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def saved_tasks(path):
    try:
        with closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as database:
            return database.execute("SELECT count(*) FROM results").fetchone()[0]
    except sqlite3.Error:
        return 0


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def gp(script, folder):
    (folder / "check.gp").write_text(script)
    done = subprocess.run(
        ["gp", "-q", "-f", folder / "check.gp"],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=120,
    )
    return done.returncode, done.stdout


def fits(polynomial, terms):
    series, total = sympy.Poly(terms[::-1], x), sympy.Poly(0, x)
    for coefficient in sympy.Poly(polynomial, f).all_coeffs():
        total = (total * series + sympy.Poly(coefficient, x)).rem(sympy.Poly(x ** len(terms), x))
    return total.is_zero


def check_law(equation, far, within=0.1):
    whole = equation.asymptotics()
    terms = equation.recurrence().terms(2 * far + whole.period)
    for residue, law in enumerate(whole.residues or [whole]):
        near, distant = (k - k % whole.period + residue for k in (far, 2 * far))
        if law.finite:
            assert terms[near] == terms[distant] == 0
        elif law.established:
            rate = law.growth_rate.n(30)
            errors = [
                abs(terms[k] / (law.constant * rate**k * sympy.Integer(k) ** law.exponent) - 1)
                for k in (near, distant)
            ]
            assert errors[1] < max(min(0.75 * errors[0], within), 1e-12)
    return whole


def preorders(trees):
    return [t.preorder() for t in trees]


def plain_listing(av, n):
    return _core.listing(av._definition.core, n, "slides", True)


def plain_h(av, n):
    return preorders(TreeIterator(plain_listing(av, n), 2))


def chi_squared_fits(tally, outcomes):
    """Within five standard deviations of uniform."""
    mean = sum(tally.values()) / outcomes
    statistic = sum((count - mean) ** 2 / mean for count in tally.values())
    return len(tally) == outcomes and statistic < outcomes + 5 * (2 * outcomes) ** 0.5


def stored_classes():
    odd = TreeClass.from_fold(0, lambda left, right: (left + right + 1) % 2, bool)
    return [Containing("123,11", copies=2), (odd | Height(2)) - Av("132,01"), Containing("213,11")]


def edited(data, path, value):
    """A copy of nested data, with another value at the end of the path."""
    data = inner = copy.deepcopy(data)
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    return data


# Names of symbols that mean something to a program that reads our output.
_AWKWARD = r"""
    a$_L φ_L x\ \\ \input{x} } { % & # ^ ~ * [ " '' !` <b> &lt ]]> /* */ \[Pi]
    A000108 =1+1 @x - 树
"""
AWKWARD_NAMES = _AWKWARD.split()


def with_awkward_names(command):
    """The arguments of a command about terms in which each of those names is a constant."""
    signature = " ".join(["f/1", *(f"{name}/0" for name in AWKWARD_NAMES)])
    bare = AWKWARD_NAMES if command.startswith(("classify", "draw")) else []
    if command.startswith("count"):
        bare = ["f(a$_L)", "f(A000108)", "f(φ_L)"]
    elif command.startswith("equation"):
        # Each constant gets a state of its own, whose label ends with its name.
        bare = [f"f({'f(' * i}{name}{')' * i})" for i, name in enumerate(AWKWARD_NAMES)]
    return [*command.split(), "--signature", signature, "--", *bare]
