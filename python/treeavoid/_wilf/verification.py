"""Checks what a classification says, by doing again the work that each claim rests on."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from treeavoid import _core
from treeavoid._model.definitions import Definition
from treeavoid._model.families import Family
from treeavoid._series.asymptotics import Asymptotics
from treeavoid._series.equation import Equation
from treeavoid._support import progress
from treeavoid._wilf.job import Job
from treeavoid._wilf.runner import Runner
from treeavoid._wilf.tasks import Source, definition_of


class Claim(NamedTuple):
    """What is said of one class."""

    members: list[Source]
    representatives: list[Source]
    terms: int | None
    equation: Equation | None
    asymptotics: Asymptotics | None


def _fault_within(claim: Claim, family: Family, marking: bool, seconds: float) -> str | None:
    chosen = [definition_of(source, family, marking) for source in claim.representatives]
    if any(bool(definition_of(m, family, marking).markers) != marking for m in claim.members):
        return "has a member for which this equivalence is not defined"
    images = {*chosen, *(each.mirror_if_any() for each in chosen)}
    keys: set[bytes] = set()

    def is_represented(definition: Definition) -> bool:
        if definition in images:
            return True
        if not keys:
            keys.update(each.automaton().key() for each in images)
        return definition.automaton().key() in keys

    if not all(is_represented(definition_of(m, family, marking)) for m in claim.members):
        return "has a member with the automaton of no representative"
    equation = claim.equation
    if equation is not None:
        problem = equation._problem
        is_same_kind = problem.family == family and bool(problem.markers) == marking
        if equation.by != "size" or not (is_same_kind and is_represented(problem)):
            return "has the equation of another class"
        if fault := equation.fault(seconds=seconds):
            return f"has an equation that is not verified: {fault}"
    if claim.asymptotics is not None and not (
        equation
        and not marking
        and claim.asymptotics.follows_from(equation.asymptotics(seconds=seconds))
    ):
        return "has asymptotics that its equation does not give"
    return None


def _fault_of_merging(job: Job, places: Sequence[int]) -> str | None:
    """A job merges mirror images and equal automata, whatever classes they are said to be in."""
    for merged in job.members.values():
        if len(numbers := sorted({places[i] + 1 for i in merged})) > 1:
            return (
                f"classes {numbers[0]} and {numbers[1]} have members with the same trees, or with "
                "their mirror images"
            )
    return None


def _fault_of_series(claims: Sequence[Claim], job: Job, seconds: float) -> str | None:
    """The job has all representatives, class after class."""
    places = [number for number, claim in enumerate(claims) for _ in claim.representatives]
    if fault := _fault_of_merging(job, places):
        return fault
    groups = defaultdict(list)
    for i in job.members:
        groups[places[i]].append(i)
    by_terms = defaultdict(list)
    for number, group in groups.items():
        if len(group) > 1:
            by_terms[claims[number].terms].append(group)
    for terms, wanted in by_terms.items():
        found = job.split(wanted, terms or 32, bool)
        if terms is None:
            found = job.by_equations(found, seconds)
        if fault := _fault_of_merging(job, places):
            return fault
        numbers = [places[group[0]] for group in found]
        classes_found = Counter(numbers)
        for number, group in zip(numbers, found, strict=True):
            if classes_found[number] > 1:
                return f"class {number + 1} has members whose series differ"
            if terms is None and not job.proved(group):
                return (
                    f"class {number + 1} was not proved again within {seconds:g} seconds a member"
                )
    return None


def fault_of(
    claims: Sequence[Claim], family: Family, marking: bool, length: int, seconds: float
) -> str | None:
    """The classes must part within `length` terms."""

    def job_of(sources: list[Source]) -> Job:
        job = Job(sources, family, marking, Runner(None, None, _core.cores()))
        job.choose_series(length)
        return job

    with progress.task("checking the classes", len(claims)) as advance:
        for number, claim in enumerate(claims, 1):
            if fault := _fault_within(claim, family, marking, seconds):
                return f"class {number} {fault}"
            advance(1)
    firsts = job_of([claim.representatives[0] for claim in claims])
    if len(firsts.split([list(firsts.members)], length, bool)) < len(claims):
        return f"two classes do not part within {length} terms"
    everyone = [source for claim in claims for source in claim.representatives]
    return _fault_of_series(claims, job_of(everyone), seconds)
