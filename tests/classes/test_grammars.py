"""Grammars: their text, their faults and their commands. random_classes.py has random ones."""

import codecs
import json
import pickle
import random
import warnings

import pytest

from helpers import by_tier
from treeavoid import (
    Av,
    Classification,
    Equation,
    Grammar,
    NotationError,
    Occurrences,
    Signature,
    Term,
    classify,
)

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TYPED = "I = x | add(I, I) | ite(B, I, I); B = lt(I, I) | not(B)"
LAMBDA = "T = lam(T) | app(T, T) | N; N = z | s(N)", "lam/1:2 app/2:2 s/1:1 z/0:2"

# The terms are those of the OEIS.
ENTRIES = {
    "A114851": (
        ["--grammar", LAMBDA[0], "--signature", LAMBDA[1]],
        [0, 0, 1, 1, 2, 2, 4, 5, 10, 14, 27, 41, 78, 126, 237],
    ),
    "A186997": (
        ["--grammar", "F = f | imp(T, F); T = t | imp(T, T) | imp(F, F) | imp(F, T)"],
        [1, 1, 4, 19, 104, 614, 3816, 24595, 162896, 1101922, 7580904, 52878654, 373100272],
    ),
    "A178520": (
        ["--signature", "o/*", "o(o, o)"],
        [0, 1, 1, 1, 4, 11, 32, 98, 309, 998, 3285, 10981, 37178, 127227, 439369],
    ),
}


@pytest.mark.parametrize("entry", ENTRIES)
def test_published_values_have_proved_equations(run, entry):
    options, terms = ENTRIES[entry]
    equation = Equation.from_dict(json.loads(run("equation", *options, "--json")))
    assert equation.verify() and equation.series(len(terms) - 1) == terms
    lines = run("count", "-n", len(terms) - 1, "--bfile", *options).splitlines()
    assert lines == [f"{n} {term}" for n, term in enumerate(terms)]


def test_the_recurrence_that_a114851_conjectures():
    conjecture = (
        "(n+2)*a(n) + 2*(-n-1)*a(n-1) + (-n+2)*a(n-2) + 4*(n-2)*a(n-3) + (-5*n+18)*a(n-4) + "
        "2*(n-4)*a(n-5) + (n-6)*a(n-6) = 0"
    )
    assert Grammar(LAMBDA[0], signature=LAMBDA[1]).equation().holds_from(conjecture) <= 6


def test_a_term_with_many_derivations_counts_once():
    ambiguous = Grammar("E = x | E | F | a(E, E) | a(a(E, E), F); F = E | a(x, F)")
    assert ambiguous == Av(signature="x/0 a/2") and ambiguous.count(20) == 6564120420
    assert Grammar("E = o(E*, E*, o(E*)*)") == Av(signature="o/*")


def test_start_and_signature():
    integers, conditions = Grammar(TYPED), Grammar(TYPED, start="B")
    assert (integers.sorts, integers.start, conditions.start) == (("I", "B"), "I", "B")
    assert integers.signature == conditions.signature == Signature("x/0 add/2 ite/3 lt/2 not/1")
    assert (integers & conditions).smallest() is None and "not(lt(x, x))" in conditions
    wider = Grammar(TYPED, signature="not/1:3 lt/2 ite/3 add/2 y/0 x/0")
    assert str(wider.unrank(2, 0)) == "ite(lt(x, x), x, x)" and "y" not in wider
    assert Grammar("E = x | f(E) | f(E, E, E)", signature="x/0:1 f/*").counts(4) == [0, 1, 1, 1, 2]
    for grammar in integers, conditions, wider, conditions.mirror():
        for again in eval(repr(grammar)), pickle.loads(pickle.dumps(grammar)):
            assert type(again) is Grammar and repr(again) == repr(grammar) and again == grammar
    with pytest.raises(ValueError, match="the start 'C' is no sort; the sorts are I, B"):
        Grammar(TYPED, start="C")
    with pytest.raises(ValueError, match="make both with one signature"):
        integers | wider


@pytest.mark.parametrize(
    "text",
    [
        "I::=x|add(I,I)|ite(B,I,I);B->lt(I,I)|not(B);;",
        "# types\n\nI = x  # a variable; the only one\n  | add(I, I)\n\n"
        "  | ite(B,\n I, I)\nB → lt(I, I) |\n not(B)",
        "I =\n | x()\n | add (I, I)\r\nB := lt(I, I)\rI = ite(B, I, I)\u2028B = not(B)",
        "\ufeffI\xa0=\xa0x | add(I, I) | ite(B, I, I); B = lt(I, I) | not(B)",
    ],
)
def test_ways_to_write_one_grammar(text):
    signature = Grammar(TYPED).signature
    assert repr(Grammar(text, signature=signature)) == repr(Grammar(TYPED))


def test_operators_may_name_symbols():
    grammar = Grammar("<e> ::= 0 | *(<e>, <e>) | ->(<e>, <e>) | ==(<e>, *(0, 0))")
    assert grammar.signature.names == ("0", "*", "->", "==") and grammar.counts(2) == [1, 2, 9]


@pytest.mark.parametrize(
    "text, signature, cause",
    [
        ("# nothing", None, "has no rule"),
        ("E = x\nadd(E, E)", None, "line 2: expected a rule such as"),
        ("E = x\nF = x y", None, r"line 2: expected '\|' or the end of the rule, but found 'y'"),
        ("E = f(E, x\nF = y", None, r"line 1: expected ',' or '\)', .* in the arguments of f"),
        ("E = x |\nF=y", None, "line 1: the rule ends where an alternative is due"),
        ("E =  # to do\n\nF -> y", None, "line 1: the rule ends where an alternative is due"),
        ("e: x", None, "line 1: .* write '=' for the ':'"),
        ("E = x // note", None, "line 1: .* a comment starts with #"),
        ("E = f(F) F = y", None, "line 1: .* stands between two rules"),
        ("E = x |", None, "line 1: expected a symbol or a sort, but found the end"),
        ("E = x\nE = f(_)", None, "line 2: '_' belongs in a pattern"),
        ("E = x | E*", None, "line 1: a run stands among the arguments"),
        ("E = x | f(E+)", None, "line 1: '.' is the only repetition"),
        ("E = x\n\nF = E(x)", None, "line 3: E is a sort, with a rule on line 1"),
        (
            "E = x | f(E)\nE = f(E, E)",
            None,
            "line 2: the symbol f has 2 arguments here, but 1 on line 1",
        ),
        ("\nE = f(F)\nF = g(E)", None, r"line 2: the sort E has no finite term.* F \(line 3\)"),
        ("E = x\nE = f(Y)", "x/0 f/1", "line 2: Y is neither a sort nor a symbol"),
        ("E = x | f(E*)", "x/0 f/1", "line 1: the symbol f has a run of arguments here"),
        (
            "E = x | f(E)",
            "x/0 f/2",
            "line 1: the symbol f has 1 argument here, but the signature has f/2",
        ),
        ("E = x", "x/0 E/0", "line 1: E is both a sort and a symbol"),
    ],
)
def test_errors_name_their_cause_and_line(text, signature, cause):
    with pytest.raises(NotationError, match=cause):
        Grammar(text, signature=signature)


@pytest.mark.parametrize(
    "text, signature, cause",
    [
        ("E = x | f(F)\nF = g(F)", None, "line 2: the sort F has no finite term"),
        ("E = x\n\nF = g(E)", None, "line 3: the sort F is never reached from E"),
        (
            "E = x | f(F)\nF = g(E, y)",
            "x/0:1 f/1:0 g/2:0 y/0",
            "line 1: a weightless cycle through f",
        ),
        ("E = x | g(F)\nF = f(E*)", "x/0 f/* g/1", "line 2: a weightless cycle through f"),
        ("E = x\nE = call(E*)", None, "line 2: constants weigh 1 here, .* in call"),
        ("Expr = x | Exp", None, "line 1: Exp has no rule, .* the sort Expr"),
        ("E = x | E+E", None, r"line 1: E\+E has no rule, .* a term such as f"),
        ("E = x | f([E])", None, r"line 1: \[E\] has no rule"),
        ("E = x:2 | f(E)", None, "line 1: x:2 has no rule, .* a weight"),
        ("E = x\nE = add(E, e)", None, "line 2: e has no rule, .* the sort E"),
        *(
            (f"Expr = x | add(Expr, {typo})", None, f"line 1: {typo} has no rule, .* the sort Expr")
            for typo in ("expr", "EXPR", "Exp", "Exprs", "Expt", "Epr", "xpr", "Exrp")
        ),
    ],
)
def test_warnings_name_their_cause_and_line(text, signature, cause):
    with pytest.warns(UserWarning, match=cause) as found:
        Grammar(text, signature=signature)
    assert len(found) == 1 and found[0].filename == __file__


@pytest.mark.parametrize(
    "text, signature",
    [
        ("T1 = x1 | y | f(T1)", None),
        ("Num = num | add(Num, num)", None),
        ("E = x | add(E, e)", "x/0 add/2 e/0"),
        ("E = x | F; F = E | g(E)", None),
        ("E = x | pair(E, E)", "x/0:1 pair/2:0"),
        ("E = x | f(F); F = x | g(E)", "x/0 f/1:0 g/1"),
        ("E = x | call(F*); F = g(E)", None),
    ],
)
def test_what_is_no_fault_gets_no_warning(text, signature):
    assert Grammar(text, signature=signature).count(3) > 0


def test_the_signature_does_not_depend_on_the_start():
    with pytest.warns(UserWarning):
        first, second = (Grammar("A = k | f(A); B = g(A*)", start) for start in "AB")
    assert first.signature == second.signature == Signature("k/0:1 f/1 g/*")


def test_a_sort_is_no_blank_in_a_pattern(run):
    typed = Grammar(TYPED)
    for terms in typed, pickle.loads(pickle.dumps(Av("x", signature=typed.signature) | ~typed)):
        for call in (
            terms.avoiding,
            terms.up_to_height(3).containing,
            lambda text, terms=terms: Occurrences(text, within=terms),
            lambda text, terms=terms: classify([text], within=terms),
        ):
            with pytest.raises(NotationError, match="B is a sort of the grammar"):
                call("ite(..B, I, I)")
    assert typed.avoiding("not(X)") == typed.avoiding("not(_)")
    for command in (
        ["count", "-n", 3],
        ["count", "-n", 3, "--containing"],
        ["classify"],
        ["explain"],
    ):
        assert "B is a sort" in run(*command, "not(B)", "--grammar", TYPED, status=2)


def test_a_weightless_cycle_may_be_cut_by_a_pattern():
    with pytest.warns(UserWarning, match="weightless cycle"):
        boxes = Grammar("E = x | box(E) | pair(E, E)", signature="x/0:1 box/1:0 pair/2:0")
    with pytest.raises(ValueError, match="weightless cycle through box"):
        boxes.count(2)
    assert boxes.avoiding("box(box(_))").counts(4) == [0, 2, 8, 64, 640]


def test_deep_rules_and_long_chains_of_sorts():
    deep = Grammar(f"E = x | {'g(' * 5000}E{')' * 5000}")
    assert Term("g(" * 10000 + "x" + ")" * 10000, deep.signature) in deep.mirror()
    chain = Grammar("".join(f"S{i} = S{i + 1}\n" for i in range(3000)) + "S3000 = x | f(S0, S0)")
    weightless = "".join(f"S{i} = g(S{i + 1})\n" for i in range(5000)) + "S5000 = x"
    assert len(Grammar(weightless, signature="g/1:0 x/0").sorts) == 5001
    assert chain.counts(4) == [1, 1, 2, 5, 14]


def test_a_small_size_needs_no_whole_automaton():
    """The 40th symbol from the root is an a, which from below takes 2^40 states."""
    rules = [f"S{i} = a(S{i + 1}) | b(S{i + 1})" for i in range(39)]
    grammar = Grammar("; ".join([*rules, "S39 = a(A); A = x | a(A) | b(A)"]))
    assert (grammar | ~grammar).counts(6) == [2**n for n in range(7)] and grammar.count(9) == 0
    assert "b(" * 39 + "a(x)" + ")" * 39 in grammar


def test_classify_within_a_grammar(run, tmp_path):
    grammar = Grammar("E = x | neg(E) | call(N, E*); N = f", signature="x/0:1 neg/1 call/* f/0:1")
    result = classify(3, "1", within=grammar, checkpoint=tmp_path / "work.sqlite")
    for each in result:
        assert all(member.counts(12) == each.counts_to(12) for member in each.patterns)
    assert len({tuple(each.counts_to(12)) for each in result}) == len(result) > 3
    assert result.proved and Classification.from_dict(result.to_dict()).verify()
    assert str(result).count("Grammar(") == 1
    options = "--grammar", "E = x | neg(E) | call(N, E*); N = f", "--signature", grammar.signature
    assert (
        run("classify", 3, "--edges", 1, *options, "--format", "summary").strip() == result.summary
    )


def test_every_command_that_takes_a_class(run):
    options, terms = ["--grammar", TYPED, "-p", "not(_)"], Grammar(TYPED).avoiding("not(_)")
    assert run("generate", "-n", 3, *options).splitlines() == list(map(str, terms.of_size(3)))
    assert run("count", "-n", 9, *options).split()[-1] == str(terms.count(9))
    assert run("sample", "-n", 9, "--rng", 1, *options).strip() == str(terms.sample(9, rng=1)[0])
    assert str(terms.equation()) in run("equation", *options)
    assert json.loads(run("explain", "--json", *options))["counts"][9] == str(terms.count(9))
    assert (
        run("match", "x", "not(x)", *options)
        == "in the class\nnot in the class; contains not(_) at 1\n"
    )
    assert run("draw", "-n", 2, *options).count("ite") == 1
    assert "lt" in run("draw", "lt(x, _)", "--grammar", TYPED)
    assert run("count", "-n", 3, "--occurrences", *options).startswith("0 11\n1 1\n")
    assert "not both" in run("count", "-n", 1, "--grammar-file", "-", *options, status=2)
    assert "cannot hold both" in run("match", "--grammar-file", "-", status=2)
    assert "--arity" in run("count", "-n", 1, "--arity", 2, *options, status=2)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_files_as_people_save_them(run, tmp_path, encoding, line_end):
    lines = ["# Expressions typées", "", *TYPED.split("; "), "", "C = y"]
    (path := tmp_path / "typed.txt").write_bytes(codecs.encode(line_end.join(lines), encoding))
    warning = "line 6: the sort C is never reached"
    assert run("count", "-n", 4, "--grammar-file", path, warning=warning).split()[-1] == "53"


def test_errors_in_a_file_name_it(run, tmp_path):
    (path := tmp_path / "latin.txt").write_bytes("E = x\nE = négation(E)".encode("cp1252"))
    error = run("count", "-n", 1, "--grammar-file", path, status=2)
    assert f"{path}: line 2: this is neither UTF-8 nor UTF-16" in error


def test_fuzzed_text_is_refused_or_reads_back():
    rng = random.Random(1)
    corpus = [
        TYPED,
        LAMBDA[0],
        "E ::= x # note\n | sum(E, neg(E)*, **) | a*()\r\nF -> E | *(F, F);",
    ]
    accepted = 0
    for _ in range(by_tier(4000, 200_000)):
        text = rng.choice(corpus)
        for _ in range(rng.randint(1, 3)):
            other, place = rng.choice(corpus), rng.randint(0, len(text))
            start = rng.randrange(len(other))
            part = other[start : start + rng.randrange(6)]
            part = chr(rng.randrange(0x2100)) if rng.random() < 0.1 else part
            text = text[:place] + part + text[place + rng.randrange(3) :]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                grammar = Grammar(text)
            except NotationError as error:
                assert str(error).startswith(("line ", "the grammar has no rule"))
                continue
            assert repr(eval(repr(grammar))) == repr(grammar)
        accepted += 1
        assert grammar.smallest() in grammar and grammar.counts(2) == grammar.mirror().counts(2)
    assert accepted > 300
