"""The shapes of terms and their patterns, from what users give, and as text."""

import re
from collections.abc import Collection, Iterable
from typing import Any

from treeavoid import _core
from treeavoid._model.notations import TERM_NOTATIONS
from treeavoid._model.shape import Shape
from treeavoid._model.signature import ANY_NUMBER, Signature, is_name
from treeavoid._model.sources import Shaped, flattened, same_space, space_of_item
from treeavoid._support import checks
from treeavoid._support.choices import Notation
from treeavoid._support.errors import NotationError


def term_notations(signature: Signature) -> tuple[Notation, ...]:
    has_plane_trees = signature.arities == (ANY_NUMBER,)
    return (*TERM_NOTATIONS, "parens") if has_plane_trees else TERM_NOTATIONS


def term_notation(name: Any, signature: Signature) -> Notation:
    """Checks the name of a notation for this signature. None stands for the default."""
    checks.one_of(name or "term", "the notation of a term", term_notations(signature))
    chosen: Notation = name or "term"
    return chosen


def term_text(shape: Shape, signature: Signature, notation: str | None) -> str:
    """A term or a pattern in a notation."""
    if (notation := term_notation(notation, signature)) == "parens":
        return _core.write_plane_tree(signature._engine, shape)
    return _core.write_term(signature._engine, shape, notation == "sexpr")


def as_text(nested: tuple[Any, ...] | list[Any]) -> str:
    """The S-expression of ("f", ("g", "x"), "y")."""
    words: list[str] = []
    pending: list[Any] = [nested]
    close = object()
    while pending:
        item = pending.pop()
        if item is close:
            words.append(")")
        elif isinstance(item, tuple | list):
            if len(item) == 2 and item[0] == "..":
                words.append("..")
                pending.append(item[1])
            else:
                words.append("(")
                pending += [close, *reversed(item)]
            checks.require_memory(64 * (len(words) + len(pending)), "the term")
        elif item is ... or (isinstance(item, str) and item == "..."):
            words.append("...")
        elif is_name(item):
            words.append(item)
        else:
            raise TypeError(f"a symbol in a nested tuple is its name, as text, not {item!r}")
    return " ".join(words)


def term_shape(source: Any, signature: Signature) -> Shape:
    """The shape of a term, from text, a nested tuple, or a row of numbers."""
    if isinstance(source, tuple | list) and not (source and hasattr(source[0], "__index__")):
        source = as_text(source)
    if isinstance(source, str):
        return _core.read_term(signature._engine, checks.utf8(source))
    if not checks.is_sequence(source) or isinstance(source, Shaped):
        raise TypeError(f"a term is made from text, tuples or numbers, not {type(source).__name__}")
    numbers = bytes(min(checks.whole(n, "a symbol's number"), 255) for n in source)
    shape = signature._engine.term_in_row(numbers)
    signature._engine.check(shape)
    return shape


def _refuse_sorts(text: str, sorts: Collection[str]) -> None:
    """Refuses a sort such as B in a pattern, where it would be a variable that matches any term."""
    for word in re.findall(r"[^\s(),;]+", text):
        if (name := word.removeprefix("..").removesuffix("*")) in sorts:
            raise NotationError(
                f"{name} is a sort of the grammar, but a pattern has only symbols; write _ for any "
                "term, or a pattern for each symbol that is meant"
            )


def _shapes_in(source: Any, signature: Signature, sorts: Collection[str]) -> list[Shape]:
    """The shapes of the patterns in one text, nested tuple, term or pattern."""
    if isinstance(source, tuple | list):
        source = as_text(source)
    if isinstance(source, str):
        if sorts:
            _refuse_sorts(source, sorts)
        return _core.read_term_patterns(signature._engine, checks.utf8(source))
    if not isinstance(source, Shaped):
        raise TypeError(
            f"a pattern of terms is made from text or a Term, not {type(source).__name__}"
        )
    same_space(signature, space_of_item(source))
    return [source._code]


def term_pattern_shape(source: Any, signature: Signature, sorts: Collection[str] = ()) -> Shape:
    if len(found := _shapes_in(source, signature, sorts)) != 1:
        raise ValueError(f"one pattern is wanted here, not {len(found)}")
    return found[0]


def term_pattern_shapes(
    items: Iterable[Any], signature: Signature, sorts: Collection[str] = ()
) -> list[Shape]:
    """The patterns in any mix of objects, texts, tuples and collections of those."""
    arities = dict(zip(signature.names, signature.arities, strict=True))

    def is_one_term(item: object) -> bool:
        """Whether a tuple or a list is one nested term, and not a collection of patterns."""
        if not (isinstance(item, tuple | list) and item and isinstance(item[0], str)):
            return False
        if arities.get(item[0]) != ANY_NUMBER:
            return bool(arities.get(item[0]))
        # A variadic symbol is a pattern by itself, and so may be the first of several.
        texts = [part for part in item if isinstance(part, str)]
        if any("(" in text for text in texts):
            return False
        is_nested = any(part is ... or isinstance(part, tuple | list) for part in item)
        return isinstance(item, tuple) or is_nested or "_" in texts or "..." in texts

    shapes = [
        each
        for item in flattened(items, is_one_term)
        for each in _shapes_in(item, signature, sorts)
    ]
    checks.require(_core.Limit.patterns, len(shapes), "the set")
    return shapes
