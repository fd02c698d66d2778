"""Exact integers from the core's residues modulo primes."""

import math
from collections.abc import Callable, Sequence
from operator import mul

from treeavoid import _core
from treeavoid._support import checks, progress
from treeavoid._support.errors import LimitError

_BITS_A_PRIME, _BITS_A_SMALL_PRIME = 59, 23.9
_LANES, _SMALL_PRIMES = 8, 60_000  # the small primes that the core takes at once, and all of them
_SPARE_BITS = 20


def suits_small_primes(bits: float, unknowns: int, terms: int, kept: int = 0) -> bool:
    """Whether they solve a system more quickly, and their larger tables are likely to fit.

    Beside the terms of the unknowns, so many values are `kept`.
    """
    size = 64 * (4 * unknowns * (terms + 64) + 2 * kept)
    has_room = size < _core.limit(_core.Limit.memory) and terms < 2**23
    return (
        _core.uses_vectors() and has_room and 250 < bits < _BITS_A_SMALL_PRIME * (_SMALL_PRIMES - 1)
    )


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
    step = max(_core.cores(), min(64, wanted // 16)) if wanted > 64 else wanted
    step = 1 if singly else step
    if small:
        step = _LANES * _core.cores() * (1 if singly else 2)
    with progress.task(what, wanted) as advance:
        for start in range(0, wanted, step):
            group = primes[start : start + step]
            words = memoryview(residues(group)).cast("Q")
            product = math.prod(group)
            basis = [product // p * pow(product // p, -1, p) for p in group]
            inverse = pow(modulus, -1, product)
            for i, value in enumerate(values):
                here = sum(map(mul, words[i * len(group) : (i + 1) * len(group)], basis))
                values[i] = value + modulus * ((here - value) * inverse % product)
            modulus *= product
            advance(len(group))
    return values


def joined(values: Sequence[int], modulus: int, residues: Sequence[int], prime: int) -> list[int]:
    """The numbers with those residues modulo both, by the Chinese remainder theorem."""
    inverse = pow(modulus, -1, prime)
    pairs = zip(values, residues, strict=True)
    return [value + modulus * ((residue - value) * inverse % prime) for value, residue in pairs]


def _denominator(residue: int, modulus: int) -> int:
    """That of the fraction with this residue whose two parts are about equally small."""
    bound = math.isqrt(modulus // 2)
    (high, high_factor), (low, low_factor) = (modulus, 0), (residue, 1)
    while low > bound:
        quotient = high // low
        high, low = low, high - quotient * low
        high_factor, low_factor = low_factor, high_factor - quotient * low_factor
    return abs(low_factor)


def as_fractions(residues: Sequence[int], modulus: int) -> tuple[list[int], int] | None:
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
