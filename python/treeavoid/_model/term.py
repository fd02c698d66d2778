"""Terms: trees whose vertices carry symbols."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Callable, Iterator, Mapping
from functools import partial, total_ordering
from typing import Any, NoReturn

from treeavoid import _pickles
from treeavoid._model import term_words
from treeavoid._model.shape import children
from treeavoid._model.signature import Signature, SignatureLike, same_space
from treeavoid._model.sources import Shaped, flattened
from treeavoid._support import checks
from treeavoid._tree import Symbolic, replayed

NOTATIONS = ("term", "sexpr")


def is_sexpr(notation: str | None) -> bool:
    return checks.one_of(notation or "term", "the notation of a term", NOTATIONS) == "sexpr"


def refuse_symbols(item: object) -> NoReturn:
    raise ValueError(f"this is defined for trees without symbols, not for terms such as {item}")


def pattern_numbers(source: Any, signature: Signature) -> list[bytes]:
    """Of the patterns in one text, nested tuple, term or pattern."""
    if isinstance(source, tuple | list):
        source = term_words.as_text(source)
    if isinstance(source, str):
        return signature._engine.read_patterns(checks.utf8(source))
    if not isinstance(source, Shaped):
        raise TypeError(
            f"a pattern of terms is made from text or a Term, not {type(source).__name__}"
        )
    given: Any = source
    same_space(signature, getattr(given, "signature", None) or given.arity)
    return [given._numbers]


def one_pattern(source: Any, signature: Signature) -> bytes:
    if len(found := pattern_numbers(source, signature)) != 1:
        raise ValueError(f"one pattern is wanted here, not {len(found)}")
    return found[0]


def is_nested_term(item: object, signature: Signature | None) -> bool:
    """Whether it is one term as a tuple, and not a collection of patterns."""
    if signature is None or not isinstance(item, tuple | list) or not item:
        return False
    return item[0] in itertools.compress(signature.names, signature.arities)


@Shaped.register
@total_ordering
class Term(Symbolic):
    """A tree whose vertices carry the symbols of a `signature`.

    The `source` is text, as `f(g(x), y)` or `(f (g x) y)`; a nested tuple of names; or a row of
    symbol numbers, as from `batches`. Bad text raises NotationError. Terms are immutable and
    hashable. They are ordered by size, then by symbol, and then by their arguments in turn. Reading
    takes O(n).

    >>> t = Term("add(neg(x), x)", "add/2 neg/1 x/0")
    >>> t.size, t.symbol, t.format("sexpr"), t.as_tuple()
    (2, 'add', '(add (neg x) x)', ('add', ('neg', 'x'), 'x'))
    """

    __module__ = "treeavoid"
    __slots__ = ()

    def __new__(cls, source: Any, signature: SignatureLike | None = None) -> Term:
        if isinstance(source, Term):
            same_space(source.signature, Signature._of(signature or source.signature))
            return source
        if signature is None:
            raise TypeError("a Term needs its signature")
        symbols = Signature._of(signature)
        if isinstance(source, tuple | list) and not (source and hasattr(source[0], "__index__")):
            source = term_words.as_text(source)
        if isinstance(source, str):
            return cls._of(symbols._engine.read(checks.utf8(source)), symbols)
        if not checks.is_sequence(source) or isinstance(source, Shaped):
            raise TypeError(
                f"a term is made from text, tuples or numbers, not {type(source).__name__}"
            )
        numbers = bytes(min(checks.whole(n, "a symbol's number"), 255) for n in source)
        symbols._engine.check(numbers := numbers.rstrip(bytes([len(symbols)])), False)
        return cls._of(numbers, symbols)

    @property
    def _shape(self) -> NoReturn:
        refuse_symbols(self)

    @property
    def symbol(self) -> str:
        """The name of the symbol at the root."""
        return self.signature.names[self._numbers[0]]

    @property
    def size(self) -> int:
        """The sum of the weights of its symbols. O(n)."""
        return sum(map(self.signature._weights.__getitem__, self._numbers))

    @property
    def children(self) -> tuple[Term, ...]:
        """The arguments of the root. O(n); `fold` visits a whole term in that time."""
        ends = self.signature._ends(self._numbers)
        return tuple(
            self._of(self._numbers[i : ends[i]], self.signature) for i in children(ends, 0)
        )

    def preorder(self) -> tuple[int, ...]:
        """The numbers of its symbols, each before those of its arguments. O(n).

        >>> Term("f(g(x), x)", "f/2 g/1 x/0").preorder()
        (0, 1, 2, 2)
        """
        return tuple(self._numbers)

    def fold(self, build: Callable[..., Any] | Mapping[str, Any]) -> Any:
        """The value of the term, computed from the leaves up and without recursion.

        `build(name, *values of the arguments)` gives that of each subterm. It may also be a mapping
        from names to functions of the values, where a constant may have its value instead. It makes
        one call for each symbol. A mapping that lacks one is a ValueError.

        >>> t = Term("add(neg(x), one)", "add/2 neg/1 x/0 one/0")
        >>> t.fold({"add": lambda a, b: a + b, "neg": lambda a: -a, "x": 5, "one": 1})
        -4
        """
        names, arities = self.signature.names, self.signature._arities
        if isinstance(build, Mapping):
            table = build
            if missing := {names[number] for number in set(self._numbers)} - table.keys():
                raise ValueError(f"the mapping has no entry for the symbol {min(missing)}")

            def build(name: str, *values: Any) -> Any:
                return table[name](*values) if values or callable(table[name]) else table[name]

        values: list[Any] = []
        above: list[tuple[int, int]] = []  # each open symbol, and where its values start
        for number in self._numbers:
            above.append((number, len(values)))
            while above and len(values) - above[-1][1] == arities[above[-1][0]]:
                number, start = above.pop()
                values[start:] = [build(names[number], *values[start:])]
        return values[0]

    def as_tuple(self) -> Any:
        """The term as nested tuples of names. A constant is just its name. O(n).

        >>> Term("f(g(x), x)", "f/2 g/1 x/0").as_tuple()
        ('f', ('g', 'x'), 'x')
        """
        return self.fold(lambda name, *arguments: (name, *arguments) if arguments else name)

    def format(self, name: str | None = None) -> str:
        """The text in the notation of that `name`: "term", the default, or "sexpr".

        Another name is a ValueError. O(n).

        >>> Term("f(g(x), x)", "f/2 g/1 x/0").format("sexpr")
        '(f (g x) x)'
        """
        return self.signature._engine.write(self._numbers, is_sexpr(name))

    def mirror(self) -> Term:
        """The term with the arguments of each symbol in reverse. O(n).

        >>> Term("f(g(x), x)", "f/2 g/1 x/0").mirror().format()
        'f(x, g(x))'
        """
        return self._of(term_words.mirrored(self._numbers, self.signature), self.signature)

    def matches(self, pattern: Any) -> list[int]:
        """The places in `preorder()`, from 1, of the subterms where the `pattern` sits.

        O(nk) for a pattern of k symbols. Bad text is a NotationError, and a pattern of another
        signature a ValueError.

        >>> Term("neg(neg(neg(x)))", "neg/1 x/0").matches("neg(neg(_))")
        [1, 2]
        """
        wanted = one_pattern(pattern, self.signature)
        return [index + 1 for index in term_words.roots(self._numbers, wanted, self.signature)]

    def embeddings(self, pattern: Any) -> Iterator[tuple[int, ...]]:
        """Every placement of the `pattern`, lazily: the places of its symbols, as for `matches`.

        It takes O(nk²) at first, and then O(k) for each. The errors are those of `matches`.

        >>> list(Term("f(g(x), x)", "f/2 g/1 x/0").embeddings("f(..x, _)"))
        [(1, 3)]
        """
        wanted = one_pattern(pattern, self.signature)
        return replayed(partial(term_words.embeddings, self._numbers, wanted, self.signature))

    def contains(self, pattern: Any) -> bool:
        """Whether the `pattern` sits anywhere. To test many terms, `in` and `mask` are quicker.

        The time and errors are those of `matches`.

        >>> Term("f(g(x), x)", "f/2 g/1 x/0").contains("g(_)")
        True
        """
        return bool(self.matches(pattern))

    def avoids(self, *patterns: Any) -> bool:
        """Whether none of the `patterns` sits anywhere. Each has the time and errors of `matches`.

        >>> Term("f(g(x), x)", "f/2 g/1 x/0").avoids("g(g(_))", "f(x, _)")
        True
        """
        signature = self.signature
        items = flattened(patterns, lambda item: is_nested_term(item, signature))
        wanted = [each for item in items for each in pattern_numbers(item, signature)]
        return not any(term_words.roots(self._numbers, each, signature) for each in wanted)

    def _order(self) -> list[tuple[int, int]]:
        weights = map(self.signature._weights.__getitem__, self._numbers)
        before, ends = [0, *itertools.accumulate(weights)], self.signature._ends(self._numbers)
        sizes = map(operator.sub, map(before.__getitem__, ends), before)
        return list(zip(sizes, self._numbers, strict=True))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Term):
            return NotImplemented
        return self._numbers == other._numbers and self.signature == other.signature

    def __lt__(self, other: Term) -> bool:
        if not isinstance(other, Term):
            return NotImplemented
        return (str(self.signature), self._order()) < (str(other.signature), other._order())

    def __hash__(self) -> int:
        return hash(self._numbers)

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return f"Term({self.format()!r}, {self.signature!r})"

    def _repr_svg_(self) -> str | None:
        from treeavoid._formats.drawing.pictures import notebook_svg

        return notebook_svg(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickles.reduce("term", self._numbers, self.signature)
