"""`equation --verify` on files whose claims beside the equation are wrong."""

import json
import random
import re

import pytest
from click.exceptions import Exit

import forked
from helpers import STORED, by_tier, edited
from treeavoid import Asymptotics, Av, Containing, Height, Occurrences
from treeavoid._cli import claims

CLAIMS = "closed_form", "recurrence", "asymptotics", "checked_recurrence", "versus"
ALL = "--closed-form", "--recurrence", "--asymptotics", "--check-recurrence"
MOTZKIN = "(n+2)*a(n) = (2*n+1)*a(n-1) + 3*(n-1)*a(n-2) for n > 1"


@pytest.fixture
def verifies(tmp_path, capsys):
    """Whether `--verify` accepts the data. It runs in this process, as there are many cases."""

    def verifies(data):
        path = tmp_path / "equation.json"
        path.write_text(json.dumps(data))
        # The command reports a ValueError as damaged data. Any other error would be a crash.
        with pytest.raises((Exit, ValueError)) as outcome:
            claims.check_file(str(path), None)
        is_accepted = outcome.type is Exit and outcome.value.exit_code == 0
        assert capsys.readouterr().out.startswith("verified") == is_accepted
        return is_accepted

    return verifies


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("wrongly-proved", "a(n-2) = 0 is false, but the file says that it holds from n = 1 on"),
        ("wrongly-refuted", "a(n-2) = 0 holds from n = 1 on, but the file says that it is false"),
        ("second-formula", "cannot be read safely: 'a(n)' would be left unchecked"),
    ],
)
def test_a_stored_verdict_that_was_wrong_is_refused(name, reason):
    done = forked.run(["equation", "--verify", str(STORED / f"equation-1-{name}.json")])
    assert (done.returncode, done.stderr) == (1, b"")
    assert done.stdout.startswith(b"not verified: ") and reason in done.stdout.decode()


def test_a_stored_verdict_that_was_right_still_verifies(run):
    path = STORED / "equation-2-claims.json"
    assert "as_read" not in path.read_text()
    assert "the verdict on a recurrence, the comparison" in run("equation", "--verify", path)


def leaves(value, path):
    """The path and value of each leaf. Of a second equation, those that say what it counts."""
    if isinstance(value, dict | list) and value:
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            if key not in ("certificate", "format", "version"):
                yield from leaves(inner, [*path, key])
    else:
        yield path, value


def wrong_values(path, value, rng):
    """Values for a leaf that make its claim false, or the data damaged."""
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1, value - 1, None]
    if value is None:
        return [1, "1", ""]
    if value == []:
        return [[Av().equation().asymptotics().to_dict()]]
    if path == ["versus", "patterns"]:
        return ["132,11" if value == "321,11" else "321,11"]
    if path[-1] == "note":
        return ["a(n) ~ 5^n"]
    wrong = ["", "1/0"]
    digits = [found.start() for found in re.finditer("[0-9]", value)]
    for place in rng.sample(digits, min(len(digits), by_tier(2, 20))):
        wrong.append(f"{value[:place]}{(int(value[place]) + 1) % 10}{value[place + 1 :]}")
    return wrong


@pytest.mark.parametrize(
    "options",
    [
        ["123,11", *ALL, MOTZKIN, "--versus=321,11"],
        ["123,11", "--by=nodes", "--least", "--asymptotics", "--versus=132,11"],
        ["123,11", "--max-height=3", *ALL, "a(n) = 0", "--versus=321,11"],
        ["12,1", "--occurrences", "--within=132,11", "--closed-form", "--versus=21,1"],
    ],
    ids=["plain", "periodic", "finite", "occurrences"],
)
def test_every_leaf_of_a_claim_is_checked(options, run, verifies):
    rng, data = random.Random(0), json.loads(run("equation", *options, "--json"))
    assert verifies(data)
    for key in CLAIMS:
        if key in data:
            for path, value in leaves(data[key], [key]):
                for wrong in wrong_values(path, value, rng):
                    assert not verifies(edited(data, path, wrong)), (path, wrong)


def with_law(data, law, **changes):
    """The data with a changed law, whose text and `established` are made to fit."""
    return data | {"asymptotics": claims.asymptotics(Asymptotics.from_dict(law | changes))}


def test_a_false_law_is_refused_though_its_fields_agree(verifies):
    equation = Av("123,11").equation()
    data, law = equation.to_dict(), equation.asymptotics().to_dict()
    only_rate = law | {"exponent": None, "constant": None}
    still_open = "the type of the dominant singularity is not established"
    assert verifies(with_law(data, only_rate, note=still_open))
    assert not verifies(with_law(data, only_rate, note="a(n) ~ 3^n"))
    assert not verifies(with_law(data, law, note=still_open))
    assert not verifies(with_law(data, law, exponent=None))
    assert not verifies(with_law(data, law, growth_rate=None))
    assert not verifies(with_law(data, only_rate, growth_rate="", growth_polynomial="x - 5"))
    assert not verifies(with_law(data, law, residues=[Av().equation().asymptotics().to_dict()]))
    no_power = {"exponent": "", "text": "a(n) ~ 1.46580753571 * 3^n"}
    assert not verifies(data | {"asymptotics": law | no_power})

    periodic = equation.measured("nodes")
    data, law = periodic.to_dict(), periodic.asymptotics().to_dict()
    assert not verifies(with_law(data, law, residues=[]))
    assert not verifies(with_law(data, law, residues=law["residues"][::-1]))

    finite = Height(2).equation()
    assert not verifies(with_law(finite.to_dict(), finite.asymptotics().to_dict(), finite=False))


def test_a_comparison_must_keep_all_conditions(verifies):
    def compared(first, patterns, second):
        one, other = first.equation(), second.equation()
        versus = {"patterns": patterns, "same": one == other, "equation": other.to_dict()}
        return one.to_dict() | {"versus": versus}

    low = Containing("21,1") & Height(3)
    trees = Av("123,11") & low
    assert verifies(compared(trees, "321,11", Av("321,11") & low))
    assert verifies(compared(trees, "", low))
    assert verifies(compared(Height(3), "321,11", Av("321,11") & Height(3)))
    assert not verifies(compared(trees, "321,11", Av("321,11") & Height(3)))
    assert not verifies(compared(trees, "", trees))
    assert not verifies(compared(trees, "", Height(3)))
    assert not verifies(compared(Av("123,11") | Height(3), "321,11", Av("321,11") & Height(3)))
    assert not verifies(compared(Height(2), "", Height(2, arity=3)))
    marked = Occurrences("12,1", within=Height(3))
    assert not verifies(compared(marked, "21,1", Occurrences("21,1", within=Height(2))))

    without = compared(Av("123,11") & Height(3), "321,11", Av("321,11"))
    del without["versus"]["equation"]
    assert not verifies(without)


def test_a_field_that_is_not_checked_is_named(verifies):
    versus = {"patterns": "321,11", "same": True, "bijection": "the identity"}
    with pytest.warns(UserWarning, match=r"not checked: versus\.bijection"):
        assert verifies(Av("123,11").equation().to_dict() | {"versus": versus})
