"""The names of the notations."""

from typing import get_args

from treeavoid._support import checks
from treeavoid._support.choices import TermNotation, TreeNotation

TREE_NOTATIONS: tuple[TreeNotation, ...] = get_args(TreeNotation)
TERM_NOTATIONS: tuple[TermNotation, ...] = get_args(TermNotation)


def default_notation(arity: int) -> TreeNotation:
    return "preorder" if arity == 2 else "words"


def is_sexpr(notation: str | None) -> bool:
    return checks.one_of(notation or "term", "the notation of a term", TERM_NOTATIONS) == "sexpr"
