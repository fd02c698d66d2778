"""What is probably a mistake in a grammar, though the grammar has a meaning."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from typing import TypeAlias

from treeavoid._model.grammars.rules import Part, Rules
from treeavoid._model.grammars.symbols import arities_used, require_fit
from treeavoid._model.signature import Signature
from treeavoid._support import progress
from treeavoid._support.errors import NotationError, warn

Node: TypeAlias = str | int  # a sort by its name, or a part by its index


def _below(rules: Rules, node: Node) -> Iterable[Node]:
    if isinstance(node, str):
        return rules.alternatives[node]
    part = rules.parts[node]
    return [part.name] if rules.is_sort(part) else part.arguments


def _needed(rules: Rules, part: Part) -> list[Node]:
    """What must have a term for the part to have one. A run may be empty."""
    if rules.is_sort(part):
        return [part.name]
    return [i for i in part.arguments if not rules.parts[i].is_run]


def _reached(starts: Iterable[Node], following: Callable[[Node], Iterable[Node]]) -> set[Node]:
    found = set(starts)
    pending = list(found)
    while pending:
        fresh = set(following(pending.pop())) - found
        found |= fresh
        pending += fresh
    return found


def _with_terms(rules: Rules, is_allowed: Callable[[str], bool]) -> set[Node]:
    """The sorts and parts that have a finite term of the allowed symbols."""
    lacking: dict[Node, int] = dict.fromkeys(rules.alternatives, 1)  # any one alternative will do
    above: dict[Node, list[Node]] = defaultdict(list)
    for sort, roots in rules.alternatives.items():
        for root in roots:
            above[root].append(sort)
    for i, part in enumerate(rules.parts):
        if rules.is_sort(part) or is_allowed(part.name):
            needed = _needed(rules, part)
            lacking[i] = len(needed)
            for node in needed:
                above[node].append(i)

    def completed_by(node: Node) -> Iterator[Node]:
        for parent in above[node]:
            lacking[parent] -= 1
            if lacking[parent] == 0:
                yield parent

    return _reached([node for node, count in lacking.items() if count == 0], completed_by)


def _between_cycles(following: Mapping[Node, list[Node]]) -> set[Node]:
    """The nodes of a graph that both lead to a cycle and are reached from one."""
    preceding: dict[Node, list[Node]] = {node: [] for node in following}
    for node, targets in following.items():
        for target in targets:
            preceding[target].append(node)
    kept = set(following)
    for graph in following, preceding:
        order = TopologicalSorter(graph)
        with suppress(CycleError):  # it still gives all nodes that wait for no cycle
            order.prepare()
        while ready := order.get_ready():
            kept.difference_update(ready)
            order.done(*ready)
    return kept


def _weightless_cycle(rules: Rules, used: set[Node], weights: Mapping[str, int]) -> Part | None:
    """A part among the `used` ones by which a term can grow for ever without gaining in size."""
    weightless = _with_terms(rules, lambda name: weights[name] == 0)

    def at_no_cost(node: Node) -> list[Node]:
        """The nodes just below, whose terms this one can have with nothing added to the size."""
        below = [each for each in _below(rules, node) if each in used]
        if isinstance(node, str) or rules.is_sort(part := rules.parts[node]):
            return below
        heavy = [each for each in _needed(rules, part) if each not in weightless]
        if weights[part.name] > 0 or len(heavy) > 1:
            return []
        return heavy or below  # an argument that must have weight is the only way on

    on_cycles = _between_cycles({node: at_no_cost(node) for node in used})

    def onward(node: Node) -> list[Node]:
        return [each for each in at_no_cost(node) if each in on_cycles]

    for i, part in enumerate(rules.parts):
        if i in used and not rules.is_sort(part):
            progress.tick()
            has_free_run = any(rules.parts[a].is_run and a in weightless for a in part.arguments)
            if has_free_run or (i in on_cycles and i in _reached(onward(i), onward)):
                return part
    return None


def _is_near(constant: str, sort: str) -> bool:
    """Whether they differ only by case, or by one letter of a longer name, or by a swap of two."""
    if constant.casefold() == sort.casefold():
        return True
    same = 0  # the letters with which both start
    while constant[same : same + 1] == sort[same : same + 1]:
        same += 1
    is_short = len(sort) < 2 or len(constant) < 2 or (len(sort) == len(constant) == 2 and same == 0)
    if is_short:  # x is no misspelling of T, nor x1 of T1
        return False
    own, other = constant[same:], sort[same:]
    is_swap = own[:2] == other[1::-1] and own[2:] == other[2:]
    is_added, is_dropped, is_changed = own[1:] == other, own == other[1:], own[1:] == other[1:]
    return is_swap or is_added or is_dropped or is_changed


def _doubt_about(constant: str, rules: Rules) -> str | None:
    """What the constant may have been meant as."""
    for sort, roots in rules.alternatives.items():
        # Nobody means `T = T | ...`, so in `T = t | ...` the constant is meant.
        is_own = constant.casefold() == sort.casefold() and any(
            rules.parts[i].name == constant for i in roots
        )
        if is_own:
            return None
    if near := [sort for sort in rules.alternatives if _is_near(constant, sort)]:
        return f"the sort {near[0]}"
    if inner := [word for word in re.findall(r"\w+", constant) if word in rules.alternatives]:
        return f"a term such as f({inner[0]}, {inner[0]}*)"
    return "a weight" if re.fullmatch(r".+:[0-9]+", constant) else None


def _warn_of_doubtful_constants(rules: Rules, arities: Mapping[str, object]) -> None:
    constants = {p.name: p for p in reversed(rules.parts) if arities.get(p.name) == 0}
    for name, part in reversed(constants.items()):
        if doubt := _doubt_about(name, rules):
            warn(
                f"line {part.line}: {name} has no rule, and so is a constant, not {doubt}; if that "
                f"is meant, a signature that has {name}/0 says so"
            )


def _check_sorts(rules: Rules, start: str, finite: set[Node]) -> None:
    reached = _reached([start], lambda node: _below(rules, node))
    endless = [sort for sort in rules.alternatives if sort not in finite]
    cause = "has no finite term: each of its alternatives needs a sort that has none"
    if start in endless:
        others = [f"{sort} (line {rules.lines[sort]})" for sort in endless if sort != start]
        more = f"; the others are {', '.join(others[:10])}" if others else ""
        raise NotationError(f"line {rules.lines[start]}: the sort {start} {cause}{more}")
    for sort, line in rules.lines.items():
        if sort in endless:
            warn(f"line {line}: the sort {sort} {cause}")
        elif sort not in reached:
            warn(f"line {line}: the sort {sort} is never reached from {start}")


def _used_by(sorts: Iterable[str], rules: Rules, finite: set[Node]) -> set[Node]:
    """The sorts and parts that some term of those sorts derives from."""
    starts = filter(finite.__contains__, sorts)
    return _reached(starts, lambda node: filter(finite.__contains__, _below(rules, node)))


def checked_signature(rules: Rules, start: str, given: Signature | None) -> Signature:
    """Reports a grammar's faults, and returns the given signature or that of its symbols."""
    finite = _with_terms(rules, lambda name: True)
    if given is not None:
        require_fit(rules, given)
        _check_sorts(rules, start, finite)
        weights = dict(zip(given.names, given.weights, strict=True))
        if part := _weightless_cycle(rules, _used_by([start], rules, finite), weights):
            warn(
                f"line {part.line}: a weightless cycle through {part.name} gives the grammar "
                "infinitely many terms of one size"
            )
        return given
    arities = arities_used(rules)
    _check_sorts(rules, start, finite)
    signature = Signature(arities)
    _warn_of_doubtful_constants(rules, arities)
    # All sorts count here, so that the signature does not depend on the start.
    weights = dict(zip(signature.names, signature.weights, strict=True))
    if part := _weightless_cycle(rules, _used_by(rules.alternatives, rules, finite), weights):
        warn(
            f"line {part.line}: constants weigh 1 here, since a run of weightless ones in "
            f"{part.name} would give infinitely many terms of one size; give a signature to choose"
        )
        return Signature((name, arity, 1) for name, arity in arities.items())
    return signature
