"""Options that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias

import typer

from treeavoid._support.checks import whole

# One of some words, as it was typed. The library checks it, and words the error.
if TYPE_CHECKING:
    Word: TypeAlias = Any
else:
    Word = str

Size = Annotated[int, typer.Option("-n", "--size", help="The number of vertices.")]
Patterns = Annotated[
    list[str] | None,
    typer.Option("-p", "--patterns", help='Patterns to avoid, such as "2134,000; 2143,111".'),
]
BarePatterns = Annotated[
    list[str] | None, typer.Argument(metavar="PATTERN", help="Patterns to avoid, as with -p.")
]
PatternsFile = Annotated[
    str | None,
    typer.Option("--patterns-file", metavar="FILE", help='A file of patterns; "-" is stdin.'),
]
Containing = Annotated[
    list[str] | None,
    typer.Option(
        "--containing", metavar="P", help="Only trees that contain P; repeat it for all of several."
    ),
]
Copies = Annotated[
    int | None,
    typer.Option("--copies", metavar="K", help="Exactly K matches of each --containing."),
]
MaxHeight = Annotated[
    int | None,
    typer.Option("--max-height", metavar="H", help="At most H vertices on any path from the root."),
]
TreesFile = Annotated[
    str | None, typer.Option("--file", metavar="FILE", help='A file of trees; "-" is stdin.')
]
Arity = Annotated[
    int | None, typer.Option("--arity", help="Subtrees of a vertex. [default: as the text shows]")
]
Signature = Annotated[
    str | None,
    typer.Option(
        "--signature", help='Terms in place of trees: symbols as name/arity, such as "a/2 g/1 x/0".'
    ),
]
Grammar = Annotated[
    str | None,
    typer.Option(
        "--grammar",
        metavar="TEXT",
        help='Only the terms of a grammar, such as "E = x | add(E, E)".',
    ),
]
GrammarFile = Annotated[
    str | None,
    typer.Option("--grammar-file", metavar="FILE", help='A file with a grammar; "-" is stdin.'),
]
Paths = Annotated[
    str | None,
    typer.Option(
        "--paths",
        metavar="STEPS",
        help='Lattice paths in place of trees: dyck, motzkin, schroeder, or "U=1 F=0 D=-1:0".',
    ),
]
End = Annotated[
    str | None,
    typer.Option("--end", metavar="0|any", help="The height at which paths end. [default: 0]"),
]
Order = Annotated[
    Word,
    typer.Option(
        "--order", help="slides (one small change from tree to tree), lex (by preorder), or auto."
    ),
]
Start = Annotated[int, typer.Option("--start", help="Start at this position, from 0.")]
Limit = Annotated[int | None, typer.Option("-l", "--limit", help="Stop after so many trees.")]
Jobs = Annotated[int | None, typer.Option("-j", "--jobs", metavar="N", help="Use N cores.")]
Oeis = Annotated[
    Path | None, typer.Option("--oeis", metavar="FILE", help="The OEIS file 'stripped'.")
]
By = Annotated[Word, typer.Option("--by", help="Measure by size (vertices), leaves or nodes.")]
WithOccurrences = Annotated[
    bool,
    typer.Option(
        "--occurrences",
        help="Sort trees by their matches of -p: the vertices where its root can sit.",
    ),
]
Embeddings = Annotated[
    bool, typer.Option("--embeddings", help="As --occurrences, but count every placement of -p.")
]
Within = Annotated[
    list[str] | None,
    typer.Option("--within", metavar="P", help="With --occurrences: only trees that avoid P."),
]
Model = Annotated[
    Word, typer.Option("--model", help="uniform, or yule: a tree counts as its permutations.")
]
Seconds = Annotated[
    float | None,
    typer.Option("--seconds", help="Give up on one equation or proof after so many seconds."),
]
SequenceFormat = Annotated[
    Word, typer.Option("--format", help="text, json, bfile, latex, maple, mathematica or sage.")
]
BFile = Annotated[bool, typer.Option("--bfile", "--b-file", help="Write an OEIS b-file.")]
Offset = Annotated[int | None, typer.Option("--offset", help="Leave out the terms before this.")]
Json = Annotated[bool, typer.Option("--json", help="Report as JSON.")]


def joined(bare: list[str] | None, flagged: list[str] | None) -> list[str]:
    return [*(flagged or []), *(bare or [])]


def stop(start: int, limit: int | None) -> int | None:
    """As in btree, a limit of -1 is none."""
    return None if limit in (None, -1) else start + whole(limit, "-l")
