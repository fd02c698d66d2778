"""The command for words."""

import re
from collections import Counter
from typing import Annotated, Any

import click

from treeavoid import words as library
from treeavoid._cli import formats, options, output, unused
from treeavoid._cli.parameters import Argument, Option
from treeavoid._formats import dialects
from treeavoid._formats.dialects.parts import Origin


def _numbers(text: str) -> list[int]:
    parts = re.findall(r"[^\s,\[\]()]+", text)
    if not all(re.fullmatch(r"-?\d+", part) for part in parts):
        raise ValueError(f"multiplicities are whole numbers, such as 2,2,1, not {text!r}")
    return list(map(int, parts))


def _factors(
    factors: str,
    alphabet: str | None,
    length: int | None,
    word: str | None,
    first: int | None,
    distribution: bool,
    name: str,
) -> None:
    """Counts words of one length, or the matches in one word, for --factor without -m."""
    about = {"factors": factors}
    if word is not None and alphabet is None and length is None:
        found = len(library.factor_matches(word, factors))
        return output.print_sequence([found], 0, name, "words", {**about, "word": word})
    if alphabet is None or length is None or word is not None:
        raise ValueError("--factor goes with --alphabet and --length, with -m, or with --word")
    about["alphabet"] = alphabet
    if distribution:
        if first is not None:
            raise ValueError("--distribution is for one length; leave out --offset")
        row = library.factor_distribution(alphabet, factors, length)
        return output.print_sequence(row, 0, name, "words", {**about, "length": length})
    terms = library.factor_sequence(alphabet, factors, length)
    if first is None:
        first = 0 if name == "bfile" else length
    return output.print_sequence(terms[_offset(first, length) :], first, name, "words", about)


def _arrangements(
    factors: str, alphabet: str | None, given: str, distribution: bool, name: str
) -> None:
    """Counts for --factor with -m, where `given` is the multiplicities or a word that has them."""
    if given.isalpha():
        if alphabet is not None:
            raise ValueError("a word in -m names its own letters; leave out --alphabet")
        tally = Counter(given)
        alphabet, counts = "".join(tally), list(tally.values())
    else:
        counts = _numbers(given)
    if distribution:
        values = library.distribution(counts, factors=factors, alphabet=alphabet)
    else:
        values = [library.count(counts, factors=factors, alphabet=alphabet)]
    about = {"factors": factors, "alphabet": alphabet, "multiplicities": counts}
    output.print_sequence(values, 0, name, "words", about)


def _is_rising(patterns: str, r: int) -> bool:
    """Whether the text is the one pattern 12...r."""
    return 1 <= r <= 9 and patterns.strip() == "123456789"[:r]


def _offset(first: int, last: int) -> int:
    if first != 0 and not 0 < first <= last:
        raise ValueError(f"--offset must be from 0 to {last}, not {first}")
    return first


@formats.writes(*dialects.FOR_SEQUENCES)
def words(
    context: click.Context,
    bare: Annotated[
        list[str] | None, Argument(metavar="PATTERN", help="Order patterns, as with -p.")
    ] = None,
    r: Annotated[
        int, Option("-r", help="Avoid r rising letters in a row: the pattern 12...r.")
    ] = 3,
    upto: Annotated[
        int | None,
        Option(
            "-n", "--upto", help="Give a count for each number of different letters up to this."
        ),
    ] = None,
    copies: Annotated[int, Option("-s", "--copies", help="Copies of each letter.")] = 1,
    multiplicities: Annotated[
        str | None,
        Option(
            "-m",
            "--multiplicities",
            metavar="M",
            help="Count the words with so many copies of each letter, such as 2,2,1. With --factor "
            "it may be a word, whose arrangements are counted.",
        ),
    ] = None,
    word: Annotated[
        str | None, Option(metavar="WORD", help="Count the occurrences in this word.")
    ] = None,
    gf: Annotated[
        int | None, Option("--gf", metavar="N", help="The generating function on N letters.")
    ] = None,
    patterns: Annotated[
        str | None,
        Option(
            "-p",
            "--patterns",
            metavar="P",
            help='Order patterns in place of 12...r, such as "132; 11". Only the order of their '
            "letters counts: 00 is any two equal letters. For literal text use --factor.",
        ),
    ] = None,
    steps: Annotated[
        str | None,
        Option(
            metavar="STEPS", help='Steps in place of 12...r, such as "UD; EE": Up, Down and Equal.'
        ),
    ] = None,
    factors: Annotated[
        list[str] | None,
        Option(
            "--factor", metavar="TEXT", help="Literal text: 00 is two zeros. Repeat it for several."
        ),
    ] = None,
    alphabet: Annotated[
        str | None, Option(metavar="LETTERS", help="The letters for --factor, such as 01 or ACGT.")
    ] = None,
    length: Annotated[
        int | None, Option(help="The length for --factor; --offset adds the shorter ones.")
    ] = None,
    distribution: Annotated[
        bool,
        Option(
            "--distribution",
            "--occurrences",
            help="Count all words, by their numbers of occurrences.",
        ),
    ] = False,
    listing: Annotated[bool, Option("--list", help="List the words of -m.")] = False,
    method: Annotated[
        str,
        Option(
            values=("auto", "recurrence", "power_sums", "windows"),
            help="auto, recurrence, power_sums or windows.",
        ),
    ] = "auto",
    offset: options.Offset = None,
    name: options.SequenceFormat = "text",
    json: options.Json = False,
    bfile: options.BFile = False,
) -> None:
    """Count words that avoid consecutive patterns, steps or factors.

    Examples:
        treeavoid words -n 8 -s 2 -r 3
        treeavoid words -m MISSISSIPPI --factor SS
    """
    if bare:
        unused.refuse(context, "with an order pattern", "factors")
        patterns = "; ".join([*filter(None, [patterns]), *bare])
    if factors:
        others = "r", "upto", "copies", "gf", "patterns", "steps", "listing"
        unused.refuse(context, "with --factor", *others, "method")
        if multiplicities is not None:
            unused.refuse(context, "with --factor and -m", "length", "word", "offset")
            return _arrangements("; ".join(factors), alphabet, multiplicities, distribution, name)
        return _factors("; ".join(factors), alphabet, length, word, offset, distribution, name)
    unused.refuse(context, "without --factor", "alphabet", "length")
    if [upto, multiplicities, word, gf].count(None) != 3:
        raise ValueError("give one of -n, -m, --word and --gf")
    if listing and (multiplicities is None or distribution or name != "text"):
        raise ValueError("--list prints the avoiding words of -m, as text")
    if upto is None and (copies != 1 or offset is not None):
        raise ValueError("-s and --offset go with -n")
    if steps is None and patterns is not None and _is_rising(patterns, r):
        unused.warn(context, "with the same pattern in -p", "r")
    elif patterns is not None or steps is not None:
        unused.refuse(context, "with -p" if patterns is not None else "with --steps", "r")
    if gf is not None:
        unused.refuse(context, "with --gf; give their order patterns with -p", "steps")
    if word is not None or gf is not None or listing:
        unused.warn(context, "with --word, --gf or --list", "method")
    if word is not None:
        unused.warn(context, "with --word", "distribution")
    given: dict[str, Any] = {"patterns": patterns, "steps": steps}
    chosen = {key: value for key, value in given.items() if value is not None} or {"r": r}
    options_of_counts = {**chosen, "method": method}
    if upto is not None:
        first, about = _offset(offset or 0, upto), {**chosen, "copies": copies}
        if distribution:
            rows = library.distributions(copies=copies, upto=upto, **options_of_counts)
            output.print_triangle(rows[first:], first, name, "words", about)
        else:
            terms = library.sequence(copies=copies, upto=upto, **options_of_counts)
            output.print_sequence(terms[first:], first, name, "words", about)
    elif word is not None:
        found = library.occurrences(word, patterns, r=chosen.get("r"), steps=steps)
        output.print_sequence([found], 0, name, "words", {**chosen, "word": word})
    elif gf is not None:
        if patterns is None:
            function = library.generating_function(gf, r, distribution)
        else:
            function = library.pattern_generating_function(patterns, gf, distribution)
        origin = Origin("words", {**chosen, "letters": gf})
        output.print_lines([dialects.named(name).function(function, origin)])
    elif listing:
        avoiders = library.avoiding(_numbers(multiplicities or ""), **chosen)
        output.print_lines(" ".join(map(str, each)) for each in avoiders)
    else:
        counts = _numbers(multiplicities or "")
        values = (
            library.distribution(counts, **options_of_counts)
            if distribution
            else [library.count(counts, **options_of_counts)]
        )
        output.print_sequence(values, 0, name, "words", {**chosen, "multiplicities": counts})
    return None
