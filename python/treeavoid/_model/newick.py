"""Writes Newick with names. The core writes it without."""

import re
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from treeavoid._support import checks

Names: TypeAlias = bool | Iterable[str] | None

# Some readers take an underscore outside quotes for a blank.
_NEEDS_NO_QUOTES = re.compile(r"[A-Za-z0-9.|/+-]*")


def quoted(name: str) -> str:
    return name if _NEEDS_NO_QUOTES.fullmatch(name) else "'" + name.replace("'", "''") + "'"


def labels_for(names: Names, leaves: int, notation: str | None) -> list[bytes] | None:
    """The labels that a `names` argument asks for, or None if it asks for none."""
    if names is None or names is False:
        return None
    if notation != "newick":
        raise ValueError("only the notation 'newick' has names for the leaves")
    if names is True:
        return [b"t%d" % number for number in range(1, leaves + 1)]
    is_list = isinstance(names, Iterable) and not isinstance(names, str | bytes | set | frozenset)
    given = list(names) if is_list else []
    if not is_list or not all(isinstance(name, str) for name in given):
        raise TypeError(f"names is True or a list of texts, not {names!r}")
    if len(given) != leaves:
        raise ValueError(f"the tree has {leaves} leaves, but there are {len(given)} names")
    if broken := [name for name in given if not name.isprintable()]:
        raise ValueError(f"a name must be printable, on one line, unlike {broken[0]!r}")
    return [checks.utf8(quoted(name)) for name in given]


def with_labels(lines: bytes, labels: Sequence[bytes]) -> bytes:
    """Puts these labels at the leaves of each tree, in lines of Newick that has no names."""
    if len(labels) == 1:
        return lines.replace(b";", labels[0] + b";")
    template = lines.replace(b"(,", b"(%s,").replace(b",)", b",%s)")
    # One pass leaves every other gap in a run of commas.
    template = template.replace(b",,", b",%s,").replace(b",,", b",%s,")
    return template % (tuple(labels) * lines.count(b";"))


def from_degrees(degrees: Iterable[int], names: Iterable[str]) -> str:
    """The tree with these numbers of children in preorder, and these names at its leaves."""
    pieces: list[str] = []
    lacking: list[int] = []  # for each open node, the children that are not finished
    labels = map(quoted, names)
    for degree in degrees:
        if degree > 0:
            pieces.append("(")
            lacking.append(degree)
            continue
        pieces.append(next(labels))
        while lacking and lacking[-1] == 1:
            pieces.append(")")
            lacking.pop()
        if lacking:
            pieces.append(",")
            lacking[-1] -= 1
    return "".join(pieces) + ";"
