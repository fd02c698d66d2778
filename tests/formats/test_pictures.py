"""Pictures of trees, patterns and listings."""

import json
from xml.etree import ElementTree

import pytest

from treeavoid import Av, LimitError, Pattern, Tree, classify, draw, draw_listing
from treeavoid._formats.drawing.scene import Mark, Scene


def elements(svg, tag):
    return list(ElementTree.fromstring(svg).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


def test_text():
    assert str(draw("2143")) == "┌───2───────┐\n1       ┌───4\n        3"
    assert str(draw("(L(()L)),0")) == "1···┐\n  ┌─2\n  ■"
    assert str(draw("{2},2", 3)) == "1\n├──∘\n├╌╌2\n│  ├──∘\n│  ├──∘\n│  └──∘\n└──∘"
    assert str(draw("")) == "∘"
    assert str(draw("21,1", mesh=True)).splitlines()[::2] == ["   │   │", "   │▒▒▒│", "   │▒▒▒│"]


def test_vertices_stand_in_order_and_at_their_depth():
    svg = draw(Tree("31254")).format("svg")
    places = {
        e.text: [float(v) for v in e.get("transform")[10:].split(")")[0].split()]
        for e in elements(svg, "text")
    }
    assert sorted(places, key=places.get) == list("12345")
    assert [round((places[v][1] - 0.5) / 1.1) for v in "12345"] == [1, 2, 0, 2, 1]


def test_edge_kinds_and_mesh_cells():
    pattern = Pattern("1432,021")
    dashes = [e.get("stroke-dasharray") for e in elements(draw(pattern).format("svg"), "path")]
    assert len(set(dashes)) == 3 and dashes[2] is None
    assert [draw(pattern).format("tikz").count(style) for style in ("dotted", "dashed")] == [1, 1]
    _ground, *boxes = elements(draw(pattern, mesh=True).format("svg"), "rect")
    assert {(int(e.get("x")), 4 - int(e.get("y"))) for e in boxes} == pattern.mesh()[1]


def test_a_listing_marks_each_slide():
    av = Av("132,10")
    captions = [f"{j} {way} {steps}" for j, way, steps in av.slides(4)]
    picture = draw_listing(av, 4, columns=3)
    assert [e.text for e in elements(picture.format("svg"), "text") if " " in e.text] == captions
    assert all(caption in str(picture) for caption in captions) and str(picture).count("[") == 7
    assert "[" not in str(draw_listing(av, 4, "lex", start=2, stop=5))
    assert str(draw_listing(Av("L"), 2)) == ""
    with pytest.raises(LimitError, match="so many trees"):
        draw_listing(av, 40)


def test_captions_stay_text():
    scene = Scene(1, 1, [Mark("text", 0, 0, 1, 0, r"<b>&\def%")])
    assert elements(scene.svg(), "text")[0].text == r"<b>&\def%"
    assert r"\textless{}b\textgreater{}\&\textbackslash{}def\%" in scene.tikz()


def test_notebooks():
    assert len(elements(Tree("2143")._repr_svg_(), "text")) == 4
    assert len(elements(Pattern("132,01")._repr_svg_(), "circle")) == 3
    assert Tree(range(1, 1000))._repr_svg_() is None
    assert "f^{2}" in Av().equation()._repr_latex_()
    assert "<svg" in classify(3)._repr_html_()


def test_the_draw_command(run, tmp_path):
    assert run("draw", "2143") == f"{draw('2143')}\n"
    assert run("draw", "-n3", "-p132,10", "-o", tmp_path / "a.svg") == ""
    assert len(elements((tmp_path / "a.svg").read_text(), "circle")) == 12
    assert run("draw", "21,1", "--mesh", "--format", "latex").startswith(r"\documentclass")
    assert "give trees" in run("draw", status=2)
    assert "2 edges" in run("draw", "132,1", status=2)


@pytest.mark.parametrize(
    ("pattern", "slides"),
    [
        ("21543,1011", "yes, it is friendly"),
        ("132,11", "yes, with order"),
        ("21543,0220", "no, though it meets the paper's conditions: removing the largest"),
        ("123,11", "bottom of the right spine"),
        ("321,11", "largest vertex is the root"),
        ("(LL(LLL))", "binary"),
        ("(L(()L))", "true leaf"),
        ("L", "yes"),
    ],
)
def test_explain(run, pattern, slides):
    report = json.loads(run("explain", pattern, "--json"))
    av = Av(pattern)
    assert slides in report["slides"] and report["equation"] == str(av.equation())
    assert report["counts"] == list(map(str, av.counts(12)))
    assert {Pattern(text, av.arity) for text in report["notations"].values()} == set(av.patterns)
