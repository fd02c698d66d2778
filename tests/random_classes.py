"""Random classes of terms, each with a test of its members that is written from the definitions."""

import random
import warnings

import brute_grammars
import brute_terms as brute
from treeavoid import Av, Containing, Grammar, Height, Signature, TreeClass


def random_grammar(rng, symbols):
    rules = brute_grammars.random_grammar(rng, symbols)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".* the sort .*")
        grammar = Grammar(brute_grammars.text(rules), signature=symbols)
    return grammar, lambda term: brute_grammars.derives(rules, "A", term)


def random_class(rng, symbols, depth=1):
    """A class, and the test of its members."""
    signature, kind = Signature(symbols), rng.choice("AAAACKHFGGG" + "&|~" * depth)
    if kind == "G" or (kind == "F" and brute.ANY in signature.arities):
        return random_grammar(rng, symbols)
    patterns = {brute.random_pattern(rng, symbols, 2) for _ in range(rng.randint(1, 2))}
    texts = sorted(map(brute.text, patterns))

    def found(term):
        return sum(len(brute.matches(p, term)) for p in patterns)

    if kind in "&|~":
        (a, in_a), (b, in_b) = (random_class(rng, symbols, depth - 1) for _ in range(2))
        return {
            "&": (a & b, lambda t: in_a(t) and in_b(t)),
            "|": (a | b, lambda t: in_a(t) or in_b(t)),
            "~": (~a, lambda t: not in_a(t)),
        }[kind]

    def value(name, *states):
        return (ord(name) + sum(i * state for i, state in enumerate(states, 1))) % 3

    def folded(term):
        return value(term[0], *map(folded, term[1:]))

    if kind == "F":
        return TreeClass.from_fold(vertex=value, accept=bool, signature=signature), folded
    return {
        "A": (Av(texts, signature=signature), lambda t: found(t) == 0),
        "C": (Containing(texts, signature=signature), lambda t: found(t) > 0),
        "K": (Containing(texts, copies=1, signature=signature), lambda t: found(t) == 1),
        "H": (Height(2, signature=signature), lambda t: brute.height(t) <= 2),
    }[kind]


def case(seed, most=1500):
    rng = random.Random(seed)
    symbols = (brute.random_variadic_signature if seed % 2 else brute.random_signature)(rng)
    return rng, symbols, brute.largest_size(symbols, most), *random_class(rng, symbols)
