"""The steps of a bijection, each with the rules by which it moves subtrees."""

import re
import textwrap
from collections.abc import Sequence
from itertools import zip_longest

from treeavoid._formats.drawing import figures, text
from treeavoid._formats.drawing.scene import Mark, Scene, width_of
from treeavoid._model.shape import Shape
from treeavoid.bijections._base import Bijection, Rule

_TEXT, _LETTERS_IN_LINE = 0.5, 72

Step = tuple[str, Sequence[Rule]]


def steps_of(bijection: Bijection) -> list[Step]:
    """The sentence of each step, without the order of the leaves, which its rules show."""
    return [
        (re.sub(r", with leaves [\d ]*\d", "", part.steps[0]), part._rules_in_turn)
        for part in bijection._single_steps
    ]


def _sides(rule: Rule) -> list[tuple[Shape, Sequence[int]]]:
    """Before and after, each with the numbers of its subtrees."""
    in_order = range(1, len(rule.subtrees) + 1)
    return [(rule.before._shape, in_order), (rule.after._shape, rule.subtrees)]


def rule_lines(rule: Rule) -> list[str]:
    before, after = (text.shape_lines(shape, subtrees=numbers) for shape, numbers in _sides(rule))
    width, arrows = max(map(len, before)), ["", "↔" if rule.goes_both_ways else "→"]
    rows = zip_longest(before, arrows, after, fillvalue="")
    return [f"{left:<{width}}   {arrow:1}   {right}".rstrip() for left, arrow, right in rows]


def rule_scene(rule: Rule) -> Scene:
    before, after = (
        figures.shape_scene(shape, False, subtrees=each) for shape, each in _sides(rule)
    )
    y = min(before.height, after.height) / 2
    marks = [Mark("line", 0.3, y, 1.4, 0)]
    right_head, left_head = (1.7, -0.3), (0.3, 0.3)  # the x of the tip, and how far back it reaches
    for tip, back in [right_head, left_head] if rule.goes_both_ways else [right_head]:
        marks += [Mark("line", tip, y, back, -0.2), Mark("line", tip, y, back, 0.2)]
    return figures.beside([before, Scene(2, y + 0.3, marks), after])


def lines(steps: Sequence[Step]) -> list[str]:
    found = []
    for number, (sentence, rules) in enumerate(steps, 1):
        found.append(f"{number}. {sentence}")
        for rule in rules:
            found += ["", *(f"   {line}" for line in rule_lines(rule))]
        if rules:
            found.append("")
    return found if found[-1] else found[:-1]


def scene(steps: Sequence[Step]) -> Scene:
    page = Scene(1, 0.2)
    for number, (sentence, rules) in enumerate(steps, 1):
        for line in textwrap.wrap(f"{number}. {sentence}", _LETTERS_IN_LINE):
            words = Mark("label", 0.3, 0.4, _TEXT, 0, line.replace(" -> ", " to "))
            page.add(Scene(0.6 + width_of(line, _TEXT), 0.8, [words]), 0, page.height)
        for rule in rules:
            page.add(rule_scene(rule), 1, page.height + 0.2)
        page.height += 0.4
    return page
