"""What to say when a user tries a name that another library has, such as Sage or Permuta."""

from typing import NoReturn, TypeVar

Class = TypeVar("Class", bound=type)

# For each of our classes: what to use, and the guesses that mean it.
_HINTS = {
    "treeavoid": {
        "Tree(text)": "BinaryTree LabelledBinaryTree Perm Permutation Node parse",
        "Av() for all binary trees": "BinaryTrees Trees AllTrees BinaryTreeClass catalan",
        "Av(patterns)": "Avoiding Avoid Avoiders PermSet Basis avoid",
        "Paths('dyck')": "DyckWords DyckPaths Dyck DyckWord Path",
        "Paths('motzkin')": "MotzkinPaths MotzkinWords Motzkin",
        "Av(signature='o/*') for plane trees": "OrderedTrees OrderedTree PlaneTrees",
        "Pattern(text).mesh()": "MeshPatt MeshPattern",
        "Pattern(text)": "Patt TreePattern",
        "Av(patterns).count(n)": "count enumeration",
        "Av(patterns).of_size(n)": "generate enumerate trees",
        "Av(patterns).sample(n)": "sample random_tree random",
        "Av(patterns).equation()": "equation gf generating_function",
        "Tree(text).matches(pattern)": "match matches contains",
        "classify(size)": "wilf_classes wilf",
        "read_phylogenies(path)": "read read_newick read_nexus load load_trees read_tree",
        "draw(item)": "plot show",
        "draw(item).format('tikz'), or format('latex') of a result": "latex",
        "bijections.find(p, q)": "bijection find_bijection",
        "the module words": "Words Word",
    },
    "TreeClass": {
        "count(n)": "cardinality size number length",
        "counts(n)": "enumeration sequence series terms coefficients",
        "of_size(n)": "of_length list generate enumerate trees members elements graded_component "
        "subset iterator up_to_length up_to_size all",
        "sample(n, rng=None)": "random_element random random_tree",
        "equation()": "generating_function gf genf get_genf ogf generating_series polynomial",
        "equation().recurrence()": "recurrence",
        "equation().closed_form()": "closed_form",
        "equation().asymptotics()": "asymptotics growth_rate growth",
        "smallest(), or unrank(n, 0)": "first an_element",
        "the attribute patterns of an Av": "basis",
        "equation().asymptotics().finite": "is_finite",
        "the operator in": "contains is_member",
        "the operator <=": "is_subclass issubset",
        "the operator &": "intersection intersect",
        "the operator |": "union",
        "the operator ~": "complement",
        "Occurrences(pattern, within=this)": "distribution occurrences statistics",
        "draw_listing(this, n)": "plot draw show",
    },
    "Tree": {
        "size": "node_number number_of_nodes",
        "leaves": "leaf_number num_leaves",
        "height": "depth",
        "size == 0": "is_empty",
        "mirror()": "left_right_symmetry reverse",
        "rotate(vertex, direction)": "left_rotate right_rotate",
        "preorder()": "to_permutation pre_order_traversal",
        "format('dyck')": "to_dyck_word",
        "format('newick', names=True)": "to_newick newick",
        "matches(pattern) or embeddings(pattern)": "occurrences_of occurrences",
        "len(matches(pattern))": "count_occurrences_of count_occurrences",
        "draw(tree)": "plot show draw ascii_art",
        "Av().sample(n, rng=None)": "random",
        "Av().of_size(n)": "of_length",
    },
    "Pattern": {
        "tree.matches(pattern) or tree.embeddings(pattern)": "occurrences_in matches",
        "tree.contains(pattern)": "contained_in avoided_by",
        "mirror()": "reverse left_right_symmetry all_syms",
        "draw(pattern)": "plot show draw",
    },
    "Equation": {
        "series(n)": "coefficients terms taylor expand counts",
        "closed_form()": "solve",
        "format('latex')": "latex to_latex",
        "polynomial, which is of SymPy": "to_sympy sympy as_expr",
        "asymptotics().growth_rate": "growth_rate",
    },
    "Classification": {
        "pandas.DataFrame(result.records())": "to_pandas to_dataframe to_frame df rows to_records",
        "format('csv')": "to_csv",
        "format('json')": "to_json",
        "format('latex')": "to_latex",
    },
    "Phylogeny": {
        "names": "leaves taxa tips get_terminals leaf_nodes get_leaf_names taxon_namespace",
        "clades('(A,B);')": "cherries matches contains",
        "format()": "newick to_newick as_string write",
        "draw(phylogeny)": "plot show draw",
    },
    "Picture": {"save(path)": "savefig write to_file export", "print(picture)": "show"},
}


def missing(owner: str, kind: str, name: str) -> AttributeError:
    """The error for a name that the `owner` lacks. Its `kind` chooses the hints."""
    meant = (hint for hint, guesses in _HINTS[kind].items() if name in guesses.split())
    advice = "".join(f"; use {hint}" for hint in meant)
    return AttributeError(f"{owner} has no attribute {name!r}{advice}")


def _refuse(item: object, kind: str, name: str) -> object:
    """The `__getattr__` of a class with hints. It also runs on a property's AttributeError."""
    if hasattr(type(item), name):
        return object.__getattribute__(item, name)  # which raises that error again
    raise missing(f"{type(item).__name__!r} object", kind, name)


def with_hints(owner: Class) -> Class:
    """Gives a class hints. Type checkers do not see this, and so still report a misspelt name."""
    owner.__getattr__ = lambda item, name: _refuse(item, owner.__name__, name)  # type: ignore[attr-defined]
    return owner


class _Refusal(property):
    """A property that raises the hint, on the class as well, as in `Tree.random(10)`."""

    def __init__(self, kind: str, name: str, hint: str) -> None:
        self._kind, self._name, self.__doc__ = kind, name, f"This is no attribute; use {hint}."

    def __get__(self, item: object, owner: type | None = None) -> NoReturn:
        raise missing(repr(self._kind), self._kind, self._name)


def properties_that_refuse(kind: str) -> dict[str, property]:
    """Hints as properties, for a class whose methods a `__getattr__` would slow down too much."""
    pairs = ((name, hint) for hint, guesses in _HINTS[kind].items() for name in guesses.split())
    return {name: _Refusal(kind, name, hint) for name, hint in pairs}
