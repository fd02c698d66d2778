"""The names of the notations."""

from typing import get_args

from treeavoid._support.choices import TermNotation, TreeNotation

TREE_NOTATIONS: tuple[TreeNotation, ...] = get_args(TreeNotation)
TERM_NOTATIONS: tuple[TermNotation, ...] = get_args(TermNotation)


def default_notation(arity: int) -> TreeNotation:
    return "preorder" if arity == 2 else "words"
