"""Finds counting sequences in the OEIS, by their terms alone."""

import gzip
import io
import itertools
import re
import warnings
import zlib
from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from os import PathLike, fspath
from typing import TypeAlias

# The first terms of the sequences in the papers, from the On-Line Encyclopedia of Integer Sequences
# (oeis.org).
_PAPERS = """
A000079 1 2 4 8 16 32 64 128 256 512 1024 2048 4096 8192 16384 32768 65536 131072
A000108 1 1 2 5 14 42 132 429 1430 4862 16796 58786 208012 742900 2674440 9694845 35357670
        129644790
A001003 1 1 3 11 45 197 903 4279 20793 103049 518859 2646723 13648869 71039373 372693519 1968801519
        10463578353 55909013009
A001006 1 1 2 4 9 21 51 127 323 835 2188 5798 15511 41835 113634 310572 853467 2356779
A001519 1 1 2 5 13 34 89 233 610 1597 4181 10946 28657 75025 196418 514229 1346269 3524578
A001764 1 1 3 12 55 273 1428 7752 43263 246675 1430715 8414640 50067108 300830572 1822766520
        11124755664 68328754959 422030545335
A002293 1 1 4 22 140 969 7084 53820 420732 3362260 27343888 225568798 1882933364 15875338990
        134993766600 1156393243320 9969937491420 86445222719724
A005773 1 1 2 5 13 35 96 267 750 2123 6046 17303 49721 143365 414584 1201917 3492117 10165779
A006605 1 1 3 11 46 207 979 4797 24138 123998 647615 3428493 18356714 99229015 540807165 2968468275
        16395456762 91053897066
A007051 1 2 5 14 41 122 365 1094 3281 9842 29525 88574 265721 797162 2391485 7174454 21523361
        64570082
A025242 2 1 1 2 5 13 35 97 275 794 2327 6905 20705 62642 190987 586219 1810011 5617914
A036765 1 1 2 5 13 36 104 309 939 2905 9118 28964 92940 300808 980864 3219205 10626023 35252867
A036766 1 1 2 5 14 41 125 393 1265 4147 13798 46476 158170 543050 1878670 6542330 22915999 80682987
A054391 1 1 2 5 14 41 123 374 1147 3538 10958 34042 105997 330632 1032781 3229714 10109310 31667245
A107264 1 3 12 54 261 1323 6939 37341 205011 1143801 6466230 36960300 213243435 1240219269
        7263473148 42799541886 253556163243 1509356586897
A159768 1 1 2 5 14 41 124 385 1221 3939 12886 42648 142544 480459 1631287 5574073 19153815 66146259
A159769 1 1 2 5 14 41 124 384 1212 3885 12614 41400 137132 457841 1539150 5205612 17700450 60473476
A159770 1 1 2 5 14 41 124 384 1211 3875 12548 41040 135370 449791 1504057 5057668 17092030 58018150
A159771 1 1 2 5 14 41 124 385 1220 3929 12822 42309 140922 473169 1599864 5442561 18615176 63975857
A159772 1 1 2 5 14 41 124 384 1210 3865 12482 40677 133572 441468 1467296 4900760 16439370 55357305
A159773 1 1 2 5 14 41 124 384 1212 3885 12613 41389 137055 457403 1536935 5195215 17654059 60273846
A176677 1 1 1 2 5 14 41 123 375 1158 3615 11393 36209 115940 373709 1211740 3949969 12937612
A186241 1 1 3 12 54 262 1337 7072 38426 213197 1202795 6879160 39794416 232429030 1368806610
        8118934656 48458809586 290832756606
A200740 1 1 3 12 54 261 1324 6954 37493 206316 1154050 6542485 37507919 217081155 1266646114
        7443100944 44008522719 261631301144
A365508 1 2 5 14 41 123 375 1157 3603 11304 35683 113219 360805 1154140
A365509 1 2 5 14 41 124 383 1202 3819 12255 39651 129190 423469 1395425
A365510 1 2 5 14 41 123 376 1168 3678 11716 37688 122261 399533 1314023
"""

TERMS = 40  # the counts that a search should be given
BUNDLED_TERMS = 20  # those that suffice for the entries above
_LEAD = 4  # an entry may have fewer terms than this before the count for size 1


Entry: TypeAlias = tuple[str, list[str]]  # an A-number and its terms


def _papers() -> Iterator[Entry]:
    for entry in _PAPERS.split("A")[1:]:
        number, *terms = entry.split()
        yield f"A{number}", terms


def _stripped(path: str | PathLike[str]) -> Generator[Entry, None, None]:
    """The entries of the OEIS file `stripped`, compressed or not."""
    try:
        with open(path, "rb") as file:
            # A pipe may show only one byte at first. No text starts with gzip's first byte.
            is_compressed = file.peek(1).startswith(b"\x1f")
            data = gzip.GzipFile(fileobj=file) if is_compressed else file
            with io.TextIOWrapper(data, "utf-8-sig", "replace") as lines:
                yield from _entries_in(lines, fspath(path))
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise ValueError(f"{fspath(path)} is damaged: {error}") from None


def _entries_in(lines: Iterable[str], name: str) -> Iterator[Entry]:
    for number, line in enumerate(lines, 1):
        if entry := re.match(r"(A\d{6,}) ,", line):
            if not line.endswith(("\n", ",")):
                raise EOFError(f"it ends within line {number}")
            yield entry[1], line[entry.end() :].strip().rstrip(",").split(",")
        elif line.strip() and not line.startswith("#"):
            raise ValueError(f"{name}, line {number}: not the OEIS file 'stripped'")


def _as_far_as_they_go(entries: Iterator[Entry]) -> Iterator[Entry]:
    """Damage that shows only now must not cost the work that is done."""
    try:
        yield from entries
    except (ValueError, OSError) as error:
        warnings.warn(f"{error}; later entries were not searched", RuntimeWarning, stacklevel=2)


@contextmanager
def opened(path: str | PathLike[str] | None) -> Iterator[Iterator[Entry] | None]:
    """The entries of the file `stripped`, for one search. The file may be a pipe.

    The first entry is read at once, so that a wrong file fails before the work.
    """
    if path is None:
        yield None
        return
    with closing(_stripped(path)) as entries:
        first = next(entries, None)
        if first is None:
            raise ValueError(f"{fspath(path)} has no entry of the OEIS")
        yield itertools.chain([first], _as_far_as_they_go(entries))


def identify(
    sought: Sequence[tuple[Sequence[int], int]], entries: Iterable[Entry] | None = None
) -> list[str | None]:
    """For each pair of counts from size 0 and the size of their patterns, the first entry to agree.

    They must agree wherever both have a term from size 1 on. That must be for 12 terms, and for 6
    past the size of the patterns, where classes start to differ. The sequences of the papers are
    searched before the `entries`.
    """
    by_start = defaultdict(list)
    lengths = set()
    for index, (counts, pattern_size) in enumerate(sought):
        length = max(12, pattern_size + 6)
        if len(counts) > length:
            lengths.add(length)
            by_start[tuple(map(str, counts[1 : length + 1]))].append(index)
    found: list[str | None] = [None] * len(sought)
    if not lengths:
        return found
    for name, terms in itertools.chain(_papers(), entries or ()):
        for length in lengths:
            for skip in range(min(_LEAD, len(terms) - length + 1)):
                for index in by_start.get(tuple(terms[skip : skip + length]), ()):
                    pairs = zip(terms[skip:], sought[index][0][1:], strict=False)
                    if found[index] is None and all(term == str(count) for term, count in pairs):
                        found[index] = name
    return found
