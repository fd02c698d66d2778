"""Multiplicities, words and consecutive patterns as users give them."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, SupportsIndex, TypeAlias

from treeavoid._support import checks
from treeavoid._support.errors import NotationError, warn

Word: TypeAlias = str | Iterable[Any]
Alphabet: TypeAlias = SupportsIndex | Iterable[Hashable]

COUNTING = "counting these words"  # names the work in progress lines and errors

_LIST = re.compile(r"\s*[\[(]([\s,]*\w[-.\w\s,]*)[\])]\s*")  # [1, 2, 3]
_LISTS = re.compile(r"(?:\s*[\[(][-\w\s,]+[\])]\s*,?)+\s*")  # [1, 2, 3], [3, 2, 1]


def multiplicities_of(values: Iterable[int]) -> list[int]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise TypeError(f"multiplicities must be a list of integers, not {values!r}")
    return [checks.whole(value, "a multiplicity") for value in values]


def letters_of(word: Word) -> tuple[Any, ...]:
    """The letters of a word, which is a sequence or text.

    In text each character is a letter, unless blanks or commas separate the letters. If all letters
    of a text are numerals, they become numbers.
    """
    if not isinstance(word, str):
        if not checks.is_sequence(word):
            raise TypeError(f"a word is text or a sequence of letters, not {word!r}")
        return tuple(word)
    listed = _LIST.fullmatch(word)
    parts = re.findall(r"[^\s,]+", listed[1] if listed else word)
    is_written_solid = len(parts) == 1 and "," not in word
    letters = list(parts[0]) if is_written_solid else parts
    if all(re.fullmatch(r"-?\d+", letter) for letter in letters):
        return tuple(map(int, letters))
    if all(re.fullmatch(r"-?\d*\.?\d+", letter) for letter in letters):
        return tuple(map(Decimal, letters))
    return tuple(letters)


def reduced(letters: Sequence[Any]) -> tuple[int, ...]:
    """The word on 1, 2, ... whose letters compare in the same way."""
    ranks = {letter: rank for rank, letter in enumerate(sorted(set(letters)), 1)}
    return tuple(map(ranks.__getitem__, letters))


def _words_in(text: str) -> list[str]:
    """Splits text at `;`, or as the paper writes sets: {1234,1432} and {[1,2,3],[3,2,1]}."""
    braced = re.fullmatch(r"\s*\{([-\w\s,;\[\]()]*)\}\s*", text)
    parts = []
    for part in (braced[1] if braced else text).split(";"):
        if _LISTS.fullmatch(part):
            parts += re.findall(r"[\[(][^\])]*[\])]", part)
        else:
            parts += part.split(",") if braced else [part]
    return [part for part in parts if part.strip()]


def several(words: str | Iterable[Word]) -> list[Word]:
    """A collection of words, or one text with `;` between them, or a set in braces."""
    return list(_words_in(words) if isinstance(words, str) else words)


def _as_text(letters: Sequence[int]) -> str:
    separator = "" if max(letters) < 10 else " "
    return separator.join(map(str, letters))


def pattern_of(pattern: Word) -> tuple[int, ...]:
    """One order pattern, on the letters 1, 2, ... It warns if it was written with others."""
    if isinstance(pattern, str):
        if len(words := _words_in(pattern)) > 1:
            raise NotationError(
                f"one pattern is wanted here, but {pattern!r} is a set of {len(words)}"
            )
        pattern = words[0] if words else pattern
        numbers = re.findall(r"\d+", pattern)
        if len(numbers) > 1 and min(map(len, numbers)) > 1 and not _LIST.fullmatch(pattern):
            raise NotationError(
                f"{pattern.strip()!r} may be several patterns or one; write "
                f"{'; '.join(numbers)} for a set, or [{', '.join(numbers)}] for one pattern"
            )
    letters = letters_of(pattern)
    if not letters or not all(isinstance(letter, int) for letter in letters):
        raise NotationError(
            f"a consecutive pattern is a word of numbers, such as 123, not {pattern!r}"
        )
    if (ranks := reduced(letters)) != letters:
        given, read = _as_text(letters), _as_text(ranks)
        warn(
            f"the pattern {given} is read as {read}, since only the order of its letters counts; "
            "for those very letters, use factors"
        )
    return ranks


def patterns_of(patterns: str | Iterable[Word]) -> set[tuple[int, ...]]:
    if isinstance(patterns, str) and re.fullmatch(r"\s*\{\s*\d(\s*,\s*\d)+\s*\}\s*", patterns):
        raise NotationError(
            f"{patterns!r} may be one pattern, or several of one letter; write one as [1, 2, 3]"
        )
    return set(map(pattern_of, several(patterns)))


def alphabet_and_words(
    alphabet: Alphabet, words: str | Iterable[Word]
) -> tuple[list[str], list[tuple[int, ...]]]:
    """The names of the letters, and the words as their indices. A number n stands for 1 to n."""
    if isinstance(alphabet, SupportsIndex):
        checks.require_memory(100 * checks.whole(alphabet, "the alphabet") ** 2, "the alphabet")
        alphabet = range(1, int(alphabet) + 1)
    if isinstance(alphabet, str):
        alphabet = letters_of(re.sub(r"^\s*\{(.*,.*)\}\s*$", r"\1", alphabet))
    names = list(dict.fromkeys(map(str, alphabet)))
    place = {name: i for i, name in enumerate(names)}
    found = []
    for word in several(words):
        letters = list(map(str, letters_of(word)))
        if not letters:
            raise ValueError("a bad word must not be empty")
        if strange := [letter for letter in letters if letter not in place]:
            raise ValueError(
                f"the bad word {word!r} has {strange[0]}, which is not in the alphabet"
            )
        found.append(tuple(map(place.__getitem__, letters)))
    return names, found
