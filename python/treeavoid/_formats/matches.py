"""The matches of patterns in many trees, as a stream of lines or of JSON."""

import json
import warnings
from collections.abc import Iterable, Iterator
from tempfile import SpooledTemporaryFile
from typing import IO

from treeavoid import _core
from treeavoid._classes.tree_class import TreeClass
from treeavoid._formats import files
from treeavoid._formats.dialects import JSON
from treeavoid._formats.dialects.parts import Origin
from treeavoid._model.families import Family, PathFamily, TreeFamily
from treeavoid._model.pattern import Pattern
from treeavoid._model.shape import BRANCH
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
    """With `trees`, it also tells the members. With `counts`, a line has only the numbers."""

    def __init__(
        self,
        patterns: Iterable[Pattern],
        family: Family,
        trees: TreeClass | None,
        as_json: bool,
        counts: bool = False,
    ) -> None:
        patterns = list(patterns)
        finder = family.marker if isinstance(family, PathFamily) else lambda shape: shape
        named = [(json.dumps(str(p)) if as_json else str(p), finder(p._code)) for p in patterns]
        core = None if trees is None else trees._definition.core
        self._report = _core.MatchReport(named, family.core, core, as_json, counts)
        self._as_json, self._has_members = as_json, trees is not None
        self._patterns = patterns
        # A file has a term or a path on each line, as it has patterns.
        self._content = (
            files.Content.trees if isinstance(family, TreeFamily) else files.Content.patterns
        )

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

    def _warn_if_order_matters(self) -> None:
        """Once, for Newick, whose trees are seldom meant as ordered."""
        if self._report.met_newick:
            lopsided, self._patterns = next(filter(_depends_on_order, self._patterns), None), []
            if lopsided is not None:
                warnings.warn(_ORDER_MATTERS.format(lopsided), stacklevel=1)

    def write(self, out: IO[bytes], texts: Iterable[str], path: str | None) -> None:
        """Reports the trees of the `texts`, and then those of the file."""

        def of_trees() -> Iterator[bytes]:
            for text, more_members in self._pieces(texts, path):
                self._warn_if_order_matters()
                members.write(more_members)
                yield text
            members.seek(0)

        with (
            SpooledTemporaryFile(1 << 20) as members,
            progress.task("matching", None, bar=path != "-" and not out.isatty()),
        ):
            lists = {"trees": of_trees()}
            if self._has_members:
                lists["members"] = iter(lambda: members.read(1 << 16), b"")
            stream = JSON.stream(Origin("matches", {}), lists) if self._as_json else lists["trees"]
            out.writelines(stream)
