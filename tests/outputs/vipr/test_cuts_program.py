"""The export of version 2 states rows that every plan satisfies, and proves the claim from them."""

import shutil
import subprocess
from fractions import Fraction
from random import Random
from urllib.parse import unquote

import networkx as nx
import pytest

from tapcert import Instance, LimitError, solve
from tapcert.outputs.vipr import syntax as vipr_text
from tapcert.outputs.vipr.translation import as_vipr
from tapcert.verifier import verify_document
from tests.outputs.small_networks import (
    candidates,
    certificate,
    crossing,
    demand,
    draw_instance,
    with_every_link,
)
from tests.outputs.vipr.checker import Checker
from tests.verifier.documents import LEAVES, branch, combine, fix, odd, price

RULES = ["cuts", "tree", "spanning", "ends"]


def draw_tree(random, nodes):
    left, tree = random.sample(nodes, len(nodes)), []
    while left and random.random() < 0.9:
        depth = random.randint(1, tree[-1][0] + 1) if tree else 1
        own = min(len(left), random.choice([0, 1, 1, 1, 2]))
        tree.append([depth, [left.pop() for _ in range(own)]])
    return tree


def draw_terms(random, count):
    return [[random.randrange(count), random.randint(0, 3)] for _ in range(min(count, 4))]


def draw_cuts_proof(random, instance):
    trees = [draw_tree(random, instance["nodes"]) for _ in range(2)]
    sets, links = sum(map(len, trees)), range(len(candidates(instance)))
    rows = [
        {
            "rule": "rounded",
            "divisor": random.randint(1, 4),
            "cuts": draw_terms(random, sets),
            "rows": draw_terms(random, earlier),
            "down": [link for link in links if random.random() < 0.3],
        }
        for earlier in range(random.randint(0, 3))
    ]
    terms = {"cuts": draw_terms(random, sets), "rows": draw_terms(random, len(rows))}
    steps = [last := {"rule": "combine", "unit": f"1/{random.randint(2, 9)}", **terms}]
    if len(links) > 1:
        split, fixed = random.sample(links, 2)
        fixing = fix(last, **{random.choice(["zero", "one"]): [fixed]})
        steps = [branch(split), fixing, last, last]
    return {"rule": "cuts", "trees": trees, "rows": rows, "steps": steps}


def draw_proof(random, instance, rule):
    if rule == "cuts":
        return draw_cuts_proof(random, instance)
    tree = draw_tree(random, instance["nodes"])
    if rule == "ends":
        sets, whole = [nodes for _, nodes in tree], random.randint(0, 2)
        return {"rule": rule, "half": sets[whole:], "whole": sets[:whole]}
    if rule == "spanning":
        return {"rule": rule}
    if instance["links"] == "all":
        return {"rule": rule, "tree": tree, "rows": [], "steps": [LEAVES]}
    rows = [odd(*random.sample(range(len(tree)), 3))] if len(tree) > 2 else []
    step = combine("1/3", draw_terms(random, len(tree)), draw_terms(random, len(rows)))
    return {"rule": rule, "tree": tree, "rows": rows, "steps": [step]}


def strongest(instance, connectivity, proof):
    """With the greatest bound that the verifier accepts, so that the export has no slack."""
    best = None
    for halves in range(100):
        bounded = proof | {"bound": str(Fraction(halves, 2))}
        if not verify_document(document := with_every_link(instance, connectivity, bounded)):
            break
        best = document
    return best


def drawn(rule, count=25):
    random, documents = Random(rule), []
    while len(documents) < count:
        instance = draw_instance(random)
        document = strongest(instance, random.randint(1, 4), draw_proof(random, instance, rule))
        documents += [document] if document else []
    return documents


def solved(seed):
    random = Random(seed)
    instance = draw_instance(random)
    network = Instance(instance["edges"], instance["links"], nodes=instance["nodes"])
    return solve(network, connectivity=random.choice([1, 3, 4]), partial=True).certificate


@pytest.fixture(scope="module")
def exports():
    documents = [*(document for rule in RULES for document in drawn(rule)), *map(solved, range(30))]
    return [(document, as_vipr(document)) for document in documents]


def nodes_in(name):
    words = filter(None, name[name.index("(") + 1 : -1].split(","))
    return [unquote(word[1:-1]) if word.startswith("'") else int(word) for word in words]


def row_named(name, instance, connectivity):
    """What `docs/vipr.md` says that a name stands for."""
    links = candidates(instance)
    if name.startswith("cut("):
        return crossing(links, nodes_in(name)), demand(instance, connectivity, nodes_in(name))

    def parts(chosen):
        graph = nx.empty_graph(instance["nodes"])
        graph.add_edges_from(pair[:2] for pair in instance["edges"] + chosen)
        return list(nx.connected_components(graph))

    cost = Fraction(name.removeprefix("partition_below_"))
    cheaper = parts([link for link in links if price(link) < cost])
    between = {link for part in cheaper for link in crossing(links, part)}
    return between, len(cheaper) - len(parts(links))


def test_every_rule_translates_into_a_proof_of_the_claim(exports):
    kinds = set()
    for document, text in exports:
        checked, claim = Checker(text), document["claim"]
        assert checked.lower == Fraction(claim["lower_bound"])
        assert checked.upper == Fraction(claim["cost"])
        if checked.lower > 0:
            every_pair = document["instance"]["links"] == "all"
            kinds |= {
                (document["proof"]["rule"], kind)
                for kind in (every_pair, "partial" in claim and "partial")
            }
    for rule in RULES:
        assert {(rule, True), (rule, False), (rule, "partial")} <= kinds


def test_each_constraint_is_the_row_that_its_name_says(exports):
    for document, text in exports:
        checked, instance = Checker(text), document["instance"]
        bounds = 2 * len(checked.variables)
        for name, row in zip(checked.names[bounds:], checked.given[bounds:], strict=False):
            links, side = row_named(name, instance, document["claim"]["connectivity"])
            assert row[:2] == (dict.fromkeys(links, 1), side), name


def test_the_variables_are_the_candidates_and_the_solution_is_the_plan(exports):
    for document, text in exports:
        checked, links = Checker(text), candidates(document["instance"])
        costs = {index: price(link) for index, link in enumerate(links) if price(link)}
        assert checked.objective == (costs or {len(links): 1})
        if document["instance"]["links"] == "all":
            assert list(map(nodes_in, checked.variables)) == links
            chosen = {frozenset(links[index]) for index in checked.solution}
            assert chosen == set(map(frozenset, document["solution"]))
        else:
            assert set(checked.solution) == set(document["solution"])


@pytest.mark.parametrize("rule", ["spanning", "ends"])
def test_the_export_of_a_false_bound_does_not_check(rule):
    instance = {"nodes": [0, 1, 2], "edges": [], "links": "all"}
    sets = {"half": [[0], [1], [2]], "whole": []} if rule == "ends" else {}
    true, false = (
        certificate(instance, 1, [0, 1], {"rule": rule, "bound": b, **sets}) for b in "23"
    )
    assert Checker(as_vipr(true)).lower == 2
    with pytest.raises(AssertionError):
        Checker(as_vipr(false))


@pytest.mark.skipif(not shutil.which("viprchk"), reason="VIPR's checker viprchk is not on PATH")
def test_viprs_own_checker_accepts_the_exports(exports, tmp_path):
    for _, text in exports:
        (file := tmp_path / "proof.vipr").write_text(text)
        run = subprocess.run(["viprchk", file], capture_output=True, text=True, check=True)
        assert "Successfully verified optimal value range" in run.stdout


def test_the_pairs_of_many_nodes_are_refused_before_they_are_listed():
    edges = [[v, v + 1] for v in range(1000)]
    document = certificate({"nodes": list(range(1001)), "edges": edges, "links": []}, 1, [])
    document["instance"]["links"] = "all"
    with pytest.raises(LimitError, match="every pair of 1,001 nodes, and the limit is 1,000"):
        as_vipr(document)


@pytest.mark.parametrize(("rule", "cause"), [("spanning", "a partition"), ("tree", "every cut")])
def test_rows_that_grow_quadratically_are_refused(monkeypatch, rule, cause):
    instance = {
        "nodes": list(range(50)),
        "edges": [],
        "links": [[v - 1, v, v] for v in range(1, 50)],
    }
    nested = {"tree": [[v, [v]] for v in range(1, 50)], "rows": [], "steps": [combine()]}
    proof = {"rule": rule, "bound": "0", **(nested if rule == "tree" else {})}
    document = certificate(instance, 1, list(range(49)), proof)
    assert Checker(as_vipr(document)).upper == 49 * 25
    monkeypatch.setattr(vipr_text, "MAX_TERMS", 1000)
    with pytest.raises(LimitError, match=f"too large for VIPR: .*{cause}"):
        as_vipr(document)
