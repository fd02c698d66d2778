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
    """Prints lines in UTF-8, whatever the locale is."""
    sys.stdout.buffer.writelines(f"{line}\n".encode() for line in lines)


def print_json(kind: str, fields: Mapping[str, Any]) -> None:
    print_lines([dialects.JSON.document(Origin(kind, fields))])


def print_json_list(kind: str, fields: Mapping[str, Any], name: str, items: Iterable[Any]) -> None:
    """Prints a JSON document whose last field is a list, with each item as it comes."""
    lists = {name: dialects.JSON.pieces(items)}
    sys.stdout.buffer.writelines(dialects.JSON.stream(Origin(kind, fields), lists.items()))


def _decimal(values: Iterable[int]) -> list[str]:
    return [str(value if value.bit_length() < 10_000 else _long(value)) for value in values]


def _long(value: int) -> object:
    """Converts an integer to FLINT's type, which prints long ones far faster than Python's."""
    from treeavoid._support.algebra import integer

    return integer(value)


def print_sequence(
    values: Sequence[int], offset: int, name: str, kind: str, about: Mapping[str, Any]
) -> None:
    """Prints the terms a(offset), a(offset + 1), ... in the format `name`."""
    print_lines(dialects.named(name).sequence(_decimal(values), offset, Origin(kind, about)))


def print_triangle(
    rows: Sequence[Sequence[int]], offset: int, name: str, kind: str, about: Mapping[str, Any]
) -> None:
    """Prints the rows offset, offset + 1, ... of a triangle in the format `name`."""
    print_lines(
        dialects.named(name).triangle(list(map(_decimal, rows)), offset, Origin(kind, about))
    )


def fail_with(text: str) -> NoReturn:
    """Prints a result that says no, and exits with 1 even if nobody reads it."""
    with suppress(ReaderLeft):
        print_lines([text])
    raise Exit(1)
