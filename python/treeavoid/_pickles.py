"""Unpickles every object of the package. Stored pickles name `restore`, so it must never move."""

from importlib import import_module
from typing import Any

from treeavoid._support import pickling

# For each kind: the module, the class, and its method that takes the data.
_KINDS = {
    "tree": ("_tree", "Tree", "_of"),
    "term": ("_tree", "Term", "_of"),
    "phylogeny": ("_model.phylogeny", "Phylogeny", "_of"),
    "pattern": ("_model.pattern", "Pattern", "_of_stored"),
    "signature": ("_model.signature", "Signature", "_of"),
    "definition": ("_model.definitions", "Definition", "_of_stored"),
    "av": ("_classes.kinds", "Av", "_of_stored"),
    "paths": ("_classes.paths", "Paths", "_of_text"),
    "class": ("_classes.tree_class", "TreeClass", "_of"),
    "occurrences": ("_classes.occurrences", "Occurrences", "_of_stored"),
    "equation": ("_series.equation", "Equation", "from_dict"),
    "recurrence": ("_series.recurrence", "Recurrence", "_of"),
    "asymptotics": ("_series.asymptotics", "Asymptotics", "from_dict"),
    "classification": ("_wilf.results", "Classification", "_of"),
    "wilf class": ("_wilf.wilf_class", "WilfClass", "_of_stored"),
    "bijection": ("bijections._base", "Bijection", "_of"),
    "table": ("_formats.tables", "Table", "_of"),
    "system": ("_series.symbolic", "System", "_of"),
}


def restore(kind: str, version: int, *data: Any) -> Any:
    from treeavoid._earlier import pickles as earlier  # it loads the whole model

    kind, version, data = earlier.migrated(kind, version, data)
    if kind not in _KINDS or version != pickling.version_of(kind):
        raise ValueError(f"this pickle ({kind!r}, version {version}) needs a newer treeavoid")
    module, name, method = _KINDS[kind]
    return getattr(getattr(import_module(f"treeavoid.{module}"), name), method)(*data)


pickling.restore_by(restore)
