"""Modules that pickles name, and that have moved."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_MOVED = {
    "_av": "_classes.kinds",
    "_drawing": "_formats.drawing",
    "_drawing.figures": "_formats.drawing.figures",
    "_drawing.pictures": "_formats.drawing.pictures",
    "_drawing.text": "_formats.drawing.text",
    "_files": "_formats.files",
    "_limits": "_support.limits",
    "_model.term": "_tree",
    "_pattern": "_model.pattern",
    "_series.occurrences": "_classes.occurrences",
}


class _Finder:
    """Python asks this last. It makes a moved module, with all the names of its successor."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, inner = name.partition(".")
        if package != "treeavoid" or inner not in _MOVED:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        successor = import_module(f"treeavoid.{_MOVED[module.__name__.partition('.')[2]]}")
        names = vars(successor).items()
        vars(module).update({name: value for name, value in names if not name.startswith("__")})


def install() -> None:
    sys.meta_path.append(_Finder())
