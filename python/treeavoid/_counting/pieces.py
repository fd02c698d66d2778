"""Listings that start at any position."""

from collections.abc import Callable
from typing import NamedTuple

from treeavoid import _core
from treeavoid._counting.ranks import ranker
from treeavoid._counting.slide_position import slide_position
from treeavoid._model.definitions import Definition
from treeavoid._support import checks


class Piece(NamedTuple):
    """A range of positions in a listing, counted from 0 as in a slice."""

    start: int
    stop: int | None


def piece(
    start: int, stop: int | None, shard: tuple[int, int] | None, count: Callable[[], int]
) -> Piece:
    """The piece that a user's arguments ask for. Only a shard needs the `count` of all trees."""
    start = checks.whole(start, "start")
    stop = None if stop is None else checks.whole(stop, "stop")
    if shard is None:
        return Piece(start, stop)
    if not isinstance(shard, tuple | list) or len(shard) != 2:
        raise TypeError(f"shard must be a pair, such as (1, 4), not {shard!r}")
    own, shards = (checks.whole(number, "the shard") for number in shard)
    if not 1 <= own <= shards:
        raise ValueError(f"shards go from 1/N to N/N, so there is no {own}/{shards}")
    length = max(0, (count() if stop is None else min(stop, count())) - start)
    return Piece(start + length * (own - 1) // shards, start + length * own // shards)


def jump_over(walk: _core.Listing, trees: int) -> None:
    while trees and (skipped := walk.jump(min(trees, 2**62))):
        trees -= skipped


def _from(
    trees: Definition, n: int, order: str, start: int, count: Callable[[], int]
) -> _core.Listing:
    """A listing that begins at the position `start`.

    The core's own jump takes time in proportion to the position. Computing the tree there, by a
    rank or by `slide_position`, takes time in proportion to its digits, but first needs tables.
    """
    by_slides = trees.core.by_slides(order)
    computes_start = start > 0 and trees.core.lists_by_tables(n, by_slides)
    if computes_start and by_slides:  # that multiplies matrices over the states
        computes_start = start > trees.automaton(n).states ** 3 // 64
    elif computes_start:  # a rank needs the table of counts, which costs more than a short walk
        computes_start = start > 8 * n
    if not computes_start:
        walk = _core.listing(trees.core, n, order, False)
        jump_over(walk, start)
        return walk
    # With slides there are at least 2^(n-1) trees, so an early start needs no count.
    if not (by_slides and start.bit_length() < n) and start >= count():
        walk = _core.listing(trees.core, n, order, False)
        walk.end_after(0)
        return walk
    if by_slides:
        return _core.slides_from(trees.core, *slide_position(trees.automaton(n), n, start))
    return _core.lex_from(trees.core, n, ranker(trees.automaton(n), n).unrank(n, start))


def listing(
    trees: Definition, n: int, order: str, part: Piece, count: Callable[[], int]
) -> _core.Listing:
    checks.one_of(order, "order", ("auto", "slides", "lex"))
    walk = _from(trees, n, order, part.start, count)
    if part.stop is not None:
        walk.end_after(min(max(part.stop - part.start, 0), 2**64 - 1))
    return walk
