"""The symbols of terms."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, TypeAlias

from treeavoid import _core
from treeavoid._support import checks, pickling
from treeavoid._support.errors import NotationError

# Beside the numbers of symbols, the shape of a pattern has these marks. They stand for a run of any
# arguments (`...`), for a blank (`_`), and for "anywhere in this argument" (`..`).
RUN_MARK, BLANK_MARK, BELOW_MARK = 253, 254, 255

# The core holds the arguments of a variadic symbol as a list of hidden *links* (see tree/term.hpp).
# Child 0 of a link is an argument, and this child is the rest of the list.
REST_OF_LIST = 1
ANY_NUMBER = "*"  # the arity of a variadic symbol

_ENTRY = re.compile(r"(.+)/([0-9]{1,9}|\*)(?::([0-9]{1,9}))?")


def is_name(text: object) -> bool:
    """Whether this is text that reads back as one word of a term."""
    is_word = isinstance(text, str) and re.fullmatch(r"(?!\.\.)[^\s(),;]+", text)
    return bool(is_word) and str(text).isprintable()


def default_weight(arity: int | str) -> int:
    return 0 if arity == 0 else 1


def _entries(source: Any) -> Iterable[Any]:
    """The symbols as tuples, from any of the forms that `Signature` takes."""
    if isinstance(source, Mapping):
        return (
            (name, *(rest if isinstance(rest, tuple) else [rest])) for name, rest in source.items()
        )
    if not isinstance(source, str):
        if not isinstance(source, Iterable):
            raise TypeError(f"a signature is text such as 'a/2 x/0', not {source!r}")
        return source
    entries = []
    for word in re.findall(r"[^\s,;]+", source):
        if (parts := _ENTRY.fullmatch(word)) is None:
            raise NotationError(f"a symbol is name/arity or name/arity:weight, not {word!r}")
        name, arity, weight = parts.groups()
        arity = arity if arity == ANY_NUMBER else int(arity)
        entries.append((name, arity, default_weight(arity) if weight is None else int(weight)))
    return entries


class Signature:
    """The symbols of which terms are made, each with its number of arguments and its weight.

    The size of a term is the sum of the weights of its symbols. By default a constant weighs 0,
    and any other symbol 1. A variadic symbol takes any number of arguments, and has the arity `*`.
    If the weights allow infinitely many terms of one size, the signature serves only for classes
    that have finitely many.

    Args:
        symbols: Text such as "add/2 g/1:3 x/0", in which `g/1:3` has one argument and the weight
            3. It may also be a mapping from each name to an arity or to a pair `(arity, weight)`,
            or a list of tuples `(name, arity)` and `(name, arity, weight)`.

    Raises:
        NotationError: If the text cannot be read.
        ValueError: If a name is not allowed or comes twice, or the symbols make no term.

    >>> sig = Signature("add/2 neg/1 x/0 one/0:1")
    >>> sig.names, sig.arities, sig.weights
    (('add', 'neg', 'x', 'one'), (2, 1, 0, 0), (1, 1, 0, 1))
    """

    __module__ = "treeavoid"

    def __init__(self, symbols: SignatureLike) -> None:
        found: dict[str, tuple[Any, int]] = {}
        for entry in _entries(str(symbols) if isinstance(symbols, Signature) else symbols):
            if not isinstance(entry, tuple | list) or len(entry) not in (2, 3):
                raise TypeError(
                    f"a symbol is (name, arity) or (name, arity, weight), not {entry!r}"
                )
            name, arity = entry[:2]
            if not (isinstance(arity, str) and arity == ANY_NUMBER):
                arity = min(checks.whole(arity, "an arity"), 2**31)
            if not is_name(name) or name == "_":
                raise ValueError(
                    f"{name!r} cannot name a symbol: a name is not '_', does not start with '..', "
                    "and has no blank, parenthesis, comma or semicolon"
                )
            if name in found:
                raise ValueError(f"the symbol {name} is given twice")
            has_weight = len(entry) == 3
            weight = checks.whole(entry[2], "a weight") if has_weight else default_weight(arity)
            found[name] = arity, min(weight, 2**31)
        self._symbols = tuple((name, *numbers) for name, numbers in found.items())
        self._engine = _core.Space(
            [(name, None if arity == ANY_NUMBER else arity, w) for name, arity, w in self._symbols]
        )
        self._names = tuple(found)
        self._hash = hash(self._symbols)
        self._compiled: object = None  # the Symbols that _term.pxi makes of it, at the first use

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the symbols, in order.

        The number of a symbol, as in `Term.preorder`, is its index here.
        """
        return self._names

    @property
    def arities(self) -> tuple[int | Any, ...]:
        """The number of arguments of each symbol, or `"*"` for a variadic one."""
        return tuple(arity for _, arity, _ in self._symbols)

    @property
    def weights(self) -> tuple[int, ...]:
        """The weight of each symbol, which is what it adds to the size of a term."""
        return tuple(weight for _, _, weight in self._symbols)

    def __len__(self) -> int:
        return len(self._symbols)

    def __eq__(self, other: object) -> bool:
        return self._symbols == other._symbols if isinstance(other, Signature) else NotImplemented

    def __hash__(self) -> int:
        return self._hash

    def __str__(self) -> str:
        return " ".join(
            f"{name}/{arity}" if weight == default_weight(arity) else f"{name}/{arity}:{weight}"
            for name, arity, weight in self._symbols
        )

    def __repr__(self) -> str:
        return f"Signature({str(self)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return pickling.reduce("signature", str(self))

    @classmethod
    def _of(cls, symbols: SignatureLike) -> Signature:
        if isinstance(symbols, Signature):
            return symbols
        return _of_text(symbols) if isinstance(symbols, str) else cls(symbols)


SignatureLike: TypeAlias = Signature | str | Mapping[str, Any] | Iterable[tuple[Any, ...]]


@lru_cache(maxsize=64)
def _of_text(text: str) -> Signature:
    return Signature(text)
