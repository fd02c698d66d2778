"""The `treeavoid` command."""

import gc
import os
import sys
import warnings
from importlib import import_module
from types import ModuleType
from typing import NoReturn

import click
from click.exceptions import Exit

import treeavoid
from treeavoid._cli import guesses, redirect
from treeavoid._cli.command import Command
from treeavoid._formats.streams import WriteError
from treeavoid._support import progress

# The module of each command's function. Only that of the command which runs is loaded.
_MODULES = {
    "generate": "trees",
    "count": "counting",
    "equation": "equations",
    "classify": "wilf",
    "words": "words",
    "bijection": "bijection",
    "sample": "trees",
    "match": "match",
    "explain": "explain",
    "convert": "trees",
    "draw": "pictures",
    "table": "papers",
}
_COMPLETING = "_TREEAVOID_COMPLETE"  # the variable that the shell sets when it asks for words


def _loaded(module: str) -> ModuleType:
    """Imports a command's module. What an import makes lives on, so the collector may skip it."""
    gc.disable()
    try:
        return import_module(f"{__name__}.{module}")
    finally:
        gc.freeze()
        gc.enable()


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _MODULES:
            return Command(getattr(_loaded(_MODULES[cmd_name]), cmd_name))
        if ctx.resilient_parsing or cmd_name.startswith("-"):
            return None
        raise ValueError(f"No such command {cmd_name!r}; {guesses.for_command(cmd_name, _MODULES)}")


def _complete(instruction: str) -> int:
    from click.shell_completion import shell_complete

    return shell_complete(app, {}, "treeavoid", _COMPLETING, instruction)


@click.group(
    cls=_Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="\b\nExamples:\n  treeavoid count -n 10 123,11\n  treeavoid count --help",
)
@click.option("--version", is_flag=True, help="Print the version.")
@click.option(
    "--completion",
    type=click.Choice(["bash", "zsh", "fish"]),
    help='Print the script that completes words, for eval "$(treeavoid --completion bash)".',
)
@click.pass_context
def app(context: click.Context, version: bool, completion: str | None) -> None:
    """Pattern avoidance in trees and words."""
    if completion is not None:
        raise Exit(_complete(f"{completion}_source"))
    if version or context.invoked_subcommand is None:
        print(f"treeavoid {treeavoid.__version__}" if version else context.get_help())
        raise Exit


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
    if instruction := os.environ.get(_COMPLETING):
        sys.exit(_complete(instruction))
    try:
        with redirect.standard_output(), app.make_context("treeavoid", sys.argv[1:]) as context:
            app.invoke(context)
    except Exit as stop:
        sys.exit(stop.exit_code)
    except click.ClickException as error:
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
