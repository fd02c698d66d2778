"""Terms and their patterns as the bytes of their symbols' numbers, in preorder."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from treeavoid import _core
from treeavoid._model.matching import all_choices
from treeavoid._model.shape import BLANK, CHILD, DESCENDANT, LEAF, Shape, children
from treeavoid._model.signature import BELOW_MARK, BLANK_MARK, Signature, is_name
from treeavoid._support import checks

_ANY_TERM = bytes([CHILD, CHILD, LEAF, BLANK, BLANK])  # the code of a lone blank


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
        elif is_name(item):
            words.append(item)
        else:
            raise TypeError(f"a symbol in a nested tuple is its name, as text, not {item!r}")
    return " ".join(words)


def mirrored(numbers: bytes, signature: Signature) -> bytes:
    ends, image, pending = signature._ends(numbers), bytearray(), [0]
    while pending:
        image.append(numbers[place := pending.pop()])
        pending += children(ends, place)
    return bytes(image)


def decoded(code: Shape, signature: Signature) -> bytes:
    """The pattern that has this code; see the core's tree/term.hpp."""
    if code[1] == _ANY_TERM:
        return bytes([BLANK_MARK])
    nodes, numbers, at = code[1], bytearray(), 0
    vacant: list[int] = []  # of each symbol above, its arguments that are not yet finished
    while at < len(nodes):
        at += bool(vacant)  # the vertex of the list
        if nodes[at] == BLANK:
            numbers.append(BLANK_MARK)
            at += 1
        else:
            numbers += bytes([BELOW_MARK]) * (nodes[at] == DESCENDANT)
            end = nodes.index(bytes([LEAF, LEAF]), at)
            numbers.append((end - at) // 2 - 1)
            vacant.append(signature._arities[numbers[-1]] + 1)
            at = end + 2
        while vacant and vacant[-1] == 1:
            vacant.pop()
            at += 1
        if vacant:
            vacant[-1] -= 1
    return bytes(numbers)


@lru_cache(maxsize=4096)
def _matcher(pattern: bytes, signature: Signature) -> _core.Matcher:
    return _core.Matcher(signature._engine.code(pattern))


def roots(term: bytes, pattern: bytes, signature: Signature) -> list[int]:
    """The indices of the term's symbols where the pattern sits, in rising order."""
    return signature._engine.matches(_matcher(pattern, signature), term)


def embeddings(term: bytes, pattern: bytes, signature: Signature) -> Iterator[tuple[int, ...]]:
    """Places the symbols in preorder, each only where its subpattern fits: no dead ends."""
    term_ends, ends = signature._ends(term), signature._ends(pattern)
    symbols = [v for v, number in enumerate(pattern) if number < BLANK_MARK] or [0]
    fits = {v: roots(term, pattern[v : ends[v]], signature) for v in symbols}
    spots: dict[int, int] = {}  # for each argument of a placed symbol, the term's argument

    def placings(v: int) -> Iterator[int]:
        places = fits[v]
        if v > 0 and pattern[v - 1] == BELOW_MARK:
            top = spots[v - 1]
            places = places[bisect_left(places, top) : bisect_left(places, term_ends[top])]
        elif v > 0:
            places = [spots[v]]
        for place in places:
            spots.update(zip(children(ends, v), children(term_ends, place), strict=False))
            yield place

    for image in all_choices(symbols, placings):
        yield tuple(image[v] + 1 for v in symbols)
