"""The manual's table of the conjectures that are proved about paths."""

import html
import json
import re
import shlex

import pytest

import forked
from helpers import ROOT
from treeavoid import Paths

# R. J. Mathar's recurrences, from the entries of the OEIS.
CONJECTURES = {
    "A102406": (
        "(n+1)*a(n) +(-n+3)*a(n-1) +(-7*n+9)*a(n-2) +(-7*n+12)*a(n-3) -n*a(n-4) +(n-4)*a(n-5)=0"
    ),
    "A114584": (
        "+(n+2)*a(n) +(n+2)*a(n-1) +3*(-3*n+2)*a(n-2) +(-7*n+13)*a(n-3) +(4*n-13)*a(n-4) "
        "+6*(-n+5)*a(n-5) +(n-7)*a(n-6) +3*(n-8)*a(n-7)=0"
    ),
    "A114589": (
        "2*(n+4)*a(n) +2*(-n-1)*a(n-1) +3*(-3*n-4)*a(n-2) +(-8*n-11)*a(n-3) +3*(-n-1)*a(n-4)=0"
    ),
    "A127154": (
        "(n+1)*a(n) +3*a(n-1) +(-11*n+16)*a(n-2) +(-17*n+43)*a(n-3) +(-11*n+28)*a(n-4) "
        "+2*(-2*n+7)*a(n-5)=0"
    ),
    "A128723": ("+3*(n+1)*a(n) +(-17*n+10)*a(n-1) +9*(n-3)*a(n-2) +5*(n-2)*a(n-3)=0"),
    "A128750": ("(n+1)*a(n) +(-4*n+3)*a(n-1) +(-2*n-1)*a(n-2) +(4*n-11)*a(n-3) +(n-4)*a(n-4)=0"),
    "A166300": ("(n+1)*a(n) +2*(-n+1)*a(n-1) +(-n+1)*a(n-2) +2*(-n+1)*a(n-3) +(n-3)*a(n-4)=0"),
    "A190160": (
        "(n+2)*a(n) +(-5*n-6)*a(n-1) +2*(4*n+3)*a(n-2) +(-2*n-9)*a(n-3) +(-8*n+25)*a(n-4) "
        "+6*(n-2)*a(n-5) +9*(n-7)*a(n-6) +3*(-5*n+32)*a(n-7) +7*(n-7)*a(n-8) +(-n+8)*a(n-9)=0"
    ),
    "A191309": (
        "n*(n-4)*a(n) +(n^2-10*n+15)*a(n-1) +2*(-5*n^2+28*n-27)*a(n-2) -4*(n-3)*(n-8) *a(n-3) "
        "+24*(n-3)*(n-4)*a(n-4)=0"
    ),
    "A191526": (
        "-2*(n+1)*(3*n-10)*a(n) +12*(n-5)*a(n-1) +(21*n^2-97*n+122)*a(n-2) +6*(n-5)*a(n-3) "
        "+4*(n-2)*(3*n-7)*a(n-4)=0"
    ),
    "A252354": (
        "(-n+3)*a(n) +3*(2*n-7)*a(n-1) +(-7*n+24)*a(n-2) +2*(-7*n+36)*a(n-3) +2*(11*n-51)*a(n-4) "
        "+3*(3*n-23)*a(n-5) +(-10*n+63)*a(n-6) +3*(n-6)*a(n-7)=0"
    ),
    "A257072": (
        "3*n*a(n) +(-53*n+45)*a(n-1) +2*(151*n-213)*a(n-2) +9*(-73*n+144)*a(n-3) "
        "+405*(n-3)*a(n-4)=0"
    ),
    "A257104": (
        "(-n+2)*a(n) +(7*n-17)*a(n-1) +2*(-7*n+17)*a(n-2) +(n+22)*a(n-3) +(16*n-89)*a(n-4) "
        "+(-4*n+23)*a(n-5) +3*(n-5)*a(n-6)=0"
    ),
    "A257290": ("(n+2)*a(n) +3*(-2*n-1)*a(n-1) +5*(n-1)*a(n-2) +6*(2*n-5)*a(n-3)=0"),
    "A257388": ("(n+2)*a(n) +8*(-n-1)*a(n-1) +4*(3*n+1)*a(n-2) +8*(2*n-3)*a(n-3)=0"),
}
ROW = re.compile(r"^\| (A\d+) \| .* \| (?:`|<code>)(.*)(?:`|</code>) \| (\d+) \|$", re.M)
TABLE = ROW.findall((ROOT / "docs/paths.md").read_text("utf-8"))


def test_the_table_has_every_conjecture():
    assert [entry for entry, *_ in TABLE] == list(CONJECTURES)


@pytest.mark.parametrize(("entry", "arguments", "start"), TABLE)
def test_a_row_of_the_table(entry, arguments, start, run):
    given = shlex.split(html.unescape(arguments))
    result = run("equation", "--paths", *given, "--check-recurrence", CONJECTURES[entry])
    assert result.endswith(f"holds for all n >= {start} (proved)\n")


@pytest.mark.parametrize("shift", range(-4, 6))
def test_a_shift_against_the_terms(shift):
    paths = Paths("motzkin")
    counts = paths.counts(40)

    def a(n):
        return counts[n + shift] if min(n, n + shift) >= 0 else 0

    def fails(n):
        m = n + shift
        return (m + 2) * a(n) != (2 * m + 1) * a(n - 1) + 3 * (m - 1) * a(n - 2)

    m = f"(n{shift:+})"
    text = f"({m}+2)*a(n) = (2*{m}+1)*a(n-1) + 3*({m}-1)*a(n-2)"
    expected = 1 + max(filter(fails, range(30)), default=-1)
    assert paths.equation().holds_from(text, shift=shift) == expected
    assert paths.equation().holds_from(text, shift=shift + 1) is None


def test_the_command_suggests_a_shift_and_stores_it(run, tmp_path):
    command = "equation", "--paths", "dyck", "UD@0; UD@odd"
    command += "--check-recurrence", CONJECTURES["A114589"]
    assert "with --shift 3" in run(*command, status=1)
    data = json.loads(run(*command, "--shift", "3", "--json"))
    assert "the verdict" in run("equation", "--verify", "-", input=json.dumps(data).encode())
    for wrong in 2, "3":
        data["checked_recurrence"]["shift"] = wrong
        done = forked.run(["equation", "--verify", "-"], json.dumps(data).encode())
        assert done.returncode == 1 and done.stdout.startswith(b"not verified")
    assert "--shift" in run("equation", "12,1", "--shift", "1", status=2)
