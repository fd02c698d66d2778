"""Sorts members into groups: by their automata, their series and their equations."""

from __future__ import annotations

import itertools
import random
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import TypeAlias

from treeavoid import _core
from treeavoid._earlier.checkpoint_keys import key_data
from treeavoid._model.definitions import Definition
from treeavoid._model.families import Family
from treeavoid._model.shape import has_cluster_system, plain
from treeavoid._wilf import tasks
from treeavoid._wilf.runner import Runner, Task
from treeavoid._wilf.tasks import DIGEST, Call, Source

Group: TypeAlias = list[int]  # representatives

_SERIES_CHUNK, _CLUSTER_CHUNK, _PROOF_CHUNK = 2048, 32768, 16
_FIRST_TERMS = 120
# Among so many representatives some are always separated late, so longer series will be needed.
_WORTH_FORESIGHT = 20_000
_WORTH_PROCESSES = 200  # representatives
_DESCRIPTION_SECONDS = 20  # for an equation that no proof of a class depends on


def _ladder(terms: int) -> list[int]:
    """Lengths of series that end at `terms`, each about 1.5 times the one before."""
    lengths = [terms]
    while lengths[-1] > 16:
        lengths.append(lengths[-1] * 2 // 3)
    return lengths[::-1]


class Job:
    """Members are merged into representatives, which are grouped by series and then by equation."""

    def __init__(
        self, sets: Sequence[Source], family: Family, marking: bool, runner: Runner
    ) -> None:
        self._family, self._marking, self._runner = family, marking, runner
        self.members: dict[int, list[int]] = defaultdict(list)  # by representative
        self.agreement: dict[int, int] = {}  # the terms to which a representative's group agrees
        self.separating_terms = 0  # so many terms tell all groups apart
        self.identities: dict[int, tuple[str, ...]] = {}
        self._leaders: dict[int, int] = {}  # proved to have the representative's series
        self._sizes: dict[int, int] = {}  # of cluster systems
        self._turned: dict[int, Source] = {}
        self._series_task: Task = tasks.series
        self._foreseen: tuple[list[int], dict[int, str]] = [], {}  # lengths, and their digests
        first: dict[Source, int] = {}
        for i, shapes in enumerate(sets):
            turned = self._turn(shapes)
            representative = first.setdefault(turned, i)
            self._turned.setdefault(representative, turned)
            self.members[representative].append(i)

    def _turn(self, shapes: Source) -> Source:
        """Picks a set or its mirror image, first by their trees, to keep equal automata close."""
        if isinstance(shapes, Definition):
            return min(shapes, shapes.mirror_if_any(), key=lambda each: str(key_data(each)))
        both = [shapes, tuple(map(_core.mirror, shapes))]
        if len(shapes) == 1 and has_cluster_system(shapes[0]):
            return min(both)  # these are their own trees
        if len(shapes) > 1 and not self._marking:
            both = [tuple(sorted(set(each))) for each in both]
        return min(both, key=lambda each: (list(map(plain, each)), each))

    def _chunks(self, chosen: list[int], task: Task) -> list[list[int]]:
        if task is tasks.cluster_series:
            return [chosen[i : i + _CLUSTER_CHUNK] for i in range(0, len(chosen), _CLUSTER_CHUNK)]

        def trees(i: int) -> object:
            source = self._turned[i]
            return None if isinstance(source, Definition) else list(map(plain, source))

        chunks: list[list[int]] = [[]]
        for _, alike in itertools.groupby(chosen, trees):
            if len(chunks[-1]) >= _SERIES_CHUNK:
                chunks.append([])
            chunks[-1] += alike
        return chunks

    def _series_call(self, chunk: list[int], lengths: list[int]) -> Call:
        return Call(([self._turned[i] for i in chunk], self._family, self._marking, lengths))

    def choose_series(self, terms: int) -> None:
        """Chooses cluster systems, which are quicker, if all members have them."""
        suited = all(
            isinstance(source, tuple) and len(source) == 1 and has_cluster_system(source[0])
            for source in self._turned.values()
        )

        def calls() -> list[Call]:
            chunks = self._chunks(list(self.members), tasks.series)
            return [self._series_call(chunk, _ladder(terms)) for chunk in chunks]

        if suited and self._runner.allows(tasks.cluster_series, calls):
            self._series_task = tasks.cluster_series

    def _digests(self, chosen: list[int], lengths: list[int]) -> dict[int, str]:
        known_lengths, known = self._foreseen
        if known_lengths[: len(lengths)] == lengths:
            return {i: known[i][: DIGEST * len(lengths)] for i in chosen}
        return self._computed(chosen, lengths)

    def _computed(self, chosen: list[int], lengths: list[int]) -> dict[int, str]:
        """Merges representatives with equal automata, and gives the series of the others."""
        task = self._series_task
        chunks = self._chunks(chosen, task)
        calls = [self._series_call(chunk, lengths) for chunk in chunks]
        results = self._runner.map(f"series to {lengths[-1]} terms", task, calls, False)
        digests = {}
        for chunk, found in zip(chunks, results, strict=True):
            for i, result in zip(chunk, found, strict=True):
                if isinstance(result, int):
                    self.members[chunk[result]] += self.members.pop(i)
                else:
                    digests[i] = result
        return digests

    def split(
        self, groups: list[Group], terms: int, wanted: Callable[[Group], bool]
    ) -> list[Group]:
        """Splits the wanted groups by so many terms of their series."""
        lengths = _ladder(terms)
        chosen = list(filter(wanted, groups))
        if not chosen:
            return groups
        digests = self._digests(sorted(i for group in chosen for i in group), lengths)
        result = [group for group in groups if not wanted(group)]
        for group in chosen:
            parts = defaultdict(list)
            for i in filter(digests.__contains__, group):
                parts[digests[i]].append(i)
                self.agreement[i] = terms
            for rung, length in enumerate(lengths):
                if len({text[: DIGEST * (rung + 1)] for text in parts}) == len(parts):
                    if len(parts) > 1:
                        self.separating_terms = max(self.separating_terms, length)
                    break
            result += parts.values()
        return result

    def by_series(self, terms: int | None) -> list[Group]:
        """Groups by series, by default until the last half of the terms separates nothing."""
        reached = terms or _FIRST_TERMS
        everyone = list(self.members)
        self.choose_series(reached)
        by_clusters = self._series_task is tasks.cluster_series
        if terms is None and by_clusters and len(everyone) >= _WORTH_FORESIGHT:
            lengths = _ladder(reached * 3 // 2)  # as the second round will want
            self._foreseen = lengths, self._computed(everyone, lengths)
        groups = self.split([everyone], reached, bool)
        while terms is None and 2 * self.separating_terms > reached:
            reached = max(2 * self.separating_terms, reached * 3 // 2)
            groups = self.split(groups, reached, lambda group: len(group) > 1)
        return groups

    def _call(self, i: int, seconds: float) -> Call:
        return Call((self._turned[i], self._family, self._marking), seconds)

    def _link(self, groups: list[Group], seconds: float) -> None:
        """Proves series equal by linear forms, which need no equations."""
        chosen = [group for group in groups if len(group) > 1]
        random.Random(0).shuffle(chosen)  # the hardest come first, and would spoil the forecast
        calls = [
            Call(([self._turned[i] for i in group], self._family, self._marking), seconds)
            for group in chosen
        ]
        results = self._runner.map("linear forms", tasks.linear_forms, calls, self._large, 4)
        for group, (leaders, sizes) in zip(chosen, results, strict=True):
            self._leaders.update(zip(group, map(group.__getitem__, leaders), strict=True))
            self._sizes.update(zip(group, sizes, strict=True))

    def _unlinked(self, group: Group) -> Group:
        """The representatives that need equations."""
        leaders = sorted({self._leaders.get(i, i) for i in group})
        return leaders if len(leaders) > 1 else []

    def by_equations(self, groups: list[Group], seconds: float) -> list[Group]:
        if self._series_task is tasks.cluster_series:
            self._link(groups, seconds)
        chosen = [i for group in groups for i in self._unlinked(group)]
        calls = [self._call(i, seconds) for i in chosen]
        results = self._runner.map("equations", tasks.equation, calls, self._large, _PROOF_CHUNK)
        for i, identity in zip(chosen, results, strict=True):
            if identity is not None:
                self.identities[i] = tuple(identity)

        # Different equations mean different series, so more terms must separate these groups.
        def mixed(group: Group) -> bool:
            return len({self.identities[i] for i in group if i in self.identities}) > 1

        while late := list(filter(mixed, groups)):
            groups = self.split(groups, 2 * max(self.agreement[group[0]] for group in late), mixed)
        return groups

    def proved(self, group: Group) -> bool:
        return all(i in self.identities for i in self._unlinked(group))

    def description_call(self, group: Group, seconds: float) -> Call:
        best = min(group, key=lambda i: (i not in self.identities, self._sizes.get(i, 0)))
        return self._call(
            best, seconds if best in self.identities else min(seconds, _DESCRIPTION_SECONDS)
        )

    @property
    def _large(self) -> bool:
        return len(self.members) >= _WORTH_PROCESSES
