"""What programs read: JSON, in which counts are decimal strings; b-files; and PARI/GP's check."""

from __future__ import annotations

import itertools
import json
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from treeavoid._formats.dialects.parts import EquationParts, Origin
from treeavoid._formats.dialects.plain import Dialect

if TYPE_CHECKING:
    from treeavoid._series.symbolic import System

_VERSION = 1  # of every kind of JSON but equations and classifications
_ITEMS_AT_ONCE = 16  # few, since each may be a large tree


class Json(Dialect):
    def document(self, origin: Origin, **more: Any) -> str:
        heading = {"format": f"treeavoid.{origin.kind}", "version": _VERSION}
        return json.dumps({**heading, **origin.fields, **more})

    def stream(
        self, origin: Origin, lists: Iterable[tuple[str, Iterable[bytes]]]
    ) -> Iterator[bytes]:
        """A document that ends with these lists, each in pieces that hold its items and commas.

        It gives nothing before the first piece is there, so that an early error leaves no output.
        """
        pending = self.document(origin).removesuffix("}").encode()
        for name, pieces in lists:
            pending += f", {json.dumps(name)}: [".encode()
            for piece in pieces:
                yield pending + piece
                pending = b""
            pending += b"]"
        yield pending + b"}\n"

    def pieces(self, items: Iterable[Any]) -> Iterator[bytes]:
        """The items of a list, as the pieces that `stream` takes."""
        rest, comma = iter(items), ""
        while some := list(itertools.islice(rest, _ITEMS_AT_ONCE)):
            yield (comma + ", ".join(map(json.dumps, some))).encode()
            comma = ", "

    def sequence(self, terms: Sequence[str], offset: int, origin: Origin) -> list[str]:
        return [self.document(origin, offset=offset, counts=terms)]

    def triangle(self, rows: Sequence[Sequence[str]], offset: int, origin: Origin) -> list[str]:
        return [self.document(origin, offset=offset, rows=rows)]

    def function(self, function: Any, origin: Origin) -> str:
        return self.document(origin, function=str(function))

    def equation(self, parts: EquationParts) -> str:
        return json.dumps(parts.equation.to_dict())

    def system(self, system: System, origin: Origin | None = None) -> str:
        entries = [
            {"unknown": str(e.lhs), "equals": self.formula(e.rhs), "counts": system.labels[e.lhs]}
            for e in system
        ]
        return self.document(origin or Origin("system", {}), equations=entries)


class BFile(Dialect):
    def sequence(self, terms: Sequence[str], offset: int, origin: Origin) -> list[str]:
        return [f"{n} {term}" for n, term in enumerate(terms, offset)]

    def triangle(self, rows: Sequence[Sequence[str]], offset: int, origin: Origin) -> list[str]:
        """The entries are numbered as they are read by rows."""
        return self.sequence([entry for row in rows for entry in row], offset, origin)

    def function(self, function: Any, origin: Origin) -> str:
        raise ValueError("a generating function has no b-file")


class Pari(Dialect):
    def equation(self, parts: EquationParts) -> str:
        from treeavoid._formats.pari import write_script  # it loads FLINT

        return write_script(parts.equation)
