"""From patterns to Wilf classes."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from os import PathLike
from typing import SupportsIndex

from treeavoid import _core
from treeavoid._classes.kinds import Av, everything
from treeavoid._classes.tree_class import TreeClass
from treeavoid._model.families import Family, PathFamily, TreeFamily, family_named, trees_of_arity
from treeavoid._model.measures import size_with
from treeavoid._model.pattern import AnyPatterns, all_patterns, edge_kinds, patterns_in
from treeavoid._model.signature import SignatureLike
from treeavoid._support import budget, checks
from treeavoid._support.choices import Equivalence
from treeavoid._wilf import oeis as _oeis
from treeavoid._wilf.checkpoint import Checkpoint
from treeavoid._wilf.job import Job
from treeavoid._wilf.results import (
    DESCRIBED_IN_TEXT,
    FAMILY_TITLE,
    Classification,
    given_title,
)
from treeavoid._wilf.runner import Runner
from treeavoid._wilf.tasks import Source
from treeavoid._wilf.wilf_class import Member, WilfClass, describe_all, member_avoiding, source_of


def _member(item: AnyPatterns | TreeClass, family: Family | None) -> tuple[Member, Family]:
    """One item as a member, with its family. A class of avoiders becomes its patterns."""
    if isinstance(item, Av):
        family, item = item._family, item.patterns
    elif isinstance(item, TreeClass):
        return item, item._family
    patterns, family = patterns_in([item], family)
    if not patterns and not isinstance(family, TreeFamily):  # no pattern would name the family
        return everything(family), family
    return member_avoiding(patterns), family


def _members(
    source: SupportsIndex | Iterable[AnyPatterns | TreeClass],
    edges: str,
    family: Family | None,
    within: TreeClass | None,
) -> tuple[list[Member], Family, str]:
    """The things to classify, their family, and a phrase that names them."""
    if isinstance(source, SupportsIndex):
        size, family = checks.whole(source, "the size"), family or trees_of_arity(2)
        title = FAMILY_TITLE.format(size, "".join(map(str, edge_kinds(edges))), family)
        if not (source := all_patterns(size, edges, family)):
            has_edges = not isinstance(family, PathFamily)
            raise ValueError(f"there are no {title if has_edges else 'patterns without a step'}")
        if within is None:
            return list(source), family, title
    if isinstance(source, str) or not isinstance(source, Iterable):
        raise TypeError(f"classify takes a size, or a list of patterns or sets, not {source!r}")
    members: dict[Source, Member] = {}
    shared_family = family
    for item in source:
        if within is not None:
            if isinstance(item, TreeClass):
                item = within._narrowed(item._definition)
            else:
                item = within.avoiding(item)
        member, own_family = _member(item, family)
        shared_family = shared_family or own_family
        shared_family.require_same(own_family)
        members.setdefault(source_of(member), member)
    if shared_family is None or not members:
        raise ValueError("there is nothing to classify")
    has_classes = any(isinstance(member, TreeClass) for member in members.values())
    return list(members.values()), shared_family, given_title(shared_family, has_classes)


def classify(
    patterns: SupportsIndex | Iterable[AnyPatterns | TreeClass] | None = None,
    /,
    edges: str | None = None,
    arity: int | None = None,
    prove: bool = True,
    executor: Executor | None = None,
    checkpoint: str | PathLike[str] | None = None,
    *,
    equivalence: Equivalence = "avoiding",
    terms: int | None = None,
    seconds: float | None = None,
    oeis: str | PathLike[str] | None = None,
    jobs: int | None = None,
    describe: bool | None = None,
    signature: SignatureLike | None = None,
    leaves: int | None = None,
    within: TreeClass | None = None,
) -> Classification:
    """Sorts patterns into Wilf classes, in which equally many trees of each size avoid each one.

    It compares the counting series, which proves that different classes differ. Then it proves that
    the members of each class have the same series. A proof that runs out of time leaves its class
    unproved, and raises no error. All contiguous patterns with 10 leaves take seconds, and each
    further leaf takes several times as long.

    Args:
        patterns: A size, which stands for all patterns of that size, as `Pattern.all` lists them.
            For paths those are the words of so many steps. Or else a list of patterns, sets of
            patterns and classes. Leave it out if `leaves` is given.
        edges: The kinds of edges that the patterns of a size may have, as text made of 0
            (descendant), 1 (child) and 2 (branch). By default it is "01", or with `leaves` it is
            "1", as in Rowland's paper.
        arity: The arity of the trees. By default it is that of the given patterns, or 2.
        prove: Whether to prove that the members of each class have the same series. Without that,
            only mirror images and members with equal automata are known to agree for ever, and no
            equations are found.
        executor: A `concurrent.futures.Executor` that does the work in place of the local cores.
        checkpoint: The path of a SQLite file in which finished work is saved. The same call
            resumes from it.
        equivalence: "avoiding" compares the numbers of avoiders. "enumerating" compares the numbers
            of trees with each number of copies.
        terms: How many terms of the series to compare. By default the comparison goes on to at
            least twice the length that separates the classes.
        seconds: The time for each step of a proof. By default it is `limits.seconds`.
        oeis: The path of the OEIS file `stripped` or `stripped.gz`, in which to look the counts up.
            Without it, only the sequences of the papers are recognised.
        jobs: The most local cores to use. By default it uses all.
        describe: Whether to compute each class's equation and asymptotics at once, on the executor
            and into the checkpoint. Otherwise they are computed when they are first shown or read.
            By default it is true if there is an executor or a checkpoint, and there are at most
            1,000 classes.
        signature: The symbols of terms, to classify patterns of terms in place of those of trees.
        leaves: A number of leaves, which stands for the size of the trees that have so many.
        within: A class to which all members are restricted. A pattern p then stands for
            `within.avoiding(p)`, and a class c for `within & c`. It serves only the avoiding
            equivalence.

    Returns:
        The `Classification`, with a `WilfClass` for each class.

    Raises:
        NotationError: If the text of a pattern cannot be read.
        ValueError: If there is nothing to classify, the arguments do not go together, or the
            checkpoint is damaged or belongs to another job.
        TypeError: If neither `patterns` nor `leaves` is given, or `patterns` is a single text.
        OSError: If the checkpoint cannot be written, or the OEIS file cannot be read.
        LimitError: If comparing the series would pass one of the `limits`.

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
    family = family_named(arity, signature)
    if within is not None:
        if not isinstance(within, TreeClass):
            raise TypeError(f"within must be a class such as Av(...), not {within!r}")
        if marking:
            raise ValueError("within is for the avoiding equivalence, not for the enumerating one")
        family = family or within._family
        family.require_same(within._family)
    if leaves is not None:
        if patterns is not None or (family and not isinstance(family, TreeFamily)):
            raise ValueError(
                "leaves stand for the size of trees; give no patterns, signature or paths"
            )
        patterns = size_with(leaves, None if family is None else family.arity)
    elif patterns is None:
        raise TypeError("classify takes a size, a list of patterns or sets, or leaves")
    if edges is None:
        edges = "01" if leaves is None else "1"
    members, family, title = _members(patterns, edges, family, within)
    sets = list(map(source_of, members))
    if marking and any(isinstance(m, TreeClass) and not isinstance(m, Av) for m in members):
        raise ValueError("the enumerating equivalence is for patterns, not for other classes")
    if marking and isinstance(family, PathFamily):
        raise ValueError("the enumerating equivalence is not for paths; compare their Occurrences")
    jobs = min(jobs, _core.cores())
    with ExitStack() as stack:
        entries = stack.enter_context(_oeis.opened(oeis))
        store = None
        if checkpoint is not None:
            about = f"{equivalence} classes of {len(sets)} {title}"
            store = stack.enter_context(
                closing(Checkpoint(checkpoint, (sets, family, marking), about))
            )
        runner = Runner(executor, store, jobs)
        job = Job(sets, family, marking, runner)
        groups = job.by_series(terms)
        if prove:
            groups = job.by_equations(groups, seconds)
        classes = [
            WilfClass._of(
                tuple(members[m] for m in sorted(m for i in group for m in job.members[i])),
                tuple(members[i] for i in group),
                family,
                None if job.proved(group) else job.agreement[group[0]],
                max(job.separating_terms, _oeis.TERMS),
                undescribed=job.description_call(group, seconds) if prove else None,
            )
            for group in sorted(groups)
        ]
        if describe is None:
            has_executor_or_checkpoint = executor is not None or checkpoint is not None
            describe = has_executor_or_checkpoint and len(classes) <= DESCRIBED_IN_TEXT
        if describe:
            describe_all(classes, runner)
        result = Classification._of(classes, title, equivalence, jobs)
        if entries is not None:
            result._identify(entries)
    return result
