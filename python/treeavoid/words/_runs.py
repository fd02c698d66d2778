"""Words by their runs of equal letters. Where only those matter, the order of the letters does not.

Let W(x) be the series of one run, and put B = W / (1 + W). By inclusion and exclusion, the words
are counted by cutting each letter's copies into blocks that weigh as in B, and arranging all blocks
in any order. So each letter gives an exponential series in the number of its blocks.
"""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from functools import cache
from itertools import accumulate
from operator import mul

from treeavoid._support import checks, progress
from treeavoid._support.algebra import Univariate, integer, univariate
from treeavoid.words._input import COUNTING


def _blocks(most: int, lengths: Collection[int], t: int) -> Univariate:
    """The series B up to x^most. Any k equal letters in a row weigh t, for each k in `lengths`."""
    runs = [t ** sum(max(run + 1 - k, 0) for k in lengths) for run in range(most + 1)]
    blocks = [0]
    for size in range(1, most + 1):  # from B = W - W B
        blocks.append(runs[size] - sum(map(mul, runs[size:0:-1], blocks)))
    return univariate(blocks)


def by_runs(
    counts: Sequence[int], every: bool, lengths: Collection[int], t: int, bits: int
) -> list[int]:
    """The sum over all words of t^k, where k counts the runs of those `lengths` in the word.

    A longer run holds several, which overlap. With `every` there is one sum for each number of the
    first letters. No count of words may have more than `bits` bits.
    """
    total = sum(counts)
    powers = total * len(lengths) + 1 if t else 1
    checks.require_memory(total * (powers * bits + total * total.bit_length()) / 2, COUNTING)
    blocks = _blocks(max(counts, default=0), lengths, t)

    @cache
    def of_letter(copies: int) -> Univariate:
        """The exponential series of a letter by its number of blocks, times copies!."""
        power, coefficients = univariate(1), []
        for number in range(copies + 1):
            progress.tick()
            coefficients.append(power[copies] * math.perm(copies, copies - number))
            power = power.mul_low(blocks, copies + 1)
        return univariate(coefficients)

    factorials = list(accumulate(range(1, total + 1), mul, initial=integer(1)))
    # Letters with equal copies are taken together, unless the sums in between are wanted.
    groups = [(copies, 1) for copies in counts] if every else list(Counter(counts).items())
    product, divisor, sums = univariate(1), 1, []
    for i, (copies, letters) in enumerate([(0, 1), *groups]):
        progress.tick()
        product *= of_letter(copies) ** letters
        divisor *= factorials[copies] ** letters
        if every or i == len(groups):
            sums.append(int(sum(map(mul, product.coeffs(), factorials)) // divisor))
    return sums
