"""The matches of patterns in many trees, as a stream of lines or of JSON."""

import json
import shutil
import warnings
from collections.abc import Iterable, Iterator, Mapping
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from treeavoid import _core
from treeavoid._classes.tree_class import TreeClass
from treeavoid._formats import files
from treeavoid._model.pattern import Pattern
from treeavoid._model.shape import BRANCH
from treeavoid._model.signature import Signature, Space, core_arity
from treeavoid._support import checks, progress
from treeavoid._support.errors import LimitError

_ORDER_MATTERS = (
    "the pattern {} is ordered, so it tells ((A,B),C); from (C,(A,B)); for phylogenies, write "
    "'unordered' before it, or write it in Newick"
)


def _depends_on_order(pattern: Pattern) -> bool:
    if pattern.is_unordered or BRANCH in pattern.edges:
        return not pattern.is_unordered
    try:
        return any(len(orders) > 1 for orders in _core.child_orders(pattern.unordered()._shape))
    except LimitError:
        return True


class MatchWriter:
    """With `trees`, it also tells the members. With `fields`, it writes JSON that has those too.

    With `counts`, a line has only the numbers of matches.
    """

    def __init__(
        self,
        patterns: Iterable[Pattern],
        space: Space,
        trees: TreeClass | None,
        fields: Mapping[str, Any] | None,
        counts: bool = False,
    ) -> None:
        patterns = list(patterns)
        named = [(str(p) if fields is None else json.dumps(str(p)), p._code) for p in patterns]
        core = None if trees is None else trees._definition.core
        symbols = space._engine if isinstance(space, Signature) else None
        self._report = _core.MatchReport(
            named, core_arity(space), core, fields is not None, counts, symbols
        )
        self._lopsided = None if symbols else next(filter(_depends_on_order, patterns), None)
        # A file has a term on each line, as it has patterns.
        self._content = files.Content.patterns if symbols else files.Content.trees
        self._fields, self._has_members = fields, trees is not None

    def _add(self, text: str) -> None:
        self._report.add(checks.utf8(text))

    def _pieces(self, texts: Iterable[str], path: str | None) -> Iterator[tuple[bytes, bytes]]:
        """A short input gives one piece, and so no output at all if it has an error."""
        for text in texts:
            self._add(text)
        if path is not None:
            with files.records(path, self._content) as file:
                while True:
                    more, refused = self._report.add_some(file)
                    if refused is not None:
                        files.read_item(*refused, self._add)
                    if not more:
                        break
                    yield self._report.take()
        yield self._report.take()

    def write(self, out: IO[bytes], texts: Iterable[str], path: str | None) -> None:
        """Reports the trees of the `texts`, and then those of the file."""
        start = b""
        if self._fields is not None:
            start = json.dumps(self._fields).removesuffix("}").encode() + b', "trees": ['
        with (
            SpooledTemporaryFile(1 << 20) as members,
            progress.task("matching", None, bar=path != "-" and not out.isatty()),
        ):
            for text, more_members in self._pieces(texts, path):
                if self._lopsided is not None and self._report.met_newick:
                    warnings.warn(_ORDER_MATTERS.format(self._lopsided), stacklevel=1)
                    self._lopsided = None
                out.write(start + text)
                members.write(more_members)
                start = b""
            if self._fields is None:
                return
            if self._has_members:
                out.write(b'], "members": [')
                members.seek(0)
                shutil.copyfileobj(members, out)
            out.write(b"]}\n")
