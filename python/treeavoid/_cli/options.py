"""Options that several commands share."""

from typing import TYPE_CHECKING, Annotated, Any, TypeAlias

from treeavoid._cli.parameters import CLASS, COPIES, FAMILY, OUTPUT, SIZE, WORK, Argument, Option
from treeavoid._formats.dialects import FOR_SEQUENCES
from treeavoid._support.checks import whole

# The value of an option that takes one of a few words. The library checks it, and writes the error.
if TYPE_CHECKING:
    Word: TypeAlias = Any
else:
    Word = str


def format_option(*names: str, note: str = "") -> Option:
    listed = f"{', '.join(names[:-1])} or {names[-1]}. {note}"
    return Option("--format", under=OUTPUT, values=names, help=listed.strip())


Size = Annotated[int | None, Option("-n", "--size", under=SIZE, help="The number of vertices.")]
Leaves = Annotated[
    int | None, Option("--leaves", under=SIZE, help="The number of leaves, in place of -n.")
]
Patterns = Annotated[
    list[str] | None,
    Option(
        "-p",
        "--patterns",
        metavar="P",
        under=CLASS,
        help='Patterns to avoid, such as "2134,000; 2143,111".',
    ),
]
BarePatterns = Annotated[
    list[str] | None, Argument(metavar="PATTERN", help="Patterns to avoid, as with -p.")
]
PatternsFile = Annotated[
    str | None,
    Option(
        "--patterns-file", metavar="FILE", under=CLASS, help='A file of patterns; "-" is stdin.'
    ),
]
Containing = Annotated[
    list[str] | None,
    Option(
        "--containing",
        metavar="P",
        under=CLASS,
        help="Only trees that contain P; repeat it for all of several.",
    ),
]
Copies = Annotated[
    int | None,
    Option("--copies", metavar="K", under=CLASS, help="Exactly K matches of each --containing."),
]
MaxHeight = Annotated[
    int | None,
    Option(
        "--max-height",
        metavar="H",
        under=CLASS,
        help="At most H vertices on any path from the root.",
    ),
]
TreesFile = Annotated[
    str | None, Option("--file", metavar="FILE", help='A file of trees; "-" is stdin.')
]
Arity = Annotated[
    int | None,
    Option("--arity", under=FAMILY, help="Subtrees of a vertex. [default: as the text shows]"),
]
Signature = Annotated[
    str | None,
    Option(
        "--signature",
        metavar="SYMBOLS",
        under=FAMILY,
        help='Terms in place of trees: symbols as name/arity, such as "a/2 g/1 x/0".',
    ),
]
Grammar = Annotated[
    str | None,
    Option(
        "--grammar",
        metavar="TEXT",
        under=FAMILY,
        help='Only the terms of a grammar, such as "E = x | add(E, E)".',
    ),
]
GrammarFile = Annotated[
    str | None,
    Option(
        "--grammar-file", metavar="FILE", under=FAMILY, help='A file with a grammar; "-" is stdin.'
    ),
]
Paths = Annotated[
    str | None,
    Option(
        "--paths",
        metavar="STEPS",
        under=FAMILY,
        values=("dyck", "motzkin", "schroeder"),
        help='Lattice paths in place of trees: dyck, motzkin, schroeder, or "U=1 F=0 D=-1:0".',
    ),
]
End = Annotated[
    str | None,
    Option(
        "--end",
        metavar="0|any",
        under=FAMILY,
        values=("0", "any"),
        help="The height at which paths end. [default: 0]",
    ),
]
Order = Annotated[
    Word,
    Option(
        "--order",
        values=("slides", "lex", "auto"),
        help="slides (one small change from tree to tree), lex (by preorder), or auto.",
    ),
]
Start = Annotated[int, Option("--start", help="Start at this position, from 0.")]
Limit = Annotated[int | None, Option("-l", "--limit", help="Stop after so many trees.")]
Jobs = Annotated[int | None, Option("-j", "--jobs", metavar="N", under=WORK, help="Use N cores.")]
Oeis = Annotated[
    str | None, Option("--oeis", metavar="FILE", under=OUTPUT, help="The OEIS file 'stripped'.")
]
By = Annotated[
    Word,
    Option(
        "--by",
        under=SIZE,
        values=("size", "leaves", "nodes"),
        help="Measure by size (vertices), leaves or nodes.",
    ),
]
WithOccurrences = Annotated[
    bool,
    Option(
        "--occurrences",
        under=COPIES,
        help="Sort trees by their matches of -p: the vertices where its root can sit.",
    ),
]
Embeddings = Annotated[
    bool,
    Option("--embeddings", under=COPIES, help="As --occurrences, but count every placement of -p."),
]
Within = Annotated[
    list[str] | None,
    Option(
        "--within", metavar="P", under=COPIES, help="With --occurrences: only trees that avoid P."
    ),
]
Model = Annotated[
    Word,
    Option(
        "--model",
        under=COPIES,
        values=("uniform", "yule"),
        help="uniform, or yule: a tree counts as its permutations.",
    ),
]
Seconds = Annotated[
    float | None,
    Option("--seconds", under=WORK, help="Give up on one equation or proof after so many seconds."),
]
SequenceFormat = Annotated[Word, format_option(*FOR_SEQUENCES)]
Names = Annotated[
    bool,
    Option(
        "--names", under=OUTPUT, help="With --format newick: call leaves without names t1, t2, ..."
    ),
]
Target = Annotated[
    str | None,
    Option(
        "-o",
        "--output",
        metavar="FILE",
        under=OUTPUT,
        help='Write to this file; "-" is stdout. An ending such as .json or .tex chooses the '
        "format, if none is given.",
    ),
]
BFile = Annotated[bool, Option("--bfile", "--b-file", under=OUTPUT, help="Write an OEIS b-file.")]
Offset = Annotated[
    int | None, Option("--offset", under=OUTPUT, help="Leave out the terms before this.")
]
Json = Annotated[bool, Option("--json", under=OUTPUT, help="Report as JSON.")]


def joined(bare: list[str] | None, flagged: list[str] | None) -> list[str]:
    return [*(flagged or []), *(bare or [])]


def stop(start: int, limit: int | None) -> int | None:
    """The position at which a listing stops. As in btree, a limit of -1 means no limit."""
    return None if limit in (None, -1) else start + whole(limit, "-l")
