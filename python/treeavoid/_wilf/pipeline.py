"""From patterns to Wilf classes."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from os import PathLike
from typing import SupportsIndex

from treeavoid import _core
from treeavoid._classes.kinds import Av
from treeavoid._classes.tree_class import TreeClass
from treeavoid._model.measures import size_with
from treeavoid._model.pattern import Pattern, Patterns, edge_kinds
from treeavoid._model.signature import (
    Signature,
    SignatureLike,
    Space,
    as_arguments,
    same_space,
    space_of,
)
from treeavoid._model.term_pattern import patterns_in
from treeavoid._support import budget, checks
from treeavoid._wilf import oeis as _oeis
from treeavoid._wilf.checkpoint import Checkpoint
from treeavoid._wilf.job import Job
from treeavoid._wilf.results import (
    DESCRIBED_IN_TEXT,
    FAMILY_TITLE,
    Classification,
    given_title,
    space_text,
)
from treeavoid._wilf.runner import Runner
from treeavoid._wilf.tasks import Source
from treeavoid._wilf.wilf_class import Member, WilfClass, describe_all, source_of


def _members(
    source: SupportsIndex | Iterable[Patterns | TreeClass], edges: str, space: Space | None
) -> tuple[list[Member], Space, str]:
    """The things to classify, their arity or signature, and a phrase that names them."""
    if isinstance(source, SupportsIndex):
        size, space = checks.whole(source, "the size"), space or 2
        title = FAMILY_TITLE.format(size, "".join(map(str, edge_kinds(edges))), space_text(space))
        if not (every := Pattern.all(size, edges, **as_arguments(space))):
            raise ValueError(f"there are no {title}")
        return list(every), space, title
    if isinstance(source, str) or not isinstance(source, Iterable):
        raise TypeError(f"classify takes a size, or a list of patterns or sets, not {source!r}")
    members: dict[Source, Member] = {}
    spaces = []
    for item in source:
        if isinstance(item, TreeClass) and not isinstance(item, Av):
            member: Member = item
            found = item._definition.space
        else:
            given = (
                (item.patterns, item._definition.space) if isinstance(item, Av) else (item, space)
            )
            patterns, found = patterns_in([given[0]], given[1])
            member = patterns[0] if len(patterns) == 1 else tuple(patterns)
            if not patterns and isinstance(found, Signature):  # no pattern would hold the signature
                member = Av(signature=found)
        spaces.append(found)
        same_space(space or spaces[0], found)
        members.setdefault(source_of(member), member)
    if not members:
        raise ValueError("there is nothing to classify")
    has_classes = any(isinstance(member, TreeClass) for member in members.values())
    return list(members.values()), spaces[0], given_title(spaces[0], has_classes)


def classify(
    patterns: SupportsIndex | Iterable[Patterns | TreeClass] | None = None,
    /,
    edges: str | None = None,
    arity: int | None = None,
    prove: bool = True,
    executor: Executor | None = None,
    checkpoint: str | PathLike[str] | None = None,
    *,
    equivalence: str = "avoiding",
    terms: int | None = None,
    seconds: float | None = None,
    oeis: str | PathLike[str] | None = None,
    jobs: int | None = None,
    describe: bool | None = None,
    signature: SignatureLike | None = None,
    leaves: int | None = None,
) -> Classification:
    """The Wilf classes of all patterns of a size, or of a list of patterns, sets or classes.

    For a size, the `patterns` are those of `Pattern.all` with these `edges`, and with the `arity`
    or the `signature`. The edges are "01" by default. A number of `leaves` may stand for the size,
    and they are then "1", as in Rowland's paper. `equivalence` is "avoiding" or "enumerating".
    Series are compared to `terms` terms; by default to twice the length that parts them. With
    `prove`, each step of a proof has `seconds`. Work runs on `jobs` local cores, by default all, or
    on the `executor`, and is saved in the SQLite file `checkpoint`. `oeis` is the path of the OEIS
    file `stripped`.

    Each class's equation and asymptotics are computed when they are first shown or read. With
    `describe` they are computed now, on the executor and into the checkpoint; with either of those
    that is the default for up to 1,000 classes. All contiguous patterns with 10 leaves take
    seconds, and each further leaf several times as long. Bad arguments, and a checkpoint of another
    job, are a ValueError. A proof that runs out of time leaves its class unproved.

    >>> r = classify(4, edges="1")
    >>> r.proved, [(len(c.patterns), c.oeis) for c in r.classes]
    (True, [(2, 'A036765'), (10, 'A025242'), (2, 'A005773')])
    """
    marking = checks.one_of(equivalence, "equivalence", ("avoiding", "enumerating")) != "avoiding"
    terms = None if terms is None else checks.whole(terms, "terms", 1)
    checks.require_memory(8 * (terms or 0), "a series of so many terms")
    seconds = float(budget.allowed(seconds))
    if jobs is not None and executor is not None:
        raise ValueError("jobs is for local cores; an executor has its own workers")
    jobs = _core.cores() if jobs is None else checks.whole(jobs, "jobs", 1)
    if leaves is not None:
        if patterns is not None or signature is not None:
            raise ValueError("leaves stand for the size of trees; give no patterns or signature")
        patterns = size_with(leaves, arity)
    elif patterns is None:
        raise TypeError("classify takes a size, a list of patterns or sets, or leaves")
    if edges is None:
        edges = "01" if leaves is None else "1"
    members, space, title = _members(patterns, edges, space_of(arity, signature))
    sets = list(map(source_of, members))
    if marking and any(isinstance(m, TreeClass) and not isinstance(m, Av) for m in members):
        raise ValueError("the enumerating equivalence is for patterns, not for other classes")
    jobs = min(jobs, _core.cores())
    with ExitStack() as stack:
        entries = stack.enter_context(_oeis.opened(oeis))
        store = None
        if checkpoint is not None:
            about = f"{equivalence} classes of {len(sets)} {title}"
            store = stack.enter_context(
                closing(Checkpoint(checkpoint, (sets, space, marking), about))
            )
        runner = Runner(executor, store, jobs)
        job = Job(sets, space, marking, runner)
        groups = job.by_series(terms)
        if prove:
            groups = job.by_equations(groups, seconds)
        classes = [
            WilfClass._of(
                tuple(members[m] for m in sorted(m for i in group for m in job.members[i])),
                tuple(members[i] for i in group),
                space,
                None if job.proved(group) else job.agreement[group[0]],
                max(job.parted, _oeis.TERMS),
                undescribed=job.description_call(group, seconds) if prove else None,
            )
            for group in sorted(groups)
        ]
        if describe is None:
            has_helpers = executor is not None or checkpoint is not None
            describe = has_helpers and len(classes) <= DESCRIBED_IN_TEXT
        if describe:
            describe_all(classes, runner)
        result = Classification._of(classes, title, equivalence, jobs)
        if entries is not None:
            result._identify(entries)
    return result
