"""The Goulden-Jackson cluster method, also where one bad word lies inside another.

Yang and Zeilberger recall the plain method in their section "The Goulden-Jackson Cluster Method".
A cluster is built from the marked occurrences that lie in no other; each weighs t - 1. Every other
occurrence inside one of those may be marked or not, and so weighs t. For avoidance t is 0.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import reduce
from typing import TypeAlias

from treeavoid._support import algebra, budget
from treeavoid._support.algebra import Polynomial, Ring

Letters: TypeAlias = tuple[int, ...]  # from 0
Terms: TypeAlias = list[tuple[tuple[int, ...], int]]

_CONSTANT, _TOTAL = "constant", "total"


def _cluster_system(
    ring: Ring, bad: Sequence[Letters], with_t: bool
) -> dict[object, dict[object, Polynomial]]:
    """The linear equations of the clusters: for each unknown, a linear form that is zero.

    An *overlap* is a proper prefix of a bad word that is also a proper suffix of one. Its unknown
    sums the clusters that end in it, and the unknown _TOTAL sums all clusters.
    """
    letters, known = len(ring.names) - 1, set(bad)
    lengths = set(map(len, bad))
    prefixes = {w[:i] for w in bad for i in range(1, len(w))}
    suffixes = {w[i:] for w in bad for i in range(1, len(w))}
    overlaps = prefixes & suffixes

    def weight(word: Letters, start: int) -> Polynomial:
        """The weight of a marked word whose first `start` letters are in the cluster already."""
        ends = range(start + 1, len(word) + 1)
        # The other bad words that lie in this one and end at one of its new letters.
        inside = sum(word[end - k : end] in known for end in ends for k in lengths if k <= end) - 1
        tally = Counter(word[start:])
        powers = [tally[letter] for letter in range(letters)]
        terms = [((*powers, inside + 1), 1), ((*powers, inside), -1)]  # (t - 1) t^inside
        return ring.of_terms(term for term in terms if with_t or term[0][-1] == 0)

    rows: dict[object, dict[object, Polynomial]] = {}
    for unknown in (*sorted(overlaps), _TOTAL):
        rows[unknown] = defaultdict(lambda: ring.constant(0), {unknown: ring.constant(-1)})
    for word in bad:
        budget.step()
        sources = {
            word[:i] or _CONSTANT: weight(word, i)
            for i in range(len(word))
            if i == 0 or word[:i] in overlaps
        }
        for target in (_TOTAL, *(word[i:] for i in range(1, len(word)) if word[i:] in overlaps)):
            for source, value in sources.items():
                rows[target][source] += value
    return rows


def cluster_fraction(letters: int, bad: Sequence[Letters], with_t: bool) -> tuple[Terms, Terms]:
    """The numerator and denominator of 1 / (1 - letters - clusters), in the letters and t."""
    ring = Ring([*(f"x{i}" for i in range(letters)), "t"])
    zero = ring.constant(0)
    rows = _cluster_system(ring, bad, with_t)
    # The system is the identity at x = 0, so no pivot is ever zero.
    while len(rows) > 1:
        budget.step(f"with {len(rows) - 1} overlaps left")
        unknown = min(
            (u for u in rows if u != _TOTAL), key=lambda u: sum(map(len, rows[u].values()))
        )
        pivot = rows.pop(unknown)
        lead = pivot.pop(unknown)
        for name, row in rows.items():
            if (factor := row.pop(unknown, zero)) != 0:
                pivot_terms = len(lead) + sum(map(len, pivot.values()))
                row_terms = len(factor) + sum(map(len, row.values()))
                budget.step(heavy=pivot_terms * row_terms > 10**6)
                new = {
                    u: lead * row.get(u, zero) - factor * pivot.get(u, zero) for u in {*row, *pivot}
                }
                common = reduce(lambda a, b: a.gcd(b), sorted(new.values(), key=len))
                rows[name] = {u: value / common for u, value in new.items() if value != 0}
    scale, clusters = -rows[_TOTAL][_TOTAL], rows[_TOTAL].get(_CONSTANT, zero)
    singles = ring.of_terms(([int(i == j) for j in range(letters + 1)], 1) for i in range(letters))
    denominator = scale * (1 - singles) - clusters
    common = scale.gcd(denominator)
    sign = (denominator / common).coeffs()[-1]  # the constant term, which is 1 or -1
    return algebra.terms(scale / common * sign), algebra.terms(denominator / common * sign)
