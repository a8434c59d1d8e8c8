"""The cuts on a page, against a list of every cut."""

from random import Random

import pytest

from tapcert import Instance
from tapcert.model.instance import Link
from tapcert.reports import weak_cuts
from tapcert.reports.weak_cuts import weak_cuts_of
from tests.outputs.small_networks import candidates, crossing, draw_instance, every_cut


class Drawn:
    def __init__(self, seed):
        random = Random(seed)
        instance, share = draw_instance(random), random.choice([0.3, 0.7, 1])
        self.edges, self.links, self.k = (
            instance["edges"],
            candidates(instance),
            random.randint(1, 4),
        )
        self.chosen = [link for link in self.links if random.random() < share]
        self.sides = every_cut(instance["nodes"])
        self.network = Instance(self.edges, instance["links"], nodes=instance["nodes"])
        self.cuts = weak_cuts_of(self.network, [Link(u, v) for u, v, *_ in self.chosen], self.k)

    def across(self, side):
        return len(crossing(self.edges + self.chosen, side))

    def unused(self, side):
        return len(crossing(self.links, side)) - len(crossing(self.chosen, side))


@pytest.fixture(scope="module")
def draws():
    return list(map(Drawn, range(300)))


def test_each_cut_is_weak_and_listed_once_with_what_crosses_it(draws):
    for draw in draws:
        nodes, listed = frozenset(draw.network.nodes), draw.cuts.listed
        sides = [frozenset(cut.nodes) for cut in listed]
        assert len({frozenset((side, nodes - side)) for side in sides}) == len(listed)
        for cut, side in zip(listed, sides, strict=True):
            assert 0 < len(side) <= len(nodes) / 2
            assert (cut.edges, cut.links) == (
                crossing(draw.edges, side),
                crossing(draw.chosen, side),
            )
            assert cut.need == draw.k - len(cut.edges) > 0


def test_a_cut_that_stays_weak_is_shown_and_blamed_rightly(draws):
    for draw in draws:
        cuts, weak = draw.cuts, [side for side in draw.sides if draw.across(side) < draw.k]
        assert bool(cuts.exposed) == any(map(draw.unused, weak))
        assert bool(cuts.exposed or cuts.beyond) == bool(weak)
        for cut in cuts.exposed + cuts.beyond:
            assert set(cut.nodes) in weak
            assert cut.unused == draw.unused(cut.nodes)
            assert (cut in cuts.exposed) == (cut.unused > 0)
        assert all(draw.across(cut.nodes) >= draw.k for cut in cuts.lifted)
        assert cuts.after == min(draw.k, *map(draw.across, draw.sides))
        assert cuts.after == draw.k - max([0, *(cut.lacking for cut in cuts.listed)])
        assert cuts.exposed_edges == sorted(
            {e for side in weak for e in crossing(draw.edges, side)}
        )
    for kind in "exposed", "beyond", "lifted", "spare":
        assert sum(bool(getattr(draw.cuts, kind)) for draw in draws) > 30


def test_each_needed_link_has_a_cut_that_cannot_do_without_it(draws):
    for draw in draws:
        tight = [side for side in draw.sides if draw.across(side) <= draw.k]
        needed = {link for side in tight for link in crossing(draw.chosen, side)}
        assert draw.cuts.reasons.keys() == needed
        assert draw.cuts.spare == set(range(len(draw.chosen))) - needed
        for link, place in draw.cuts.reasons.items():
            assert set((cut := draw.cuts.listed[place]).nodes) in tight
            assert link in cut.links


def test_each_edge_of_a_weak_cut_is_in_a_listed_one(draws):
    for draw in draws:
        across = [crossing(draw.edges, side) for side in draw.sides]
        weak = {edge for edges in across if len(edges) < draw.k for edge in edges}
        assert draw.cuts.weak_edges == sorted(weak)
        assert {edge for cut in draw.cuts.listed for edge in cut.edges} == weak
        assert draw.cuts.before == min(draw.k, *map(len, across))


@pytest.mark.parametrize("limit", ["MAX_CUTS", "_SEARCH_STEPS"])
def test_a_link_past_the_limits_is_called_neither_needed_nor_spare(monkeypatch, limit):
    links = [Link(1, 2), Link(1, 2), Link(1, 2)]
    instance = Instance([(0, 1), (0, 1), (2, 3), (2, 3)], links)
    assert weak_cuts_of(instance, links, 2).spare == {0, 1, 2}
    monkeypatch.setattr(weak_cuts, limit, 0)
    cuts = weak_cuts_of(instance, links, 2)
    assert (cuts.reasons, cuts.spare) == ({}, set())
