"""Exactly uniform random trees, and the sources of their random bits."""

from __future__ import annotations

import enum
import os
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, NamedTuple, SupportsIndex, TypeAlias
from weakref import WeakKeyDictionary

from treeavoid import _core
from treeavoid._counting.counts import counting_of
from treeavoid._earlier.seeds import automaton_for_seeds
from treeavoid._model.definitions import Definition
from treeavoid._model.families import PathFamily
from treeavoid._model.shape import Shape
from treeavoid._support import checks
from treeavoid._support.errors import warn

if TYPE_CHECKING:
    import random

    import numpy as np

    RandomSource: TypeAlias = np.random.Generator | random.Random | SupportsIndex | None

# Up to these sizes the weights are summed directly, in O(n²). A seed's trees depend on the first.
_DIRECT_FOR_SEEDS, _DIRECT_OTHERWISE = 20_000, 300


class NotGiven(enum.Enum):
    """The default of an argument for which None has a meaning of its own."""

    NOT_GIVEN = enum.auto()

    def __repr__(self) -> str:
        return "<not given>"


NOT_GIVEN = NotGiven.NOT_GIVEN


class Randomness(NamedTuple):
    seed: int
    direct_to: int = _DIRECT_FOR_SEEDS

    @property
    def is_kept(self) -> bool:
        """Whether it must give the same trees in every release."""
        return self.direct_to == _DIRECT_FOR_SEEDS


def _seed_from(rng: RandomSource) -> int:
    if rng is None:
        return int.from_bytes(os.urandom(16), "big")
    if isinstance(rng, SupportsIndex):
        return checks.whole(rng, "rng")
    if hasattr(rng, "getrandbits"):
        return rng.getrandbits(128)
    if hasattr(rng, "bytes"):
        return int.from_bytes(rng.bytes(16), "big")
    raise TypeError(
        f"rng must be a numpy Generator, a random.Random, an integer or None, not {rng!r}"
    )


# The hashes of the requests that came without seed or rng, up to a number that bounds the memory.
_unseeded: set[int] = set()
_MOST_UNSEEDED = 100_000


def randomness(seed: int | NotGiven | None, rng: RandomSource | NotGiven) -> Randomness:
    """The source of bits that a user's arguments `seed` and `rng` name."""
    if not isinstance(rng, NotGiven):
        if not isinstance(seed, NotGiven):
            raise ValueError("give a seed or rng, not both")
        return Randomness(_seed_from(rng), _DIRECT_OTHERWISE)
    if seed is None:
        return Randomness(_seed_from(None), _DIRECT_OTHERWISE)
    return Randomness(0 if isinstance(seed, NotGiven) else checks.whole(seed, "seed"))


def warn_if_repeated(request: Hashable) -> None:
    """Warns at the second request without seed or rng, since it gets the same trees again."""
    if hash(request) in _unseeded:
        warn(
            "these are the same trees as in an earlier call, since the default seed is 0; pass "
            "rng=None or a random generator for new trees, or seed=0 for the same ones"
        )
    elif len(_unseeded) < _MOST_UNSEEDED:
        _unseeded.add(hash(request))


# Up to these sizes, the whole automaton of a class may be far larger than one that is right for the
# size. Only these few get one, so that a loop over the sizes does not build one for each.
_SMALL_SIZES = 10, 13, 16, 20, 32
_small_automata: WeakKeyDictionary[Definition, dict[int, _core.Automaton]] = WeakKeyDictionary()


def sampled_form(members: Definition, n: int, source: Randomness) -> _core.Automaton | _core.System:
    """The automaton or system from which the sampler draws. It is the same in every run."""
    import pickle

    if isinstance(members.family, PathFamily):
        return counting_of(members, n).system
    if source.is_kept:
        return automaton_for_seeds(members, n)
    if n > _SMALL_SIZES[-1]:
        return members.canonical_automaton(n)
    size = next(size for size in _SMALL_SIZES if size >= n)
    by_size = _small_automata.setdefault(members, {})
    if size not in by_size:
        # What is built for a size depends on what was built before, so a new copy builds it.
        unused_copy = pickle.loads(pickle.dumps(members))
        by_size[size] = unused_copy.automaton(size)
    return by_size[size]


def random_shapes(
    members: _core.Automaton | _core.System,
    n: int,
    source: Randomness,
    model: _core.Model = _core.Model.uniform,
    bits: int = 32,
) -> Iterator[Shape]:
    """Endless samples, which go on after Ctrl-C. Fewer `bits` only cause more rejections."""
    words = [source.seed >> i & 0xFFFFFFFF for i in range(0, source.seed.bit_length() or 1, 32)]
    sampler = _core.Sampler(members, n, words, bits, source.direct_to, model)
    return iter(sampler.draw, None)
