"""The matches of patterns in many trees, as a stream of lines or of JSON."""

import json
import warnings
from collections.abc import Iterable, Iterator
from tempfile import SpooledTemporaryFile
from typing import IO, Any, TypeAlias

from treeavoid import _core
from treeavoid._classes.tree_class import TreeClass
from treeavoid._formats import files
from treeavoid._formats.dialects import JSON
from treeavoid._formats.dialects.parts import Origin
from treeavoid._model import phylogeny
from treeavoid._model.families import Family, PathFamily
from treeavoid._model.pattern import Pattern
from treeavoid._model.phylogeny import Phylogeny
from treeavoid._support import checks, progress

# A clade that is not binary has no Pattern.
Sought: TypeAlias = Pattern | Phylogeny

_ORDER_MATTERS = (
    "the pattern {} is ordered, so it tells ((A,B),C); from (C,(A,B)); for phylogenies, write "
    "'unordered' before it, or write it in Newick"
)


def _for_core(pattern: Sought, family: Family, as_json: bool) -> Any:
    clade: Phylogeny | None
    if isinstance(pattern, Phylogeny):
        clade, shape, name = pattern, None, phylogeny.clade_in_words(pattern)
    else:
        clade, shape, name = phylogeny.as_clade(pattern), pattern._code, str(pattern)
    name = json.dumps(name) if as_json else name
    if isinstance(family, PathFamily) and shape is not None:
        return name, family.marker(shape)
    if clade is None:
        return name, shape, None, ""
    return name, shape, clade._engine, phylogeny.clade_in_words(clade)


def _read_back(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    return iter(lambda: file.read(1 << 16), b"")


class MatchWriter:
    """Writes the output of the command `match`.

    With `trees`, it also tells the members. With `counts`, a line has only the numbers.
    It warns if a species has one of the `placeholders`, which are the names within the patterns.
    """

    def __init__(
        self,
        patterns: Iterable[Sought],
        family: Family,
        trees: TreeClass | None,
        as_json: bool,
        counts: bool = False,
        placeholders: Iterable[str] = (),
    ) -> None:
        patterns = list(patterns)
        sought = [_for_core(pattern, family, as_json) for pattern in patterns]
        core = None if trees is None else trees._definition.core
        self._report = _core.MatchReport(sought, family.core, core, as_json, counts)
        self._report.watched_names = sorted(set(filter(None, placeholders)))
        self._as_json, self._has_members = as_json, trees is not None
        self._unchecked = [pattern for pattern in patterns if isinstance(pattern, Pattern)]
        self._content = files.content_for(family)

    def _add(self, text: str) -> None:
        self._report.add(checks.utf8(text))

    def _add_some(self, file: _core.Records) -> bool:
        """Reports on the next trees of the file, and returns whether it has more."""
        more, refused = self._report.add_some(file)
        if refused is not None:
            files.read_item(*refused, self._add)
        return more

    def _pieces(self, texts: Iterable[str], path: str | None) -> Iterator[tuple[bytes, ...]]:
        """The report in pieces. A short input gives one, and so no output if it has an error."""
        for text in texts:
            if self._content == files.Content.trees and _core.starts_as_nexus(checks.utf8(text)):
                whole_file = phylogeny.records_of(text)
                while self._add_some(whole_file):
                    pass
            else:
                self._add(text)
        if path is not None:
            with files.records(path, self._content) as file:
                while self._add_some(file):
                    yield self._report.take()
        yield self._report.take()

    def _warn_once(self) -> None:
        """Warns of an ordered pattern on trees in Newick, and of a species named in a pattern."""
        if self._report.met_newick:
            lopsided = next(filter(phylogeny.depends_on_order, self._unchecked), None)
            self._unchecked = []
            if lopsided is not None:
                warnings.warn(_ORDER_MATTERS.format(lopsided), stacklevel=1)
        if self._report.met_watched_name and self._report.watched_names:
            self._report.watched_names = []
            message = phylogeny.NAMES_ARE_IGNORED.format(self._report.met_watched_name)
            warnings.warn(message, stacklevel=1)

    def write(self, out: IO[bytes], texts: Iterable[str], path: str | None) -> None:
        """Reports the trees of the `texts`, and then those of the file."""

        def of_trees() -> Iterator[bytes]:
            for text, more_members, more_species in self._pieces(texts, path):
                self._warn_once()
                members.write(more_members)
                species.write(more_species)
                yield text

        def lists() -> Iterator[tuple[str, Iterable[bytes]]]:
            yield "trees", of_trees()
            if self._has_members:
                yield "members", _read_back(members)
            if self._report.met_names:
                yield "species", _read_back(species)

        with (
            SpooledTemporaryFile(1 << 20) as members,
            SpooledTemporaryFile(1 << 20) as species,
            progress.task("matching", None, bar=path != "-" and not out.isatty()),
        ):
            as_json = self._as_json
            out.writelines(JSON.stream(Origin("matches", {}), lists()) if as_json else of_trees())
