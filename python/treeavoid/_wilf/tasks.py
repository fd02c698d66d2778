"""The units of work of a classification. They take and give plain data, and may run anywhere.

Checkpoints store their results by name and arguments, so neither may change meaning.
"""

from collections.abc import Iterator, Sequence
from hashlib import blake2b
from typing import Any, Literal, NamedTuple, TypeAlias

from treeavoid import _core
from treeavoid._counting.counts import UNIFORM, counting_of
from treeavoid._model.definitions import Avoiding, Definition, Marked, Shapes
from treeavoid._model.families import Family, PathFamily
from treeavoid._series.equation import Equation
from treeavoid._series.linear_forms import LinearForm, forms_of
from treeavoid._support import budget
from treeavoid._support.errors import LimitError

# Patterns stand for their avoiders, or with `marking` for their occurrences. Those of terms come as
# the definition of their avoiders.
Source: TypeAlias = Shapes | Definition

DIGEST = 24  # hexadecimal digits


class Call(NamedTuple):
    """What a task is given. A finished result does not depend on the seconds."""

    arguments: tuple[Any, ...]
    seconds: float | None = None


class Outcome(NamedTuple):
    value: Any
    stopped: Literal["time", "memory"] | None = None
    """Why the value is not complete. A child process that is killed counts as out of memory."""


def _stopped(value: Any, error: LimitError) -> Outcome:
    return Outcome(value, "time" if error._timed_out else "memory")


def definition_of(source: Source, family: Family, marking: bool) -> Definition:
    if isinstance(source, Definition):
        return (
            Marked(source.patterns, family) if marking and isinstance(source, Avoiding) else source
        )
    return (Marked if marking else Avoiding)(source, family)


def _equation(source: Source, family: Family, marking: bool, seconds: float | None) -> Equation:
    return Equation._find(definition_of(source, family, marking), "size", seconds)


def _digests(words: bytes, lengths: Sequence[int]) -> Iterator[str]:
    for start in range(0, len(words), 8 * lengths[-1]):
        prefixes = [words[start : start + 8 * n] for n in lengths]
        yield "".join([blake2b(each, digest_size=DIGEST // 2).hexdigest() for each in prefixes])


def series(call: Call, threads: int) -> Outcome:
    """For each source, an earlier one with its automaton, or digests of prefixes of its series."""
    sources: Sequence[Source]
    sources, family, marking, lengths = call.arguments
    if isinstance(family, PathFamily):  # whose systems may be far smaller than their automata
        terms, prime = lengths[-1], _core.primes(1)
        systems = (counting_of(definition_of(source, family, marking)).system for source in sources)
        found = (each.coefficients([len(each) - 1], 0, terms, prime, UNIFORM) for each in systems)
        return Outcome(list(_digests(b"".join(found), lengths)))
    members = [
        definition_of(source, family, marking).automaton()
        if isinstance(source, Definition)
        else source
        for source in sources
    ]
    firsts, words = _core.fingerprints(members, family.core, marking, lengths[-1], threads)
    digests = _digests(words, lengths)
    return Outcome([next(digests) if first == i else first for i, first in enumerate(firsts)])


def cluster_series(call: Call, threads: int) -> Outcome:
    """Does the work of `series` by cluster systems. The automata of such patterns all differ."""
    sources, _, marking, lengths = call.arguments
    patterns = [pattern for (pattern,) in sources]
    firsts, words = _core.cluster_fingerprints(patterns, marking, lengths[-1], threads)
    digests = dict(zip(sorted(set(firsts)), _digests(words, lengths), strict=True))
    return Outcome([digests[first] for first in firsts])


def linear_forms(call: Call, threads: int) -> Outcome:
    """For each of some patterns with cluster systems, its leader, and the size of its system.

    A pattern is proved to have its leader's series. Leaders have the smallest systems.
    """
    sources, _, marking = call.arguments
    sizes = [len(_core.cluster_system(pattern)) for (pattern,) in sources]
    forms = [(form, i) for i, (p,) in enumerate(sources) for form in forms_of(p, marking)]
    leaders, stop = list(range(len(sources))), None
    firsts: dict[object, tuple[LinearForm, int]] = {}
    for form, i in sorted(forms, key=lambda pair: pair[0].size):
        other, j = firsts.setdefault(form.fingerprint, (form, i))
        kept, merged = sorted([leaders[i], leaders[j]], key=lambda k: (sizes[k], k))
        try:
            if kept != merged and budget.run("the proof", call.seconds, form.agrees_with, other):
                leaders = [kept if leader == merged else leader for leader in leaders]
        except LimitError as error:
            stop = error
    return _stopped([leaders, sizes], stop) if stop else Outcome([leaders, sizes])


def equation(call: Call, threads: int) -> Outcome:
    """The proved polynomial and its initial terms, or None."""
    source, family, marking = call.arguments
    try:
        return Outcome(list(_equation(source, family, marking, call.seconds)._identity()))
    except LimitError as error:
        return _stopped(None, error)


def description(call: Call, threads: int) -> Outcome:
    """The equation with its certificate, and the asymptotics, as far as the budget allows."""
    source, family, marking = call.arguments
    found: dict[str, Any] = {"equation": None, "asymptotics": None}
    try:
        proved = _equation(source, family, marking, call.seconds)
        found["equation"] = proved.to_dict()
        if not marking:
            found["asymptotics"] = proved.asymptotics(seconds=call.seconds).to_dict()
    except LimitError as error:
        return _stopped(found, error)
    return Outcome(found)
