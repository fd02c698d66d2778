"""Which format a command writes: the one that was asked for, or the one that an ending names."""

import os
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import click

from treeavoid._cli import unused
from treeavoid._support import checks

Function = TypeVar("Function", bound=Callable[..., Any])

ENDINGS = {
    ".txt": "text",
    ".json": "json",
    ".csv": "csv",
    ".tex": "latex",
    ".html": "html",
    ".htm": "html",
    ".svg": "svg",
    ".tikz": "tikz",
    ".sage": "sage",
    ".mpl": "maple",
    ".wl": "mathematica",
    ".gp": "pari",
    ".pdf": "pdf",
    ".png": "png",
    # No command writes these, and no program would open our text under such a name.
    ".eps": "eps",
    ".jpg": "jpeg",
    ".jpeg": "jpeg",
    ".xlsx": "xlsx",
    ".docx": "docx",
    ".gz": "gzip",
    ".zip": "zip",
}
_FLAGS = "json", "bfile"  # each is short for the format of its name


class _Declaration(NamedTuple):
    names: tuple[str, ...]
    takes_any_ending: bool


def writes(*names: str, takes_any_ending: bool = True) -> Callable[[Function], Function]:
    """Declares the formats of a command. If it `takes_any_ending`, an unknown one means text."""

    def declare(command: Function) -> Function:
        vars(command)["formats"] = _Declaration(names, takes_any_ending)
        return command

    return declare


def _declared(context: click.Context) -> _Declaration:
    declaration: _Declaration = vars(context.command.callback)["formats"]
    return declaration


def _ending(target: str) -> str:
    return os.path.splitext(target)[1].lower()


def asked_for(context: click.Context) -> str | None:
    """The format of --format, --json or --bfile, or None if none of them was typed."""
    if not unused.was_given(context, "name", *_FLAGS):
        return None
    chosen = {flag for flag in _FLAGS if context.params.get(flag)}
    chosen |= {context.params.get("name", "text")} - {"text"}
    if len(chosen) > 1:
        raise ValueError(f"choose one format, not {' and '.join(sorted(chosen))}")
    return checks.one_of(chosen.pop() if chosen else "text", "--format", _declared(context).names)


def named_by(context: click.Context, target: str) -> str | None:
    """The format that the ending names, or None if the command writes no such format."""
    name = ENDINGS.get(_ending(target))
    return name if name in _declared(context).names else None


def for_target(context: click.Context, target: str) -> str:
    """The format that was asked for, or else that of the ending, or else text."""
    if name := asked_for(context) or named_by(context, target):
        return name
    if unused.was_given(context, "notation"):  # this --format asks for text, in that notation
        return "text"
    declared, ending = _declared(context), _ending(target)
    if ending in ENDINGS:
        fault = f"{context.command.name} writes no {ENDINGS[ending]}"
    elif ending and not declared.takes_any_ending:
        fault = f"the ending {ending} names no format"
    else:
        return "text"
    endings = ", ".join(each for each, name in ENDINGS.items() if name in declared.names)
    has_option = "name" in context.params or "notation" in context.params
    advice = ", or add --format" if has_option else ""
    raise ValueError(f"{fault}; give {target} one of the endings {endings}{advice}")


def settle(context: click.Context, target: str) -> None:
    """Tells the command its format: as the parameter `name` if it has one, or else as `json`."""
    name = for_target(context, target)
    if "name" in context.params:
        context.params["name"] = name
    else:
        context.params["json"] = name == "json"
