"""From the text of a grammar to its rules. Every error names its line."""

import re
from typing import NoReturn

from treeavoid._model.grammars.rules import Part, Rules
from treeavoid._model.signature import is_name
from treeavoid._support import checks
from treeavoid._support.errors import NotationError

_PREFIX_FORM = "; a term is written as add(E, E)"
_LINE_END = re.compile("\r\n|[\r\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\ufeff\u200b\u2060]")
_LETTER = r"[^\s(),;|#]"
_BLANKS = re.compile(r"(?:[^\S\n]|#.*)*")  # within a line; a comment counts as one
_BLANK_LINES = re.compile(r"(?:\s|#.*)*")
_BETWEEN_RULES = re.compile(r"(?:[\s;]|#.*)*")
_NAME = re.compile(f"{_LETTER}+")
_LEFT_SIDE = re.compile(rf"({_LETTER}+?)[^\S\n]*(?:::=|:=|->|→|=)")
# The start of a rule on a later line, where it cannot be a symbol such as `<=`.
_NEXT_RULE = re.compile(r"[^\S\n]*(?:#.*)?\n\s*<?\w+>?[^\S\n]*(?:::=|:=|->|→|=)(?![=(])")


class _Reader:
    def __init__(self, text: str) -> None:
        self._text = _INVISIBLE.sub(" ", _LINE_END.sub("\n", text))
        self._place, self._line = 0, 1
        self._rules = Rules()

    def read(self) -> Rules:
        self._pass(_BETWEEN_RULES)
        while self._peek():
            self._read_rule()
            self._pass(_BETWEEN_RULES)
        if not self._rules.alternatives:
            raise NotationError("the grammar has no rule; one is 'E = x | add(E, E)'")
        return self._rules

    def _peek(self) -> str:
        return self._text[self._place : self._place + 1]

    def _pass(self, expression: re.Pattern[str]) -> re.Match[str] | None:
        """Passes over what the expression matches here, if it does."""
        if found := expression.match(self._text, self._place):
            self._place = found.end()
            self._line += found[0].count("\n")
        return found

    def _take(self, sign: str, blanks: re.Pattern[str] = _BLANK_LINES) -> bool:
        """Passes over the sign and the `blanks` before it, if it is next."""
        before = self._place, self._line
        self._pass(blanks)
        if self._peek() == sign:
            self._place += 1
            return True
        self._place, self._line = before
        return False

    def _fail(self, cause: str) -> NoReturn:
        raise NotationError(f"line {self._line}: {cause}")

    def _refuse_next(self, expected: str, advice: str = "") -> NoReturn:
        word = _NAME.match(self._text, self._place)
        found = word[0][:60] if word else self._peek()
        shown = {"": "the end", "\n": "the end of the line"}.get(found, repr(found))
        self._fail(f"expected {expected}, but found {shown}{advice}")

    def _advice(self) -> str:
        """For text that is not expected here, what other notations mean by it."""
        rest = self._text[self._place :].partition("\n")[0]
        if rest.startswith(("//", "--", "%", "/*")):
            return "; a comment starts with #"
        if _LEFT_SIDE.match(rest):
            return "; a ';' or the end of a line stands between two rules"
        return "; write '=' for the ':'" if re.match(r"\w+\s*:", rest) else ""

    def _checked_name(self, name: str) -> str:
        if "\ufffd" in name:
            self._fail("this is neither UTF-8 nor UTF-16; save it as UTF-8")
        if name in ("_", "...", "…"):
            self._fail(f"{name!r} belongs in a pattern; a grammar has a sort there, as E or E*")
        if not is_name(name):
            self._fail(f"{name[:60]!r} cannot name a symbol or a sort")
        return name

    def _read_rule(self) -> None:
        if (left_side := self._pass(_LEFT_SIDE)) is None:
            self._refuse_next("a rule such as 'E = x | add(E, E)'", self._advice())
        sort = self._checked_name(left_side[1])
        if sort.endswith("*"):
            self._fail(f"{sort} cannot name a sort, since a '*' makes a run")
        self._rules.lines.setdefault(sort, self._line)
        roots = self._rules.alternatives.setdefault(sort, [])
        self._take("|")  # alternatives that stand on lines of their own often all start with it
        roots.append(self._read_alternative())
        while self._take("|"):
            roots.append(self._read_alternative())
        self._pass(_BLANKS)
        if self._peek() not in ("", "\n", ";"):
            self._refuse_next("'|' or the end of the rule", self._advice() or _PREFIX_FORM)

    def _read_alternative(self) -> int:
        """Reads one alternative, and returns the index of the part at its root."""
        if _NEXT_RULE.match(self._text, self._place):
            self._fail("the rule ends where an alternative is due")
        parts = self._rules.parts
        root = len(parts)
        unclosed: list[Part] = []
        while True:
            part, opens = self._read_head()
            if unclosed:
                unclosed[-1].arguments.append(len(parts))
            parts.append(part)
            if opens and not self._take(")"):
                unclosed.append(part)
                continue
            self._read_star(part)
            while unclosed and self._take(")"):
                self._read_star(unclosed.pop())
            if not unclosed:
                break
            if not self._take(","):
                self._pass(_BLANKS)
                self._refuse_next("',' or ')'", f" in the arguments of {unclosed[-1].name}")
        if parts[root].is_run:
            self._fail(
                f"a run stands among the arguments of a symbol, as in f({parts[root].name}*)"
            )
        return root

    def _read_head(self) -> tuple[Part, bool]:
        """A name, and whether a parenthesis opens after it."""
        self._pass(_BLANK_LINES)
        if (word := self._pass(_NAME)) is None:
            self._refuse_next("a symbol or a sort")
        name, opens = word[0], self._take("(", _BLANKS)
        if len(name) > 1 and name.endswith("*") and not opens:
            name = name[:-1]
            self._place -= 1
        return Part(self._checked_name(name), self._line), opens

    def _read_star(self, part: Part) -> None:
        part.is_run = self._take("*", _BLANKS)


def read_rules(text: str) -> Rules:
    checks.require_memory(200 * len(text), "the grammar")
    return _Reader(text).read()
