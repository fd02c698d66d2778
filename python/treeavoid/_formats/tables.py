"""Tables as text, CSV, JSON, LaTeX and HTML."""

import csv
import io
import json
import re
from collections.abc import Iterable
from html import escape
from typing import Any

from treeavoid._formats import latex
from treeavoid._support import checks, pickling
from treeavoid._support.choices import TableFormat

FORMATS = ("text", "csv", "json", "latex", "html")
_PAGE = 114  # the characters that fit on a line of a LaTeX table
_ENTRY = re.compile(r"\bA\d{6}\b")
_SUBSCRIPT = re.compile(r"\bφ_([LR])\b")  # the papers' φ_L and φ_R
# A polynomial equation. Only a letter or a bracket follows a "*", so HTML can leave that out.
_FACTOR = r"\(*-?(?:[0-9]+|[fxy][0-9]*)(?:\^[0-9]+)?(?:\)(?:\^[0-9]+)?)*"
_EQUATION = re.compile(rf"-?{_FACTOR}(?:(?: ?[-+] ?|\*(?=[(fxy])){_FACTOR})* = 0")
_CELL = "text-align:left;padding:.15em .7em;border-bottom:1px solid #8884"


def _csv_cell(text: str) -> str:
    """Puts an apostrophe before a cell that a spreadsheet would take for a formula."""
    return f"'{text}" if text[:1] in ("=", "+", "-", "@", "\t", "\r") else text


def html_formula(text: str) -> str:
    return re.sub(r"\^(\d+)", r"<sup>\1</sup>", escape(text)).replace("*", "").replace("-", "−")


def html_text(text: str) -> str:
    """Escapes text for HTML. An OEIS number gets a link, and an equation is set as a formula."""
    if _EQUATION.fullmatch(text):
        return html_formula(text)
    return _ENTRY.sub(r'<a href="https://oeis.org/\g<0>">\g<0></a>', escape(text))


def latex_text(text: str) -> str:
    """Escapes text for LaTeX. An OEIS number gets a link, and an equation is set as a formula."""
    if _EQUATION.fullmatch(text):
        return f"${latex.breakable(latex.formula(text))}$"
    first, *rest = _SUBSCRIPT.split(text)
    source = latex.text(first)
    for side, following in zip(rest[::2], rest[1::2], strict=True):
        source += rf"$\varphi_{side}${latex.text(following)}"
    return latex.breakable(_ENTRY.sub(r"\\href{https://oeis.org/\g<0>}{\g<0>}", source))


def html_page(title: str, body: str) -> str:
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width,initial-scale=1">'
        '<meta name="color-scheme" content="light dark">'
        "<style>body{font-family:sans-serif}</style>"
        f"<title>{escape(title)}</title></head><body>{body}</body></html>"
    )


class Table:
    """A table of text, which prints itself and displays itself in Jupyter.

    The four arguments are kept as attributes of the same names.

    Args:
        title: The line above the table.
        columns: The heading of each column.
        rows: The cells of each row. They are converted to text.
        note: An explanation that stands below the table.

    Raises:
        ValueError: If a row has not one cell for each column.

    >>> Table("Squares", ["n", "square"], [[2, 4], [10, 100]])
    Squares
    <BLANKLINE>
    n   square
    2   4
    10  100
    """

    __module__ = "treeavoid"

    def __init__(
        self, title: str, columns: Iterable[str], rows: Iterable[Iterable[object]], note: str = ""
    ) -> None:
        self.title, self.columns, self.note = title, tuple(columns), note
        self.rows = [tuple(map(str, row)) for row in rows]
        if any(len(row) != len(self.columns) for row in self.rows):
            raise ValueError(f"each row needs a cell for each of the {len(self.columns)} columns")

    @classmethod
    def _of(cls, title: str, columns: list[str], rows: list[list[str]], note: str) -> "Table":
        return cls(title, columns, rows, note)

    def format(self, name: TableFormat = "text") -> str:
        """Writes the table in a format.

        Args:
            name: "text", "csv", "json", "latex" or "html". The last two give whole documents.

        Returns:
            The text, without a line end after it.

        Raises:
            ValueError: If there is no such format.

        >>> print(Table("Squares", ["n", "square"], [[2, 4]]).format("csv"))
        n,square
        2,4
        """
        if checks.one_of(name, "the format", FORMATS) == "text":
            return "\n\n".join(filter(None, [self.title, _aligned(self), self.note]))
        if name == "latex":
            title, note = (self._latex(text) for text in (self.title, self.note))
            return latex.document([title, latex_of(self), latex.with_quotation_marks(note)])
        if name == "html":
            return html_page(self.title, html_fragment(self))
        if name == "json":
            return json.dumps({"format": "treeavoid.table", "version": 1, **vars(self)})
        out = io.StringIO()
        rows = (map(_csv_cell, row) for row in (self.columns, *self.rows))
        csv.writer(out, lineterminator="\n").writerows(rows)
        return out.getvalue().removesuffix("\n")

    def _is_literal(self, column: str | None) -> bool:
        """Whether a column gets no links and formulas. None is the title, headings and note."""
        return False

    def _latex(self, text: str, column: str | None = None) -> str:
        return latex.breakable(latex.text(text)) if self._is_literal(column) else latex_text(text)

    def _html(self, text: str, column: str | None = None) -> str:
        return escape(text) if self._is_literal(column) else html_text(text)

    def __repr__(self) -> str:
        return self.format()

    def _repr_html_(self) -> str:
        return html_fragment(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return pickling.reduce("table", self.title, self.columns, self.rows, self.note)


class LiteralTable(Table):
    """A table that names users' symbols, which may look like anything. Only "OEIS" has links."""

    def _is_literal(self, column: str | None) -> bool:
        return column != "OEIS"


def _widths(table: Table) -> list[int]:
    return [max(map(len, column)) for column in zip(table.columns, *table.rows, strict=True)]


def _aligned(table: Table) -> str:
    widths = _widths(table)
    rows = (table.columns, *table.rows)
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def html_fragment(table: Table) -> str:
    def line(cells: Iterable[str], tag: str) -> str:
        return "".join(f'<{tag} style="{_CELL}">{cell}</{tag}>' for cell in cells)

    head = line(map(table._html, table.columns), "th")
    rows = (line(map(table._html, row, table.columns), "td") for row in table.rows)
    body = "\n".join(f"<tr>{row}</tr>" for row in rows)
    return (
        f"<p><b>{table._html(table.title)}</b></p>"
        '<div style="overflow-x:auto"><table style="border-collapse:collapse;table-layout:auto">'
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
        f"<p>{table._html(table.note)}</p>"
    )


def fits_on_page(table: Table) -> bool:
    return sum(width + 2 for width in _widths(table)) <= _PAGE


def latex_of(table: Table) -> str:
    """The table as a `longtable`. Its widest columns break their lines until it fits the page."""
    widths = _widths(table)
    most = next((m for m in range(_PAGE, 4, -1) if sum(min(w, m) + 2 for w in widths) <= _PAGE), 4)

    def kind(index: int, width: int) -> str:
        if width > most:
            return rf">{{\raggedright\arraybackslash}}p{{{most / _PAGE:.3f}\linewidth}}"
        return "r" if all(row[index].isdigit() or not row[index] for row in table.rows) else "l"

    def line(cells: Iterable[str], end: str = r"\\") -> str:
        return f"{' & '.join(map(table._latex, cells, table.columns))} {end}"

    # An unseen row of the longest cells lines the heading up in one run of LaTeX.
    longest = (max(cells, key=len) for cells in zip(table.columns, *table.rows, strict=True))

    return "\n".join(
        [
            r"{\footnotesize\setlength{\tabcolsep}{4pt}",
            rf"\begin{{longtable}}[l]{{{''.join(kind(*each) for each in enumerate(widths))}}}",
            line(longest, r"\kill"),
            rf"\hline {line(table.columns)} \hline \endhead \hline \endfoot",
            *map(line, table.rows),
            r"\end{longtable}}",
        ]
    )
