"""The lemmas of Gregor, Mütze and Namrata as their tables cite them.

A table names a lemma for two patterns if it applies to some spelling of each, or of its mirror
image.
"""

import itertools
from collections.abc import Iterator

from treeavoid._classes.kinds import Av
from treeavoid._model.pattern import Pattern, PatternLike, ordered
from treeavoid.bijections import _lemmas
from treeavoid.bijections._base import Bijection, TreeMap, composed, identity, maker, mirror
from treeavoid.bijections._search import class_key, find, respellings

_MOST_SPELLINGS = 256  # no more spellings of one pattern are tried


def _spellings(pattern: Pattern) -> Iterator[Pattern]:
    """The pattern, and then those on its tree that forbid the same trees."""
    found = [pattern]
    for each in itertools.islice(found, _MOST_SPELLINGS):
        yield each
        found += [other for other in respellings(each) if other not in found]


def _forms(pattern: Pattern) -> Iterator[Pattern]:
    return (form for each in _spellings(pattern) for form in (each, each.mirror()))


def _link(source: Pattern, target: Pattern) -> list[Bijection] | None:
    """The steps from a pattern to one of its forms, or None if the target is no such form."""
    if source == target:
        return []
    if source.mirror() == target:
        return [mirror(source)]
    if class_key(source) == class_key(target):
        return [identity(Av(source), Av(target))]
    if class_key(source.mirror()) == class_key(target):
        return [mirror(source), identity(Av(source.mirror()), Av(target))]
    return None


def _uses(number: int, start: Pattern, q: Pattern) -> Iterator[_lemmas.Step]:
    """The uses of a lemma on `start` as it is written. Lemma 17 is tried only towards q."""
    if number != 17:
        yield from (step for used, step in _lemmas.moves(start) if used == number)
        return
    for frame, place, inner in _lemmas.splittings(start):
        for end in _forms(q):
            for *outside, other in _lemmas.splittings(end):
                if outside == [frame, place] and (found := find(inner, other)):
                    yield end, _lemmas.lemma_17(frame, place, found, start, end)


@maker("lemma")
def lemma(number: int, p: PatternLike, q: PatternLike) -> TreeMap:
    """Makes the map of one of the Lemmas 17 to 22 of Gregor, Mütze and Namrata.

    As in their tables, either pattern may be the mirror image of the lemma's, and an edge whose
    kind does not matter may be 0, 1 or "-". Lemma 17 gets its inner map from `find`, and takes as
    long.

    Args:
        number: The number of the lemma.
        p: The pattern that the trees of the domain avoid.
        q: The pattern that their images avoid.

    Returns:
        The `Bijection` from the avoiders of p onto those of q.

    Raises:
        ValueError: If there is no such lemma, or it does not lead from p to q.

    >>> lemma(18, "213,10", "312,10")("312")
    Tree('213')
    >>> lemma(22, "(21435, -1--)", "(13254, 1-1-)").proved
    True
    """
    if number not in range(17, 23):
        raise ValueError(f"the lemmas are numbered 17 to 22, not {number!r}")
    p = ordered(p)
    q = ordered(q, p.arity)
    # The patterns as written come first, since a stored map must come back as the same map.
    written = [(p, q), (p.mirror(), q.mirror())]
    for start, wanted in itertools.chain(written, ((form, None) for form in _forms(p))):
        for end, step in _uses(number, start, wanted or q):
            if wanted in (None, end) and (after := _link(end, q)) is not None:
                steps = [*(_link(p, start) or []), step, *after]
                return composed(*steps) if len(steps) > 1 else step
    raise ValueError(f"Lemma {number} does not lead from {p} to {q}")
