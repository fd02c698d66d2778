"""The words that arguments take, as types. Each is checked again when the program runs."""

from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar

if TYPE_CHECKING:
    import typing_extensions

    Member = typing_extensions.TypeVar("Member", default=Any)
else:
    Member = TypeVar("Member")  # what a class holds: a Tree, a Term, or a path as a str

Order: TypeAlias = Literal["auto", "slides", "lex"]
Direction: TypeAlias = Literal["up", "down"]
Model: TypeAlias = Literal["uniform", "yule"]
By: TypeAlias = Literal["size", "vertices", "leaves", "nodes"]
Copies: TypeAlias = Literal["matches", "embeddings"]
SystemKind: TypeAlias = Literal["automaton", "intersection"]
Equivalence: TypeAlias = Literal["avoiding", "enumerating"]
BranchSide: TypeAlias = Literal["left", "right"]
Pass: TypeAlias = Literal["top-down", "bottom-up"]
WordMethod: TypeAlias = Literal["auto", "recurrence", "power_sums", "windows"]

TreeNotation: TypeAlias = Literal[
    "preorder", "sage", "brackets", "parens", "oeis", "words", "newick", "dyck"
]
TermNotation: TypeAlias = Literal["term", "sexpr"]
Notation: TypeAlias = TreeNotation | TermNotation

FormulaFormat: TypeAlias = Literal["text", "latex", "maple", "mathematica", "sage"]
EquationFormat: TypeAlias = Literal[FormulaFormat, "tex", "json", "pari"]
TableFormat: TypeAlias = Literal["text", "csv", "json", "latex", "html"]
ReportFormat: TypeAlias = Literal[TableFormat, "table"]
PictureFormat: TypeAlias = Literal["text", "svg", "tikz", "latex"]
