"""An equation's certificate as a PARI/GP script that checks it without treeavoid."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from treeavoid._model.families import family_in
from treeavoid._support.algebra import Ring

if TYPE_CHECKING:
    from treeavoid._series.equation import Equation

_HEADING = r"""\\ Proves an equation for the series f that counts {subject} by {by}.
\\ Run it as: gp -q FILE. It prints "proved" and ends with status 0, or says what fails.
\\ It takes on trust only that the equations below count these trees by their size.
default(parisizemax, 4 * 10^9); default(debugmem, 0);
"""

_CHECKER = r"""
t = varhigher("t");  \\ stands for x in series
p = 2^60 - 93;
demand(fact, what) = if(!fact, print("not proved: ", what); quit(1));
holds(P, v) = poldegree(P, v) > 0;
names = concat([unknowns, [x], marks]);
at(P, u, ys, terms) = substvec(P, names, concat([u, [t], ys]) * (1 + O(t^terms))) + O(t^terms);
maps = unknowns - equations;

\\ If no unknown depends on itself through the terms without x, there is one solution in series.
has_one_solution() = {
  my(n = #unknowns);
  #equations == n && matrix(n, n, i, j, holds(subst(maps[i], x, 0), unknowns[j]))^n == 0;
}

solution(ys, one, terms) = {
  my(u = vector(#unknowns), before);
  for(known = 1, terms,
    until(u == before, before = u; u = vector(#u, i, truncate(one * at(maps[i], u, ys, known)))));
  u;
}

\\ A series that is not 0 modulo p, at some values of the marks, is not 0.
values = vector(#marks, i, Mod(3, p)^(1000 + 7^(i - 1)));
is_seen_not_to_vanish(P, u, terms) = truncate(Mod(1, p) * at(P, u, values, terms)) != 0;

\\ A resultant of vanishing polynomials vanishes. If its part prime to K does not, then K does.
by_steps(u) = {
  my(known = equations);
  for(i = 1, #steps,
    my([a, b, v, K, reach] = steps[i], rest, common);
    demand(holds(known[a], v) && holds(known[b], v), Str("step ", i, " lacks its unknown"));
    rest = polresultant(known[a], known[b], v);
    demand(rest != 0 && #variables(K) > 0, Str("step ", i, " says nothing"));
    while(#variables(common = simplify(gcd(rest, K))) > 0, rest = simplify(rest / common));
    demand(is_seen_not_to_vanish(rest, u, reach), Str("the rest of step ", i, " may vanish"));
    known = concat(known, [K]));
  known[#known];
}

\\ Q at the quotients of the `tops` by `bottom`, times a power of that.
cleared(Q, vars, tops, bottom) = {
  my(h = varhigher("h"), graded = substvec(Q, vars, h * vars));
  sum(k = 0, poldegree(graded, h),
    substvec(polcoef(graded, k, h), vars, tops) * bottom^(poldegree(graded, h) - k));
}

\\ The unknowns are N / D, in x and a root f of M. They must be series, and solve the system.
by_parametrisation() = {
  my([P, M, start, D, N] = parametrisation, order = (Q -> valuation(subst(Q, f, start), x)));
  demand(#N == #unknowns && holds(M, f) && !holds(start, f), "the values do not fit the system");
  my(slope = order(deriv(M, f)), pole = order(D));
  demand(slope < oo && pole < oo && order(M) > slope + max(slope, pole), "no root of M is fixed");
  demand(vecmin(apply(order, N)) >= pole, "the value of an unknown is no power series");
  my(vanishes = (Q -> cleared(Q, unknowns, N, D) % M == 0));
  for(i = 1, #equations, demand(vanishes(equations[i]), Str("equation ", i, " is not solved")));
  demand((P == M && (N[1] - f * D) % M == 0) || vanishes(P), "the polynomial does not vanish");
  P;
}

\\ A factor without f would divide the content. Any other shows when numbers are put for the rest.
is_irreducible(P) = {
  if(#variables(simplify(content(Vec(P)))) > 0, return(0));
  for(k = 2, 20,
    my(others = concat([x], marks), Q = substvec(P, others, vector(#others, i, k^i + i)));
    if(poldegree(Q, f) == poldegree(P, f) && polisirreducible(simplify(Q)), return(1)));
  my(parts = factor(P));
  sum(i = 1, #parts~, if(#variables(parts[i, 1]) > 0, parts[i, 2])) == 1;
}

check() = {
  demand(has_one_solution(), "the unknowns are not defined term by term");
  my(longest = vecmax(concat([s[5] | s <- steps], terms)));
  my(u = solution(values, Mod(1, p), longest));
  my(P = if(#parametrisation, by_parametrisation(), by_steps(u)));
  demand(holds(P, f) && #select(v -> holds(P, v), unknowns) == 1, "the result is not in f alone");
  demand(is_irreducible(P), "the result is not irreducible");

  \\ In a cluster system x stands for w = x * f. The change keeps P irreducible, and the
  \\ order of dP/df as it is.
  my(Q = if(is_in_w, subst(P, x, x * f), P));
  Q = simplify(Q / f^if(is_in_w, valuation(Q, f), 0));

  \\ With x marking the measure, the series is x^offset * f(x^step).
  my(ratio = simplify(substvec(Q, [f, x], [f / x^offset, x^step]) / polynomial));
  ratio = simplify(ratio / x^valuation(ratio, x));
  demand(#variables(ratio) == 0, "the polynomial differs");

  \\ Two roots in series differ no later than where dP/df first does not vanish.
  demand(is_seen_not_to_vanish(deriv(P, f), u, terms), "the initial terms do not single out f");
  my(start = solution(marks, 1, terms)[1], wanted = step * (terms - 1) + offset + 1);
  if(is_in_w, start = truncate(subst(start, t, serreverse(t / (start + O(t^terms)))) + O(t^terms)));
  start = t^offset * subst(start, t, t^step);
  demand(#initial == wanted && start == Polrev(initial, t), "the initial terms differ");
  print("proved: ", polynomial, " = 0");
  quit(0);
}

iferr(check(), fault, demand(0, fault));
quit(1);"""


def _parametrisation(given: dict[str, Any] | None) -> list[str]:
    """The parts of a parametrisation, with f for t, since GP wants that to come before x."""
    if given is None:
        return []

    def in_f(text: str) -> str:
        return str(Ring(["t", "x"]).read(text)).replace("t", "f")

    singles = (in_f(given[name]) for name in ("polynomial", "equation", "start", "denominator"))
    return [*singles, "[" + ",\n  ".join(map(in_f, given["numerators"])) + "]"]


def write_script(equation: Equation) -> str:
    """The script. Each polynomial is read and written again, so that no stored text can run."""
    data = equation.to_dict()
    given, scale = data["certificate"], family_in(data).measure(equation.by)
    unknowns = ["f", *(f"u{i}" for i in range(1, len(given["equations"])))]
    marks = equation.variables[2:]
    ring = Ring([*unknowns, "x", *marks])

    def listed(items: Iterable[object], between: str = ", ") -> str:
        return f"[{between.join(map(str, items))}]"

    steps = (
        listed(
            [
                step["first"] + 1,
                step["second"] + 1,
                f"unknowns[{step['unknown'] + 1}]",
                ring.read(step["factor"]),
                step["terms"],
            ]
        )
        for step in given["steps"]
    )
    facts = {
        "unknowns": listed(unknowns),
        "marks": listed(marks),
        "equations": listed(map(ring.read, given["equations"]), ",\n  "),
        "steps": listed(steps, ",\n  "),
        "parametrisation": listed(_parametrisation(given.get("parametrisation")), ",\n  "),
        "terms": given["terms"],
        "is_in_w": int(given["system"] == "cluster"),
        "step": scale.step,
        "offset": scale.offset,
        "polynomial": ring.read(data["polynomial"]),
        "initial": listed(map(ring.read, data["initial_terms"])),
    }
    body = "\n".join(f"{name} = {value};" for name, value in facts.items())
    heading = _HEADING.format(subject=equation.subject, by=equation.by)
    return f"{heading}\n{{\n{body}\n}}\n{_CHECKER}"
