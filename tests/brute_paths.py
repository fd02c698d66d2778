"""Lattice paths by definition, with Python's `re` as the judge of a match.

A step is (letter, rise, weight). A pattern is a regular expression and the text of its heights.
"""

import re
from functools import cache
from itertools import accumulate


@cache
def paths(steps, n, ends_anywhere, height=0):
    """Those of size n from this height."""
    found = [""] if n == 0 and (ends_anywhere or height == 0) else []
    lightest_fall = min((weight for _, rise, weight in steps if rise < 0), default=n + 1)
    for letter, rise, weight in steps:
        can_return = ends_anywhere or (height + rise) * lightest_fall <= n - weight
        if weight <= n and height + rise >= 0 and can_return:
            rests = paths(steps, n - weight, ends_anywhere, height + rise)
            found += [letter + rest for rest in rests]
    return found


def heights(steps, path):
    rises = {letter: rise for letter, rise, _ in steps}
    return list(accumulate((rises[letter] for letter in path), initial=0))


HEIGHTS = {
    "": lambda h: True,
    "@0": lambda h: h == 0,
    "@2": lambda h: h == 2,
    "@1+": lambda h: h >= 1,
    "@2+": lambda h: h >= 2,
    "@odd": lambda h: h % 2 == 1,
    "@even": lambda h: h % 2 == 0,
    "@1mod3": lambda h: h % 3 == 1,
}


def matches(steps, pattern, path):
    expression, allows = re.compile(pattern[0]), HEIGHTS[pattern[1]]
    starts = enumerate(heights(steps, path)[:-1])
    return [i + 1 for i, height in starts if allows(height) and expression.match(path, i)]


def random_steps(rng):
    """Steps with finitely many paths of each size, and whether those end anywhere."""
    ends_anywhere = rng.random() < 0.3
    if rng.random() < 0.4:
        dyck, motzkin = (("U", 1, 1), ("D", -1, 0)), (("U", 1, 1), ("F", 0, 1), ("D", -1, 1))
        return rng.choice([dyck, motzkin]), ends_anywhere
    rises_are_free = not ends_anywhere and rng.random() < 0.2
    steps = [
        ("U", 1),
        ("D", -1),
        *rng.sample([("F", 0), ("G", 0), ("L", -1), ("A", 2), ("b", 3)], 2),
    ]
    weights = {1: [0, 1] if rises_are_free else [1, 1, 2], 0: [1, 2], -1: [int(rises_are_free), 1]}
    steps = [(letter, rise, rng.choice(weights[min(rise, 1)])) for letter, rise in steps]
    return tuple(rng.sample(steps, rng.randint(2, 4))), ends_anywhere


def _random_expression(rng, letters, depth):
    def item():
        kind = rng.random()
        if kind < 0.08:
            return rng.choice("^$")
        if kind < 0.2 and depth:
            parts = [_random_expression(rng, letters, depth - 1) for _ in range(rng.randint(1, 2))]
            atom = f"({'|'.join(parts)})"
        elif kind < 0.3:
            atom = rng.choice([".", f"[^{rng.choice(letters)}]", f"[{letters[:2]}]"])
        else:
            atom = rng.choice(letters)
        return atom + rng.choice([""] * 14 + ["*", "+", "?", "{2}", "{1,2}", "{2,}", "+?"])

    return "".join(item() for _ in range(rng.randint(depth, 3)))


def random_pattern(rng, steps):
    while True:
        expression = _random_expression(rng, "".join(step[0] for step in steps), 1)
        if re.match(expression, "") is None:
            return expression, rng.choice([""] * 7 + list(HEIGHTS))


def largest_size(steps, ends_anywhere, most):
    """The largest size up to 10 with which no size has more paths than that."""
    return next((n - 1 for n in range(11) if len(paths(steps, n, ends_anywhere)) > most), 10)
