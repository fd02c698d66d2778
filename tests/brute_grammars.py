"""Grammars by definition, for the terms of brute_terms.

A grammar maps each sort to its alternatives. Each is a sort, or a symbol's name and its arguments,
among which (STAR, alternative) is a run.
"""

from brute_terms import ANY

STAR = "*"


def derives(grammar, wanted, term, tried=()):
    """`tried` has the sorts that are already being tried for this very term."""
    if isinstance(wanted, str):
        return wanted not in tried and any(
            derives(grammar, each, term, (*tried, wanted)) for each in grammar[wanted]
        )
    return wanted[0] == term[0] and derives_row(grammar, wanted[1:], term[1:])


def derives_row(grammar, wanted, terms):
    if not wanted:
        return not terms
    is_run = wanted[0][0] == STAR
    if is_run and derives_row(grammar, wanted[1:], terms):
        return True
    return (
        bool(terms)
        and derives(grammar, wanted[0][1] if is_run else wanted[0], terms[0])
        and derives_row(grammar, wanted if is_run else wanted[1:], terms[1:])
    )


def random_grammar(rng, signature):
    """Its start is A, which has a term. It is often ambiguous, and may have any other fault."""
    sorts = "ABC"[: rng.randint(1, 3)]

    def alternative(depth):
        if depth == 0 or rng.random() < (0.15 if depth == 2 else 0.75):
            return rng.choice(sorts)
        name, arity, _ = rng.choice(signature)
        if arity != ANY:
            return name, *(alternative(depth - 1) for _ in range(arity))
        items = [alternative(depth - 1) for _ in range(rng.randint(0, 3))]
        return name, *((STAR, item) if rng.random() < 0.4 else item for item in items)

    leaves = [(name,) for name, arity, _ in signature if arity in (0, ANY)]
    grammar = {sort: [alternative(2) for _ in range(rng.randint(2, 4))] for sort in sorts}
    for sort in sorts:
        if sort == "A" or rng.random() < 0.7:
            grammar[sort].append(rng.choice(leaves))
    return grammar


def text(grammar):
    def of(part):
        if isinstance(part, str):
            return part
        if part[0] == STAR:
            return f"{of(part[1])}*"
        return f"{part[0]}({', '.join(map(of, part[1:]))})" if part[1:] else part[0]

    return "\n".join(f"{sort} = {' | '.join(map(of, parts))}" for sort, parts in grammar.items())
