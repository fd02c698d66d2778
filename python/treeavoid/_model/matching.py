"""Where a pattern occurs in one tree. Both are shapes."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from treeavoid import _core
from treeavoid._model.shape import (
    BLANK,
    CHILD,
    DESCENDANT,
    Shape,
    children,
    is_vertex,
    size_of,
    subshape,
)

_matcher = lru_cache(maxsize=4096)(_core.Matcher)


def roots(host: Shape, pattern: Shape) -> list[int]:
    """The indices of the host's nodes where the pattern's root sits, in rising order."""
    return _matcher(pattern).find(host, len(host[1]))[::-1]


def matches(host: Shape, pattern: Shape) -> list[int]:
    found = roots(host, pattern)
    names = _core.node_names(host) if found else []
    return sorted(names[node] for node in found)


def all_choices(
    items: Sequence[int], places: Callable[[int], Iterator[int]]
) -> Iterator[dict[int, int]]:
    """Every way to give the items their places in turn. The one mapping changes as it goes on."""
    chosen: dict[int, int] = {}
    pending = [places(items[0])]
    while pending:
        if (place := next(pending[-1], None)) is None:
            pending.pop()
            continue
        chosen[items[len(pending) - 1]] = place
        if len(pending) == len(items):
            yield chosen
        else:
            pending.append(places(items[len(pending)]))


def embeddings(host: Shape, shape: Shape) -> Iterator[tuple[int, ...]]:
    """Places the vertices in preorder, each only where its subpattern fits: no dead ends."""
    if size_of(shape) == 0:
        yield from ((leaf_or_vertex,) for leaf_or_vertex in matches(host, shape))
        return
    host_ends, ends = _core.subtree_ends(host), _core.subtree_ends(shape)
    host_names, names = _core.node_names(host), _core.node_names(shape)
    vertices = [v for v, node in enumerate(shape[1]) if is_vertex(node)]
    fits = {v: roots(host, subshape(shape, ends, v)) for v in vertices}
    orders = _core.child_orders(shape)
    # For each child of a placed vertex: the subtree where it looks, and its slot.
    below: dict[int, tuple[int, int]] = {}

    def places(v: int, node: int, slot: int) -> Iterator[int]:
        edge = shape[1][v]
        if not is_vertex(edge):
            yield from [node] * (edge == BLANK or not is_vertex(host[1][node]))
            return
        fit = fits[v]
        if edge == DESCENDANT:
            for i in range(bisect_left(fit, node), bisect_left(fit, host_ends[node])):
                yield fit[i]
            return
        while is_vertex(host[1][node]):
            if bisect_left(fit, node) < bisect_left(fit, node + 1):
                yield node
            if edge == CHILD:
                return
            node = list(children(host_ends, node))[slot]

    def placings(v: int) -> Iterator[int]:
        """Each also sets where the vertex's children look."""
        for node in places(v, *below[v]) if v else fits[0]:
            spots = [(child, slot) for slot, child in enumerate(children(host_ends, node))]
            for order in orders[v]:
                wanted = dict(zip(order, spots, strict=True))
                firsts = (next(places(c, *spot), None) for c, spot in wanted.items())
                if len(orders[v]) == 1 or None not in firsts:
                    below.update(wanted)
                    yield node

    by_name = sorted(vertices, key=names.__getitem__)
    for image in all_choices(vertices, placings):
        yield tuple(host_names[image[v]] for v in by_name)
