"""JSON in the earlier versions of its formats. docs/reference.md says what each version has.

It is read as the latest version. It is written as the earliest that can say it, since programs that
were made for that one must go on reading it.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from treeavoid._earlier import codes
from treeavoid._model.definitions import Definition, Formula, MarkedWithin, of_tree_patterns
from treeavoid._model.families import Family, TreeFamily, family_in
from treeavoid._model.shape import Shape
from treeavoid._support import checks, stored

LATEST = 4
_KINDS = {"avoiders": "avoiding", "occurrences": "occurrences"}


def may_use_clusters(pattern: Shape) -> bool:
    """Up to 8 leaves an equation keeps a certificate that version 1 can hold."""
    return len(pattern[1]) >= 17


def earliest_version(definition: Definition) -> int:
    """The first version of the format that can hold such a class under "class"."""
    inner = definition.within if isinstance(definition, MarkedWithin) else definition
    is_new_formula = isinstance(inner, Formula) and inner.has_steps_or_xor
    return 4 if is_new_formula or not isinstance(definition.family, TreeFamily) else 2


def report_version(family: Family, classes: Iterable[Definition]) -> int:
    """The version for a classification that has these classes among its members."""
    return max([1 if isinstance(family, TreeFamily) else 4, *map(earliest_version, classes)])


def equation_subject(problem: Definition, system: str) -> dict[str, Any]:
    """The version of an equation, and the fields that say what it counts."""
    if system == "cluster" or (given := of_tree_patterns(problem)) is None:
        version = 3 if system == "cluster" else earliest_version(problem)
        return {"version": version, "class": problem.to_data(), **problem.family.fields}
    return {
        "version": 1,
        "patterns": given.written(),
        **problem.family.fields,
        "counts": "occurrences" if problem.markers else "avoiders",
    }


def _has_codes(family: Family, version: int) -> bool:
    return version < 4 and family.signature is not None


def class_data(data: Any, family: Family, version: int) -> Any:
    """Converts the definition of a class from a document of that version to the latest."""
    return codes.decoded_definition(data, family, str) if _has_codes(family, version) else data


def equation(data: Mapping[str, Any], version: int) -> dict[str, Any]:
    """Converts an equation to the latest version. The form of its other fields must be right."""
    if version == 1:
        stored.require_form(data, {"patterns": [str], "counts": str}, "the equation")
        kind = _KINDS[checks.one_of(data["counts"], "counts", _KINDS)]
        data = {**data, "class": {kind: data["patterns"]}}
    stored.require_form(data, {"class": dict}, "the equation")
    family, certificate = family_in(data), data["certificate"]
    if _has_codes(family, version) and certificate["system"] == "automaton":
        certificate = {**certificate, "system": codes.SYSTEM}
    return {**data, "class": class_data(data["class"], family, version), "certificate": certificate}


def law_text(text: str) -> str:
    """Respells a law of the first release, which wrote 1 and 1^n, and exponents in parentheses."""
    text = re.sub(r" \* 1\^n(?= \* |;|$)", "", text).replace("~ 1 * ", "~ ")
    text = re.sub(r"n\^\(1\)(?=;|$)", "n", text)
    return re.sub(r"n\^\((\d+)\)(?=;|$)", r"n^\1", text)


def summary_text(text: Any) -> Any:
    """Respells a summary of the first release, which did not name the prime of its comparison."""
    if not isinstance(text, str):
        return text
    return re.sub(r"terms\.$", "terms modulo the prime 2^60 - 93.", text)
