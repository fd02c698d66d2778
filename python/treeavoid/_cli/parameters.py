"""Makes Click's parameters from the annotated signature of a command's function.

A parameter is `Annotated[type, Option(...)]` or `Annotated[type, Argument(...)]`. A dataclass of
those stands for all its fields, so that commands can share it.
"""

import dataclasses
import inspect
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, get_args, get_origin

import click

# The headings under which the help lists options, in its order.
SIZE = "The size"
CLASS = "The class"
FAMILY = "Other trees, terms and paths"
COPIES = "Copies of a pattern"
OWN = "Options"
WORK = "The work"
OUTPUT = "Output"
HEADINGS = SIZE, CLASS, FAMILY, COPIES, OWN, WORK, OUTPUT


class Option:
    """Describes an option. Without `flags` it has its parameter's name. Shells offer `values`."""

    def __init__(
        self,
        *flags: str,
        help: str = "",
        metavar: str | None = None,
        under: str = OWN,
        values: Sequence[str] = (),
        hidden: bool = False,
    ) -> None:
        self.flags, self.help, self.metavar = flags, help, metavar
        self.heading, self.values, self.hidden = under, values, hidden


@dataclasses.dataclass(frozen=True)
class Argument:
    metavar: str
    help: str


class ListedOption(click.Option):
    heading = OWN


class ListedArgument(click.Argument):
    description = ""


def _whole_number(flag: str) -> Callable[[Any], int]:
    """Makes the reader of an integer option, which also takes a number such as "10.0"."""

    def read(text: Any) -> int:
        try:
            return int(re.sub(r"(?<=\d)\.0+ *$", "", str(text)))
        except ValueError:
            is_range = re.fullmatch(r" *\d+ *(\.\.+|[-:,]) *\d+[\d ,]*", text)
            advice = ""
            if is_range and flag in ("-n", "--leaves"):
                advice = f"; `count {flag} 10 --all` gives every size, from --offset on"
            raise ValueError(f"{text!r} is no whole number{advice}") from None

    return read


def _value_type(annotation: Any) -> tuple[Any, bool]:
    """The type of one value, without `| None` and `list`, and whether it was a list."""
    if type(None) in get_args(annotation):
        annotation = get_args(annotation)[0]
    is_list = get_origin(annotation) is list
    return get_args(annotation)[0] if is_list else annotation, is_list


def _option(name: str, kind: Any, is_list: bool, default: Any, about: Option) -> ListedOption:
    flags = list(about.flags) or [f"--{name.replace('_', '-')}"]
    settings: dict[str, Any] = {"help": about.help, "hidden": about.hidden, "default": default}
    if kind is bool:
        flags = [f"{flags[0]}/--no-{flags[0][2:]}"] if default else flags
        settings["is_flag"] = True
    else:
        settings |= {
            "type": _whole_number(flags[0]) if kind is int else kind,
            "multiple": is_list,
            "metavar": about.metavar or ("N" if kind in (int, float) else "NAME"),
            "show_default": default is not None,
        }
    if about.values:
        settings["shell_complete"] = lambda context, parameter, start: [
            value for value in about.values if value.startswith(start)
        ]
    elif about.metavar == "FILE":
        settings["shell_complete"] = click.Path().shell_complete
    option = ListedOption([*flags, name], **settings)
    option.heading = about.heading
    return option


def parameter_of(name: str, annotation: Any, default: Any) -> click.Parameter:
    declared, about = get_args(annotation)
    kind, is_list = _value_type(declared)
    if isinstance(about, Option):
        return _option(name, kind, is_list, default, about)
    is_required = default is inspect.Parameter.empty
    metavar = about.metavar if is_required else f"[{about.metavar}]{'...' if is_list else ''}"
    argument = ListedArgument([name], is_required, nargs=-1 if is_list else 1, metavar=metavar)
    argument.description = about.help
    return argument


def _own_parameters(function: Callable[..., Any]) -> list[inspect.Parameter]:
    return list(inspect.signature(function, eval_str=True).parameters.values())


def parameters_of(function: Callable[..., Any]) -> Iterator[click.Parameter]:
    for each in _own_parameters(function):
        if dataclasses.is_dataclass(group := each.annotation):
            yield from parameters_of(group)  # type: ignore[arg-type]
        elif each.annotation is not click.Context:
            yield parameter_of(each.name, each.annotation, each.default)


def called(function: Callable[..., Any], context: click.Context) -> Any:
    """Calls a command's function with the values that were parsed. An empty list becomes None."""

    def value_of(parameter: inspect.Parameter) -> Any:
        if dataclasses.is_dataclass(group := parameter.annotation):
            return called(group, context)  # type: ignore[arg-type]
        if parameter.annotation is click.Context:
            return context
        value = context.params[parameter.name]
        if isinstance(value, tuple):
            return list(value) or None
        return value

    return function(**{each.name: value_of(each) for each in _own_parameters(function)})
