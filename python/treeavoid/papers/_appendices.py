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
    """In the paper's order. Past the paper's sizes the names go on in the same way."""
    result._describe()
    way = 1 if arity == 2 else -1
    names = (result.names or ())[::way] or [f"{leaves}.{i + 1}" for i in range(len(result))]
    return list(zip(names, result.classes[::way], strict=True))


def _equation(c: WilfClass, by: By) -> str:
    return str(c.equation.measured(by)).partition(",")[0] if c.equation else ""


def rowland(leaves: int, equivalence: Equivalence = "avoiding") -> Table:
    """The classes of the binary patterns with so many `leaves`, with Rowland's names and indices.

    x marks all nodes. For the `equivalence` "enumerating", y marks the copies of the pattern, as in
    his appendix. It takes as long as `classify`, and raises what that does.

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
    """The classes of the ternary patterns with so many `leaves`, as Gabriel et al. list them.

    Of two mirror images it has the one with the lesser words, and x marks leaves. It takes as long
    as `classify`. An even number of leaves is a ValueError.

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
