"""The command that tells all about one pattern."""

import sys
from contextlib import suppress
from typing import Annotated, Any

import click

import treeavoid
from treeavoid import Av, LimitError, Pattern, TreeClass
from treeavoid._cli import formats, options, output
from treeavoid._cli.parameters import Argument
from treeavoid._cli.selection import FamilyOptions, warn_if_unordered
from treeavoid._formats.dialects import TEXT
from treeavoid._model.families import PathFamily, TreeFamily, family_of
from treeavoid._model.pattern import one_pattern
from treeavoid._wilf import oeis as _oeis


def _slides(pattern: Pattern, av: TreeClass) -> tuple[bool, str]:
    """Whether the avoiders can be listed by slides, and that answer in words with its reason."""
    if pattern.signature:
        return False, "no: slides are for binary trees without symbols"
    if family_of(pattern).space != 2:
        return False, "no: slides are for binary trees"
    fault, unfriendly = av.slide_fault, pattern.friendliness_fault
    if fault is None and unfriendly is None:
        return True, "yes, it is friendly"
    if fault is None:
        return True, f'yes, with order "slides"; it is not friendly, as {unfriendly}'
    if unfriendly is None:
        return False, f"no, though it meets the paper's conditions: {fault}"
    return False, f"no: {fault}; it is not friendly, as {unfriendly}"


def _edges_in_words(pattern: Pattern, edges: tuple[int, ...]) -> str:
    # The one placement of a pattern's tree in itself lists the names of its vertices.
    names = set(next(pattern.tree.embeddings(pattern.tree)))
    below = [label for label in pattern.tree.preorder() if label in names][1:]
    return f"the edge above {', '.join(str(below[i]) for i in edges)}" if edges else "none"


def _series(av: TreeClass, seconds: float | None) -> dict[str, Any]:
    facts: dict[str, Any] = {"equation": None, "asymptotics": None, "growth_rate": None}
    try:
        equation = av.equation(seconds=seconds)
        facts["equation"] = str(equation)
        law = equation.asymptotics(seconds=seconds)
        facts["asymptotics"] = str(law)
        if law.growth_text:
            facts["growth_rate"] = TEXT.growth(law)
    except LimitError as error:
        facts["stopped"] = str(error)
    return facts


@formats.writes("text", "json")
def explain(
    context: click.Context,
    text: Annotated[str | None, Argument(metavar="PATTERN", help="One pattern.")] = None,
    patterns: options.Patterns = None,
    *,
    of_family: FamilyOptions,
    seconds: options.Seconds = 20,
    oeis: options.Oeis = None,
    json: options.Json = False,
) -> None:
    """Tell all about one pattern. With a grammar, count its avoiders in that.

    Examples:
        treeavoid explain 21543,1011
        treeavoid explain --paths dyck UUDD
    """
    given = [*([] if text is None else [text]), *(patterns or [])]
    if len(given) != 1:
        raise ValueError(f"give one pattern, not {len(given)}")
    entries = context.with_resource(_oeis.opened(oeis))
    pattern = one_pattern(given[0], of_family.family)
    warn_if_unordered([pattern])
    av = Av(pattern) if of_family.base is None else of_family.base.avoiding(pattern)
    notations: dict[str, str] = {}
    for name in family_of(pattern).notations:
        with suppress(ValueError):  # not every notation has true leaves
            notations[name] = pattern.format(name)
    counts = av.counts(max(_oeis.TERMS, pattern.size + 6))
    suffice, slides = _slides(pattern, av)
    free = pattern.dont_care_edges()
    facts = {
        "pattern": str(pattern),
        **family_of(pattern).fields,
        "notations": notations,
        "dont_care_edges": free,
        "friendly": pattern.is_friendly,
        "slides_suffice": suffice,
        "slides": slides,
        "counts": list(map(str, counts[: max(13, pattern.size + 4)])),
        **_series(av, seconds),
        "oeis": _oeis.identify([(counts, pattern.size)], entries)[0],
    }
    if json:
        return output.print_json("explain", facts)
    is_tree = isinstance(family_of(pattern), TreeFamily)
    lines = {
        **notations,
        "don't care": _edges_in_words(pattern, free) if is_tree else None,
        "slides": None if isinstance(family_of(pattern), PathFamily) else slides,
        "counts": f"{', '.join(facts['counts'])}, ... from size 0",
        **{
            key.replace("_", " "): facts.get(key)
            for key in ("equation", "asymptotics", "growth_rate", "stopped")
        },
        "OEIS": f"{facts['oeis']}, by its terms" if facts["oeis"] else "no match",
    }
    table = "\n".join(f"{name:<13}{value}" for name, value in lines.items() if value is not None)
    sys.stdout.buffer.write(f"{treeavoid.draw(pattern)}\n\n{table}\n".encode())
    return None
