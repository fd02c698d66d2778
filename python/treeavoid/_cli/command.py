"""A command: its options, its help, and where it prints."""

import inspect
import os
from collections.abc import Callable
from typing import Any

import click

from treeavoid._cli import formats, guesses, options, parameters, redirect, unused
from treeavoid._formats import targets
from treeavoid._support.errors import NotationError


class Command(click.Command):
    """A command made from a function, whose docstring ends with "Examples:" and their lines.

    Unless the function has a -o of its own, the command gets one. Its format and target are then
    settled before any work.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        prose, _, examples = (inspect.getdoc(function) or "").partition("\n\nExamples:\n")
        own = list(parameters.parameters_of(function))
        self._has_target = not any("-o" in each.opts for each in own)
        if self._has_target:
            own.append(parameters.parameter_of("target", options.Target, None))
        super().__init__(function.__name__, callback=function, params=own, help=prose)
        self._function = function
        self.examples = [line.strip() for line in examples.splitlines()]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            if not ctx.resilient_parsing:  # parsing is resilient while the shell completes a word
                unused.note_typed(ctx, self.make_parser(ctx).parse_args(args=list(args))[2])
            return super().parse_args(ctx, args)
        except click.NoSuchOption as error:
            flags = {flag: each for each in self.params for flag in each.opts}
            names = flags["--format"].shell_complete(ctx, "") if "--format" in flags else []
            meant = guesses.for_option(error.option_name, flags, [name.value for name in names])
            if meant is None and error.possibilities:
                raise
            advice = f"try {meant}" if meant else f"`treeavoid {self.name} --help` lists them"
            raise ValueError(f"No such option: {error.option_name}; {advice}") from None

    def _run(self, ctx: click.Context) -> None:
        """Calls the function. An argument that cannot be read but names a file gets advice."""
        try:
            parameters.called(self._function, ctx)
        except NotationError as error:
            arguments = (
                ctx.params[each.name or ""]
                for each in self.params
                if isinstance(each, click.Argument)
            )
            words = [word for each in arguments if isinstance(each, tuple) for word in each]
            flag = "--file" if "file" in ctx.params else "--patterns-file"
            path = next(filter(os.path.isfile, words), None)
            if path is None:
                raise
            raise NotationError(f"{error}; to read that file, write {flag} {path}") from None

    def invoke(self, ctx: click.Context) -> None:
        if not self._has_target:
            return self._run(ctx)
        target = "-" if ctx.params["target"] is None else ctx.params["target"]
        formats.settle(ctx, target)
        targets.check(target)
        with redirect.to_target(target):
            self._run(ctx)
        return None

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": []}
        sections |= {heading: [] for heading in parameters.HEADINGS}
        for each in self.get_params(ctx):
            if isinstance(each, parameters.ListedArgument):
                sections["Arguments"].append((each.metavar or "", each.description))
            elif record := each.get_help_record(ctx):
                sections[getattr(each, "heading", parameters.OUTPUT)].append(record)
        for heading, rows in sections.items():
            if rows:
                with formatter.section(heading):
                    formatter.write_dl(rows, col_max=24)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Examples"):
            formatter.write("".join(f"  {example}\n" for example in self.examples))
