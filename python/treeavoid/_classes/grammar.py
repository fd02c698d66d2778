"""The class of the terms that a grammar derives."""

from __future__ import annotations

from treeavoid._classes.tree_class import TreeClass
from treeavoid._model.definitions import Derived
from treeavoid._model.grammars.faults import checked_signature
from treeavoid._model.grammars.reading import read_rules
from treeavoid._model.signature import Signature, SignatureLike
from treeavoid._tree import Term


class Grammar(TreeClass[Term], defined_by=Derived):
    """The class of the terms that the rules of a grammar derive.

    The grammar may be ambiguous: each term counts once, however it is derived. Making it only reads
    and checks the rules. Its patterns have symbols and blanks, but no sorts.

    Args:
        text: The rules, such as `E = x | add(E, E)`. A rule ends at `;` or at the end of its line,
            and `#` starts a comment. A name on a left side is a sort, and any other name is a
            symbol. An alternative may be a sort alone, or nested. Among arguments, `E*` is any run
            of that sort, and makes its symbol variadic.
        start: The sort whose terms are the members. By default it is the first.
        signature: The weights and the order of the symbols. By default they come in the order of
            their first use; a constant weighs 0, and any other symbol 1.

    Raises:
        NotationError: If the text is no grammar, a symbol has two arities or does not fit the
            signature, or the start has no finite term. The message names the line. What is only
            likely to be a mistake, such as a sort that is never reached, gets a warning.
        ValueError: If `start` is not one of the sorts.

    >>> typed = Grammar("I = x | add(I, I) | ite(B, I, I); B = lt(I, I) | not(B)")
    >>> typed.counts(4), "add(x, lt(x, x))" in typed
    ([1, 1, 3, 12, 53], False)
    """

    __module__ = "treeavoid"

    _definition: Derived

    def __init__(
        self, text: str, start: str | None = None, signature: SignatureLike | None = None
    ) -> None:
        if not isinstance(text, str):
            raise TypeError(f"a grammar is text such as 'E = x | add(E, E)', not {text!r}")
        rules = read_rules(text)
        sorts = list(rules.alternatives)
        start = sorts[0] if start is None else start
        if start not in sorts:
            raise ValueError(f"the start {start!r} is no sort; the sorts are {', '.join(sorts)}")
        given = None if signature is None else Signature._of(signature)
        self._definition = Derived(rules, start, checked_signature(rules, start, given))

    @property
    def signature(self) -> Signature:
        """The signature of the grammar's terms."""
        return self._definition.signature

    @property
    def sorts(self) -> tuple[str, ...]:
        """The names of the grammar's sorts, in the order of their first rules."""
        return tuple(self._definition.rules.alternatives)

    @property
    def start(self) -> str:
        """The sort whose terms are the members."""
        return self._definition.start
