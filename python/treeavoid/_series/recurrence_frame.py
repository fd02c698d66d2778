"""The frame of a recurrence: the heading before its formula, and the range and credits after it.

No text is skipped that could be mathematics. Each character belongs to the formula, to the range,
or to a word, name, date or punctuation mark of the lists below. After a signature there may also be
prose, of which the user is warned. Anything else is refused.
"""

from __future__ import annotations

import re
from typing import NamedTuple, NoReturn

from treeavoid._support.errors import NotationError, warn

# Patterns take digits as [0-9], since \d also matches those of other scripts.
_DASH = "[-–−]"

_LINE_LABEL = re.compile(r"\s*(?:%[CFN]\s+A[0-9]{6}\s+)?")  # of the OEIS's internal format
_HEADING_PART = re.compile(
    rf"""
    (?: conjecture \s+ [0-9]{{1,2}} (?=:)
      | conjectur(?:e|es|ed|al|ally|ing) | empirical(?:ly)? | to \s+ be | with
      | [DP]{_DASH}(?:finite|recursive) | holonomic | linear | recurrence | recursion | relation
    ) \b
    | \( (?:of \s+)? order \s+ (?P<order>[0-9]{{1,5}}) \)
    """,
    re.I | re.X,
)
_BETWEEN_HEADING_PARTS = re.compile(rf"(?:[\s:,]|\.(?!\.)|{_DASH})*")
# One point may end a heading. More of them are an ellipsis, and ".5" is a number.
_HEADING_END = re.compile(rf"(?:[\s:,]|{_DASH}\s*:|\.(?![0-9]|\s*\.))*(?:{_DASH}{{2}}\s+)?")
_NUMBERED_HEADING = re.compile(
    r"(?:conjecture|(?<!with )recurrence)\s+(?P<number>[0-9]+)\s+[-+–−(\[0-9an]", re.I
)

_RANGE = re.compile(
    rf"""
    (?P<bracket> \( \s* )?
    (?P<word> (?:[Ff]or (?:\s+ all)? | if) \s+ )?
    n \s* (?P<relation> >= | ≥ | > ) \s* (?P<bound> {_DASH}? [0-9]{{1,18}} ) (?![0-9])
    (?(bracket) \s* \) )
    """,
    re.X,
)
_HEADING_RANGE = re.compile(r"(?:[Ff]or(?:\s+all)?\s+|\((?:for\s+)?)n\s*[>≥]")
_AFTER_HEADING_RANGE = re.compile(r"\s*(?::|,(?![0-9]))")
_BEFORE_RANGE = re.compile(r"\s*[,;]?\s*")

_MONTH = (
    "(?:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?"
    r"|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)\.?"
)
_YEAR = "(?:19|20)[0-9]{2}"
_DAY = "[0-3]?[0-9]"
_DATE = rf"(?:{_MONTH}\s+(?:{_DAY},?\s+)?|{_DAY}\s+{_MONTH}\s+){_YEAR}\b"
_NAME_WORD = r"[^\W\d_](?:[^\W\d_]|[.'’-])*"
_NAME = rf"{_NAME_WORD}(?:,?\s+{_NAME_WORD}){{0,7}}"
# A date in digits alone could be arithmetic, so it must follow a name and a comma.
_MARKED_NAME = re.compile(
    rf"(?<!\w)_(?P<name>{_NAME})_(?!\w)(?:,\s*{_YEAR}(?:-[01][0-9]-[0-3][0-9])?\b)?"
)
# A line that is copied from a web page has no underscores. Its date shows where the name ends.
_BARE_NAME = re.compile(rf"(?P<name>{_NAME_WORD}(?:\s+{_NAME_WORD}){{1,7}}),\s+{_DATE}")
_NAME_PARTICLE = re.compile(r"v[ao]n|de[lnr]?|della|d[aiou]|dos|l[ae]|te[nr]|[ae]l|bin|v|d['’].+")
# Editors' remarks. No sentence of these words changes a formula, or says where it holds.
_REMARK = re.compile(
    r"""
    (?: added | amended | checked | confirmed | conjectured | corrected | edited | proved | proven
      | revised | rewritten | simplified | updated | verified
      | adapted (?: \s+ to \s+ (?:the \s+)? (?:new \s+)? offset )?
      | used \s+ for \s+ computations
      | follows (?: \s+ easily)? \s+ from \s+ the \s+ generating \s+ function
      | after | and | by | from | the | this | formula | recurrence | end | DLMF
    ) \b
    """,
    re.I | re.X,
)
_PROSE = re.compile(r"[A-Za-z][a-z]+(?:'s)?\b")
# With one of these, prose may change a formula or say where it holds.
_MATHEMATICAL = re.compile(
    r"""
    (?: even | odd | mod\w* | offset\w* | ind(?:ex|ices) | shift\w* | plus | minus | times | signs?
      | only | except\w* | for | if | when\w* | unless | until | where | primes? | zero | one | two
    ) \b
    """,
    re.I | re.X,
)
_CREDITS_FILLER = re.compile(rf"{_DATE}|[\s,;:()\[\]—]|{_DASH}|\.(?!\.)")
_CREDITS_OPENING = re.compile(rf"(?:{_DASH}{{1,2}}|—)?\s*[(\[]?\s*")
_WORD = re.compile(r"\S{1,20}")


class Frame(NamedTuple):
    """Where the formula stands in the text, and what the text says about it."""

    begin: int
    end: int
    credits: int
    """Where the rest of the text begins, after the formula and its range."""
    start: int | None
    """The first n of the range, if there is one."""
    order: int | None
    """The order that the heading states, if it does."""


def refuse(cause: str, position: int) -> NoReturn:
    raise NotationError(f"{cause} (column {position + 1} of the recurrence)")


def _after(pattern: re.Pattern[str], text: str, position: int) -> int:
    """The position after the pattern, or the same position if the pattern does not stand there."""
    found = pattern.match(text, position)
    return found.end() if found else position


def _first_n(found: re.Match[str]) -> int:
    """The first n of a range."""
    start = int(re.sub(_DASH, "-", found["bound"]))
    if found["relation"] == ">":
        start += 1
    if start < 0:
        refuse("only n >= 0 is checked, so a range cannot start below 0", found.start("bound"))
    return start


def _require_plain_sign(text: str, heading_end: int, begin: int) -> None:
    """Refuses a dash that could be the heading's punctuation as well as the formula's sign."""
    if not text.startswith(("-", "–"), begin):
        return
    gap = text[heading_end:begin]
    if text[begin + 1 : begin + 2].isspace():
        is_minus = text[begin] == "-" and re.fullmatch(" *: +", gap) is not None
    else:
        is_minus = gap != ""
    if not is_minus:
        refuse("this dash may be a minus sign or end the heading; write ': -' or ':'", begin)


def _read_heading(text: str) -> tuple[int, int | None, int | None]:
    """Where the formula begins, and the first n and the order that its heading gives."""
    first = position = _after(_LINE_LABEL, text, 0)
    start = order = None
    while True:
        ahead = position
        if position > first:
            ahead = _after(_BETWEEN_HEADING_PARTS, text, position)
        if part := _HEADING_PART.match(text, ahead):
            if part["order"] is not None:
                if order is not None:
                    refuse("the heading states a second order", ahead)
                order = int(part["order"])
        elif _HEADING_RANGE.match(text, ahead):
            part = _RANGE.match(text, ahead)
            if part is None or not _AFTER_HEADING_RANGE.match(text, part.end()):
                refuse("a range before the formula must be like 'for n > 2:'", ahead)
            if start is not None:
                refuse("there is a second range", ahead)
            start = _first_n(part)
        else:
            break
        position = part.end()
    if position == first:
        return first, None, None
    begin = _after(_HEADING_END, text, position)
    _require_plain_sign(text, position, begin)
    numbered = _NUMBERED_HEADING.search(text)
    if numbered and numbered.start("number") == begin:
        refuse("this number may belong to the heading or to the formula; put a ':' between", begin)
    return begin, start, order


def _is_name(words: str) -> bool:
    """Whether this is a user name of one word, or is capitalised as people's names are."""
    if any(_MATHEMATICAL.fullmatch(word) for word in words.split()):
        return False
    if words.isalpha() and len(words) > 2:
        return True
    if re.search(r"\b[an]\b", words):
        return False
    return all(word[0].isupper() or _NAME_PARTICLE.fullmatch(word) for word in words.split())


def _credit_at(text: str, position: int) -> re.Match[str] | None:
    """The name, or the word of a remark, that stands here."""
    if remark := _REMARK.match(text, position):
        return remark
    signed = _MARKED_NAME.match(text, position) or _BARE_NAME.match(text, position)
    return signed if signed and _is_name(signed["name"]) else None


def _formula_end(text: str, begin: int) -> int:
    """The first position at which punctuation, a range or the credits start."""
    for token in re.compile(r"[^\W\d]+|\S").finditer(text, begin):
        position = token.start()
        if token[0] in ".,;" or _RANGE.match(text, position):
            return position
        credit = _credit_at(text, _after(_CREDITS_OPENING, text, position))
        # Without underscores, a name counts only after punctuation: "- C. N" might be a term.
        if credit and credit.re is not _BARE_NAME:
            return position
    return len(text)


def _require_plain_range(formula: str, found: re.Match[str]) -> None:
    """Refuses a range that might be the formula's last factor, as in "2n > 1" and "2(n > 1)"."""
    if found["word"] or re.search(r"=\s*0\s*$", formula):
        return
    is_apart = formula[-1:].isspace()
    if not (is_apart and (found["bracket"] or formula.rstrip().endswith((")", "]")))):
        refuse("this may be a range or a part of the formula; write 'for' before it", found.start())


def require_credits(text: str, position: int) -> None:
    """Refuses the rest of the text, unless it only says who found or checked the formula."""
    is_signed = False
    prose = []
    while position < len(text):
        part = _credit_at(text, position) or _CREDITS_FILLER.match(text, position)
        if part is None and is_signed and not _MATHEMATICAL.match(text, position):
            part = _PROSE.match(text, position)
        if part is None:
            _refuse_rest(text, position)
        if part.re is _PROSE:
            prose.append(part[0])
        is_signed = is_signed or part.re in (_MARKED_NAME, _BARE_NAME)
        position = part.end()
    if prose:
        warn(f"these words after the recurrence's signature are skipped: {' '.join(prose)}")


def _refuse_rest(text: str, position: int) -> NoReturn:
    rest = text[position:]
    if rest.startswith(".."):
        advice = "write all terms out"
    elif re.search(r"[0-9]\.$", text[:position]) and rest[0].isdigit():
        advice = "write a fraction in place of a decimal number"
    elif re.match(r"(?:(?:for|if)\s+(?:all\s+)?)?n\b(?!\s*\*)|[<>≤≥]", rest):
        advice = "give one range, like 'for n > 2', directly after the formula"
    elif re.search("[^<>]=", rest):
        advice = "give one formula, and leave out others and initial terms"
    else:
        advice = "only a range and a signature may follow the formula"
    word = text[position : _after(_WORD, text, position)]
    refuse(f"{word!r} would be left unchecked; {advice}", position)


def read_frame(text: str) -> Frame:
    """Finds the formula, and reads the heading and the range. `require_credits` checks the rest."""
    begin, start, order = _read_heading(text)
    end = credits = _formula_end(text, begin)
    if found := _RANGE.match(text, _after(_BEFORE_RANGE, text, end)):
        if start is not None:
            refuse("there is a second range", found.start())
        if found.start() == end:
            _require_plain_range(text[begin:end], found)
        start, credits = _first_n(found), found.end()
    return Frame(begin, end, credits, start, order)
