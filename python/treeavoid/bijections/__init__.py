"""The bijections of the papers, and a search for one between two patterns.

>>> from treeavoid import bijections
>>> b = bijections.find("21435,1111", "13254,1111")
>>> b("13254"), b.proved, b.structural
(Tree('21435'), True, True)
"""

from treeavoid.bijections._base import Bijection, by_rank, first_difference, mirror
from treeavoid.bijections._base import made_by as _made_by
from treeavoid.bijections._base import maker as _maker
from treeavoid.bijections._citations import lemma
from treeavoid.bijections._lemmas import lemma_23
from treeavoid.bijections._open_problem import odd_coloured_path, skew_motzkin_path
from treeavoid.bijections._overlaps import overlaps, self_overlaps
from treeavoid.bijections._partitions import growth_pattern, growth_string, partition, signature
from treeavoid.bijections._paths import (
    bitstring,
    catastrophe_path,
    dyck_path,
    motzkin_left_factor,
    motzkin_path,
    two_coloured_path,
)
from treeavoid.bijections._permutations import algorithm_j, jump, permutation, to_permuta
from treeavoid.bijections._replacements import Replacement, decide, replace, replacements
from treeavoid.bijections._rowland import (
    dyck_subword,
    dyck_word,
    motzkin_to_dyck,
    omega,
    plane_tree,
    rowland_motzkin_path,
)
from treeavoid.bijections._search import find
from treeavoid.bijections._spines import spine_reversal
from treeavoid.bijections._ternary import cutting, relabelling, schroeder

__all__ = [
    "Bijection",
    "Replacement",
    "algorithm_j",
    "bitstring",
    "by_rank",
    "catastrophe_path",
    "cutting",
    "decide",
    "dyck_path",
    "dyck_subword",
    "dyck_word",
    "find",
    "first_difference",
    "growth_pattern",
    "growth_string",
    "jump",
    "lemma",
    "lemma_23",
    "mirror",
    "motzkin_left_factor",
    "motzkin_path",
    "motzkin_to_dyck",
    "odd_coloured_path",
    "omega",
    "overlaps",
    "partition",
    "permutation",
    "plane_tree",
    "relabelling",
    "replace",
    "replacements",
    "rowland_motzkin_path",
    "schroeder",
    "self_overlaps",
    "signature",
    "skew_motzkin_path",
    "spine_reversal",
    "to_permuta",
    "two_coloured_path",
]


@_maker("named")
def _named(name: str) -> Bijection:
    """A map of the papers that takes no arguments, and so has no conditions."""
    if not isinstance(found := globals().get(name), Bijection):
        raise ValueError(f"there is no bijection {name!r}")
    return found


for _name in __all__:
    if isinstance(globals()[_name], Bijection):
        _made_by(_named(_name), "named", _name)
