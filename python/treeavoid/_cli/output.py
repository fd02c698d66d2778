"""Prints results."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NoReturn

from click.exceptions import Exit

from treeavoid._formats import dialects
from treeavoid._formats.dialects.parts import Origin
from treeavoid._formats.streams import ReaderLeft


def print_lines(lines: Iterable[str]) -> None:
    """In UTF-8, whatever the locale."""
    sys.stdout.buffer.writelines(f"{line}\n".encode() for line in lines)


def print_json(kind: str, fields: Mapping[str, Any]) -> None:
    print_lines([dialects.JSON.document(Origin(kind, fields))])


def print_json_list(kind: str, fields: Mapping[str, Any], name: str, items: Iterable[Any]) -> None:
    """With a last field whose items are printed as they come."""
    lists = {name: dialects.JSON.pieces(items)}
    sys.stdout.buffer.writelines(dialects.JSON.stream(Origin(kind, fields), lists.items()))


def _decimal(values: Iterable[int]) -> list[str]:
    return [str(value if value.bit_length() < 10_000 else _long(value)) for value in values]


def _long(value: int) -> object:
    """FLINT prints long integers far faster."""
    from treeavoid._support.algebra import integer

    return integer(value)


def print_sequence(
    values: Sequence[int], offset: int, name: str, kind: str, about: Mapping[str, Any]
) -> None:
    """The terms a(offset), a(offset + 1), ..."""
    print_lines(dialects.named(name).sequence(_decimal(values), offset, Origin(kind, about)))


def print_triangle(
    rows: Sequence[Sequence[int]], offset: int, name: str, kind: str, about: Mapping[str, Any]
) -> None:
    """Row offset, row offset + 1, ..."""
    print_lines(
        dialects.named(name).triangle(list(map(_decimal, rows)), offset, Origin(kind, about))
    )


def fail_with(text: str) -> NoReturn:
    """Prints a result that says no, and exits with 1 even if nobody reads it."""
    with suppress(ReaderLeft):
        print_lines([text])
    raise Exit(1)
