"""The rules of a grammar as plain data. An alternative may be nested to any depth."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from treeavoid import _core
from treeavoid._model.signature import Signature


@dataclass
class Part:
    """A sort or a symbol, at one place on the right side of a rule."""

    name: str
    line: int
    arguments: list[int] = field(default_factory=list)  # their indices among all parts
    is_run: bool = False  # whether a `*` follows it


@dataclass
class Rules:
    parts: list[Part] = field(default_factory=list)
    """In the order of the text, so each comes before its arguments."""
    alternatives: dict[str, list[int]] = field(default_factory=dict)
    """By sort, the indices of the parts at the roots of its alternatives."""
    lines: dict[str, int] = field(default_factory=dict)
    """By sort, the line of its first rule."""

    def is_sort(self, part: Part) -> bool:
        return part.name in self.alternatives

    def has_run(self, part: Part) -> bool:
        return any(self.parts[i].is_run for i in part.arguments)

    def mirror(self) -> Rules:
        parts = [replace(part, arguments=part.arguments[::-1]) for part in self.parts]
        return replace(self, parts=parts)

    def _alternative_text(self, root: int) -> str:
        words: list[str] = []
        pending: list[int | str] = [root]
        while pending:
            if isinstance(item := pending.pop(), str):
                words.append(item)
                continue
            part = self.parts[item]
            words.append(part.name)
            if part.is_run:
                pending.append("*")
            if part.arguments or part.name.endswith("*"):  # or else that would read as a run
                separated = [each for argument in part.arguments for each in (", ", argument)]
                pending += reversed(["(", *separated[1:], ")"])
        return "".join(words)

    def __str__(self) -> str:
        return "; ".join(
            f"{sort} = {' | '.join(map(self._alternative_text, roots))}"
            for sort, roots in self.alternatives.items()
        )


class _FlatGrammar:
    """The rules as the core takes them: each applies one symbol to sorts, and the start is sort 0.

    A nested part gets a sort of its own, and so does each list of arguments.
    """

    def __init__(self, rules: Rules, start: str, signature: Signature) -> None:
        self.rules: dict[tuple[int, int, tuple[int, ...]], None] = {}  # a set that keeps its order
        self.inclusions: list[tuple[int, int]] = []
        self.sorts: dict[object, int] = {}  # by name, or by what a new sort is made of
        self._space = signature._engine
        for name in (start, *rules.alternatives):
            self._sort(name)
        numbers = {name: number for number, name in enumerate(signature.names)}
        owners = {root: name for name, roots in rules.alternatives.items() for root in roots}
        sort_of: dict[int, int] = {}  # by part
        for i, part in reversed(list(enumerate(rules.parts))):
            if rules.is_sort(part):
                sort_of[i] = self.sorts[part.name]
                if i in owners:
                    self.inclusions.append((self.sorts[owners[i]], sort_of[i]))
                continue
            symbol, arguments = numbers[part.name], [sort_of[each] for each in part.arguments]
            if link := self._space.link(symbol):
                runs = [rules.parts[each].is_run for each in part.arguments]
                arguments = [self._list_sort(link, arguments, runs)]
            sort_of[i] = self._add_rule(symbol, *arguments, sort=owners.get(i))

    def _sort(self, key: object) -> int:
        return self.sorts.setdefault(key, len(self.sorts))

    def _add_rule(self, symbol: int, *arguments: int, sort: object = None) -> int:
        """Adds a rule, and returns the number of its sort. By default that has no other rule."""
        number = self._sort((symbol, arguments) if sort is None else sort)
        self.rules[number, symbol, arguments] = None
        return number

    def _list_sort(self, link: int, items: list[int], runs: list[bool]) -> int:
        rest = self._add_rule(self._space.visible)  # the end of a list
        for item, is_run in zip(reversed(items), reversed(runs), strict=True):
            if is_run:
                key = "run", link, item, rest
                self.inclusions.append((self._sort(key), rest))
                rest = self._add_rule(link, item, self._sort(key), sort=key)
            else:
                rest = self._add_rule(link, item, rest)
        return rest


def core_class(rules: Rules, start: str, signature: Signature) -> _core.TreeClass:
    flat = _FlatGrammar(rules, start, signature)
    return _core.TreeClass.of_grammar(
        signature._engine, len(flat.sorts), list(flat.rules), flat.inclusions
    )
