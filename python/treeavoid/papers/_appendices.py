"""The classes of contiguous patterns: Rowland's appendix, and that of Gabriel et al."""

from typing import cast

from treeavoid._formats.tables import Table
from treeavoid._model.measures import size_with
from treeavoid._model.pattern import Pattern
from treeavoid._support.choices import By, Equivalence
from treeavoid._wilf.pipeline import classify
from treeavoid._wilf.results import Classification
from treeavoid._wilf.wilf_class import WilfClass


def _named(result: Classification, leaves: int, arity: int) -> list[tuple[str, WilfClass]]:
    """The classes with their names, in the paper's order. Past its sizes the names go on alike."""
    result._describe()
    way = 1 if arity == 2 else -1
    names = (result.names or ())[::way] or [f"{leaves}.{i + 1}" for i in range(len(result))]
    return list(zip(names, result.classes[::way], strict=True))


def _equation(c: WilfClass, by: By) -> str:
    return str(c.equation.measured(by)).partition(",")[0] if c.equation else ""


def rowland(leaves: int, equivalence: Equivalence = "avoiding") -> Table:
    """Computes a table of Rowland's appendix: the Wilf classes of contiguous binary patterns.

    It takes as long as `classify` does.

    Args:
        leaves: The number of leaves of the patterns.
        equivalence: "avoiding", or "enumerating" to compare trees by their number of copies too.

    Returns:
        A `Table` with each class's name, its patterns by Rowland's indices, its OEIS entry and its
        equation. There x marks all nodes, and y the copies of the pattern.

    Raises:
        ValueError: If there is no such equivalence, or the number of leaves is too small.

    >>> rowland(5).rows[2][:3]
    ('5.3', 't5 t10', 'A005773')
    """
    result = classify(leaves=leaves, equivalence=equivalence)
    index = {p: i for i, p in enumerate(Pattern.all(size_with(leaves, 2), "1"), 1)}
    rows = (
        (name, " ".join(f"t{index[p]}" for p in _patterns(c)), c.oeis or "", _equation(c, "nodes"))
        for name, c in _named(result, leaves, 2)
    )
    note = f'x marks all nodes. To name a pattern, write "t1 with {leaves} leaves".'
    return Table(result.summary, ["Class", "Patterns", "OEIS", "Equation"], rows, note)


def _patterns(c: WilfClass) -> tuple[Pattern, ...]:
    return cast("tuple[Pattern, ...]", c.patterns)


def _word_order(pattern: Pattern) -> tuple[int, list[str]]:
    words = pattern.format("words").strip("{}").split(", ")
    return max(map(len, words)), words


def ternary(leaves: int) -> Table:
    """Computes a table of Gabriel et al.: the Wilf classes of contiguous ternary patterns.

    It takes as long as `classify` does.

    Args:
        leaves: The number of leaves of the patterns.

    Returns:
        A `Table` with each class's name, patterns, OEIS entry and equation, in which x marks
        leaves. Of two mirror images it has the one with the lesser words.

    Raises:
        ValueError: If the number of leaves is even, which that of a ternary tree never is.

    >>> [row[:3] for row in ternary(7).rows]
    [('7.1', '{1, 2}; {1, 3}; {12}; {13}; {21}', 'A001003'), ('7.2', '{11}; {22}', 'A006605')]
    """
    result = classify(leaves=leaves, arity=3)

    def shown(c: WilfClass) -> str:
        lesser = {min(p, p.mirror(), key=_word_order) for p in _patterns(c)}
        return "; ".join(map(str, sorted(lesser, key=_word_order)))

    rows = (
        (name, shown(c), c.oeis or "", _equation(c, "leaves"))
        for name, c in _named(result, leaves, 3)
    )
    note = "x marks leaves. Mirror images are left out."
    return Table(result.summary, ["Class", "Patterns", "OEIS", "Equation"], rows, note)
