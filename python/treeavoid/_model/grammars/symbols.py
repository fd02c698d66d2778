"""The symbols that a grammar uses, and whether they fit a signature."""

from typing import Any

from treeavoid._model.grammars.rules import Part, Rules
from treeavoid._model.signature import ANY_NUMBER, Signature
from treeavoid._support.errors import NotationError


def _arguments(count: int) -> str:
    return "1 argument" if count == 1 else f"{count} arguments"


def _symbol_parts(rules: Rules) -> list[Part]:
    for part in rules.parts:
        if rules.is_sort(part) and part.arguments:
            raise NotationError(
                f"line {part.line}: {part.name} is a sort, with a rule on line "
                f"{rules.lines[part.name]}, and so takes no arguments"
            )
        if part.name[-1] in "+?" and (sort := part.name[:-1]) in rules.alternatives:
            raise NotationError(
                f"line {part.line}: '*' is the only repetition, so there is no {part.name}; write "
                f"f({sort}, {sort}*) for one or more, and two alternatives for one or none"
            )
    return [part for part in rules.parts if not rules.is_sort(part)]


def arities_used(rules: Rules) -> dict[str, Any]:
    """The arity of each symbol by its name, in the order of their first use."""
    parts = _symbol_parts(rules)
    variadic = {part.name for part in parts if rules.has_run(part)}
    firsts: dict[str, Part] = {}
    for part in parts:
        first = firsts.setdefault(part.name, part)
        if len(part.arguments) != len(first.arguments) and part.name not in variadic:
            raise NotationError(
                f"line {part.line}: the symbol {part.name} has {_arguments(len(part.arguments))} "
                f"here, but {len(first.arguments)} on line {first.line}; rename one, or give a "
                f"signature with {part.name}/*"
            )
    return {
        name: ANY_NUMBER if name in variadic else len(first.arguments)
        for name, first in firsts.items()
    }


def require_fit(rules: Rules, signature: Signature) -> None:
    arities = dict(zip(signature.names, signature.arities, strict=True))
    for sort, line in rules.lines.items():
        if sort in arities:
            raise NotationError(f"line {line}: {sort} is both a sort and a symbol of the signature")
    for part in _symbol_parts(rules):
        if part.name not in arities:
            raise NotationError(
                f"line {part.line}: {part.name} is neither a sort nor a symbol of the signature"
            )
        arity, has_run = arities[part.name], rules.has_run(part)
        if arity != ANY_NUMBER and (has_run or arity != len(part.arguments)):
            used = "a run of arguments" if has_run else _arguments(len(part.arguments))
            raise NotationError(
                f"line {part.line}: the symbol {part.name} has {used} here, but the signature has "
                f"{part.name}/{arity}"
            )
