"""A classification as text, JSON, CSV, LaTeX and HTML."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from html import escape

from treeavoid._formats import latex, tables
from treeavoid._formats.drawing import figures
from treeavoid._formats.drawing.scene import Scene
from treeavoid._formats.tables import Table
from treeavoid._model.measures import BY_SIZE, Measure
from treeavoid._series.equation import Equation
from treeavoid._support.choices import By
from treeavoid._wilf.partings import Parting
from treeavoid._wilf.results import DESCRIBED_IN_TEXT, Classification
from treeavoid._wilf.wilf_class import (
    Member,
    WilfClass,
    conjuncts,
    is_friendly,
    patterns_of,
    text_of,
)

_DRAWINGS = 6000  # in a whole report; every class gets at least one
_LEGEND = (
    "Solid edges are child edges, dotted ones descendant edges, dashed ones branch edges. "
    "A blue edge is a don't-care edge: alone, it may be 0 or 1. A star marks a friendly pattern. "
    "Patterns are drawn up to mirror images and equal automata. OEIS entries match by their terms."
)
_PARTING_COLUMN = "First differs from"
_PARTING_NOTE = "Each class is compared with the one whose counts agree longest with its own."


def _starred(text: str, member: Member) -> str:
    """The text of a member, with a star if it is friendly."""
    return f"{text}*" if is_friendly(member) else text


@dataclass
class Report:
    """What all formats say of a classification, in one measure."""

    result: Classification
    by: By = "size"
    scale: Measure = BY_SIZE
    most: int | None = None  # classes to show

    def __iter__(self) -> Iterator[tuple[int, WilfClass]]:
        return enumerate(self.result.classes[: self.most], 1)

    @cached_property
    def names(self) -> tuple[str, ...] | None:
        return self.result.names

    @cached_property
    def _shared(self) -> list[str]:
        """The classes, such as a grammar, within which every member is written to lie."""
        operands = [conjuncts(member) for c in self.result for member in c.patterns]
        common = [text for text in operands[0] if all(text in each for each in operands)]
        return common if all(len(each) > len(common) for each in operands) else []

    def short_name(self, member: Member) -> str:
        return " & ".join(text for text in conjuncts(member) if text not in self._shared)

    @property
    def counted_from(self) -> str:
        if self.scale == BY_SIZE:
            return "from size 1"
        return f"for {self.scale.of(1)}, {self.scale.of(2)}, ... {self.by}"

    def counts(self, c: WilfClass) -> str:
        """The counts from size 1, to a few sizes past those where most classes first differ."""
        last = max([12, *(pattern.size + 5 for pattern in patterns_of(c.patterns[0]))])
        return ", ".join(map(str, c.counts_to(last)[1:]))

    def equation(self, c: WilfClass) -> Equation | None:
        return c.equation and (
            c.equation if self.scale == BY_SIZE else c.equation.measured(self.by)
        )

    def growth(self, c: WilfClass) -> str:
        if not (c.described and c.asymptotics and c.asymptotics.growth_text):
            return ""
        return f"{float(c.asymptotics.to_dict()['growth_rate']) ** (1 / self.scale.step):.12g}"

    def facts(self, number: int, c: WilfClass) -> str:
        members = "1 member" if len(c.patterns) == 1 else f"{len(c.patterns)} members"
        name = f"published as {self.names[number - 1]}" if self.names else None
        return ", ".join(filter(None, [members, c.status, c.oeis, name]))

    def drawn(self, c: WilfClass) -> list[tuple[Scene, str]]:
        return [
            (
                figures.beside([figures.pattern(p, p.dont_care_edges()) for p in patterns_of(m)]),
                _starred(text_of(m), m),
            )
            for m in c.representatives[: max(1, _DRAWINGS // len(self.result))]
        ]

    def _partings(self) -> list[tuple[str, str]]:
        """For each class, where it first differs from the one most like it, and its count there."""
        if len(self.result) > DESCRIBED_IN_TEXT:
            return [("", "")] * len(self.result)
        return list(map(self._parting, self.result, self.result.partings()))

    def _parting(self, c: WilfClass, parting: Parting | None) -> tuple[str, str]:
        if parting is None:
            return "", ""
        other, size = f"class {parting.other + 1}", parting.size
        if size is None:
            return f"{other} in no count that was compared", ""
        place = f"size {size}" if self.scale == BY_SIZE else f"{self.scale.of(size)} {self.by}"
        return f"{other} at {place}", str(c.counts_to(size)[-1])

    def table(self) -> Table:
        """A row for each class. A column that would be empty is left out."""
        classes, partings = [c for _, c in self], self._partings()
        columns = {
            "Class": [str(number) for number, _ in self],
            "Name": list(self.names or ()),
            "Pattern": [self.short_name(c.patterns[0]) for c in classes],
            "Members": [str(len(c.patterns)) for c in classes],
            "Status": [] if self.result.proved else [c.status for c in classes],
            "Growth": [text and f"{float(text):.7g}" for text in map(self.growth, classes)],
            "OEIS": [c.oeis or "" for c in classes],
            _PARTING_COLUMN: [place for place, _ in partings],
            "Count there": [count for _, count in partings],
        }
        kept = {name: cells[: len(classes)] for name, cells in columns.items() if any(cells)}
        notes = [f"All are within {' & '.join(self._shared)}."] if self._shared else []
        if _PARTING_COLUMN in kept:
            notes.append(_PARTING_NOTE)
        rows = zip(*kept.values(), strict=True)
        return tables.LiteralTable(self.result.summary, kept, rows, " ".join(notes))


def as_text(report: Report) -> str:
    lines = [report.table().format()]
    for number, c in report:
        shown = [_starred(report.short_name(m), m) for m in c.representatives[:6]]
        if more := len(c.representatives) - len(shown):
            shown.append(f"and {more} more")
        lines += ["", f"Class {number}: {report.facts(number, c)}"]
        lines.append(f"  patterns  {' | '.join(shown)}")
        lines.append(f"  counts    {report.counts(c)}, ...")
        if c.described and (equation := report.equation(c)):
            text = str(equation)
            if len(text) > 400:
                text = f"of degree {equation.degree}; see the JSON report"
            lines.append(f"  equation  {text}")
        if growth := report.growth(c):
            lines.append(f"  growth    {growth}")
    lines += ["", f"Counts are {report.counted_from}. A star marks a friendly pattern."]
    if not all(c.described for _, c in report):
        lines.append("For equations and growth rates of so many classes, use --describe.")
    return "\n".join([*lines, "Patterns are shown up to mirror images and equal automata."])


def as_csv(report: Report) -> str:
    """A row for each member. Don't-care edges are indices from 0, in preorder.

    A pattern ends with ";", without which a spreadsheet takes 21543,1011 for a number.
    """
    columns = ["class", "pattern", "friendly", "dont_care_edges", "status", "oeis", "growth_rate"]
    columns += ["counts_from_size_1", "equation"]
    rows = []
    for number, c in report:
        shared = [
            c.status,
            c.oeis or "",
            report.growth(c),
            report.counts(c),
            str(report.equation(c) or ""),
        ]
        for member in c.patterns:
            free = "; ".join(" ".join(map(str, p.dont_care_edges())) for p in patterns_of(member))
            text = f"{text_of(member)};" if patterns_of(member) else text_of(member)
            rows.append([str(number), text, "yes" if is_friendly(member) else "no", free, *shared])
    return Table("", columns, rows).format("csv")


def _latex_figure(scene: Scene, caption: str) -> str:
    picture = scene.tikz(min(0.3, 16 / scene.width, 20 / scene.height))
    caption = latex.text(f"{caption[:100]}…" if len(caption) > 100 else caption)
    return rf"\begin{{tabular}}[b]{{c}}{picture}\\ \scriptsize {caption}\end{{tabular}}"


def as_latex(report: Report) -> str:
    table = report.table()
    parts = [r"\section*{Wilf classes}", latex.text(table.title), tables.latex_of(table)]
    parts += latex.with_quotation_marks(latex.text(table.note)), latex.text(_LEGEND)
    for number, c in report:
        parts.append(
            rf"\subsection*{{Class {number}: {tables.latex_text(report.facts(number, c))}}}"
        )
        pictures = [_latex_figure(*each) for each in report.drawn(c)]
        if more := len(c.representatives) - len(pictures):
            pictures.append(f"and {more} more")
        parts.append("\n".join(pictures))
        counts = latex.numbers([*report.counts(c).split(", "), r"\dots"])
        parts.append(latex.paragraph(f"Counts {report.counted_from}", counts))
        if equation := report.equation(c):
            parts.append(latex.paragraph("Equation", equation.format("latex")))
        if growth := report.growth(c):
            parts.append(latex.paragraph("Growth rate", growth))
    return latex.document(parts, only_alone=True)


# Notebooks narrow the labels of a definition list, so the facts are a plain grid.
_STYLE = """
.treeavoid{font:15px/1.5 system-ui,sans-serif;max-width:64em;margin:auto;padding:0 1em}
.treeavoid section{border-top:1px solid #8886;padding:.4em 0 .8em}
.treeavoid h2{font-size:1.1em;margin:.4em 0}
.treeavoid h2 small{font-weight:400;margin-left:.6em}
.treeavoid .open small{color:#c2410c}
.treeavoid .figures{display:flex;flex-wrap:wrap;gap:.6em 1.4em;align-items:flex-end}
.treeavoid figure{margin:0;text-align:center;font:12px ui-monospace,monospace}
.treeavoid .facts{display:grid;grid-template-columns:max-content 1fr;gap:.1em 1em;margin:.7em 0}
.treeavoid .facts span{opacity:.7}
.treeavoid .facts div{overflow-wrap:anywhere;max-height:9em;overflow:auto}
.treeavoid code{margin-right:1em;display:inline-block}
"""


def _html_class(report: Report, number: int, c: WilfClass) -> str:
    drawn = report.drawn(c)
    pictures = "".join(
        f"<figure>{scene.svg(16, inline=True)}<figcaption>{escape(caption)}</figcaption></figure>"
        for scene, caption in drawn
    )
    if more := len(c.representatives) - len(drawn):
        pictures += f"<figure>and {more} more</figure>"
    facts = {f"Counts {report.counted_from}": f"{report.counts(c)}, …"}
    if equation := report.equation(c):
        facts["Equation"] = tables.html_formula(str(equation))
    if growth := report.growth(c):
        facts["Growth rate"] = growth
    rows = "".join(f"<span>{name}</span><div>{value}</div>" for name, value in facts.items())
    members = "".join(f"<code>{escape(_starred(text_of(m), m))}</code>" for m in c.patterns)
    return (
        f'<section class="{"proved" if c.proved else "open"}">'
        f"<h2>Class {number}<small>{tables.html_text(report.facts(number, c))}</small></h2>"
        f'<div class="figures">{pictures}</div><div class="facts">{rows}</div>'
        f"<details><summary>All members</summary>{members}</details></section>"
    )


def html_fragment(report: Report) -> str:
    sections = [_html_class(report, number, c) for number, c in report]
    if more := len(report.result) - len(sections):
        sections.append(f"<p>And {more} more classes.</p>")
    head = f"<h1>Wilf classes</h1>{tables.html_fragment(report.table())}<p>{escape(_LEGEND)}</p>"
    return (
        f'<style>{_STYLE}</style><div class="treeavoid">{head}\n' + "\n".join(sections) + "</div>"
    )


_REPORTS: dict[str, Callable[[Report], str]] = {
    "text": as_text,
    "json": lambda report: json.dumps(report.result.to_dict()),
    "csv": as_csv,
    "latex": as_latex,
    "table": lambda report: report.table().format("latex"),
    "html": lambda report: tables.html_page(
        f"Wilf classes of {report.result.title}", html_fragment(report)
    ),
}


def write_report(result: Classification, name: str, by: By, scale: Measure) -> str:
    return _REPORTS[name](Report(result, by, scale))


def report_for_notebook(result: Classification, most: int) -> str:
    return html_fragment(Report(result, most=most))
