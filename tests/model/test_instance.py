"""An instance holds its links as columns, and is still a frozen dataclass with `links`."""

import copy
import dataclasses
import gc
import pickle
from fractions import Fraction
from random import Random

import pytest

import tapcert
from tapcert import Instance
from tapcert.errors import InputError
from tapcert.model import numbering
from tapcert.model.instance import Link, amended
from tapcert.model.network import contract

EDGES = (("a", 1), (1, 2))
LINKS = (Link("a", 2, 5), Link(1, 2, 1), Link("a", 1, Fraction(1, 2)))
FIELDS = ["edges", "links", "root", "nodes", "labels", "coordinates", "geographic", "provenance"]


def example():
    return Instance(EDGES, [["a", 2, 5], [1, 2], ["a", 1, "0.5"]])


def test_links_are_a_field_like_any_other():
    assert [field.name for field in dataclasses.fields(Instance)] == FIELDS
    assert {field.default for field in dataclasses.fields(Instance)} == {dataclasses.MISSING}
    assert example().links == LINKS
    assert {type(link) for link in example().links} == {Link}
    assert hash(example()) == hash((EDGES, LINKS, None))
    assert example() == Instance(EDGES, LINKS) != Instance(EDGES, LINKS[:2])
    assert dataclasses.asdict(example())["links"] == LINKS
    assert dataclasses.replace(example(), root=2).links == LINKS
    with pytest.raises(dataclasses.FrozenInstanceError):
        example().links = ()


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_copy_holds_just_the_fields_and_can_be_solved(clone):
    twin = clone(example())
    assert sorted(vars(twin)) == sorted(FIELDS)
    assert twin.links == LINKS
    assert tapcert.solve(twin).links == [(1, 2), ("a", 1)]


def test_an_instance_keeps_nothing_that_its_caller_can_change():
    links = [[0, 1, 3]]
    instance = Instance([[0, 1]], links)
    links[0][2] = 4
    tapcert.solve(instance).certificate["instance"]["links"][0][2] = 5
    assert instance.links == (Link(0, 1, 3),)


def test_amended_links_replace_the_columns():
    assert contract(amended(example(), links=LINKS[1:2])).uncoverable == [0]
    assert contract(amended(example(), links="all")).problem.costs == []


@pytest.mark.parametrize(
    ("field", "value", "cost"),
    [("links", (Link("a", 2, 50),), 50), ("edges", (("a", 1), (1, 2), (1, 2)), Fraction(1, 2))],
)
def test_a_field_that_a_subclass_replaces_is_the_one_solved(field, value, cost):
    class Changed(Instance):
        def __init__(self):
            super().__init__(EDGES, LINKS)
            object.__setattr__(self, field, value)

    assert tapcert.solve(Changed()).cost == cost


def test_an_instance_can_be_made_from_the_variables_of_another():
    instance = example()
    tapcert.solve(instance)
    assert Instance(**vars(instance)) == instance


@pytest.mark.parametrize("enabled", [True, False])
def test_the_collector_is_left_as_it_was_found(tmp_path, enabled):
    (gc.enable if enabled else gc.disable)()
    try:
        tapcert.solve(example())
        with pytest.raises(InputError):
            tapcert.read(tmp_path / "absent.json")
        assert gc.isenabled() == enabled
    finally:
        gc.enable()


@pytest.mark.parametrize(
    "pool",
    [
        range(50),
        range(-70, 30, 2),
        range(0, 10**12, 10**10),
        range(2**63 - 20, 2**63 + 20),
        [-(2**63), 2**63 - 1],
        [*range(20), "3"],
    ],
    ids=str,
)
def test_many_nodes_are_numbered_in_the_order_of_their_first_mention(monkeypatch, pool):
    monkeypatch.setattr(numbering, "_MANY_NAMES", 1)
    random = Random(1)
    names = random.choices(pool, k=60)
    references = random.choices(names, k=30)
    nodes, numbers = numbering.number_nodes(names, references)
    assert list(nodes) == sorted(set(names), key=names.index)
    assert {type(node) for node in nodes} <= {int, str}
    assert [nodes[number] for number in numbers] == names + references
    for stranger in {-71, -69, 1, 50, *pool}.difference(names):
        with pytest.raises(KeyError):
            numbering.number_nodes(names, [*references, stranger])
