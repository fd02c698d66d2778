"""Members for Hypothesis, which are spread like uniform samples and shrink like trees.

Hypothesis shrinks the sequence of choices from which an example was made. Here each node is one
choice, which names its symbol, and each subtree is one span of them. So the shrinker can cut a
subtree back, or put a part in the place of the whole, and the choices still mean what they did. A
symbol that does not fit its place gives way to the cheapest that does, so every sequence gives a
member.

To cover the sizes, an example first draws a uniform member, its *guide*. The guide does not change
what a choice means. It only makes its own symbol all but certain, where a choice is drawn afresh.
A uniform member seldom has the symbols that end a branch early. So with many symbols, some examples
have no guide, and favour at each place any of the symbols that fit there.
"""

from __future__ import annotations

import random
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING

from hypothesis import reject
from hypothesis.strategies import SearchStrategy

from treeavoid import _core
from treeavoid._counting.completions import Builder, Completions
from treeavoid._model.shape import Shape, children
from treeavoid._support.choices import Member

if TYPE_CHECKING:
    from hypothesis.internal.conjecture.data import ConjectureData

_CHEAPEST = 0  # the choice to which all others shrink
_ALL_BUT_CERTAIN = 1 - 1e-9
_UNGUIDED_ONE_IN = 3

# Hypothesis gives up on an example with 100 nested spans, or with a few thousand choices. Deeper
# subtrees get no span of their own, and later nodes follow the guide without a choice.
_MOST_NESTED, _MOST_CHOICES = 40, 1000

# One table of weights serves all sizes up to this, and takes O(n²). A larger guide makes its own.
_SHARED_SAMPLER_TO = 2000


class _Subtree(SearchStrategy[None]):
    """Drawing from it adds one whole subtree to the example that a builder holds."""

    def __init__(self, members: Members[Member], size: int, seed: int) -> None:
        super().__init__()
        self.builder = Builder(members.completions, members.max_size)
        self._symbols = members.completions.symbols
        self._by_choice, self._choice_of = members.by_choice, members.choice_of
        self._size, self._random = size, random.Random(seed)
        # For each subtree to come, last first: its place in the guide, if that has one for it.
        self._places: list[int | None] = [None]
        self._is_guided = not members.varies_symbols or seed % _UNGUIDED_ONE_IN != 1
        if self._is_guided:
            guide = members.guide(size, seed)
            self._guide = [members.number_of[node] for node in guide[1]]
            self._ends, self._places = members.space.ends(guide), [0]

    def _wanted(self, place: int | None) -> int:
        if place is not None:
            return self._guide[place]
        if self._is_guided:  # but the example has left its guide here
            return self.builder.cheapest()
        return self._random.choice(self.builder.fitting(self._size) or [self.builder.cheapest()])

    def do_draw(self, data: ConjectureData) -> None:
        later = len(self._places) - 1
        self._add_node(data)
        while len(self._places) > later:
            if data.depth < _MOST_NESTED and len(self.builder.nodes) < _MOST_CHOICES:
                data.draw(self)
            else:
                self._add_node(data)

    def _add_node(self, data: ConjectureData) -> None:
        place, cheapest = self._places.pop(), self.builder.cheapest()
        number = wanted = self._wanted(place)
        if len(self.builder.nodes) < _MOST_CHOICES:
            likely = _CHEAPEST if wanted == cheapest else self._choice_of[wanted]
            choice = data.draw_integer(0, len(self._symbols), weights={likely: _ALL_BUT_CERTAIN})
            number = cheapest if choice == _CHEAPEST else self._by_choice[choice]
        if not self.builder.allows(number):
            number = cheapest
        self.builder.add(number)
        if place is not None and number == wanted:
            self._places += reversed(list(children(self._ends, place)))
        else:
            self._places += [None] * self._symbols[number].arity


class Members(SearchStrategy[Member]):
    """The members of the given `sizes`, which rise. `member_of` turns a shape into one."""

    def __init__(
        self,
        automaton: _core.Automaton,
        sizes: list[int],
        member_of: Callable[[Shape], Member],
        name: str,
    ) -> None:
        super().__init__()
        self.space, self.max_size = automaton.space, sizes[-1]
        self._sizes, self._member_of, self._name = sizes, member_of, name
        self._automaton = automaton
        tabled = [size for size in sizes if size <= _SHARED_SAMPLER_TO]
        self._shared = self._sampler(tabled[-1], 0, _SHARED_SAMPLER_TO) if tabled else None
        self._sampling = threading.Lock()
        self.completions = Completions(automaton)
        # An example without a guide may come out small, and so needs all sizes to be allowed.
        has_all_sizes = sizes[0] == self.completions.least_size
        self.varies_symbols = has_all_sizes and self.space.visible > 2
        symbols = self.completions.symbols
        simplest_first = sorted(range(len(symbols)), key=lambda number: symbols[number].arity)
        self.by_choice = dict(enumerate(simplest_first, _CHEAPEST + 1))
        self.choice_of = {number: choice for choice, number in self.by_choice.items()}
        self.number_of = {symbol.node: number for number, symbol in enumerate(symbols)}

    def _sampler(self, size: int, seed: int, direct_to: int) -> _core.Sampler:
        return _core.Sampler(self._automaton, size, [seed], 32, direct_to, _core.Model.uniform)

    def guide(self, size: int, seed: int) -> Shape:
        if self._shared is None or size > _SHARED_SAMPLER_TO:
            return self._sampler(size, seed, 0).draw()
        with self._sampling:
            return self._shared.draw_anew(size, [seed])

    def do_draw(self, data: ConjectureData) -> Member:
        size = self._sizes[data.draw_integer(0, len(self._sizes) - 1)]
        seed = data.draw_integer(0, 2**32 - 1)
        example = _Subtree(self, size, seed)
        data.draw(example)
        if example.builder.size >= self._sizes[0]:
            return self._member_of((self.space.arity, bytes(example.builder.nodes)))
        if example.builder.size > self.completions.least_size:
            reject()
        # Hypothesis wants its simplest choices to give an example, and theirs is too small.
        return self._member_of(self.guide(self._sizes[0], seed))

    def __repr__(self) -> str:
        return self._name
