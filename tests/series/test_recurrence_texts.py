"""How the text of a recurrence is read."""

import json
import random

import pytest

from helpers import by_tier
from treeavoid import Av, NotationError
from treeavoid._series.recurrence_text import Claim, read_recurrence
from treeavoid._series.wording import reading

MOTZKIN = "(n+2)*a(n) - (2*n+1)*a(n-1) - 3*(n-1)*a(n-2) = 0"
FALSE_WITH_MINUS = "Conjecture: -(n+2)*a(n) -(2*n+1)*a(n-1) -3*(n-1)*a(n-2)=0"
TRUE_WITH_MINUS = "D-finite with recurrence -(n+2)*a(n) +(2*n+1)*a(n-1) +3*(n-1)*a(n-2)=0"
DOUBLING = "a(n) = 2*a(n-1)"
SIGNED = f"{DOUBLING}. - _A Name_, May 30 2014"


@pytest.mark.parametrize(
    ("patterns", "text", "start"),
    [
        ("123,11", MOTZKIN, 1),
        ("123,11", FALSE_WITH_MINUS, None),
        ("123,11", TRUE_WITH_MINUS, 1),
        ("123,11", f"{MOTZKIN} for n >= 0", 1),
        ("123,11", f"{MOTZKIN} for n > 7", 1),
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


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("Conjecture:-a(n) = a(n-1)", "-a(n) = a(n-1)"),
        ("Conjecture: - a(n) = a(n-1)", "-a(n) = a(n-1)"),
        ("Conjecture − a(n) = a(n-1)", "-a(n) = a(n-1)"),
        ("Recurrence –a(n) = a(n–1)", "-a(n) = a(n-1)"),
        ("Conjecture -- a(n) = a(n-1)", "a(n) = a(n-1)"),
        ("Conjecture - D–finite, with recurrence. a(n) = a(n-1)", "a(n) = a(n-1)"),
        ("Conjecture-: a(n) = a(n-1)", "a(n) = a(n-1)"),
        ("Conjecture 2: a(n) = a(n-1)", "a(n) = a(n-1)"),
        ("D-finite with recurrence 2 a(n) = a(n-1)", "2*a(n) = a(n-1)"),
        ("Recurrence (of order 2): a(n+1) = a(n-1)", "a(n+1) = a(n-1)"),
        ("Recurrence (for n>2): -a(n) = a(n-1)", "-a(n) = a(n-1) for n >= 3"),
        ("For n > 2, a(n) = a(n-1)", "a(n) = a(n-1) for n >= 3"),
        ("a(n) = a(n-1) n>1", "a(n) = a(n-1) for n >= 2"),
        ("a(n) - 1 = 0 n>1", "a(n) = 1 for n >= 2"),
        ("a(n) = 2 (n>1).", "a(n) = 2 for n >= 2"),
        ("a(n) = 2 for n > -1", "a(n) = 2 for n >= 0"),
        ("a(n) = -n^2", "a(n) = 0 - n*n"),
        ("a(n) = 2*-n**2", "a(n) = 0 - 2*n*n"),
        ("a(n) = 1/2*n", "a(n) = n/2"),
        ("a(n) = 2·[n + 1]×a(n-1)\n  - 3", "a(n) = 2*(n + 1)*a(n-1) - 3"),
    ],
)
def test_texts_that_have_one_reading(text, plain):
    assert read_recurrence(text) == read_recurrence(plain)


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("Conjecture @- a(n) = a(n-1)", "minus sign or end the heading"),
        ("Conjecture@-a(n) = a(n-1)", "minus sign or end the heading"),
        ("Conjecture:@- a(n) = a(n-1)", "minus sign or end the heading"),
        ("Conjecture: @– a(n) = a(n-1)", "minus sign or end the heading"),
        ("Conjecture:\n@- a(n) = a(n-1)", "minus sign or end the heading"),
        ("Conjecture: @.5*a(n) = a(n-1)", "not '.'"),
        ("Conjecture: @... + a(n) = a(n-1)", "not '.'"),
        ("@Conjecture2 a(n) = a(n-1)", "not 'Conjecture'"),
        ("Conjecture @2 a(n) = a(n-1)", "heading or to the formula"),
        ("Recurrence @(2) a(n) = a(n-1)", "label or a factor"),
        (f"{DOUBLING} @[1998]", "label or a factor"),
        (f"Recurrence (of order 4): @{DOUBLING}", "says order 4, but the formula has 1"),
        (f"Recurrence (order 4) @(order 1): {DOUBLING}", "second order"),
        (f"@For n > 2 -{DOUBLING}", "range before the formula"),
        (f"For n > 2, {DOUBLING} @for n > 3", "second range"),
        (f"For n > 2, @for n > 3: {DOUBLING}", "second range"),
        (f"{DOUBLING} for n > 2, @n < 9", "one range"),
        (f"{DOUBLING} for n > 2 @even", "only a range and a signature"),
        (f"{DOUBLING} for n > 2 - @1", "only a range and a signature"),
        (f"{DOUBLING} for n >= @-2", "below 0"),
        (f"{DOUBLING}, @n > ٣", "one range"),
        (f"{DOUBLING} @for all n in Z", "not 'for'"),
        ("a(n) = a(n-1) + 2@n>1", "range or a part of the formula"),
        ("a(n) = a(n-1) + 2 @n > 1", "range or a part of the formula"),
        ("a(n) = a(n-1) + 2@(n>1)", "range or a part of the formula"),
        (f"{DOUBLING}@...", "write all terms out"),
        ("a(n) = 1.@5*a(n-1)", "decimal"),
        (f"{DOUBLING}, @a(0) = 1", "initial terms"),
        (f"{DOUBLING} @= 4*a(n-2)", "second '='"),
        ("a(n) = 2\na(n-1) @= 2", "second '='"),
        (f"{SIGNED} @a(n) = 3*a(n-1). - _B Name_", "one formula"),
        (f"{SIGNED}\n@a(n) = 3*a(n-1)", "one formula"),
        (f"{SIGNED}, @for n > 5", "one range"),
        (f"{SIGNED}, @for offset 1", "only a range and a signature"),
        (f"{SIGNED} [@except at the start]", "only a range and a signature"),
        (f"{SIGNED} - @2014", "only a range and a signature"),
        (f"{DOUBLING}. - @_a(n-2)_", "only a range and a signature"),
        (f"{DOUBLING}. - @_For even indices_", "only a range and a signature"),
        (f"{DOUBLING} - @_n_", "not '_n_'"),
        (f"{DOUBLING} - @C. N, May 30 2014", "not 'C'"),
        ("a(n) = 1/2@(n+1)", "ambiguous"),
        ("a(n) = 2^3@^2", "power of a power"),
        ("a(n) = a(n-1) + [n/2@]", "floor"),
        ("a(n)a(n-1@) = 1", "linear"),
        ("a(n) = n@²", "not '²'"),
        ("a(n) = @２*a(n-1)", "not '２'"),
    ],
)
def test_doubtful_text_is_refused_at_the_marked_column(marked, cause):
    with pytest.raises(NotationError) as refusal:
        read_recurrence(marked.replace("@", ""))
    assert cause in str(refusal.value)
    assert f"(column {marked.index('@') + 1} of the recurrence)" in str(refusal.value)


def value_at(coefficients, n):
    return sum(c * n**i for i, c in enumerate(coefficients))


# Formulas and terms from The On-Line Encyclopedia of Integer Sequences, https://oeis.org.
# Each has its entry, its offset, its first terms and its line, with the signature made anonymous.
OEIS = [
    (
        "A171005",
        3,
        [4, 15, 72, 420, 2880, 22680, 201600],
        "D-finite with recurrence -n*a(n) +(n-1)*(n+1)*a(n-1)=0. - _A Name_, Feb 01 2022",
    ),
    (
        "A003518",
        3,
        [1, 8, 44, 208, 910, 3808, 15504],
        "D-finite with recurrence: -(n+5)*(n-3)*a(n) +2*n*(2*n+1)*a(n-1)=0. - _A Name_, Feb 20 "
        "2020",
    ),
    (
        "A182902",
        0,
        [0, 0, 0, 0, 0, 0, 1, 4, 14, 45, 135, 391],
        "Conjecture D-finite with recurrence -3*(n+3)*(n-6)*a(n) +(n+1)*(7*n-34)*a(n-1) "
        "+2*(5*n+26)*a(n-2) +(7*n^2-39*n+16)*a(n-3) +4*(-n^2+5*n+2)*a(n-4) "
        "+(3*n^2-29*n+64)*a(n-5) -(n-4)*(n-7)*a(n-6)=0. - _A Name_, Jul 22 2022",
    ),
    (
        "A307789",
        0,
        [1, 1, 1, 2, 5, 13, 35, 96],
        "D-finite with recurrence: +(-n+1)*a(n) +2*(n-1)*a(n-1) +3*(n-3)*a(n-2)=0. - _A Name_, "
        "Jan 27 2020",
    ),
    (
        "A102881",
        0,
        [1, 1, 2, 6, 12, 32, 80, 200, 520, 1336],
        "D-finite with recurrence (of order 4): (n-1)*n*a(n) = 4*(n-1)^2*a(n-2) + "
        "4*(n-2)*(2*n-1)*a(n-3) + 4*(n-3)*n*a(n-4). - _A Name_, Feb 08 2014",
    ),
    (
        "A094856",
        0,
        [1, 5, 29, 217, 2297, 34349, 674965, 16276481],
        "Conjectured to be D-finite with recurrence: a(n) +(-4*n-1)*a(n-1) +16*(n-1)*a(n-2)=0. "
        "- _A Name_, Nov 15 2019",
    ),
    (
        "A159657",
        0,
        [1, 1, -199, -599, 118801, 598001, -118202999, -835804199],
        "D-finite with recurrence a(n) -a(n-1) +200*(n-1)*a(n-2)=0. [DLMF] - _A Name_, Feb 16 2014",
    ),
    (
        "A224884",
        0,
        [1, 2, -6, 32, -210, 1536, -12012, 98304],
        "D-finite with recurrence: (n-1)*n*a(n) = 12*(3*n-7)*(3*n-5)*a(n-2). (End)",
    ),
    (
        "A000245",
        0,
        [0, 1, 3, 9, 28, 90, 297],
        "D-finite with recurrence: For n > 1, a(n+1) = 2*(2n+1)*(n+1)*a(n)/((n+3)*n). - _A "
        "Name_, Dec 09 2009",
    ),
    (
        "A246434",
        1,
        [-1, -1, 0, 7, 42, 198, 858],
        "D-finite with recurrence (for n > 4): (n-4)*(n+1)*a(n) = 2*(n-3)*(2*n-1)*a(n-1). - _A "
        "Name_, Nov 14 2014",
    ),
    (
        "A000254",
        0,
        [0, 1, 3, 11, 50, 274, 1764, 13068],
        "D-finite with recurrence: a(n) = a(n-1) * (2*n - 1) - a(n-2) * (n - 1)^2, if n > 1. - "
        "_A Name_, Mar 24 2004",
    ),
    (
        "A023043",
        0,
        [265, 2119, 18806, 183822, 1965624, 22852200, 287250480, 3884393520],
        "D-finite Recurrence: a(n) = (n+7)*a(n-1) - (n-1)*a(n-2), n>=1.",
    ),
    (
        "A240530",
        0,
        [4, 8, 24, 80, 280, 1008, 3696],
        "D-finite with recurrence: n*a(n) - 2*(2*n-1)*a(n-1) = 0 for n > 0.",
    ),
    (
        "A037952",
        0,
        [0, 1, 1, 3, 4, 10, 15, 35, 56],
        "D-finite with recurrence: (n+2)*a(n) + (-n-2)*a(n-1) + 2*(-2*n+1)*a(n-2) + "
        "4*(n-2)*a(n-3) = 0. - _A Name_, Jan 25 2013. Proved by _A Name_, Nov 13 2014",
    ),
    (
        "A160445",
        0,
        [1, 40, 718, -41840, -3573428, 4674400, 15945793480, 613094814400],
        "D-finite with recurrence a(n) = 40*a(n-1)-882*(n-1)*a(n-2). - [DLMF] _A Name_, Jan 20 "
        "2017, corrected Feb 06 2021",
    ),
    (
        "A299443",
        0,
        [1, 3, 10, 35, 127, 474, 1807, 6999, 27436, 108541],
        "D-finite with recurrence: a(n) = "
        "((2-n)*a(n-4)+(3-2*n)*a(n-3)+(7-7*n)*a(n-2)+(6*n-3)*a(n-1))/n for n >= 4.",
    ),
    (
        "A080893",
        0,
        [1, 1, 3, 19, 193, 2721, 49171, 1084483],
        "D-finite with recurrence: a(n+2) = 2( 2 n + 1 ) a(n+1) + a(n)",
    ),
    (
        "A190254",
        0,
        [1, 2, 5, 14, 40, 117, 348, 1047, 3179, 9723, 29915, 92498, 287211, 895030],
        "D-finite with recurrence: 0 = (n^2+17*n+72)*a(n+8) - 4*(2*n^2+31*n+120)*a(n+7) + "
        "2*(7*n^2+101*n+363)*a(n+6) + (19*n^2+203*n+540)*a(n+5) - 3*(9*n^2+81*n+182)*a(n+4) - "
        "2*(28*n^2+269*n+627)*a(n+3) - 36*(n+4)^2*a(n+2) + 3*(11*n^2+31*n+14)*a(n+1) + "
        "6*(2*n^2+7*n+6)*a(n).",
    ),
]


@pytest.mark.parametrize(("entry", "offset", "terms", "line"), OEIS, ids=[row[0] for row in OEIS])
def test_lines_of_the_oeis_fit_their_entries(entry, offset, terms, line):
    claim, a = read_recurrence(f"%F {entry} {line}"), dict(enumerate(terms, offset))
    last = max(a) - max(claim.coefficients)
    for n in range(last - 2, last + 1):
        summands = [value_at(c, n) * a[n + shift] for shift, c in claim.coefficients.items()]
        assert any(summands) and sum(summands) + value_at(claim.constant, n) == 0


HEADINGS = [
    "",
    "%F A000000 ",
    "Conjecture: ",
    "Conjecture:",
    "Empirical, ",
    "Recurrence. ",
    "Recurrence (of order {order}): ",
    "D-finite with recurrence ",
    "%F A000000 Conjecture D-finite with recurrence: ",
    "Conjectured to be P-recursive with recurrence:\n",
]
RANGES = [
    " for n>{before}",
    ", n>={start}",
    "; for all n ≥ {start}",
    " (n > {before})",
    " if n >= {start}",
]
SIGNATURES = [
    "",
    ".",
    ". (End)",
    " - _A Name_",
    ". - _A. B. van Näme-Other_, May 30 2014",
    ". – _A Name_, 2014-05-30",
    ". - A. Name, May 30 2014",
    " [From _A Name_, Jan 02 2009]",
    ". [DLMF] - _A Name_, May 30 2014, corrected Feb 01 2020",
    ". - _A Name_ and _B Name_, May 30 2014 [Proved by _C Name_, Jun 1 2015]",
]
MATHEMATICS = ["a(n-9)", "+ 7", "- n", "-3", "a(n) = 1", "n < 50", "n even", "2^n", "x", "!", "½"]


def random_text(rng):
    """A claim, and its text as a heading, a formula, a range and a signature."""
    shifts = rng.sample(range(-5, 3), rng.randint(1, 4))
    coefficients, formula = {}, ""
    for shift in shifts:
        sign, slope, rest = rng.choice([1, -1]), rng.randint(1, 30), rng.randint(-30, 30)
        coefficients[shift] = [sign * rest, sign * slope]
        times = rng.choice(["*", " ", "·", ""])
        formula += " +" if sign == 1 else " " + rng.choice("-–−")
        formula += f"({slope}{times}n{rest:+}){times}a(n{shift:+})"
    formula = formula.strip().removeprefix("+") + rng.choice(["=0", " = 0"])
    start, said = None, ""
    if rng.random() < 0.6:
        start = rng.randrange(20)
        said = rng.choice(RANGES).format(start=start, before=start - 1)
    heading = rng.choice(HEADINGS).format(order=max(shifts) - min(shifts))
    return Claim(coefficients, [], [1], start), (heading, formula, said, rng.choice(SIGNATURES))


def test_the_frame_does_not_change_a_recurrence():
    rng = random.Random(1)
    for _ in range(by_tier(1000, 20_000)):
        claim, parts = random_text(rng)
        assert read_recurrence("".join(parts)) == claim, parts


def test_mathematics_within_the_frame_is_refused():
    """It goes between any two words, but not beside the formula, which it could continue."""
    rng = random.Random(2)
    for _ in range(by_tier(200, 4000)):
        heading, formula, said, signature = random_text(rng)[1]
        text = heading + formula + said + signature
        before = range(len(heading.rstrip()))
        after = range(len(heading + formula) + 3, len(text) + 1)
        for place in [*before, *after]:
            if place in (0, len(text)) or text[place] == " ":
                with pytest.raises(NotationError, match="column"):
                    read_recurrence(f"{text[:place]} {rng.choice(MATHEMATICS)} {text[place:]}")


def test_no_digit_is_ever_skipped():
    """Wherever a digit is put in, the text is refused or means something else."""
    rng = random.Random(3)
    for _ in range(by_tier(40, 800)):
        claim, (heading, formula, said, _) = random_text(rng)
        text = f"{heading}{formula}{said}. - _A Name_"
        for place in range(len(text) + 1):
            changed = f"{text[:place]}7{text[place:]}"
            try:
                other = read_recurrence(changed)
            except NotationError:
                continue
            assert other != claim, changed


@pytest.mark.parametrize(
    ("text", "normal"),
    [
        (FALSE_WITH_MINUS, "(n + 2)*a(n) + (2*n + 1)*a(n-1) + 3*(n - 1)*a(n-2) = 0"),
        ("a(n-1) = a(n+2) - 1, n>3", "a(n+2) - a(n-1) - 1 = 0 for n >= 4"),
        ("n*a(n) = n^2 + n", "n*a(n) - n*(n + 1) = 0"),
        ("a(n) = a(n-1)/(n+1)", "(n + 1)*a(n) - a(n-1) = 0"),
        ("a(n) = 1/(1/(n-3))", "a(n) - (n - 3) = 0 (the text divides by 0 at n = 3)"),
    ],
)
def test_normal_forms(text, normal):
    assert str(reading(read_recurrence(text))) == normal


def test_the_normal_form_reads_back():
    rng = random.Random(4)
    for _ in range(200):
        claim = random_text(rng)[0]
        negated = {shift: [-c for c in each] for shift, each in claim.coefficients.items()}
        assert read_recurrence(str(reading(claim))) in (claim, claim._replace(coefficients=negated))


def test_every_format_shows_the_recurrence_as_read(run):
    command = "equation", "123,11", "--check-recurrence", f"{TRUE_WITH_MINUS}, n>1", "--format"
    normal = "(n + 2)*a(n) - (2*n + 1)*a(n-1) - 3*(n - 1)*a(n-2) = 0 for n >= 2"
    comments = {"text": "{}", "maple": "# {}", "sage": "# {}", "mathematica": "(* {} *)"}
    for name, line in comments.items():
        assert run(*command, name).splitlines()[-2:] == [
            line.format(f"your recurrence, as read: {normal}"),
            line.format("the given recurrence holds for all n >= 1 (proved)"),
        ]
    assert json.loads(run(*command, "json"))["checked_recurrence"]["as_read"] == normal
    assert (
        r"\textbf{As read.} $\displaystyle (n + 2) a(n) - (2 n + 1) a(n-1) - 3 (n - 1) a(n-2) = 0 "
        r"\quad (n \ge 2)$ Note: the given recurrence holds"
    ) in " ".join(run(*command, "latex").split())


def test_prose_after_a_signature_is_skipped_aloud_unless_it_may_be_mathematics():
    equation = Av("123,11").equation()
    formula = "a(n) = [(2*n+1)/(n+2)]*a(n-1) + [3*(n-1)/(n+2)]*a(n-2)"
    signed = f"{formula}. - _A Name_, Nov 26 2012"
    assert equation.holds_from(f"{signed}, after _B Name_") == 1
    with pytest.warns(UserWarning, match="are skipped: typo fixed"):
        assert equation.holds_from(f"{signed} (typo fixed)") == 1
    for text in (
        f"{signed} (odd terms)",
        f"{formula}, For Even N Only, Jan 2020",
        f"{formula} _mod_",
    ):
        with pytest.raises(NotationError):
            equation.holds_from(text)
