"""The command that counts trees."""

from typing import Annotated, Any

import click

import treeavoid
from treeavoid._cli import formats, options, output, unused
from treeavoid._cli.parameters import COPIES, SIZE, Option
from treeavoid._cli.selection import SIZE_IS_MISSING, ClassOptions, CopyOptions
from treeavoid._formats import dialects
from treeavoid._model.families import family_of
from treeavoid._support import checks


def _about(occurrences: "treeavoid.Occurrences") -> dict[str, Any]:
    """The fields that describe the occurrences in JSON. Those with their default are left out."""
    fields = {
        "patterns": list(map(str, occurrences.patterns)),
        **family_of(occurrences).fields,
    }
    more = {"within": str(occurrences.within), "of": occurrences.of, "model": occurrences.model}
    defaults = "Av()", "matches", "uniform"
    return fields | {key: value for key, value in more.items() if value not in defaults}


def _as_row(table: dict[int, int], trimmed: bool) -> list[int]:
    first = min(table, default=0) if trimmed else 0
    return [table.get(k, 0) for k in range(first, max(table, default=0) + 1)]


def _moments(occurrences: "treeavoid.Occurrences", size: int, *names: str) -> dict[str, list[str]]:
    """For each of the named moments, its value for each pattern, as text."""
    moments = {}
    for name in names:
        values = getattr(occurrences, name)(size)
        moments[name] = list(map(str, values if isinstance(values, tuple) else [values]))
    return moments


def _print_occurrences(
    occurrences: "treeavoid.Occurrences",
    size: int,
    name: options.Word,
    about: dict[str, Any],
    seconds: float | None,
) -> None:
    table = occurrences.distribution(size, seconds=seconds)
    rows = [[*(k if isinstance(k, tuple) else [k]), trees] for k, trees in table.items()]
    wanted = ("mean", "variance") if table and name in ("text", "json", "latex") else ()
    moments = _moments(occurrences, size, *wanted)
    if name == "bfile":
        if len(occurrences.patterns) > 1:
            raise ValueError("a b-file holds the distribution of one pattern only")
        output.print_sequence(_as_row(table, False), 0, name, "", {})
    elif name == "json":
        entries = [{"copies": row[:-1], "trees": str(row[-1])} for row in rows]
        output.print_json("distribution", {**about, "size": size, "table": entries, **moments})
    elif name == "text":
        for row in rows:
            print(*row)
        for moment, values in moments.items():
            print(f"# {moment}:", *values)
    elif name == "latex":
        from treeavoid._formats.tables import LiteralTable

        columns = [
            *(f"{occurrences.of.capitalize()} of {p}" for p in occurrences.patterns),
            "Paths" if family_of(occurrences).noun == "path" else "Trees",
        ]
        note = " ".join(f"{key.capitalize()}: {', '.join(v)}." for key, v in moments.items())
        output.print_lines([LiteralTable(f"Size {size}", columns, rows, note).format(name)])
    else:
        output.print_triangle(rows, 0, name, "", {})


def _print_moments(
    occurrences: "treeavoid.Occurrences", size: int, name: str, about: dict[str, Any]
) -> None:
    checks.one_of(name, "with --moments, --format", ("text", "json"))
    moments = _moments(occurrences, size, "total", "mean", "variance")
    if name == "json":
        return output.print_json("moments", {**about, "size": size, **moments})
    return output.print_lines(f"{moment}: {' '.join(v)}" for moment, v in moments.items())


@formats.writes(*dialects.FOR_SEQUENCES)
def count(
    context: click.Context,
    n: Annotated[
        int | None, Option("-n", "--size", under=SIZE, help="The size, measured as --by says.")
    ] = None,
    leaves: options.Leaves = None,
    bare: options.BarePatterns = None,
    *,
    of_class: ClassOptions,
    every: Annotated[bool, Option("--all", under=SIZE, help="Every size up to -n.")] = False,
    by: options.By = "size",
    offset: options.Offset = None,
    of_copies: CopyOptions,
    trim: Annotated[
        bool, Option("--trim", under=COPIES, help="Start each row of a triangle at its first tree.")
    ] = False,
    moments: Annotated[
        bool,
        Option("--moments", under=COPIES, help="Only the total, mean and variance: for any size."),
    ] = False,
    seconds: options.Seconds = None,
    name: options.SequenceFormat = "text",
    json: options.Json = False,
    bfile: options.BFile = False,
) -> None:
    """Count the trees of a class. A b-file, or --offset, implies --all.

    With --occurrences, give the trees by their numbers of matches; with --all too, as a triangle.

    Examples:
        treeavoid count -n 10 --all 123,11
        treeavoid count --leaves 10 --occurrences --model yule "(A,B);"
    """
    chosen = of_class.select(bare)
    if leaves is not None:
        conflicting = ["n"] if by == "leaves" else ["n", "by"]
        unused.refuse(context, "with --leaves", *conflicting)
        n, by = leaves, "leaves"
    if n is None:
        raise ValueError(SIZE_IS_MISSING)
    if of_copies.model == "uniform":
        chosen.warn_if_unordered()
    scale, about = chosen.family.measure(by), chosen.about() | {"by": by}
    last = scale.largest_size(checks.whole(n, "the size"))
    by_copies = of_copies.are_wanted(context, "trim", "moments", "seconds")
    if by_copies and not every and offset is None:
        unused.refuse(context, "without --all", "trim")
        if last < 0 or scale.of(last) != n:
            raise ValueError(f"no tree of {chosen.family} has {n} {by}")
        counted = of_copies.of(chosen)
        about = _about(counted) | {"by": by}
        if moments:
            return _print_moments(counted, last, name, about)
        return _print_occurrences(counted, last, name, about, seconds)
    if offset is None:
        offset = min(n, scale.offset) if every or name == "bfile" else n
    if checks.whole(offset, "--offset") > n:
        raise ValueError(f"--offset {offset} is past -n {n}")
    first = scale.largest_size(offset - 1) + 1 if offset > 0 else 0
    if by_copies:
        unused.refuse(context, "with --all", "moments")
        counted = of_copies.of(chosen)
        if len(counted.patterns) > 1:
            raise ValueError("a triangle is for one pattern; give one size for several")
        tables = counted.distributions(last, start=first, seconds=seconds) if first <= last else []
        trimmed = trim and name != "latex"  # the columns of a LaTeX table are numbered
        rows = [_as_row(table, trimmed) for table in tables]
        about = _about(counted) | {"by": by, "step": scale.step}
        return output.print_triangle(rows, scale.of(first), name, "triangle", about)
    counts = chosen.trees().counts(last, start=first) if first <= last else []
    values = [0] * (n + 1 - offset)
    values[scale.of(first) - offset :: scale.step] = counts
    return output.print_sequence(values, offset, name, "count", about)
