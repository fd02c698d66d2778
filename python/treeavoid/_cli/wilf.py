"""The command that classifies patterns."""

import os
import re
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import click
from click.exceptions import Exit

import treeavoid
from treeavoid import Av, Pattern
from treeavoid._classes.kinds import everything
from treeavoid._cli import formats, options, output, unused
from treeavoid._cli.cluster import cluster
from treeavoid._cli.parameters import CLASS, OUTPUT, SIZE, WORK, Argument, Option
from treeavoid._cli.selection import ConditionOptions, avoiders, warn_if_unordered
from treeavoid._formats import files, targets
from treeavoid._formats.streams import ReaderLeft
from treeavoid._model.families import PathFamily, TreeFamily, family_of, trees_of_arity
from treeavoid._model.measures import size_with
from treeavoid._model.pattern import all_patterns
from treeavoid._support import checks

_FORMATS = "summary", "table", "text", "json", "csv", "latex", "html"
_WIDER_CLAIM = (
    "Rowland's Conjecture 2 is about contiguous binary patterns only. For these, its statement"
)


def _is_size(text: str) -> bool:
    return re.fullmatch(r"[-+]?\d+", text.strip()) is not None


def _format_of(context: click.Context, path: str) -> str:
    """The format of a report: the one that its ending names, or else that of --format."""
    name = formats.named_by(context, path)
    if name == "latex" and formats.asked_for(context) == "table":
        return "table"
    return name or formats.for_target(context, path)


def _check_target(path: str, checkpoint: Path | None) -> None:
    """Refuses a report's file before a long run, if it could not be written after it."""
    targets.check(path)
    if checkpoint is not None and os.path.realpath(path) == os.path.realpath(checkpoint):
        raise ValueError(f"{path} is both the checkpoint and a report")


def _report(result: "treeavoid.Classification", name: options.Word, by: options.Word) -> str:
    return result.summary if name == "summary" else result.format(name, by)


def _write_report(result: "treeavoid.Classification", path: str, name: str, by: str) -> bool:
    """Writes one report, and says whether that worked. A failure must not stop the others."""
    try:
        with suppress(ReaderLeft):
            targets.write_whole(path, f"{_report(result, name, by)}\n".encode())
    except (OSError, treeavoid.LimitError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        print(f"error: {path} was not written: {cause}", file=sys.stderr)
        return False
    return True


def _write_reports(
    result: "treeavoid.Classification", reports: dict[str, str], name: str, by: str
) -> None:
    """Writes each path in its format, and then prints the format of that `name` or a summary."""
    written = [path for path in reports if _write_report(result, path, reports[path], by)]
    if written and name in ("text", "table"):
        name = "summary"
    if not any(map(targets.is_standard_output, reports)):
        with suppress(ReaderLeft):
            output.print_lines([_report(result, name, by)])
    if len(written) < len(reports):
        raise Exit(1)


def _is_contiguous_and_binary(member: object) -> bool:
    return (
        isinstance(member, Pattern)
        and family_of(member).space == 2
        and member == Pattern(member.tree)
    )


def _print_verdict(avoiding: Any, enumerating: Any, name: str) -> None:
    from treeavoid._wilf.wilf_class import text_of

    members = [m for c in avoiding.classes for m in c.patterns]
    claim = "Conjecture 2" if all(map(_is_contiguous_and_binary, members)) else _WIDER_CLAIM
    verdict = avoiding.compare(enumerating)
    witness = verdict.witness and list(map(text_of, verdict.witness))
    if name == "json":
        summaries = {"avoiding": avoiding.summary, "enumerating": enumerating.summary}
        fields = {"holds": verdict.same, "proved": verdict.proved, "witness": witness}
        fields["is_conjecture_2"] = claim != _WIDER_CLAIM
        return output.print_json("conjecture", summaries | fields)
    print(avoiding.summary, enumerating.summary, sep="\n")
    outcome = "holds" if verdict.same else f"fails, for {witness[0]} and {witness[1]}"
    return print(f"{claim} {outcome}: {'proved' if verdict.proved else 'by series, not proved'}.")


@formats.writes(*_FORMATS, takes_any_ending=False)
def classify(
    context: click.Context,
    bare: Annotated[
        list[str] | None,
        Argument(metavar="SIZE|PATTERN", help="A size as with -n, or patterns as with -p."),
    ] = None,
    n: Annotated[
        int | None, Option("-n", "--size", under=SIZE, help="All patterns of this size.")
    ] = None,
    leaves: Annotated[
        int | None, Option(under=SIZE, help="All patterns with so many leaves.")
    ] = None,
    edges: Annotated[
        str | None,
        Option(
            metavar="KINDS",
            under=SIZE,
            help="0 descendant, 1 child, 2 branch. [default: 01, or 1 with --leaves]",
        ),
    ] = None,
    patterns: Annotated[
        list[str] | None,
        Option("-p", "--patterns", metavar="P", under=CLASS, help="A pattern or set; repeat it."),
    ] = None,
    patterns_file: Annotated[
        str | None, Option(metavar="FILE", under=CLASS, help="A pattern or set on each line.")
    ] = None,
    *,
    of_class: ConditionOptions,
    equivalence: Annotated[
        options.Word,
        Option(
            values=("avoiding", "enumerating"),
            help="avoiding: equally many avoiders. enumerating: equal distributions.",
        ),
    ] = "avoiding",
    conjecture: Annotated[
        bool, Option("--conjecture", help="Compare the two: Rowland's Conjecture 2.")
    ] = False,
    prove: Annotated[bool, Option(help="Prove classes by equations.")] = True,
    describe: Annotated[
        bool,
        Option(
            "--describe",
            under=OUTPUT,
            help="Give equations and growth rates past 1,000 classes too.",
        ),
    ] = False,
    terms: Annotated[int | None, Option(help="Compare series to so many terms.")] = None,
    seconds: options.Seconds = None,
    checkpoint: Annotated[
        Path | None,
        Option(metavar="FILE", under=WORK, help="Save the work here, and resume from it."),
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", under=WORK, help="Run on this Dask scheduler.")
    ] = None,
    jobs: options.Jobs = None,
    oeis: options.Oeis = None,
    by: options.By = "size",
    name: Annotated[
        options.Word, options.format_option(*_FORMATS, note="A table is LaTeX, a row a class.")
    ] = "text",
    json: options.Json = False,
    files_wanted: Annotated[
        list[str] | None,
        Option(
            "-o",
            "--output",
            metavar="FILE",
            under=OUTPUT,
            help="Write a report by its ending instead; repeat it.",
        ),
    ] = None,
) -> None:
    """Sort patterns into Wilf classes.

    With a grammar, --containing or --max-height, count only the avoiders that meet those
    conditions.

    Examples:
        treeavoid classify 4
        treeavoid classify --leaves 6 --format summary
    """
    name = formats.asked_for(context) or "text"
    reports = {path: _format_of(context, path) for path in files_wanted or []}
    of_class.refuse_shared_input({"the patterns": patterns_file})
    family = of_class.family
    # `classify` takes the family of paths from a class, and any other from its own arguments.
    in_family: dict[str, Any] = {}
    if family is not None:
        is_of_paths = isinstance(family, PathFamily)
        in_family = {"within": everything(family)} if is_of_paths else family.arguments
    scale = (family or trees_of_arity(2)).measure(by)
    if scale != (1, 0) and "json" in (name, *reports.values()):
        raise ValueError(f"a JSON report goes by size, not by {by}")
    if family is not None and not isinstance(family, TreeFamily):
        beside = "--signature" if of_class.signature is not None else f"{family.noun}s"
        unused.refuse(context, f"with {beside}", "leaves")
    if isinstance(family, PathFamily):
        unused.warn(context, "with --paths", "edges")
        if conjecture or equivalence == "enumerating":
            raise ValueError("paths are classified by their avoiders only")
    sources: list[Any] = [int(text) for text in bare or [] if _is_size(text)]
    if n is not None:
        sources.append(n)
    if leaves is not None:
        sources.append(size_with(checks.whole(leaves, "--leaves", 1), of_class.arity))
    patterns = options.joined([text for text in bare or [] if not _is_size(text)], patterns)
    if patterns or patterns_file is not None:
        lines = []
        if patterns_file is not None:
            read = partial(avoiders, family=family)
            lines = list(files.read_items(patterns_file, files.Content.patterns, read))
        sources.append([*patterns, *lines])
    if len(sources) != 1:
        raise ValueError("give one of a size, --leaves, or patterns")
    if not isinstance(sources[0], int):
        unused.warn(context, "with your own patterns", "edges")
    if scheduler is not None:
        unused.refuse(context, "with --scheduler", "jobs")
    if conjecture:
        unused.warn(context, "with --conjecture", "equivalence", "oeis", "describe", "by")
    if not prove:
        unused.warn(context, "with --no-prove", "seconds", "describe")
    if conjecture and (reports or name not in ("text", "summary", "json")):
        raise ValueError("--conjecture reports as text or JSON, on standard output")
    for path in reports or ["-"]:
        _check_target(path, checkpoint)
    if edges is None:
        edges = "01" if leaves is None else "1"
    members = sources[0]
    if not isinstance(members, int):
        members = [each if isinstance(each, Av) else avoiders(each, family) for each in members]
        warn_if_unordered(pattern for each in members for pattern in each.patterns)
    if of_class.has_conditions:
        if isinstance(members, int):
            members = list(map(Av, all_patterns(members, edges, family or trees_of_arity(2))))
        chosen = of_class.selection([], family_of(members[0]) if members else family)
        chosen.warn_if_unordered()
        members = list(map(chosen.restricted, members))

    # Whether each class gets its equation and growth rate. None leaves it to the number of classes.
    wants_descriptions: bool | None
    if conjecture:
        wants_descriptions = False
    elif describe or reports:
        wants_descriptions = True
    else:
        wants_descriptions = None if name == "text" else name != "summary"

    def run(kind: options.Word, store: Path | None) -> "treeavoid.Classification":
        with cluster(scheduler, checkpoint is not None) as executor:
            return treeavoid.classify(
                members,
                edges,
                prove=prove,
                executor=executor,
                checkpoint=store,
                equivalence=kind,
                terms=terms,
                seconds=seconds,
                oeis=None if conjecture else oeis,
                jobs=None if jobs is None else checks.whole(jobs, "--jobs", 1),
                describe=wants_descriptions,
                **in_family,
            )

    if conjecture:
        second = checkpoint and checkpoint.with_name(f"{checkpoint.name}.enumerating")
        return _print_verdict(run("avoiding", checkpoint), run("enumerating", second), name)
    return _write_reports(run(equivalence, checkpoint), reports, name, by)
