"""No option is ignored without a word.

One that would change the answer is an error, and one that only has nothing to do is a warning.
"""

import warnings
from collections import Counter
from collections.abc import Iterable

import click

# To give one of these twice is an error, since the first input would be lost.
_INPUTS = {
    "patterns",
    "patterns_file",
    "grammar",
    "grammar_file",
    "file",
    "versus",
    "verify",
    "check_recurrence",
}


def _flag(parameter: click.Parameter) -> str:
    return max(parameter.opts, key=len)


def _given(context: click.Context) -> dict[str, str]:
    """The flag of each option that was typed, by the name of its parameter."""
    given: dict[str, str] = context.meta[__name__]
    return given


def note_typed(context: click.Context, typed: Iterable[click.Parameter]) -> None:
    """Notes which options were typed, and speaks up when a later value replaces one."""
    options = Counter(each for each in typed if isinstance(each, click.Option))
    context.meta[__name__] = {option.name: _flag(option) for option in options}
    for option, times in options.items():
        if times == 1 or option.multiple or option.is_flag:
            continue
        if option.name in _INPUTS:
            raise ValueError(f"{_flag(option)} may be given only once")
        warnings.warn(f"only the last {_flag(option)} is used", stacklevel=1)


def was_given(context: click.Context, *names: str) -> bool:
    return not _given(context).keys().isdisjoint(names)


def refuse(context: click.Context, beside: str, *names: str) -> None:
    """Refuses the named options if they were typed. `beside` ends the message: "with --all"."""
    if flags := [flag for name, flag in _given(context).items() if name in names]:
        raise ValueError(f"{' and '.join(flags)} cannot be used {beside}")


def refuse_all_but(context: click.Context, beside: str, *names: str) -> None:
    refuse(context, beside, *(_given(context).keys() - {*names, "target"}))


def warn(context: click.Context, beside: str, *names: str) -> None:
    """Warns that the named options have no effect, if they were typed."""
    for name, flag in _given(context).items():
        if name in names:
            warnings.warn(f"{flag} has no effect {beside}", stacklevel=1)
