"""Which nodes and edges of a tree or a term lie in the matches of some patterns."""

from collections.abc import Iterable
from typing import NamedTuple

from treeavoid import _core
from treeavoid._model import matching
from treeavoid._model.shape import Shape, children


class Highlight(NamedTuple):
    """Nodes go by their indices in preorder, and an edge by the node below it."""

    roots: frozenset[int] = frozenset()  # the matches
    nodes: frozenset[int] = frozenset()  # all that their embeddings cover
    edges: frozenset[int] = frozenset()  # those that join the nodes of one embedding

    def bracketed(self, node: int, name: str) -> str:
        """The name as text shows it: [so] at a match, and (so) elsewhere within one."""
        return f"[{name}]" if node in self.roots else f"({name})" if node in self.nodes else name


NOTHING = Highlight()


def highlight_of(space: _core.Space, host: Shape, patterns: Iterable[Shape]) -> Highlight:
    """The highlight of one embedding at each match, since all of them might cover everything."""
    ends = space.ends(host)
    parents = {child: node for node in range(len(ends)) for child in children(ends, node)}
    roots, nodes, edges = set(), set[int](), set[int]()
    for pattern in patterns:
        for covered in matching.first_embeddings(space, host, pattern):
            roots.add(covered[0])
            nodes.update(covered)
            joined = {covered[0]}
            for node in covered:
                while node not in joined:
                    joined.add(node)
                    node = parents[node]
            edges |= joined - {covered[0]}
    return Highlight(frozenset(roots), frozenset(nodes), frozenset(edges))
