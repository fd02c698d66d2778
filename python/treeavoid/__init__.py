"""Pattern avoidance in trees and words.

Start with `Av`, the class of the trees that avoid some patterns. Like every `TreeClass`, it counts,
lists, ranks and samples its members, and finds the equation of their generating function. `Tree`,
`Term` and `Pattern` are single objects, `Occurrences` counts the copies of patterns, and `classify`
sorts patterns into Wilf classes. The subpackages are `words`, `bijections` and `papers`.

>>> from treeavoid import Av
>>> Av("21543,1011").counts(8)
[1, 1, 2, 5, 14, 41, 123, 374, 1147]
"""

import importlib as _importlib
import typing as _typing

# These two register how objects are shown and how they are restored.
from treeavoid import _formats, _pickles  # noqa: F401
from treeavoid._earlier import modules as _modules
from treeavoid._support.guesses import missing as _missing

_modules.install()

if _typing.TYPE_CHECKING:
    from treeavoid import bijections, papers, words
    from treeavoid._classes.grammar import Grammar
    from treeavoid._classes.kinds import Av, Containing, Height
    from treeavoid._classes.occurrences import Occurrences
    from treeavoid._classes.paths import Paths
    from treeavoid._classes.tree_class import TreeClass
    from treeavoid._formats.drawing.pictures import Picture, draw, draw_listing
    from treeavoid._formats.drawing.plots import draw_distribution, draw_growth
    from treeavoid._formats.files import read_phylogenies, read_trees
    from treeavoid._formats.tables import Table
    from treeavoid._model.pattern import Pattern
    from treeavoid._model.phylogeny import Phylogeny
    from treeavoid._model.signature import Signature
    from treeavoid._series.asymptotics import Asymptotics
    from treeavoid._series.equation import Equation
    from treeavoid._series.recurrence import Recurrence
    from treeavoid._support.errors import LimitError, NotationError
    from treeavoid._support.limits import limits
    from treeavoid._tree import Term, Tree
    from treeavoid._wilf.pipeline import classify
    from treeavoid._wilf.results import Classification
    from treeavoid._wilf.wilf_class import WilfClass

__all__ = [
    "Asymptotics",
    "Av",
    "Classification",
    "Containing",
    "Equation",
    "Grammar",
    "Height",
    "LimitError",
    "NotationError",
    "Occurrences",
    "Paths",
    "Pattern",
    "Phylogeny",
    "Picture",
    "Recurrence",
    "Signature",
    "Table",
    "Term",
    "Tree",
    "TreeClass",
    "WilfClass",
    "bijections",
    "classify",
    "draw",
    "draw_distribution",
    "draw_growth",
    "draw_listing",
    "limits",
    "papers",
    "read_phylogenies",
    "read_trees",
    "words",
]
__version__ = "0.2.0"

# Each name loads on its first use, so that a program waits only for what it needs.
_MODULES = {
    "Grammar": "_classes.grammar",
    "Av": "_classes.kinds",
    "Containing": "_classes.kinds",
    "Height": "_classes.kinds",
    "Paths": "_classes.paths",
    "TreeClass": "_classes.tree_class",
    "Pattern": "_model.pattern",
    "Signature": "_model.signature",
    "LimitError": "_support.errors",
    "NotationError": "_support.errors",
    "limits": "_support.limits",
    "Term": "_tree",
    "Tree": "_tree",
    "Asymptotics": "_series.asymptotics",
    "Equation": "_series.equation",
    "Occurrences": "_classes.occurrences",
    "Recurrence": "_series.recurrence",
    "Classification": "_wilf.results",
    "WilfClass": "_wilf.wilf_class",
    "classify": "_wilf.pipeline",
    "Picture": "_formats.drawing.pictures",
    "draw": "_formats.drawing.pictures",
    "draw_listing": "_formats.drawing.pictures",
    "draw_distribution": "_formats.drawing.plots",
    "draw_growth": "_formats.drawing.plots",
    "Table": "_formats.tables",
    "papers": "papers",
    "Phylogeny": "_model.phylogeny",
    "read_phylogenies": "_formats.files",
    "read_trees": "_formats.files",
    "bijections": "bijections",
    "words": "words",
}


def _load(name: str) -> _typing.Any:
    if name not in _MODULES:
        raise _missing("module 'treeavoid'", "treeavoid", name)
    module = _importlib.import_module(f"treeavoid.{_MODULES[name]}")
    is_subpackage = _MODULES[name] == name
    globals()[name] = module if is_subpackage else getattr(module, name)
    return globals()[name]


if not _typing.TYPE_CHECKING:  # a type checker would then take any name, however misspelt
    __getattr__ = _load


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
