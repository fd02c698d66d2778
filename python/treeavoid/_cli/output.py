"""Sequences and tables in the output formats. In JSON, counts are decimal strings."""

import itertools
import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NoReturn

import typer

from treeavoid._formats.streams import ReaderLeft

JSON_VERSION = 1
_ITEMS_AT_ONCE = 16  # few, since each may be a large tree

_LISTS = {
    "text": ("", ""),
    "maple": ("a := [", "];"),
    "mathematica": ("a = {", "};"),
    "sage": ("a = [", "]"),
}
SEQUENCE_FORMATS = (*_LISTS, "latex", "json", "bfile")


def print_lines(lines: Iterable[str]) -> None:
    """In UTF-8, whatever the locale."""
    sys.stdout.buffer.writelines(f"{line}\n".encode() for line in lines)


def json_heading(kind: str) -> dict[str, Any]:
    return {"format": f"treeavoid.{kind}", "version": JSON_VERSION}


def print_json(kind: str, fields: Mapping[str, Any]) -> None:
    print(json.dumps({**json_heading(kind), **fields}))


def print_json_list(kind: str, fields: Mapping[str, Any], name: str, items: Iterable[str]) -> None:
    """With a last field whose items are printed as they come."""
    first = list(itertools.islice(items := iter(items), 1))  # an error comes before any output
    print(json.dumps({**json_heading(kind), **fields, name: first}).removesuffix("]}"), end="")
    while some := list(itertools.islice(items, _ITEMS_AT_ONCE)):
        print(",", json.dumps(some)[1:-1], end="")
    print("]}")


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
    terms = _decimal(values)
    if name == "json":
        print_json(kind, {**about, "offset": offset, "counts": terms})
    elif name == "bfile":
        print("".join(f"{n} {term}\n" for n, term in enumerate(terms, offset)), end="")
    elif name == "latex":
        from treeavoid._formats import latex

        print_lines([latex.document([latex.paragraph("", latex.numbers(terms))])])
    else:
        print(", ".join(terms).join(_LISTS[name]))


def _latex_triangle(rows: Sequence[Sequence[int]], offset: int, step: int) -> str:
    """With a column for each place in a row, if the page is wide enough."""
    from treeavoid._formats import tables

    width = max(map(len, rows), default=0)
    numbered = [(offset + step * i, _decimal(row)) for i, row in enumerate(rows)]
    padded = ([n, *row, *[""] * (width - len(row))] for n, row in numbered)
    table = tables.Table("", ["n", *map(str, range(width))], padded)
    if not tables.fits_on_page(table):
        table = tables.Table("", ["n", "Row"], ([n, ", ".join(row)] for n, row in numbered))
    return table.format("latex")


def print_triangle(
    rows: Sequence[Sequence[int]], offset: int, name: str, kind: str, about: Mapping[str, Any]
) -> None:
    """Row offset, row offset + 1, ... A b-file numbers the entries as they are read by rows."""
    if name == "json":
        print_json(kind, {**about, "offset": offset, "rows": list(map(_decimal, rows))})
    elif name == "bfile":
        print_sequence([entry for row in rows for entry in row], offset, name, kind, about)
    elif name == "latex":
        print_lines([_latex_triangle(rows, offset, about.get("step", 1))])
    elif name == "text":
        for row in rows:
            print_sequence(row, 0, name, kind, about)
    else:
        pair = "{}" if name == "mathematica" else "[]"
        print(", ".join(", ".join(_decimal(row)).join(pair) for row in rows).join(_LISTS[name]))


def fail_with(text: str) -> NoReturn:
    """Prints a result that says no, and exits with 1 even if nobody reads it."""
    with suppress(ReaderLeft):
        print_lines([text])
    raise typer.Exit(1)
