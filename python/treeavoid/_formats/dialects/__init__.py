"""One object for each language in which results are written."""

from collections.abc import Collection

from treeavoid._formats.dialects.algebra_systems import Maple, Mathematica, Sage
from treeavoid._formats.dialects.data import BFile, Json, Pari
from treeavoid._formats.dialects.plain import Dialect
from treeavoid._formats.dialects.typeset import Latex, LatexFile
from treeavoid._support import checks

TEXT, LATEX, JSON = Dialect(), Latex(), Json()

_DIALECTS = {
    "text": TEXT,
    "latex": LATEX,
    "maple": Maple(),
    "mathematica": Mathematica(),
    "sage": Sage(),
    "tex": LatexFile(),
    "json": JSON,
    "pari": Pari(),
    "bfile": BFile(),
}

# The names of those that can write each kind of result.
FOR_FORMULAS = "text", "latex", "maple", "mathematica", "sage"
FOR_EQUATIONS = *FOR_FORMULAS, "tex", "json", "pari"
FOR_SEQUENCES = "text", "maple", "mathematica", "sage", "latex", "json", "bfile"


def named(name: str, among: Collection[str] = _DIALECTS) -> Dialect:
    return _DIALECTS[checks.one_of(name, "the format", among)]
