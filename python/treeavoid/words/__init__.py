"""Counts words by the patterns that stand in them side by side, after Yang and Zeilberger.

A word has *multiplicities*: so many copies of each of the letters 1, 2, and so on. There are four
ways to say what is looked for in it:

- `r=3` is three letters in a row that rise strictly, the pattern 123.
- `patterns="132; 11"` are *order patterns*. One occurs where letters in a row compare as its own
  do, so 11 is any two equal letters.
- `steps="UD; EE"` say of each letter whether it is up from the last, down from it, or equal to it.
- `factors="101"` are literal pieces of a word.

A word in text has one character for each letter, unless blanks or commas separate the letters.
Several words are given as a list, or as one text with `;` between them. "Theorem 1" and "Theorem 2"
are those of Yang and Zeilberger, *Increasing Consecutive Patterns in Words*.

>>> from treeavoid import words
>>> words.sequence(r=3, copies=2, upto=5)
[1, 1, 6, 67, 1345, 42540]
"""

from treeavoid.words._counting import count, distribution, distributions, sequence
from treeavoid.words._factors import factor_distribution, factor_matches, factor_sequence
from treeavoid.words._single import avoiding, matches, occurrences
from treeavoid.words._symbolic import (
    cluster_polynomial,
    generating_function,
    goulden_jackson,
    monomial_denominator,
    pattern_generating_function,
    permutation_egf,
)

__all__ = [
    "avoiding",
    "cluster_polynomial",
    "count",
    "distribution",
    "distributions",
    "factor_distribution",
    "factor_matches",
    "factor_sequence",
    "generating_function",
    "goulden_jackson",
    "matches",
    "monomial_denominator",
    "occurrences",
    "pattern_generating_function",
    "permutation_egf",
    "sequence",
]
