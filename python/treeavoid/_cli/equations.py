"""The command that finds and checks equations."""

from dataclasses import replace
from typing import Annotated

import click

from treeavoid._cli import claims, formats, options, output, unused
from treeavoid._cli.parameters import Option
from treeavoid._cli.selection import ClassOptions, CopyOptions, Selection
from treeavoid._formats import dialects
from treeavoid._formats.dialects.parts import Origin
from treeavoid._model.pattern import patterns_in

_FORMATS = "text", "json", "latex", "maple", "mathematica", "sage", "pari"
_WITH_VERIFY = "with --verify, which checks what the file says"
_EXTRAS = "closed_form", "recurrence", "least", "check_recurrence", "asymptotics", "versus"


@formats.writes(*_FORMATS)
def equation(
    context: click.Context,
    bare: options.BarePatterns = None,
    *,
    of_class: ClassOptions,
    by: options.By = "size",
    of_copies: CopyOptions,
    closed_form: Annotated[bool, Option("--closed-form", help="Solve in radicals.")] = False,
    recurrence: Annotated[
        bool, Option("--recurrence", help="Add a proved recurrence for the counts.")
    ] = False,
    least: Annotated[
        bool, Option("--least", help="Add the recurrence of the least order that is found.")
    ] = False,
    check_recurrence: Annotated[
        str | None,
        Option(metavar="TEXT", help="Prove or refute a recurrence, written as in the OEIS."),
    ] = None,
    shift: Annotated[
        int, Option(metavar="S", help="In that recurrence, a(n) is the term at n + S.")
    ] = 0,
    asymptotics: Annotated[
        bool, Option("--asymptotics", help="Add the law by which the counts grow.")
    ] = False,
    versus: Annotated[
        str | None,
        Option(metavar="PATTERNS", help="Decide if these, in place of -p, give the same series."),
    ] = None,
    system: Annotated[
        options.Word | None,
        Option(
            metavar="KIND",
            values=("automaton", "intersection"),
            help="Print a system of equations instead: automaton, or Rowland's intersection.",
        ),
    ] = None,
    verify: Annotated[
        str | None, Option(metavar="FILE", help="Check every claim that --json wrote.")
    ] = None,
    seconds: options.Seconds = None,
    name: Annotated[
        str, options.format_option(*_FORMATS, note="The script for pari checks the proof.")
    ] = "text",
    json: options.Json = False,
) -> None:
    """Prove an algebraic equation for the generating function.

    Examples:
        treeavoid equation 123,11 --recurrence --asymptotics
        treeavoid equation --paths dyck UUDD --format latex
    """
    from treeavoid._cli.findings import Findings, Rival  # it loads FLINT

    if name == "pari":
        unused.refuse(context, "with --format pari", *_EXTRAS, "system")
    if verify is not None:
        if bare:
            raise ValueError(f"a pattern cannot be used {_WITH_VERIFY}")
        unused.refuse_all_but(context, _WITH_VERIFY, "verify", "seconds", "name", "json")
        if name != "text" and not unused.was_given(context, "name", "json"):
            raise ValueError(f"--verify writes no {name}; give -o the ending .txt")
        unused.warn(context, "with --verify", "name", "json")
        claims.check_file(verify, seconds)
    if check_recurrence is None:
        unused.refuse(context, "without --check-recurrence", "shift")
    chosen = of_class.select(bare)
    chosen.warn_if_unordered()
    source_of = of_copies.of if of_copies.are_wanted(context) else Selection.trees
    source = source_of(chosen)
    if system is not None:
        unused.refuse(context, "with --system", *_EXTRAS)
        origin = Origin("system", {"kind": system, "by": by})
        rows = source.system(system, by, seconds=seconds)
        return output.print_lines([dialects.named(name).system(rows, origin)])
    result = source.equation(by, seconds=seconds)
    found = Findings(result, wants_closed_form=closed_form)
    if closed_form:
        found.closed_form = result.closed_form(seconds=seconds)
    if recurrence or least:
        found.recurrence = result.recurrence(least=least, seconds=seconds)
    if asymptotics:
        found.law = result.asymptotics(seconds=seconds)
    if check_recurrence is not None:
        found.checked = claims.judged(result, check_recurrence, shift, seconds)
    if versus is not None:
        other = replace(chosen, patterns=patterns_in([versus], chosen.family)[0])
        found.rival = Rival(
            "; ".join(map(str, other.patterns)),
            source_of(other).equation(by, seconds=seconds),
            has_conditions=bool(chosen.conditions or of_copies.within),
        )
    if found.checked and found.checked.is_refuted:
        output.fail_with(found.format(name))
    return output.print_lines([found.format(name)])
