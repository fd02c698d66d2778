"""How the text of a recurrence is read."""

import pytest

from treeavoid import Av, NotationError

MOTZKIN = "(n+2)*a(n) - (2*n+1)*a(n-1) - 3*(n-1)*a(n-2) = 0"


@pytest.mark.parametrize(
    ("patterns", "text", "start"),
    [
        ("123,11", MOTZKIN, 1),
        ("123,11", f"D-finite with recurrence: {MOTZKIN}. - _A Name_, May 30 2014", 1),
        ("123,11", "a(n) = ((2n+1) a(n−1) + 3(n-1)a[n-2])/(n+2) for n >= 2.", 1),
        ("123,11", "(n+4)*a(n+2) == (2*n+5)*a(n+1) + 3*(n+1)*a(n)", 0),
        ("123,11", MOTZKIN.replace("3*", "2*"), None),
        ("123,11", MOTZKIN.replace("= 0", "= 1"), None),
        ("", "a(n) = 2*(2*n-1)*(n-9)/((n+1)*(n-9))*a(n-1)", 10),
        ("132,11", "a(n) = 2*a(n-1)", 2),
        ("132,11", "a(n) = 3*a(n-1)", None),
        ("213,11; 132,11", "a(n) = n", 1),
        ("213,11; 132,11", "a(n) + a(n-1) = -1 + 2*n^2/n", 2),
        ("213,11; 132,11", "a(n) = n + 1", None),
        ("12,1; 21,1", "a(n) = 0", 2),
    ],
)
def test_recurrences_as_people_write_them(patterns, text, start):
    assert Av(patterns).equation().holds_from(text) == start


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a(n) - a(n-1)", "expected '=', not the end"),
        ("a(n) = a(n-1)*a(n-2)", "linear"),
        ("a(n) = a(n-1)^2", "only a polynomial"),
        ("a(n) = 2^n", "only a polynomial"),
        ("a(n) = 1/a(n-1)", "divide only"),
        ("a(n) = 1/(n-n)", "divide only"),
        ("a(n) = 1/2n", "ambiguous"),
        ("a(2*n) = a(n)", "index must be"),
        ("a(0) = 1", "leave out initial terms"),
        ("a(n) = a(n-99999999)", "at most"),
        ("a(n) = ((n^99)^99)^99", "too large"),
        ("a(n) = " + "(" * 1000, "too many brackets"),
        ("a(n) = a(n)", "no term"),
        ("a(n) = __import__('os')", "not '__import__' .column 8"),
        ("", "not the end"),
    ],
)
def test_text_that_is_no_linear_recurrence(text, cause):
    with pytest.raises(NotationError, match=cause):
        Av().equation().holds_from(text)
