"""Where a pattern occurs in one tree or term. Both are shapes of one space."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import compress
from typing import TypeAlias

from treeavoid import _core
from treeavoid._model.shape import BLANK, CHILD, DESCENDANT, LEAF, Shape, children, is_vertex
from treeavoid._model.signature import BELOW_MARK, REST_OF_LIST, RUN_MARK

_matcher = lru_cache(maxsize=4096)(_core.Matcher)
space_of_trees = lru_cache(maxsize=None)(_core.Space)

Places: TypeAlias = Callable[[int], Iterator[int]]


def matches(space: _core.Space, host: Shape, pattern: Shape) -> list[int]:
    """The names of the host's nodes where the pattern's root sits, in rising order."""
    found = _matcher(space, pattern).find(host)
    names = space.names(host) if found else []
    return sorted(names[node] for node in found)


def _all_choices(items: Sequence[int], places: Places) -> Iterator[dict[int, int]]:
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


def embeddings(space: _core.Space, host: Shape, pattern: Shape) -> Iterator[tuple[int, ...]]:
    """Places the vertices in preorder, each only where its subpattern fits: no dead ends."""
    kinds, symbols, orders = zip(*space.parts(pattern), strict=True)
    vertices = [v for v, kind in enumerate(kinds) if is_vertex(kind)]
    if not vertices:
        yield from ((name,) for name in matches(space, host, pattern))
        return
    ends, host_names = space.ends(host), space.names(host)
    is_part = [node not in (RUN_MARK, BELOW_MARK) for node in pattern[1]]
    names = list(compress(space.names(pattern), is_part))
    fits = dict(zip(vertices, _matcher(space, pattern).find_parts(host), strict=True))
    # For each child of a placed vertex: the subtree where it looks, and its slot.
    below: dict[int, tuple[int, int]] = {}

    def places(v: int, node: int, slot: int) -> Iterator[int]:
        if not is_vertex(kinds[v]):
            if kinds[v] == BLANK or (kinds[v] == LEAF and host[1][node] == symbols[v]):
                yield node
            return
        fit = fits[v]
        if kinds[v] == DESCENDANT:
            for i in range(bisect_left(fit, node), bisect_left(fit, ends[node])):
                yield fit[i]
            return
        while True:
            if bisect_left(fit, node) < bisect_left(fit, node + 1):
                yield node
            if kinds[v] == CHILD or ends[node] == node + 1:
                return
            node = list(children(ends, node))[slot if space.arity else REST_OF_LIST]

    def placings(v: int) -> Iterator[int]:
        """Each also sets where the vertex's children look."""
        for node in places(v, *below[v]) if v else fits[0]:
            spots = [(child, slot) for slot, child in enumerate(children(ends, node))]
            for order in orders[v]:
                wanted = dict(zip(order, spots, strict=True))
                firsts = (next(places(c, *spot), None) for c, spot in wanted.items())
                if len(orders[v]) == 1 or None not in firsts:
                    below.update(wanted)
                    yield node

    by_name = sorted((v for v in vertices if names[v] != 0), key=names.__getitem__)
    for image in _all_choices(vertices, placings):
        yield tuple(host_names[image[v]] for v in by_name)
