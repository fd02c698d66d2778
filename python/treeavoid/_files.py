"""Text files of patterns or trees, as people save them."""

import codecs
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from treeavoid._errors import NotationError

T = TypeVar("T")

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_LINE_END = re.compile("\r\n|[\r\n\x85\u2028\u2029]")


def _name(path: str) -> str:
    return "standard input" if path == "-" else path


def read_text(path: str) -> str:
    """The text of a file, or of standard input for "-", in UTF-8, UTF-16 or UTF-32."""
    data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in data[:2]:  # UTF-16 without its mark
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    # Bytes of a legacy code page do no harm in a comment, and are refused elsewhere.
    return data.decode(encoding, "replace").rstrip("\x1a\0")


def read_lines(path: str, read: Callable[[str], T]) -> Iterator[T]:
    """`read` of each line that has more than blanks and a # comment. Errors name the line."""
    for number, whole in enumerate(_LINE_END.split(read_text(path)), 1):
        line = whole.partition("#")[0]
        if not line.replace("\ufeff", "").replace("\u200b", "").strip():
            continue
        try:
            if "\ufffd" in line:
                raise ValueError("this is neither UTF-8 nor UTF-16; save the file as UTF-8")
            yield read(line)
        except ValueError as error:
            raise NotationError(f"{_name(path)}, line {number}: {error}") from None
