"""Terms by definition. A term is (name, *arguments), and a symbol is (name, arity, weight)."""

from functools import cache

BLANK, RUN = "_", "..."  # a pattern may also hold ("..", pattern)
ANY = "*"  # the arity of a variadic symbol


@cache
def terms(signature, n):
    """In the order of the manual: by the symbol, and then by each argument's size and itself."""
    return [
        (name, *row)
        for name, arity, weight in signature
        for row in rows(signature, n - weight, arity)
    ]


def rows(signature, n, count):
    least = min(weight for _, arity, weight in signature if arity in (0, ANY))
    if count == 0 or (count == ANY and n == 0):
        return [()] * (n == 0)
    later, reserved = (ANY, 0) if count == ANY else (count - 1, (count - 1) * least)
    return [
        (first, *rest)
        for size in range(least, n - reserved + 1)
        for rests in [rows(signature, n - size, later)]
        if rests
        for first in terms(signature, size)
        for rest in rests
    ]


def random_signature(rng):
    by_leaves = rng.random() < 0.25
    constants = [(name, 0, rng.choice([1, 1, 2] if by_leaves else [0, 0, 1, 2])) for name in "xyz"]
    others = []
    for name in "fgh"[: rng.randint(1, 3)]:
        arity = rng.choice([1, 2, 2, 3])
        others.append(
            (name, arity, rng.choice([0, 1] if by_leaves and arity > 1 else [1, 1, 1, 2, 3]))
        )
    symbols = constants[: rng.choice([1, 1, 2, 3])] + others
    return tuple(rng.sample(symbols, len(symbols)))


def random_variadic_signature(rng):
    variadic = [(name, ANY, rng.choice([1, 1, 2])) for name in "op"[: rng.choice([1, 1, 2])]]
    others = [("x", 0, rng.choice([1, 2])), ("g", 1, 1), ("f", 2, rng.choice([0, 1])), ("h", 3, 1)]
    symbols = variadic + rng.sample(others, rng.choice([0, 1, 1, 2]))
    return tuple(rng.sample(symbols, len(symbols)))


def random_pattern(rng, signature, depth, root=True):
    if not root and rng.random() < (0.3 if depth else 0.7):
        return BLANK
    name, arity, _ = rng.choice(
        [s for s in signature if (s[1] != 0 if root else depth or s[1] in (0, ANY))]
    )
    count = arity if arity != ANY else rng.randint(0, 3) if depth else 0
    arguments = [random_pattern(rng, signature, depth - 1, False) for _ in range(count)]
    if arity == ANY:
        for place in reversed(range(count + 1)):
            if rng.random() < 0.35:
                arguments.insert(place, RUN)
    pattern = name, *arguments
    return ("..", pattern) if not root and rng.random() < 0.3 else pattern


def text(term):
    if term in (BLANK, RUN):
        return term
    if term[0] == "..":
        return f"..{text(term[1])}"
    return f"{term[0]}({', '.join(map(text, term[1:]))})" if term[1:] else term[0]


def subterms(term):
    yield term
    for argument in term[1:]:
        yield from subterms(argument)


def placements(pattern, term):
    """Their number, with the root at the root."""
    if pattern == BLANK:
        return 1
    if pattern[0] == "..":
        return sum(placements(pattern[1], part) for part in subterms(term))
    return row_placements(pattern[1:], term[1:]) if pattern[0] == term[0] else 0


def row_placements(patterns, terms):
    if not patterns:
        return int(not terms)
    if patterns[0] == RUN:
        return sum(row_placements(patterns[1:], terms[k:]) for k in range(len(terms) + 1))
    first = placements(patterns[0], terms[0]) if terms else 0
    return first and first * row_placements(patterns[1:], terms[1:])


def matches(pattern, term):
    return [i for i, part in enumerate(subterms(term), 1) if placements(pattern, part)]


def height(term):
    return 1 + max(map(height, term[1:])) if term[1:] else 0


def mirror(term):
    return term[0], *map(mirror, term[:0:-1])


def largest_size(signature, most):
    """The largest size up to 9 with which no size has more terms than that."""
    return next((n - 1 for n in range(10) if len(terms(signature, n)) > most), 9)
