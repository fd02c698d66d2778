"""What all bijections share."""

from __future__ import annotations

import copy
import inspect
import itertools
import textwrap
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeAlias, TypeVar

from treeavoid._classes.kinds import Av
from treeavoid._classes.tree_class import TreeClass
from treeavoid._model.families import PathFamily
from treeavoid._model.pattern import Pattern, Patterns
from treeavoid._support import display, pickling
from treeavoid._tree import Tree
from treeavoid.bijections._linked import Rewrite, frozen, linked

if TYPE_CHECKING:
    import typing_extensions

    Source = typing_extensions.TypeVar("Source", default=Any)
    Image = typing_extensions.TypeVar("Image", default=Any)
else:
    Source, Image = TypeVar("Source"), TypeVar("Image")

Function = Callable[[Any], Any]
Maker = TypeVar("Maker", bound=Callable[..., "Bijection"])
Made = TypeVar("Made", bound="Bijection")

_makers: dict[str, Callable[..., Bijection]] = {}


def maker(name: str) -> Callable[[Maker], Maker]:
    """Registers a function that checks the conditions of a map, and raises ValueError if one fails.

    A bijection remembers the name and the arguments, and is verified and unpickled by calling the
    function again. Pickles hold the names, so neither they nor the arguments may change.
    """

    def register(function: Maker) -> Maker:
        _makers[name] = function
        return function

    return register


def made_by(bijection: Made, name: str, *arguments: Any) -> Made:
    """Records the registered maker and the arguments from which the bijection can be made again."""
    bijection._recipe = name, arguments
    return bijection


class Rule(NamedTuple):
    """A rule for pictures: where `before` sits, `after` takes its place and gets its subtrees."""

    before: Pattern
    after: Pattern
    subtrees: tuple[
        int, ...
    ]  # for each leaf of `after`, the leaf of `before` that gives its subtree
    goes_both_ways: bool

    def inverse(self) -> Rule:
        places = sorted(range(1, len(self.subtrees) + 1), key=lambda leaf: self.subtrees[leaf - 1])
        return Rule(self.after, self.before, tuple(places), self.goes_both_ways)


class Side(NamedTuple):
    """One of the two sets of a bijection."""

    name: str
    read: Function  # gives a member in its standard form, or raises ValueError with the reason
    leave: Function  # maps a member to the other side
    members: TreeClass | None = None  # if the set is a whole class

    def is_same_set(self, other: Side) -> bool:
        """Different classes may have one name, as those of two arities or two folds do."""
        if self.members is None and other.members is None:
            return self.name == other.name
        return self.members == other.members


def has_paths(members: TreeClass) -> bool:
    return isinstance(members._family, PathFamily)


def trees(av: TreeClass, leave: Function, nonempty: bool = False) -> Side:
    """The side of a bijection that is a class, or its members other than the empty tree."""

    def read(source: Tree | str) -> Tree:
        tree: Tree = av.member(source)
        if nonempty and tree.size == 0:
            raise ValueError("the tree must not be empty")
        return tree

    has_all_trees = isinstance(av, Av) and not av.patterns and not has_paths(av)
    return Side("all trees" if has_all_trees else str(av), read, leave, None if nonempty else av)


class Bijection(Generic[Source, Image]):
    """A one-to-one map between two sets, which can be called like a function.

    The functions of `treeavoid.bijections` make these, so you need not call the constructor. The
    map and its `inverse` refuse anything outside their domains with a ValueError that gives the
    reason. `proved`, `tested_to` and `structural` say what is known about the map. In annotations,
    a `Bijection[Tree, str]` takes trees to text.

    Args:
        sides: The two sets, each with its way to read a member and to map it to the other.
        how: A phrase that says how the map works, or where it is proved.
        tested_to: For a map without a proof, the size up to which it was tested.
        structural: False if the map goes by rank.
        parts: The maps from which this one is composed, in the order of their use.
        proved: Whether the map has a proof.

    >>> b = bijections.find("132,11", "213,11")
    >>> b("213"), b.inverse(b("213")), b.proved
    (Tree('312'), Tree('213'), True)
    """

    __module__ = "treeavoid.bijections"

    tested_to: int | None
    """None if the map is proved. Otherwise it works on all trees up to this size."""
    structural: bool
    """False if it goes by rank, and so explains nothing."""
    _recipe: tuple[str, tuple[Any, ...]] | None = None
    _rules: tuple[Rule, ...] = ()  # how the forward direction moves subtrees

    def __init__(
        self,
        sides: tuple[Side, Side],
        how: str,
        tested_to: int | None = None,
        structural: bool = True,
        parts: Sequence[Bijection] = (),
        *,
        proved: bool = False,
    ) -> None:
        self._proved = proved
        self._sides, self._how, self._parts = sides, how, tuple(parts)
        self.tested_to, self.structural = tested_to, structural
        self._reversed = False

    def __call__(self, value: Any) -> Image:
        side = self._sides[0]
        image: Image = side.leave(side.read(value))
        return image

    @property
    def inverse(self) -> Bijection[Image, Source]:
        """The map in the opposite direction."""
        other: Bijection = copy.copy(self)
        other._sides, other._reversed = self._sides[::-1], not self._reversed
        vars(other).pop("__doc__", None)  # the docstring describes the forward direction
        other._parts = tuple(part.inverse for part in reversed(self._parts))
        return other

    @property
    def proved(self) -> bool:
        """Whether every step has a proof: a check by the code, or a theorem that `steps` names."""
        return self._proved

    def verify(self) -> bool:
        """Checks the proof of each step again, or the conditions of the theorem that it cites.

        It takes as long as making the steps did, without the search for them.

        Returns:
            True if every step has a proof that passes its check.

        >>> bijections.find("1243,110", "4213,110").verify()
        True
        """
        if self._recipe is None:
            return False
        name, arguments = self._recipe
        try:
            again = _makers[name](*arguments)
        except ValueError:
            return False
        inner = (part for part in arguments if isinstance(part, Bijection))
        return again.proved and all(part.verify() for part in inner)

    @staticmethod
    def _of(name: str, arguments: tuple[Any, ...], is_reversed: bool) -> Bijection:
        if name not in _makers:
            raise ValueError(f"this pickle of a bijection ({name!r}) needs a newer treeavoid")
        bijection = _makers[name](*arguments)
        return bijection.inverse if is_reversed else bijection

    @property
    def steps(self) -> tuple[str, ...]:
        """The argument for the map, as one sentence for each step."""
        return tuple(
            f"{step._sides[0].name} -> {step._sides[1].name}: {step._reason}"
            for step in self._single_steps
        )

    @property
    def _single_steps(self) -> list[Bijection]:
        return [step for part in self._parts for step in part._single_steps] or [self]

    @property
    def _rules_in_turn(self) -> tuple[Rule, ...]:
        return tuple(map(Rule.inverse, reversed(self._rules))) if self._reversed else self._rules

    @property
    def _reason(self) -> str:
        direction = "the inverse of " if self._reversed else ""
        return f"{direction}{self._how}{self._status}"

    @property
    def _status(self) -> str:
        tested = "" if self.tested_to is None else f"; tested to size {self.tested_to}"
        return "" if self.proved else f" (not proved{tested})"

    def __str__(self) -> str:
        return "\n".join(self.steps)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._sides[0].name} -> {self._sides[1].name}>"

    def _repr_html_(self) -> str:
        return display.show(self, "notebook")

    def __reduce__(self) -> tuple[Any, ...]:
        if self._recipe is None:
            raise TypeError("only the bijections that treeavoid makes can be pickled")
        return pickling.reduce("bijection", *self._recipe, self._reversed)

    def __copy__(self) -> Bijection:
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        return other


TreeMap: TypeAlias = Bijection[Tree, Tree]


def document(bijection: Bijection, text: str, value: str, image: str) -> None:
    """Gives a named map its own `help()`.

    The text has a first sentence, perhaps more prose, and an example as its last paragraph.
    `value` and `image` describe the argument and the result.
    """
    prose, _, example = inspect.cleandoc(text).rpartition("\n\n")
    usage = f"Its `inverse` is the map back, and each takes O(n). Source: {bijection._how}."
    paragraphs = [
        prose,
        textwrap.fill(usage, 92),
        f"Args:\n    value: {value}",
        f"Returns:\n    {image}",
        "Raises:\n    ValueError: If the value is outside the domain. The message says why.\n"
        "    TypeError: If the value is of another kind altogether.",
        example,
    ]
    bijection.__doc__ = "\n\n".join(paragraphs) + "\n"


def on_lists(rewrite: Rewrite) -> Callable[[Tree], Tree]:
    """Turns a rewriting of nested lists into a function from trees to trees."""
    return lambda tree: frozen(rewrite(linked(tree)), tree.arity)


def by_theorem(
    source: TreeClass, target: TreeClass, theorem: str, forward: Function, backward: Function
) -> TreeMap:
    """A proved map between two classes. The caller has checked that the theorem applies."""
    return Bijection((trees(source, forward), trees(target, backward)), theorem, proved=True)


@maker("identity")
def identity(source: TreeClass, target: TreeClass) -> TreeMap:
    if as_trees_or_paths(source) != as_trees_or_paths(target):
        raise ValueError(f"{source} and {target} are not the same trees")
    how = "the identity, as the automata show that these are the same trees"
    return made_by(
        by_theorem(source, target, how, source.member, target.member), "identity", source, target
    )


def ends_of_identity(step: Bijection) -> tuple[TreeClass, ...]:
    """The two classes if the step is an identity, and else none."""
    name, classes = step._recipe or ("", ())
    if name != "identity":
        return ()
    return classes[::-1] if step._reversed else classes


@maker("chain")
def composed(*parts: Bijection) -> TreeMap:
    """Chains maps. Each checks its input, so a tested map that fails on a large tree is caught."""
    if not parts:
        raise ValueError("a chain of maps needs at least one")
    for before, after in itertools.pairwise(parts):
        if not before._sides[1].is_same_set(after._sides[0]):
            raise ValueError(f"{after!r} does not start where {before!r} ends")

    def through(maps: Sequence[Bijection]) -> Function:
        def leave(tree: Tree) -> Tree:
            for each in maps:
                tree = each(tree)
            return tree

        return leave

    first, last = parts[0]._sides[0], parts[-1]._sides[1]
    back = [part.inverse for part in reversed(parts)]
    tested = min((part.tested_to for part in parts if part.tested_to is not None), default=None)
    sides = first._replace(leave=through(parts)), last._replace(leave=through(back))
    structural, proved = all(p.structural for p in parts), all(p.proved for p in parts)
    return made_by(Bijection(sides, "", tested, structural, parts, proved=proved), "chain", *parts)


def as_trees_or_paths(patterns: Patterns | TreeClass, arity: int | None = None) -> TreeClass:
    found = patterns if isinstance(patterns, TreeClass) else Av(patterns, arity=arity)
    if found.signature is not None:
        raise ValueError(
            "the papers' bijections move vertices that carry no symbols, so they do not apply to "
            "terms; for equal counts, compare equations, and pair terms by rank and unrank"
        )
    return found


def as_class(patterns: Patterns | TreeClass, arity: int | None = None) -> TreeClass:
    if has_paths(found := as_trees_or_paths(patterns, arity)):
        raise ValueError("this map moves the vertices of trees; for paths, use find or by_rank")
    return found


@maker("mirror")
def mirror(patterns: Patterns | TreeClass = (), arity: int | None = None) -> TreeMap:
    """Makes the map that exchanges left and right, from a class onto its mirror image.

    Mapping a tree of n vertices takes O(n).

    Args:
        patterns: A class of trees, or the patterns that its trees avoid. By default it is all
            trees.
        arity: The number of subtrees of each vertex, if the text of the patterns does not show it.

    Returns:
        The proved `Bijection`.

    Raises:
        ValueError: If the class is one of terms or paths.

    >>> mirror("123,11")("132")
    Tree('312')
    """
    av = as_class(patterns, arity)
    turn = by_theorem(av, av.mirror(), "the mirror image", Tree.mirror, Tree.mirror)
    return made_by(turn, "mirror", av)


@maker("ranks")
def by_rank(
    p: Patterns | TreeClass,
    q: Patterns | TreeClass,
    arity: int | None = None,
    *,
    seconds: float | None = None,
) -> TreeMap:
    """Makes the map that pairs the members of two classes by their ranks in lexicographic order.

    It first proves that the counts agree at every size. The map explains nothing, so it is not
    `structural`. Mapping a tree takes as long as `rank` and `unrank`.

    Args:
        p: A class of trees or paths, or the patterns that its trees avoid.
        q: The second class, given in the same way.
        arity: The number of subtrees of each vertex, if the text of the patterns does not show it.
        seconds: The time for each of the two equations. The default is `limits.seconds`.

    Returns:
        The proved `Bijection` from the first class onto the second.

    Raises:
        ValueError: If the counts differ, or a class is one of terms.
        LimitError: If an equation takes too long.

    >>> by_rank("132,11", "213,11")("213")
    Tree('132')
    """
    source, target = as_trees_or_paths(p, arity), as_trees_or_paths(q, arity)
    if (size := first_difference(source, target, seconds=seconds)) is not None:
        raise ValueError(f"the counts of {source} and {target} differ at size {size}")
    return ranked(source, target)


def ranked(source: TreeClass, target: TreeClass) -> TreeMap:
    """The map by rank, for classes whose counts are already proved equal."""

    def onto(a: TreeClass, b: TreeClass) -> Side:
        return trees(a, lambda tree: b.unrank(a._family.size(a._family.shape(tree)), a.rank(tree)))

    how = "equal ranks in lexicographic order, as the equations prove the counts equal"
    sides = onto(source, target), onto(target, source)
    return made_by(Bijection(sides, how, structural=False, proved=True), "ranks", source, target)


def differs_by(source: TreeClass, target: TreeClass, size: int) -> int | None:
    """The least size up to the given one at which the counts differ, or None."""
    pairs = zip(source.counts(size), target.counts(size), strict=True)
    return next((n for n, (a, b) in enumerate(pairs) if a != b), None)


def first_difference(
    p: Patterns | TreeClass,
    q: Patterns | TreeClass,
    arity: int | None = None,
    *,
    seconds: float | None = None,
) -> int | None:
    """Finds the least size at which the counts of two classes differ, or proves there is none.

    If the counts agree to size 128, it compares the equations of the two generating functions.

    Args:
        p: A class of trees or paths, or the patterns that its trees avoid.
        q: The second class, given in the same way.
        arity: The number of subtrees of each vertex, if the text of the patterns does not show it.
        seconds: The time for each of the two equations. The default is `limits.seconds`.

    Returns:
        The least such size, or None if the counts are proved to agree at every size.

    Raises:
        ValueError: If a class is one of terms.
        LimitError: If an equation takes too long.

    >>> first_difference("123,11", "132,11"), first_difference("213,11", "132,11")
    (4, None)
    """
    source, target = as_trees_or_paths(p, arity), as_trees_or_paths(q, arity)
    size = 128
    found = differs_by(source, target, size)
    if found is None and source.equation(seconds=seconds) == target.equation(seconds=seconds):
        return None
    while found is None:  # the series differ, so this ends
        size *= 2
        found = differs_by(source, target, size)
    return found
