"""The one door through which objects are pickled.

A pickle names `restore` and holds a kind, a version and plain data, so classes may move or change.
This module's name, and every version of every kind, must stay readable.
"""

from importlib import import_module
from typing import Any

# For each kind: the module, the class, and for versions 1, 2, ... its method that takes the data.
_KINDS = {
    "tree": ("_tree", "Tree", ["_of"]),
    "pattern": ("_model.pattern", "Pattern", ["_of"]),
    "signature": ("_model.signature", "Signature", ["_of"]),
    "term": ("_model.term", "Term", ["_of"]),
    "term pattern": ("_model.term_pattern", "TermPattern", ["_of_numbers"]),
    "definition": ("_model.definitions", "Definition", ["_of", "_of"]),
    "av": ("_classes.kinds", "Av", ["_of_shapes"]),
    "class": ("_classes.tree_class", "TreeClass", ["_of"]),
    "occurrences": ("_classes.occurrences", "Occurrences", ["_of", "_of"]),
    "equation": ("_series.equation", "Equation", ["from_dict"]),
    "recurrence": ("_series.recurrence", "Recurrence", ["_of"]),
    "asymptotics": ("_series.asymptotics", "Asymptotics", ["from_dict"]),
    "classification": ("_wilf.results", "Classification", ["_of"]),
    "wilf class": ("_wilf.wilf_class", "WilfClass", ["_of"]),
    "bijection": ("bijections._base", "Bijection", ["_of"]),
    "table": ("_formats.tables", "Table", ["_of"]),
    "system": ("_series.symbolic", "System", ["_of"]),
}


def reduce(kind: str, *data: Any) -> tuple[Any, ...]:
    """The data must be that of the kind's last version."""
    return restore, (kind, len(_KINDS[kind][2]), *data)


def restore(kind: str, version: int, *data: Any) -> Any:
    module, name, methods = _KINDS.get(kind, ("", "", []))
    if not 1 <= version <= len(methods):
        raise ValueError(f"this pickle ({kind!r}, version {version}) needs a newer treeavoid")
    owner = getattr(import_module(f"treeavoid.{module}"), name)
    return getattr(owner, methods[version - 1])(*data)
