"""The definitions, written without the library. A tree is a tuple of subtrees; () is empty."""

import itertools
from functools import cache

BLANK, LEAF = "blank", "leaf"  # a pattern is one of these, or a tuple of (edge, pattern)


@cache
def trees(n, arity=2):
    return [()] if n == 0 else rows(n - 1, arity, arity)


def rows(n, count, arity):
    """All rows of `count` trees with n vertices together, in lexicographic order."""
    if count == 0:
        return [()] if n == 0 else []
    return [
        (first, *rest)
        for size in range(n + 1)
        for rests in [rows(n - size, count - 1, arity)]
        if rests
        for first in trees(size, arity)
        for rest in rests
    ]


def parens(tree):
    return "(" + "".join(map(parens, tree)) + ")"


def nested(tree):
    """A library Tree as a tuple."""
    return tuple(map(nested, tree.children))


def leaves(tree):
    return sum(map(leaves, tree)) if tree else 1


def height(tree):
    return 1 + max(map(height, tree)) if tree else 0


def without_largest(tree):
    return (tree[0], without_largest(tree[1])) if tree[1] else tree[0]


def at_bottom(tree):
    """The binary tree with a new largest vertex at the bottom of its right spine."""
    return (tree[0], at_bottom(tree[1])) if tree else ((), ())


def preorder(tree, before=0):
    labels = []
    for i, child in enumerate(tree):
        if i + 1 < len(tree):
            labels.append(before + leaves(child))
        labels += preorder(child, before)
        before += leaves(child)
    return tuple(labels)


def random_pattern(rng, size, arity=2, edges=(0, 1, 2), true_leaves=0.0):
    def dress(tree):
        if not tree:
            return LEAF if rng.random() < true_leaves else BLANK
        return tuple((rng.choice(edges), dress(child)) for child in tree)

    return dress(rng.choice(trees(size, arity)))


def patterns(size, edges=(0, 1, 2), arity=2):
    def dressings(tree):
        if not tree:
            return [BLANK]
        choices = [[(e, p) for e in (edges if c else [1]) for p in dressings(c)] for c in tree]
        return list(itertools.product(*choices))

    return [p for tree in trees(size, arity) for p in dressings(tree)]


def text(pattern):
    edges = []

    def write(p):
        if p in (BLANK, LEAF):
            return "L" if p == BLANK else "()"
        parts = []
        for edge, child in p:
            if child not in (BLANK, LEAF):
                edges.append(str(edge))
            parts.append(write(child))
        return "(" + "".join(parts) + ")"

    shape = write(pattern)
    return ("" if "L" in shape else "exact ") + shape + "," + "".join(edges)


def subtrees(tree, before=0):
    """Each subtree with the number of leaves to its left."""
    yield tree, before
    for child in tree:
        yield from subtrees(child, before)
        before += leaves(child)


def placements(pattern, tree, before=0):
    """The images of the vertices, by their order in the pattern, with the root at the root."""
    if pattern in (BLANK, LEAF):
        return [()] if pattern == BLANK or not tree else []
    if not tree:
        return []
    choices = []
    for slot, (edge, part) in enumerate(pattern):
        spots = [(tree[slot], before + sum(map(leaves, tree[:slot])))]
        if part not in (BLANK, LEAF) and edge == 0:
            spots = list(subtrees(*spots[0]))
        while part not in (BLANK, LEAF) and edge == 2 and spots[-1][0]:
            last, left = spots[-1]
            spots.append((last[slot], left + sum(map(leaves, last[:slot]))))
        choices.append([image for spot in spots for image in placements(part, *spot)])
    choices.insert(1, [(before + leaves(tree[0]),)])
    return [sum(choice, ()) for choice in itertools.product(*choices)]


@cache
def sits(pattern, tree):
    if pattern in (BLANK, LEAF):
        return pattern == BLANK or not tree
    return bool(tree) and all(
        reaches(edge, slot, part, tree[slot]) for slot, (edge, part) in enumerate(pattern)
    )


@cache
def reaches(edge, slot, pattern, tree):
    if sits(pattern, tree):
        return True
    if pattern == LEAF or edge == 1 or not tree:
        return False
    return any(reaches(edge, slot, pattern, c) for c in (tree if edge == 0 else [tree[slot]]))


def copies(pattern, tree):
    return sits(pattern, tree) + sum(copies(pattern, child) for child in tree)


@cache
def contains(pattern, tree):
    return sits(pattern, tree) or any(contains(pattern, child) for child in tree)


def orders(pattern):
    """The different patterns that come of reordering children."""
    if pattern in (BLANK, LEAF):
        return {pattern}
    choices = [{(1 if p in (BLANK, LEAF) else e, q) for q in orders(p)} for e, p in pattern]
    return {order for row in itertools.product(*choices) for order in itertools.permutations(row)}


def search_tree(keys):
    """Of a permutation."""
    below = ([k for k in keys[1:] if (k > keys[0]) == side] for side in (False, True))
    return tuple(map(search_tree, below)) if keys else ()


def avoiders(forbidden, n, arity=2):
    return [t for t in trees(n, arity) if not any(contains(p, t) for p in forbidden)]


def rotated(tree, j, up):
    """After one rotation of vertex j of a binary tree; None if it cannot go that way."""
    left, right = tree
    root = leaves(left)
    if up and right and j == root + leaves(right[0]):
        return (left, right[0]), right[1]
    if j == root:
        return (left[0], (left[1], right)) if left and not up else None
    if j < root:
        return (moved := rotated(left, j, up)) and (moved, right)
    return (moved := rotated(right, j - root, up)) and (left, moved)


def replaced(tree, sides, permutation, rules):
    """The top-down replacement."""

    def subtrees(shape, host):
        if not shape:
            return [host]
        parts = [subtrees(a, c) for a, c in zip(shape, host, strict=False)]
        return None if not host or None in parts else list(itertools.chain(*parts))

    def built(shape, parts):
        return tuple(built(a, parts) for a in shape) if shape else next(parts)

    p, q = sides
    if (below := subtrees(q, tree)) is not None:
        tree = built(p, (below[i - 1] for i in permutation))
    elif rules == 2 and (below := subtrees(p, tree)) is not None:
        tree = built(q, (part for _, part in sorted(zip(permutation, below, strict=True))))
    return tuple(replaced(child, sides, permutation, rules) for child in tree)


def forget():
    for function in (sits, reaches, contains):
        function.cache_clear()
