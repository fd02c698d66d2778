"""Files, reports, pictures, and input for other programs.

Importing it registers how each type is shown. The module that does so is loaded at the first use.
"""

from functools import partial
from importlib import import_module
from typing import Any

from treeavoid._support import display

# For a type and an aspect: a module of this package, and its function.
_WAYS = {
    ("Tree", "notebook"): ("drawing.pictures", "notebook_svg"),
    ("Term", "notebook"): ("drawing.pictures", "notebook_svg"),
    ("Phylogeny", "notebook"): ("drawing.pictures", "notebook_svg"),
    ("Pattern", "notebook"): ("drawing.pictures", "notebook_svg"),
    ("TreeClass", "notebook"): ("notebook", "of_class"),
    ("Occurrences", "notebook"): ("notebook", "of_patterns"),
    ("Bijection", "notebook"): ("notebook", "of_bijection"),
    ("Equation", "format"): ("equations", "write_equation"),
    ("Equation", "notebook"): ("equations", "formula_for_notebook"),
    ("Recurrence", "format"): ("equations", "write_recurrence"),
    ("Recurrence", "notebook"): ("equations", "formula_for_notebook"),
    ("Asymptotics", "format"): ("equations", "write_asymptotics"),
    ("Asymptotics", "notebook"): ("equations", "formula_for_notebook"),
    ("System", "format"): ("equations", "write_system"),
    ("System", "notebook"): ("equations", "system_for_notebook"),
    ("Classification", "format"): ("reports", "write_report"),
    ("Classification", "notebook"): ("reports", "report_for_notebook"),
}


def _call(module: str, function: str, *arguments: Any) -> Any:
    return getattr(import_module(f"{__name__}.{module}"), function)(*arguments)


for _key, _way in _WAYS.items():
    display.register(*_key, partial(_call, *_way))
