"""Text, formulas and whole files in LaTeX. Formulas are inline, since TeX breaks those itself."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable
from typing import Any

_ESCAPES = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "-": "-{}",  # two would join to one dash
    "[": "{[}",  # after \\ it would start a length
    "*": "{*}",
    "'": "'{}",  # two would join to a quotation mark
    "`": r"\textasciigrave{}",  # after ! or ? it would turn that upside down
    '"': r"\texttt{\char34}",  # the text font has none, and babel makes it a command
    "…": r"\dots{}",
}
_SIGNS = dict(
    zip(
        "εφλ∧∨¬→↔×·∘⊕⊗≤≥≠⊤⊥∅−",
        [
            "varepsilon",
            "varphi",
            "lambda",
            "wedge",
            "vee",
            "neg",
            "to",
            "leftrightarrow",
            "times",
            "cdot",
            "circ",
            "oplus",
            "otimes",
            "le",
            "ge",
            "ne",
            "top",
            "bot",
            "emptyset",
            "mathord-",
        ],
        strict=True,
    )
)
_GREEK = "alpha beta gamma delta zeta eta theta iota kappa mu nu xi pi rho sigma tau chi psi omega"
_SIGNS |= {unicodedata.lookup(f"GREEK SMALL LETTER {name}"): name for name in _GREEK.split()}
_LONGEST_UNBROKEN = 100  # characters of a formula that is set with fractions and root signs
_NOTEBOOK_LINE = 120  # characters

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{PACKAGES}"""
_ALONE_OR_WITHIN = r"""% This compiles alone, or by \input in a paper with the packages below.
\expandafter\ifx\csname @nodocument\endcsname\relax\def\treeavoidend{}\else
PREAMBLE
\def\treeavoidend{\end{document}}
\begin{document}
\fi"""
_STYLE = r"\raggedright\setlength{\parindent}{0pt}\setlength{\parskip}{4pt}"
_PACKAGES = {
    "array": r"\arraybackslash",
    "longtable": "{longtable}",
    "tikz": "{tikzpicture}",
    "hyperref": r"\href",
}


def _character(c: str) -> str:
    if c in _SIGNS:
        return f"$\\{_SIGNS[c]}$"
    if c in _ESCAPES:
        return _ESCAPES[c]
    if c.isspace():
        return " "
    if (c.isascii() and c.isprintable()) or c in "äöüÄÖÜßéèêáàâíìóòúùçñ":
        return c
    return f"{{[}}U+{ord(c):04X}]"  # pdflatex has no such letter


def breakable(source: str) -> str:
    """Lets a line break within very long numbers."""
    return re.sub(r"\d{41,}", lambda m: r"\allowbreak ".join(re.findall(r"\d{1,10}", m[0])), source)


def text(words: str) -> str:
    return "".join(map(_character, words))


def formula(plain: str) -> str:
    """The LaTeX for a formula with *, ^ and >=, as the text formats write it."""
    plain = re.sub(r"(\d)e\+?(-?)0*(\d+)", r"\1*10^(\2\3)", plain)
    plain = re.sub(r"\^\(([^()]*)\)|\^(\d+|n)", r"^{\1\2}", plain)
    plain = re.sub(r"\b([a-z])(\d+)", r"\1_{\2}", plain)
    plain = re.sub(r" ?\* ?(?=\d)", r" \\cdot ", plain)
    return re.sub(r" ?\* ?", " ", plain).replace(">=", r"\ge").replace("~", r"\sim")


def expression(value: Any) -> str:
    """The LaTeX for a sympy expression. A long one avoids fractions and roots, to let it break."""
    import sympy
    from sympy.printing.precedence import PRECEDENCE
    from sympy.printing.str import StrPrinter

    class Linear(StrPrinter):  # type: ignore[misc]
        def _print_Pow(self, power: Any, rational: bool = False) -> str:
            return f"{self.parenthesize(power.base, PRECEDENCE['Pow'])}^({power.exp})"

    if len(plain := Linear().doprint(value)) <= _LONGEST_UNBROKEN:
        return str(sympy.latex(value))
    return formula(plain).replace("I", "i")


def paragraph(heading: str, math: str) -> str:
    """Later lines of the formula are indented."""
    start = rf"\hangindent=2em \textbf{{{text(heading)}.}} " if heading else r"\hangindent=2em "
    source = f"{start}$\\displaystyle {breakable(math)}$"
    return textwrap.fill(source, 100, break_long_words=False, break_on_hyphens=False)


def numbers(values: Iterable[object]) -> str:
    return r",\allowbreak\; ".join(map(str, values))


def document(paragraphs: Iterable[str], only_alone: bool = False) -> str:
    body = "\n\n".join(filter(None, paragraphs))
    packages = ["amsmath", *(name for name, sign in _PACKAGES.items() if sign in body)]
    preamble = _PREAMBLE.replace("PACKAGES", ",".join(packages))
    if "hyperref" in packages:
        preamble += r"\hypersetup{hidelinks}"
    if only_alone:
        return "\n".join([preamble, r"\begin{document}" + _STYLE, body, r"\end{document}"])
    opening = _ALONE_OR_WITHIN.replace("PREAMBLE", preamble)
    return "\n".join([opening, r"\begingroup" + _STYLE, body, r"\par\endgroup\treeavoidend"])


def for_notebook(*formulas: str) -> str:
    """MathJax breaks no lines, so they are broken here, at signs outside all braces."""
    lines = []
    for each in formulas:
        lines.append("&")
        for part in re.split(r"(?= [-+] | \\quad )", each.replace(r"\allowbreak", "")):
            line = lines[-1]
            is_outside = line.count("{") == line.count("}")
            may_break = is_outside and line.count(r"\left") == line.count(r"\right")
            if may_break and line != "&" and len(line) + len(part) > _NOTEBOOK_LINE:
                lines.append(r"&\quad{}")
            lines[-1] += part
    if len(lines) == 1:
        return f"$\\displaystyle {lines[0][1:]}$"
    return "$\\displaystyle \\begin{aligned}" + " \\\\\n".join(lines) + "\\end{aligned}$"


def with_quotation_marks(source: str) -> str:
    """Turns each pair of straight quotes in the source of a sentence into quotation marks."""
    straight = re.escape(_ESCAPES['"'])
    return re.sub(f"{straight}(.*?){straight}", r"``\1''", source)
