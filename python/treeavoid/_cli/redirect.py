"""The option -o, for the commands that would otherwise only print."""

import io
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated, Any

import typer

from treeavoid._cli import output, unused
from treeavoid._formats import targets

_HELP = "Write to this file. An ending such as .json or .tex chooses the format, if none is given."
_model = typer.Typer(add_completion=False)


@_model.command()
def _with_the_option(
    target: Annotated[
        str | None, typer.Option("-o", "--output", metavar="FILE", help=_HELP)
    ] = None,
) -> None:
    """Typer makes options only from a function."""


_OPTIONS = typer.main.get_command(_model).params


class Command(unused.Command):
    def __init__(self, *arguments: Any, **more: Any) -> None:
        super().__init__(*arguments, **more)
        self.params += _OPTIONS

    def invoke(self, ctx: Any) -> Any:
        if (target := ctx.params.pop("target")) is None:
            return super().invoke(ctx)
        if not unused.was_given(ctx, "name", "json", "bfile"):
            by_ending = output.ENDINGS.get(Path(target).suffix)
            if by_ending == "json":
                ctx.params["json"] = True
            elif by_ending is not None and "name" in ctx.params:
                ctx.params["name"] = output.Implied(by_ending)
        verdict = None
        with targets.replacing(target) as file:
            text = io.TextIOWrapper(file, "utf-8", write_through=True)
            try:
                with redirect_stdout(text):
                    super().invoke(ctx)
            except typer.Exit as stop:  # the output is whole, whatever it says
                verdict = stop
            finally:
                text.detach()
        if verdict is not None:
            raise verdict
        return None
