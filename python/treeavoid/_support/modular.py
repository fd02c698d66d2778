"""Exact integers from the core's residues modulo primes."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import mul

from treeavoid import _core
from treeavoid._support import budget, checks, progress
from treeavoid._support.errors import LimitError

_BITS_A_PRIME, _BITS_A_SMALL_PRIME = 59, 23.9
_LANES, _SMALL_PRIMES = 8, 60_000  # the small primes that the core takes at once, and all of them
_SPARE_BITS = 20  # a guessed fraction is believed if it is so much shorter than the modulus


def suits_small_primes(bits: float, unknowns: int, terms: int, kept: int = 0) -> bool:
    """Whether small primes solve a system more quickly, and their larger tables are likely to fit.

    `kept` is the number of values that are stored beside the terms of the unknowns.
    """
    # Eight lanes take 64 bytes, and merging products may make four times as many unknowns. Below
    # 250 bits so few large primes are needed that they are as quick.
    size = 64 * (4 * unknowns * (terms + 64) + 2 * kept)
    has_room = size < _core.limit(_core.Limit.memory) and terms < 2**23
    are_enough = bits < _BITS_A_SMALL_PRIME * (_SMALL_PRIMES - 1)
    return _core.uses_vectors() and has_room and are_enough and bits > 250


def exact(
    residues: Callable[[Sequence[int]], bytes],
    count: int,
    bits: float,
    what: str,
    singly: bool = False,
    small: bool = False,
) -> list[int]:
    """`count` integers in [0, 2^bits), by the Chinese remainder theorem.

    `residues(primes)` gives 64-bit words: each integer in turn, modulo each prime in turn.
    The primes have 60 bits, or if `small` 24, unless the tables for those turn out too large. With
    `singly` it gets as few as keep the cores busy, which is one large prime.
    """
    if small:
        try:
            return _from_residues(residues, count, bits, what, singly, small=True)
        except LimitError as error:
            if error._timed_out:
                raise
    return _from_residues(residues, count, bits, what, singly, small=False)


def _from_residues(
    residues: Callable[[Sequence[int]], bytes],
    count: int,
    bits: float,
    what: str,
    singly: bool,
    small: bool,
) -> list[int]:
    wanted = int(bits / (_BITS_A_SMALL_PRIME if small else _BITS_A_PRIME)) + 1
    checks.require_memory(16 * count * (int(bits) // _BITS_A_PRIME + 1), what)
    primes = _core.small_primes(wanted) if small else _core.primes(wanted)
    if wanted == 1:
        return memoryview(residues(primes)).cast("Q").tolist()
    values, modulus = [0] * count, 1
    # So many primes go to the core at once. Many are taken in several steps, to show progress.
    if small:
        step = _LANES * _core.cores() * (1 if singly else 2)
    elif singly:
        step = 1
    elif wanted > 64:
        step = max(_core.cores(), min(64, wanted // 16))
    else:
        step = wanted
    with progress.task(what, wanted) as advance:
        for start in range(0, wanted, step):
            group = primes[start : start + step]
            words = memoryview(residues(group)).cast("Q")
            product = math.prod(group)
            basis = [product // p * pow(product // p, -1, p) for p in group]
            starts = range(0, count * len(group), len(group))
            here = (sum(map(mul, words[i : i + len(group)], basis)) for i in starts)
            _join(values, modulus, here, product)
            modulus *= product
            advance(len(group))
    return values


def _join(values: list[int], modulus: int, residues: Iterable[int], other_modulus: int) -> None:
    """Gives the values these residues too, by the Chinese remainder theorem."""
    inverse = pow(modulus, -1, other_modulus)
    for i, residue in enumerate(residues):
        values[i] += modulus * ((residue - values[i]) * inverse % other_modulus)


def _denominator(residue: int, modulus: int) -> int:
    """The denominator of the smallest fraction with this residue, by Euclid's algorithm."""
    bound = math.isqrt(modulus // 2)
    (high, high_factor), (low, low_factor) = (modulus, 0), (residue, 1)
    while low > bound:
        quotient = high // low
        high, low = low, high - quotient * low
        high_factor, low_factor = low_factor, high_factor - quotient * low_factor
    return abs(low_factor)


def _as_fractions(residues: Sequence[int], modulus: int) -> tuple[list[int], int] | None:
    """Numerators and one denominator with these residues, if all are far below the modulus.

    That is unlikely to happen by chance, but it proves nothing.
    """
    small, denominator = modulus >> _SPARE_BITS, 1

    def numerator(residue: int) -> int:
        return (residue * denominator + modulus // 2) % modulus - modulus // 2

    for residue in residues:
        if abs(numerator(residue)) * denominator > small:
            denominator *= _denominator(residue * denominator % modulus, modulus)
            if abs(numerator(residue)) * denominator > small:
                return None
    numerators = list(map(numerator, residues))
    return (numerators, denominator) if max(map(abs, numerators), default=0) <= small else None


def _primes_as_needed(most: int) -> Iterator[int]:
    given = 0
    while given < most:
        primes = _core.primes(min(most, 4 * given + 2))
        yield from primes[given:]
        given = len(primes)


def guessed_fractions(
    residues: Callable[[int], list[int]], most_primes: int
) -> Iterator[tuple[list[int], int]]:
    """Guesses at the fractions that have these residues modulo one prime after another.

    Each guess is a list of numerators with one denominator. A prime that gives another number of
    residues than the one before starts it afresh, since one of the two is unlucky.
    """
    values: list[int] = []
    modulus = 1
    for prime in _primes_as_needed(most_primes):
        budget.step()
        found = residues(prime)
        if len(found) != len(values):
            values, modulus = [0] * len(found), 1
        _join(values, modulus, found, prime)
        modulus *= prime
        if (fractions := _as_fractions(values, modulus)) is not None:
            yield fractions


def scaled(residues: list[int], prime: int) -> list[int]:
    """Scales residues so that the first nonzero one is 1. Then all primes agree on the scale."""
    inverse = pow(next(filter(None, residues)), -1, prime)
    return [entry * inverse % prime for entry in residues]
