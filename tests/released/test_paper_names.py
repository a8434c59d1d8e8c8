"""Uses every name, argument and attribute of `tapcert.bounds` and `tapcert.paper`."""

import subprocess
import sys

import networkx as nx

import tapcert
from tapcert import paper

STAR = nx.star_graph(2)
LINK = (1, 2)
BRIDGES = ((0, 1), (0, 2))
TREE = paper.rooted_tree(graph=STAR, links=[(2, 1, {"km": 5})], weight="km", partial=False, root=0)


def test_every_name_is_exported():
    assert {"Bounds", "bounds", "paper"} <= set(tapcert.__all__) & set(dir(tapcert))
    names = "Decomposition Piece Point Rewiring RootedTree RoundingA RoundingB Sparsification"
    names += " as_point decompose mix rewire rooted_tree round_a round_b sparsify wide_lp"
    assert set(names.split()) <= set(paper.__all__) & set(dir(paper))


def test_the_paper_loads_on_first_use():
    program = (
        "import sys, tapcert; print('numpy' in sys.modules, 'tapcert.paper' in sys.modules);"
        "print(tapcert.paper.sparsify({}).z)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "False False\n{}\n"


def test_bounds():
    found = tapcert.bounds(
        graph=STAR, links=[(1, 2, 5)], weight="weight", time_limit=None, partial=False, root=0
    )
    assert isinstance(found, tapcert.Bounds)
    assert found.cut_lp == found.odd_lp == found.wide_lp == found.optimum == 5


def test_the_tree():
    assert (TREE.root, TREE.width, TREE.parent) == (0, 1, {1: 0, 2: 0})
    assert TREE.vertex_of == {0: 0, 1: 1, 2: 2}
    assert TREE.subtrees == {1: ((0, 1),), 2: ((0, 2),)}
    assert (TREE.link((2, 1)), TREE.path(LINK), TREE.source(LINK)) == (LINK, BRIDGES, (2, 1))
    assert (TREE.kind(LINK), TREE.cost(LINK), TREE.group(LINK)) == ("critical", 5, 1)


def test_points():
    point = paper.wide_lp(tree=TREE, time_limit=None)
    assert (point.x, point.cost) == ({LINK: 1}, 5)
    assert point.lambdas == {1: {(LINK,): 1}, 2: {(LINK,): 1}}
    assert paper.as_point(tree=TREE, lambdas=point.lambdas) == point
    assert paper.mix(tree=TREE, parts=[point, [LINK]], weights=[0.5, 0.5]) == point


def test_roundings():
    a = paper.round_a(tree=TREE, x={LINK: 1})
    b = paper.round_b(tree=TREE, lambdas=paper.wide_lp(TREE).lambdas, randomized=True, seed=1)
    own = paper.rewire(tree=TREE, chosen={1: [LINK], 2: [LINK]})
    sparse = paper.sparsify(x={LINK: 1})
    assert a.y == b.z == sparse.z == {LINK: 1}
    assert b.matching == sparse.matching == (LINK,)
    for result in (a, b, own):
        assert (result.cover, result.cost, result.links) == ((LINK,), 5, ((2, 1),))
    for result in (b, own):
        assert (result.chosen, result.rewired) == ({1: (LINK,), 2: (LINK,)}, (LINK,))
        assert result.active == {1: LINK, 2: LINK}


def test_the_decomposition():
    found = paper.decompose(tree=TREE, x={LINK: 1}, k=16, time_limit=None)
    assert (found.x, found.links, found.cost) == ({LINK: 1}, ((2, 1),), 5)
    (piece,) = found.pieces
    assert (piece.bridges, piece.core, piece.light_bridge) == (BRIDGES, BRIDGES, None)
    assert (piece.root, piece.tree.width) == (0, 0)
