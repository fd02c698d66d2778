"""Where a pattern occurs in one tree or term. Both are shapes of one space."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import compress, islice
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
    """Every way to give each item one of its places. It yields one mapping, changed each time."""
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


def _placements(
    space: _core.Space, host: Shape, pattern: Shape, one_a_match: bool = False
) -> Iterator[list[int]]:
    """The host's nodes that each embedding covers, in the order of the pattern's names.

    It places the vertices in preorder, each only where its subpattern fits, and so has no dead
    ends.
    """
    kinds, symbols, orders = zip(*space.parts(pattern), strict=True)
    vertices = [v for v, kind in enumerate(kinds) if is_vertex(kind)]
    if not vertices:
        found = _matcher(space, pattern).find(host)
        yield from ([node] for node in sorted(found, key=space.names(host).__getitem__))
        return
    ends = space.ends(host)
    is_part = [node not in (RUN_MARK, BELOW_MARK) for node in pattern[1]]
    names = list(compress(space.names(pattern), is_part))
    fits = dict(zip(vertices, _matcher(space, pattern).find_parts(host), strict=True))
    # For each child of a placed vertex: the subtree where it looks, and its slot.
    below: dict[int, tuple[int, int]] = {}

    def places(v: int, node: int, slot: int) -> Iterator[int]:
        """The host's nodes at or below `node` where part v fits, by the kind of its edge."""
        if not is_vertex(kinds[v]):
            if kinds[v] == BLANK or (kinds[v] == LEAF and host[1][node] == symbols[v]):
                yield node
            return
        fit = fits[v]
        if kinds[v] == DESCENDANT:
            for i in range(bisect_left(fit, node), bisect_left(fit, ends[node])):
                yield fit[i]
            return
        while True:  # a child edge stops at the first node, and a branch edge goes on
            fits_here = bisect_left(fit, node) < bisect_left(fit, node + 1)
            if fits_here:
                yield node
            if kinds[v] == CHILD or ends[node] == node + 1:
                return
            node = list(children(ends, node))[slot if space.arity else REST_OF_LIST]

    def placings(root: int, v: int) -> Iterator[int]:
        """The nodes where vertex v can sit. Before each, it sets where v's children look."""
        for node in places(v, *below[v]) if v else [root]:
            spots = [(child, slot) for slot, child in enumerate(children(ends, node))]
            for order in orders[v]:
                wanted = dict(zip(order, spots, strict=True))
                firsts = (next(places(c, *spot), None) for c, spot in wanted.items())
                if len(orders[v]) == 1 or None not in firsts:
                    below.update(wanted)
                    yield node

    by_name = sorted((v for v in vertices if names[v] != 0), key=names.__getitem__)
    for root in fits[0]:
        images = _all_choices(vertices, partial(placings, root))
        for image in islice(images, 1 if one_a_match else None):
            yield [image[v] for v in by_name]


def embeddings(space: _core.Space, host: Shape, pattern: Shape) -> Iterator[tuple[int, ...]]:
    """The names of the host's nodes that each embedding covers."""
    names = space.names(host)
    return (tuple(map(names.__getitem__, nodes)) for nodes in _placements(space, host, pattern))


def first_embeddings(space: _core.Space, host: Shape, pattern: Shape) -> Iterator[list[int]]:
    """For each match, the indices in preorder of the nodes that one embedding there covers."""
    return map(sorted, _placements(space, host, pattern, one_a_match=True))
