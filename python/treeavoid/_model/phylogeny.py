"""Trees of species, as they come from programs for phylogenetics."""

from __future__ import annotations

import re
import string
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeAlias

from treeavoid import _core
from treeavoid._model import newick
from treeavoid._model.pattern import Pattern, one_pattern
from treeavoid._model.shape import BRANCH
from treeavoid._model.sources import flattened
from treeavoid._support import checks, display, pickling
from treeavoid._support.errors import LimitError, NotationError, warn
from treeavoid._support.guesses import with_hints
from treeavoid._tree import Tree

Clades: TypeAlias = "str | Pattern | Phylogeny | Iterable[str | Pattern | Phylogeny]"

NAMES_ARE_IGNORED = (
    "{!r} is a species here, but the names in a pattern are only placeholders: it matches every "
    "clade of that shape"
)


def _written(
    root: Any, children_of: Callable[[Any], Sequence[Any]], name_of: Callable[[Any], Any]
) -> str:
    """Writes another library's tree in Newick, given how to get a node's children and name."""
    degrees, names, pending = [], [], [root]
    while pending:
        children = children_of(node := pending.pop())
        degrees.append(len(children))
        checks.require(_core.Limit.tree_size, len(degrees) // 2, "the tree")
        if not children:
            names.append("" if (name := name_of(node)) is None else str(name))
        pending += reversed(children)
    return newick.from_degrees(degrees, names)


def is_of_another_library(item: object) -> bool:
    """Whether it looks like a tree of DendroPy, Biopython or ete."""
    is_of_ete = hasattr(item, "children") and hasattr(item, "name")
    return is_of_ete or hasattr(item, "seed_node") or hasattr(getattr(item, "root", None), "clades")


def _text_of(source: Any) -> str:
    """The Newick of a tree of ours or of another library, with the mark of its rooting."""
    if isinstance(source, Tree):
        return f"[&R] {source.format('newick')}"
    if hasattr(source, "seed_node"):  # DendroPy
        mark = {True: "[&R] ", False: "[&U] ", None: ""}[source.is_rooted]
        return mark + _written(
            source.seed_node,
            lambda node: node.child_nodes(),
            lambda node: node.label if node.taxon is None else node.taxon.label,
        )
    if hasattr(getattr(source, "root", None), "clades"):  # Biopython, where False is the default
        mark = "[&R] " if getattr(source, "rooted", False) else ""
        return mark + _written(source.root, lambda node: node.clades, lambda node: node.name)
    if is_of_another_library(source):  # ete
        return _written(source, lambda node: node.children, lambda node: node.name)
    raise TypeError(
        "a Phylogeny is made from Newick, a Tree, or a tree of DendroPy, Biopython or ete, "
        f"not {type(source).__name__}; for a file, use read_phylogenies"
    )


def records_of(text: str) -> _core.Records:
    """The trees in the text of a whole file."""
    pieces = iter([checks.utf8(text.replace("\r\n", "\n"))])
    return _core.Records(lambda: next(pieces, b""), _core.Records.Content.trees)


def _read(text: str, file: _core.Records | None = None) -> _core.Phylogeny:
    """Reads one tree. If it is the last record read from a `file`, that file names its leaves."""
    data = checks.utf8(text)
    if file is None and _core.starts_as_nexus(data):
        file = records_of(text)
        record = file.next()
        first = _read("" if record is None else record[0], file)
        if file.next() is not None:
            raise NotationError("the text has several trees; read_phylogenies reads them all")
        return first
    if _core.is_newick(data, False) or text.lstrip().startswith("("):
        return _core.Phylogeny(data, file)
    try:
        return _core.Phylogeny(checks.utf8(_text_of(Tree(text))), None)
    except NotationError as error:
        raise NotationError(
            f"this is no Newick tree, such as '((a,b),c);' (for a file, use read_phylogenies), "
            f"nor in another notation: {error}"
        ) from None


@with_hints
class Phylogeny:
    """A tree of species, which may be unrooted and whose nodes have any number of children.

    Nodes with one child are passed over, and branch lengths and the labels of inner nodes are
    dropped. It is unrooted if it is marked `[&U]`, or if its root has three children and it is not
    marked `[&R]`. Reading takes time in proportion to the length of the text.

    Args:
        source: Newick, the text of a NEXUS file with one tree, a `Tree`, or a tree of DendroPy,
            Biopython or ete.

    Raises:
        NotationError: If the text is no tree, or holds several.
        TypeError: If the source is neither text nor one of those kinds of tree.

    >>> p = Phylogeny("(a,b,(c,(d,e)));")
    >>> p.names, p.is_rooted
    (('a', 'b', 'c', 'd', 'e'), False)
    >>> p.clades("(A,B);")
    [('a', 'b'), ('d', 'e')]
    """

    __module__ = "treeavoid"

    _engine: _core.Phylogeny

    def __init__(self, source: Any) -> None:
        if isinstance(source, Phylogeny):
            self._engine = source._engine
        else:
            self._engine = _read(source if isinstance(source, str) else _text_of(source))

    @classmethod
    def _of(cls, text: str) -> Phylogeny:
        return cls(text)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names of the leaves, in the order of the text, with "" for a leaf that has none."""
        return tuple(self._engine.names())

    @property
    def is_rooted(self) -> bool:
        """Whether the tree has a root.

        If it has none, it does not matter at which node its text starts.
        """
        return self._engine.is_rooted

    @property
    def tree(self) -> Tree:
        """The shape of the phylogeny as a `Tree`, without the names.

        Raises:
            ValueError: Unless the phylogeny is rooted and binary.
        """
        return Tree._of(self._engine.tree())

    def clades(self, pattern: Clades) -> list[tuple[str, ...]]:
        """Finds the clades that have a given shape, whatever the order of children.

        A clade of a rooted tree is a node with all that is below it. In an unrooted tree it is
        either side of an edge. The time is linear in the size of the tree.

        Args:
            pattern: The shape in Newick, or several. Their names are placeholders, and it warns if
                one of them is a species of this tree.

        Returns:
            The species of each such clade, in the order of the text.

        Raises:
            ValueError: If the pattern is no whole clade. `tree.matches` takes any pattern.

        >>> Phylogeny("((human,chimp),(cat,dog,bear));").clades("(A,B,C);")
        [('cat', 'dog', 'bear')]
        """
        names = self.names
        return [
            names[:first] + names[end:] if is_outside else names[first:end]
            for first, end, is_outside in clades_in(self, pattern)
        ]

    def format(self, name: str = "newick") -> str:
        """Writes the tree in Newick, with the names of its leaves.

        Args:
            name: The notation. Only "newick" is known.

        Returns:
            The text. It starts with `[&U]` if the tree is unrooted, and with `[&R]` if it is rooted
            but its root has three children.

        Raises:
            ValueError: If another notation is asked for.

        >>> Phylogeny("[&U] ((a:1,'b c':2)90,(d,(e)));").format()
        "[&U] ((a,'b c'),(d,e));"
        """
        checks.one_of(name, "the notation", ["newick"])
        degrees = self._engine.degrees
        if not self.is_rooted:
            mark = "[&U] "
        elif degrees[0] == 3:  # which would be read as unrooted without a mark
            mark = "[&R] "
        else:
            mark = ""
        return mark + newick.from_degrees(degrees, self.names)

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return f"Phylogeny({self.format()!r})"

    def _repr_svg_(self) -> str | None:
        return display.show(self, "notebook")

    def __eq__(self, other: object) -> bool:
        """Whether both are written alike. The order of children matters here."""
        return self.format() == other.format() if isinstance(other, Phylogeny) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.format())

    def __reduce__(self) -> tuple[Any, ...]:
        return pickling.reduce("phylogeny", f"[&R] {self}" if self.is_rooted else str(self))


def read_in(file: _core.Records, text: str) -> Phylogeny:
    """Makes the phylogeny of the record that was last read from the file, which has this text."""
    phylogeny = object.__new__(Phylogeny)
    phylogeny._engine = _read(text, file)
    return phylogeny


def is_binary(phylogeny: Phylogeny) -> bool:
    return max(phylogeny._engine.degrees) <= 2


def is_written_in_newick(pattern: str) -> bool:
    """Whether the text of one pattern is Newick, and no other notation of patterns."""
    return _core.is_newick(checks.utf8(pattern), True)


def single_patterns(text: str) -> list[str]:
    """Each pattern of a text that joins them by ';', with the ';' that follows it."""
    return [part.strip() for part in re.findall("[^;]*;|[^;]+", text) if part.strip()]


class NoCladeError(ValueError):
    """The pattern is no whole clade, so only a rooted binary tree can be searched for it."""


def _shapes_of_clades(patterns: Clades) -> Iterator[Phylogeny]:
    for item in flattened([patterns]):
        for part in single_patterns(item) if isinstance(item, str) else [item]:
            if isinstance(part, Phylogeny) or (
                isinstance(part, str) and is_written_in_newick(part)
            ):
                yield Phylogeny(part)
            elif (clade := as_clade(one_pattern(part, None))) is not None:
                yield clade
            else:
                raise NoCladeError(
                    f"the pattern {part} is no whole clade, and so needs a rooted binary Tree; "
                    "write a clade in Newick, as '((A,B),C);'"
                )


def clades_in(phylogeny: Phylogeny, patterns: Clades) -> list[tuple[int, int, bool]]:
    """Finds the clades of these shapes, each as `(first, end, is_outside)`.

    Such a clade has the leaves `first` to `end - 1`, or if it `is_outside` all the other leaves.
    """
    found = []
    for shape in _shapes_of_clades(patterns):
        if species := set(filter(None, shape.names)).intersection(phylogeny.names):
            warn(NAMES_ARE_IGNORED.format(min(species)))
        found += phylogeny._engine.clades(shape._engine)
    return found


def depends_on_order(pattern: Pattern) -> bool:
    """Whether exchanging the children of some vertex can change where the pattern sits."""
    if pattern.is_unordered:
        return False
    if BRANCH in pattern.edges:
        return True
    try:
        return any(len(orders) > 1 for orders in _core.child_orders(pattern.unordered()._shape))
    except LimitError:
        return True


def as_clade(pattern: Pattern) -> Phylogeny | None:
    """Turns a pattern into a clade without names, or returns None if it describes no clade.

    It describes one if it is exact and contiguous, and the order of its children does not matter.
    """
    if pattern._code[0] == 0 or depends_on_order(pattern):
        return None
    try:
        return Phylogeny(pattern.unordered().format("newick"))
    except ValueError:
        return None


def clade_in_words(clade: Phylogeny) -> str:
    """Writes the shape of a clade with placeholders for its leaves, as in "((A,B),C)"."""
    leaves = len(clade.names)
    letters: Iterable[str] = string.ascii_uppercase if leaves <= 26 else [""] * leaves
    return newick.from_degrees(clade._engine.degrees, letters).removesuffix(";")
