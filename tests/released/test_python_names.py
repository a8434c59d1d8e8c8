"""Uses every released Python name, argument and attribute, as a user's program would."""

import json
import shutil
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings

import tapcert
import tapcert.testing
import tapcert_strategies
from tapcert.testing import check_instance, check_solver
from tapcert_strategies import instances, trees, wide_instances

FILES = Path(__file__).with_name("files")
STAR = nx.star_graph(4)
LINKS = [(1, 3, 0.1), (2, 4, 0.2), (3, 4, 1000)]
BEST = [(1, 3), (2, 4)]
PATH = [(0, 1), (1, 2)]
FEW = settings(max_examples=10, deadline=None, derandomize=True, database=None)


@pytest.mark.parametrize(
    ("module", "names"),
    [
        (tapcert, "Instance Result Verdict solve verify TapcertError InputError LimitError"),
        (tapcert, "InfeasibleError OutputError SolverError TimeLimitError"),
        (tapcert.testing, "check_instance check_solver"),
        (tapcert_strategies, "instances trees wide_instances"),
    ],
)
def test_every_name_is_exported(module, names):
    assert set(names.split()) <= set(module.__all__) & set(dir(module))


def test_solve_gives_a_result_that_verify_accepts(tmp_path):
    result = tapcert.solve(graph=STAR, links=LINKS, method="auto", gap=0, time_limit=None, seed=1)
    assert isinstance(result, tapcert.Result)
    assert (result.links, result.link_costs) == (BEST, [Fraction(1, 10), Fraction(1, 5)])
    assert (result.cost, result.lower_bound) == (Fraction(3, 10), Fraction(3, 10))
    assert (result.status, result.gap, result.method) == ("optimal", 0, "auto")
    assert (result.uncoverable, result.notes) == ([], ())
    result.save(path=tmp_path / "star.cert.json")
    assert json.loads((tmp_path / "star.cert.json").read_text()) == result.certificate

    verdict = tapcert.verify(tmp_path / "star.cert.json")
    assert isinstance(verdict, tapcert.Verdict)
    assert (bool(verdict), verdict.valid, verdict.code, verdict.exit_code) == (True, True, None, 0)
    assert (verdict.cost, verdict.lower_bound) == (Fraction(3, 10), Fraction(3, 10))
    assert str(verdict) == f"valid: {verdict.reason}"


def test_verify_compares_a_certificate_with_an_instance():
    path = FILES / "certificates" / "priced-auto.cert.json"
    assert tapcert.verify(path=path, instance=FILES / "inputs" / "priced.json").valid
    other = tapcert.verify(path, FILES / "inputs" / "unit.json")
    assert (bool(other), other.exit_code, other.cost, other.lower_bound) == (False, 1, None, None)
    assert tapcert.verify(FILES / "missing.cert.json").exit_code == 2


@pytest.mark.parametrize(
    ("links", "options", "cost"),
    [
        (BEST, {}, 2),
        (nx.Graph(BEST).edges, {}, 2),
        ({(1, 3): Fraction(1, 2), (2, 4): Decimal("1.5")}, {}, 2),
        ([(1, 3, {"weight": "1/3"}), (2, 4, {"weight": 1})], {}, Fraction(4, 3)),
        ([(1, 3, {"km": 3}), (2, 4, {"km": 4})], {"weight": "km"}, 7),
        ("all", {}, 2),
        (None, {}, 2),
        (BEST, {"method": "mip"}, 2),
        (BEST, {"method": "two-approx"}, 2),
        (BEST, {"method": "reduce", "k": 18}, 2),
    ],
)
def test_solve_takes_each_form_of_links_and_each_method(links, options, cost):
    assert tapcert.solve(STAR, links, **options).cost == cost


def test_solve_takes_the_options_of_rewire():
    result = tapcert.solve(STAR, BEST, method="rewire", root=1, randomized=True, seed=3)
    assert (sorted(result.links), result.details["width"]) == (BEST, 3)
    assert result.certificate["trace"]["randomized"] is True


def test_an_instance_keeps_its_arguments():
    instance = tapcert.Instance(
        edges=PATH,
        links=[(0, 1, "1/3")],
        root=1,
        nodes=[2],
        labels={0: "Northgate"},
        coordinates={0: (10, 50)},
        geographic=True,
    )
    assert (instance.edges, instance.nodes, instance.root) == (tuple(PATH), (0, 1, 2), 1)
    assert [(link.u, link.v, link.cost) for link in instance.links] == [(0, 1, Fraction(1, 3))]
    assert (instance.labels, instance.coordinates) == ({0: "Northgate"}, {0: (10, 50)})
    assert instance.geographic is True
    assert instance == tapcert.Instance(PATH, [(0, 1, Fraction(1, 3))], 1)
    assert tapcert.solve(instance, partial=True).uncoverable == [(1, 2)]


def test_errors_are_caught_by_their_released_names(tmp_path):
    with pytest.raises(tapcert.InfeasibleError) as caught:
        tapcert.solve(nx.Graph(PATH), [(0, 1)])
    assert caught.value.uncoverable == [(1, 2)]
    with pytest.raises(tapcert.InputError):
        tapcert.solve(STAR, [(1, 3, -1)])
    with pytest.raises(tapcert.OutputError):
        tapcert.solve(STAR, LINKS).save(tmp_path / "missing" / "star.cert.json")


@pytest.mark.parametrize(
    ("name", "base"),
    [
        ("InputError", ValueError),
        ("LimitError", tapcert.InputError),
        ("OutputError", OSError),
        ("InfeasibleError", Exception),
        ("SolverError", Exception),
        ("TimeLimitError", Exception),
    ],
)
def test_errors_keep_their_bases(name, base):
    assert {base, tapcert.TapcertError} <= set(getattr(tapcert, name).__mro__)


def test_check_solver_takes_every_keyword(tmp_path):
    with pytest.raises(AssertionError, match=r"covered: the bridge"):
        check_solver(
            solver=None,
            command="echo []",
            ratio="3/2",
            also=["renaming", "reordering", "scaling"],
            timeout=60,
            weighted=True,
            parallel_links=True,
            max_nodes=3,
            max_links=2,
            min_cost=2,
            max_cost=3,
            examples=2,
            seed=1,
            out=tmp_path,
        )
    assert len(list(tmp_path.glob("*.failure.json"))) == 1


def test_check_instance_takes_every_keyword():
    instance = tapcert.Instance(PATH, [(0, 2, 5), (0, 1, 1), (1, 2, 1)])
    check_instance(instance=instance, solver=None, command="echo [[0,2]]", ratio=2.5, timeout=60)
    with pytest.raises(AssertionError, match="ratio: the solver pays 5 where 2 is enough"):
        check_instance(
            instance, lambda tree, links: [(0, 2)], ratio=2, also=["scaling"], timeout=60, seed=1
        )


SIZES = {"min_nodes": 4, "max_nodes": 6, "max_links": 5}
COSTS = {"min_cost": 2, "max_cost": 3, "fractions": True}


@FEW
@given(trees(min_nodes=4, max_nodes=6))
def test_trees_takes_every_keyword(tree):
    assert nx.is_tree(tree)
    assert 4 <= len(tree) <= 6


@FEW
@given(instances(**SIZES, **COSTS, parallel_links=True, multigraphs=True))
def test_instances_takes_every_keyword(instance):
    assert isinstance(instance, tapcert.Instance)
    assert 1 <= len(instance.links) <= 5
    assert all(2 <= cost <= 3 for _, _, cost in instance.links)


@FEW
@given(wide_instances(width=1, **SIZES, **COSTS, parallel_links=True))
def test_wide_instances_takes_every_keyword(instance):
    assert instance.root == 0
    assert all(degree <= 2 for node, degree in nx.Graph(instance.edges).degree if node != 0)


def test_a_copy_of_the_verifier_runs_alone(tmp_path):
    shutil.copytree(Path(tapcert.__file__).with_name("verifier"), tmp_path / "verifier")
    first, second = (FILES / "certificates" / f"priced-{m}.cert.json" for m in ("auto", "rewire"))

    def alone(*arguments):
        command = [sys.executable, "-E", "-S", "-m", "verifier", *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        return done.returncode, [line.split(": ")[1] for line in done.stdout.splitlines()]

    assert alone(first, second, "--instance", FILES / "inputs/priced.json") == (0, ["valid"] * 2)
    assert alone(first, "--instance", FILES / "inputs/unit.json") == (1, ["INVALID"])
    assert alone(first, "missing.cert.json") == (2, ["valid", "REFUSED"])


def test_the_verifier_runs_in_place():
    from tapcert.verifier import Verdict, verify_document, verify_file

    path = FILES / "certificates" / "triangle.cert.json"
    assert Verdict is tapcert.Verdict
    assert verify_document(document=json.loads(path.read_text())).cost == 21
    assert verify_file(path=path, instance_path=FILES / "inputs" / "triangle.json").cost == 21
    done = subprocess.run([sys.executable, "-m", "tapcert.verifier", path], capture_output=True)
    assert (done.returncode, b": valid: " in done.stdout, b"cost 21" in done.stdout) == (0, 1, 1)
