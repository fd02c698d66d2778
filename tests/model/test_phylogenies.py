"""Clades of any phylogeny, against DendroPy; and the names of species."""

import io
import json
import pickle
import random
import warnings

import dendropy
import pytest
from Bio import Phylo

import forked
from helpers import STORED
from treeavoid import Av, NotationError, Pattern, Phylogeny, Tree, read_phylogenies, read_trees

CHERRY = "(A,B);"
CLADES = [CHERRY, "((A,B),C);", "(A,B,C);", "((A,B),(C,D));", "(A,(B,C),D);", "(((A,B),C),D);"]


def random_newick(rng, leaves, degrees):
    parts = [f"s{i}" for i in range(leaves)]
    while len(parts) > 1:
        rng.shuffle(parts)
        count = min(rng.choice(degrees), len(parts))
        parts[:count] = [f"({','.join(parts[:count])}):0.5"]
    return f"{parts[0]};"


def of_dendropy(text, **more):
    return dendropy.Tree.get(data=text, schema="newick", **more)


def seen_from(node, behind):
    """The shape and the species of all that is reached from a node, with one neighbour barred."""
    parts = [seen_from(other, node) for other in node.adjacent_nodes() if other is not behind]
    if len(parts) == 1 and node.taxon is None:
        return parts[0]
    if not parts:
        return (), frozenset([node.taxon.label])
    return tuple(sorted(shape for shape, _ in parts)), frozenset().union(*(s for _, s in parts))


def expected_clades(tree, pattern, is_rooted):
    wanted = seen_from(of_dendropy(pattern).seed_node, None)[0]
    while len(tree.seed_node.child_nodes()) == 1:
        tree.seed_node = tree.seed_node.child_nodes()[0]
    sides = [seen_from(node, node.parent_node) for node in tree if is_rooted or node.parent_node]
    if not is_rooted:
        sides += [seen_from(node.parent_node, node) for node in tree if node.parent_node]
    return {species for shape, species in sides if shape == wanted}


def as_sets(clades):
    assert len(set(map(frozenset, clades))) == len(clades)
    return set(map(frozenset, clades))


@pytest.mark.parametrize("seed", range(40))
def test_clades_agree_with_dendropy_wherever_a_tree_is_rerooted(seed):
    rng = random.Random(seed)
    text = random_newick(rng, rng.randint(2, 14), rng.choice([[2], [1, 2, 2, 3], [2, 3, 4]]))
    for pattern in CLADES:
        rooted = expected_clades(of_dendropy(text), pattern, True)
        assert as_sets(Phylogeny(f"[&R] {text}").clades(pattern)) == rooted
    unrooted = {pattern: expected_clades(of_dendropy(text), pattern, False) for pattern in CLADES}
    for _ in range(3):
        tree = of_dendropy(text, rooting="force-unrooted")
        tree.reseed_at(rng.choice(tree.internal_nodes()))
        tree.ladderize(ascending=rng.random() < 0.5)
        for phylogeny in Phylogeny(tree), Phylogeny(tree.as_string("newick")):
            assert not phylogeny.is_rooted
            assert {p: as_sets(phylogeny.clades(p)) for p in CLADES} == unrooted


def test_clades_of_a_rooted_binary_tree_are_its_matches():
    for tree in Av().of_size(6):
        phylogeny = Phylogeny(tree.format("newick", names=True))
        assert phylogeny.tree == tree == Phylogeny(tree).tree
        for pattern in CHERRY, "((A,B),C);", Pattern("((A,B),(C,D));"):
            assert len(phylogeny.clades(pattern)) == len(tree.matches(pattern))


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("[a comment]\n#NEXUS\nbegin trees; tree t = ((a,b),c); end;", "1"),
        (
            "#NEXUS\nbegin trees; tree s = [&U] ((a,b),(c,d));\ntree t=[&U](a,(b,(c,d))); end;",
            "2 2",
        ),
        ("#NEXUS\nbegin trees; utree t = (a,(b,(c,d))); tree u = (a,(b,(c,d))); end;", "2 1"),
        ("(a:0.1,b:0.1,(c:0.1,(d:0.1,e:0.1)97:0.1)100:0.1);", "2"),
        ("[&R] (a,b,(c,(d,e)));\n[&u]\n(a,(b,(c,d)));\n(a,(b,(c,d)));", "1 2 1"),
        ("((a,b),(c,d,e));", "1"),
        ("(((a,b))genus,c);", "1"),
        ("(a,b,c); [&U](a,b); a;", "3 0 0"),
    ],
)
def test_files_of_every_kind(run, tmp_path, text, counts):
    (path := tmp_path / "trees").write_text(text)
    assert run("match", "--count", "-p", CHERRY, "--file", path).split() == counts.split()
    assert [str(len(p.clades(CHERRY))) for p in read_phylogenies(path)] == counts.split()


def test_nexus_gives_numbered_leaves_their_species(run, tmp_path):
    (path := tmp_path / "a.nex").write_text(
        "#NEXUS\nbegin taxa; taxlabels ape bear [a, comment] 'cat''s kin'; end;\n"
        "begin trees; tree t = ((1,3),2); end;\n"
        "begin trees; translate 1 x_y,\n 2 'p, q'[note] , 3 z; tree t = [&R] (3,(2,1)); end;"
    )
    first, second = read_phylogenies(path)
    assert (first.names, second.names) == (("ape", "cat's kin", "bear"), ("z", "p, q", "x_y"))
    report = json.loads(run("match", "-p", CHERRY, "--file", path, "--json"))
    assert report["trees"] == [{"unordered exact 1,": [1]}, {"unordered exact 1,": [2]}]
    assert [each["unordered exact 1,"] for each in report["species"]] == [
        [["ape", "cat's kin"]],
        [["p, q", "x_y"]],
    ]
    assert "cat's kin" in run("draw", "--file", path)


@pytest.mark.parametrize(
    ("commands", "names"),
    [
        ("taxlabels [1]'a b' [2]'c''s'[x]d; end; begin trees;", ("a b", "c's", "d")),
        ("end; begin trees; translate 1 [x]'a, b', 2 c  d, 3 e,;", ("a, b", "c d", "e")),
        ("taxlabels a b c; end; begin taxa; taxlabels x y z; end; begin trees;", ("1", "2", "3")),
        ("taxlabels 3 2 x; end; begin trees;", ("3", "2", "3")),
    ],
)
def test_a_leaf_gets_no_wrong_species(commands, names):
    text = f"#NEXUS\nbegin taxa; {commands} tree t = [once [&U] marked] ((1,2),3); end;"
    assert Phylogeny(text).names == names and Phylogeny(text).is_rooted


def test_wide_clades_come_from_a_file_too(run, tmp_path):
    (path := tmp_path / "clades").write_text("(A,B,C);\n(A,B); (X,Y,Z);\n")
    assert run("match", "--patterns-file", path, "((a,,c),(d,e));") == (
        "contains (A,B,C) at {a, leaf 2, c}; contains (A,B) at {d, e}\n"
    )


def test_match_names_species(run):
    apes = "((human,chimp),(gorilla,(gibbon,siamang)));"
    assert (
        run("match", "-p", CHERRY, apes) == "contains (A,B) at {human, chimp} {gibbon, siamang}\n"
    )
    assert run("match", "-c", "-p", "(A,B,C); (A,B);", "((a,b),(c,d,e));", "21") == "1\t1\n0\t1\n"
    long = Tree("1234567").format("newick", names=True)
    assert "{t1, ..., t8} {t2, ..., t8} {t3, t4," in run("match", "-p", "unordered 12,1", long)
    odd = json.loads(run("match", "-p", CHERRY, "--json", "('a\"\\\\','\té');"))
    assert odd["species"] == [{"unordered exact 1,": [['a"\\\\', "\té"]]}]
    assert "species" not in json.loads(run("match", "-p", CHERRY, "--json", "((,),);"))


def test_what_needs_a_rooted_binary_tree_says_so(run, tmp_path):
    for text, fault in ("[&U] ((a,b),c);", "is unrooted"), ("((a,b,c),d);", "has a node with 3"):
        with pytest.raises(ValueError, match=f"rooted binary tree.* {fault}"):
            _ = Phylogeny(text).tree
        for question in ["-p", "12,0"], ["-p", CHERRY, "--max-height", 3]:
            assert f"rooted binary tree, but this one {fault}" in run(
                "match", *question, text, status=2
            )
    with pytest.raises(ValueError, match="no whole clade"):
        Phylogeny("(a,b);").clades("12,0")
    (path := tmp_path / "a.nex").write_text("#NEXUS\nbegin trees; tree t = [&U] ((a,b),c); end;")
    with pytest.warns(UserWarning, match="marked as unrooted"):
        assert list(read_trees(path)) == [Tree("21")]


def test_a_species_in_a_pattern_gives_a_warning(run):
    apes = "((human,chimp),(gorilla,gibbon));"
    with pytest.warns(UserWarning, match="'gibbon' is a species"):
        assert len(Phylogeny(apes).clades("(human,gibbon);")) == 2
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        Phylogeny(apes).clades(CHERRY)
    done = forked.run(["match", "-c", "-p", "(human,gibbon);", apes, apes])
    assert done.stdout == b"2\n2\n" and done.stderr.count(b"'human' is a species") == 1


@pytest.mark.parametrize("names", [True, ["a b", "x_y", "it's", "(é),:;", "[1]", "%s"]])
def test_names_make_the_round_trip(names):
    wanted = [f"t{i}" for i in range(1, 7)] if names is True else names
    for tree in Av().of_size(5):
        text = tree.format("newick", names=names)
        theirs = of_dendropy(text), Phylo.read(io.StringIO(text), "newick")
        for phylogeny in Phylogeny(text), *map(Phylogeny, theirs):
            assert (list(phylogeny.names), phylogeny.tree) == (wanted, tree)


@pytest.mark.parametrize(("arity", "n"), [(2, 0), (2, 1), (2, 5), (5, 2)])
def test_listings_and_commands_take_names(run, arity, n):
    av, file = Av(arity=arity), io.BytesIO()
    av.write(file, n, notation="newick", names=True, threads=2)
    expected = [tree.format("newick", names=True) for tree in av.of_size(n)]
    assert file.getvalue().decode().split() == expected
    assert len(set(Phylogeny(expected[0]).names) - {""}) == av.unrank(n, 0).leaves
    given = "--arity", arity, "--format", "newick", "--names"
    assert run("generate", "-n", n, *given).split() == expected
    assert run("sample", "-n", n, *given).strip() in expected


def test_convert_keeps_names_and_a_file_name_gets_advice(run, tmp_path):
    assert run("convert", "((a:1,b),c);", "21", "--to=newick", "--names").split() == [
        "((a,b),c);",
        "((t1,t2),t3);",
    ]
    (path := tmp_path / "a.nwk").write_text("(a,b);")
    assert f"--file {path}" in run("match", "-p", CHERRY, path, status=2)


def test_bad_names_and_sources():
    for names, cause in (["a"], "2 leaves"), (["a", "b\n"], "one line"):
        with pytest.raises(ValueError, match=cause):
            Tree("1").format("newick", names=names)
    with pytest.raises(ValueError, match="only the notation 'newick'"):
        Tree("1").format("sage", names=True)
    with pytest.raises(TypeError, match="list of texts"):
        Tree("1").format("newick", names="ab")
    with pytest.raises(TypeError, match="read_phylogenies"):
        Phylogeny(3)
    for text in "((a,b),c)", "((a,b),c;", "apes.nwk":
        with pytest.raises(NotationError):
            Phylogeny(text)


def test_a_phylogeny_is_stored_with_its_rooting():
    for text in "(a,b,c);", "[&R] (a,b,c);", "[&U] ('a b',(c,));", "a;", "(1,2);":
        phylogeny = Phylogeny(text)
        assert pickle.loads(pickle.dumps(phylogeny)) == phylogeny == Phylogeny(str(phylogeny))
    stored = pickle.loads((STORED / "phylogenies-1.pickle").read_bytes())
    assert stored == [Phylogeny("[&R] (a,b,'c d');"), Phylogeny("[&U] ((a,b),c);")]


def test_deep_and_wide_trees():
    n = 200_000
    caterpillar = Phylogeny("[&U]" + "(" * n + "a" + ",b)" * n + ";")
    assert len(caterpillar.clades(CHERRY)) == 2 and len(str(caterpillar)) > 4 * n
    assert Phylogeny("[&U](" + "a," * n + "(b,c));").clades(CHERRY) == [("b", "c")]
