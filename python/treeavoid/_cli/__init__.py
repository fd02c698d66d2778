"""The `treeavoid` command."""

import sys
import warnings
from typing import Annotated, NoReturn

import typer

import treeavoid
from treeavoid._cli import (
    bijection,
    counting,
    equations,
    explain,
    match,
    papers,
    pictures,
    redirect,
    trees,
    unused,
    wilf,
    words,
)
from treeavoid._cli.groups import with_groups
from treeavoid._formats.streams import WriteError
from treeavoid._support import progress

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (
    trees.generate,
    counting.count,
    equations.equation,
    wilf.classify,
    words.words,
    bijection.bijection,
    trees.sample,
    match.match,
    explain.explain,
    trees.convert,
    pictures.draw,
    papers.table,
):
    has_own_output = command is wilf.classify  # it writes several files
    app.command(cls=unused.Command if has_own_output else redirect.Command)(with_groups(command))


@app.callback(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
def _start(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Pattern avoidance in trees and words."""
    if version or context.invoked_subcommand is None:
        print(f"treeavoid {treeavoid.__version__}" if version else context.get_help())
        raise typer.Exit


def _fail(message: str, status: int) -> NoReturn:
    print(f"error: {message}", file=sys.stderr)
    sys.exit(status)


def _show_warning(message: Warning | str, *where: object, **more: object) -> None:
    progress.erase()
    print(f"warning: {message}", file=sys.stderr)


def main() -> None:
    warnings.showwarning = _show_warning
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    command = typer.main.get_command(app)
    try:
        with redirect.standard_output(), command.make_context("treeavoid", sys.argv[1:]) as context:
            command.invoke(context)
    except typer.Exit as stop:
        sys.exit(stop.exit_code)
    except typer.TyperException as error:
        _fail(error.format_message(), 2)
    except (ValueError, treeavoid.LimitError) as error:
        _fail(str(error), 2)
    except KeyboardInterrupt as stop:
        print("interrupted" + (f": {stop}" if stop.args else ""), file=sys.stderr)
        sys.exit(130)
    except MemoryError:
        _fail("out of memory", 1)
    except WriteError as error:
        _fail(str(error), 1)
    except OSError as error:
        if error.filename is not None:
            _fail(f"{error.filename}: {error.strerror}", 2)
        _fail(str(error.strerror or error), 1)
