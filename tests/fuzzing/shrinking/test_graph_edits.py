"""Every edit keeps the graph simple and of its connectivity, by NetworkX's count."""

from itertools import islice
from random import Random

import pytest
from hypothesis import given, settings

from tapcert import Instance
from tapcert.fuzzing.judging.requirements import DrawLimits
from tapcert.fuzzing.shrinking.edits import normalised
from tapcert.fuzzing.shrinking.graph_edits import GraphEditor, MultigraphEditor
from tapcert_strategies import connectivity_instances
from tests.connectivity.plain import edge_connectivity


@pytest.mark.parametrize("connectivity", [1, 2, 3, 4])
def test_every_edit_keeps_the_promises_made_to_a_solver(connectivity):
    editor = GraphEditor(False, 2, connectivity)
    limits = DrawLimits(weighted=True, min_cost=2, max_cost=50)

    def mutations(instance):
        return (editor.mutated(instance, Random(seed), most_cost=50) for seed in range(30))

    passes = [editor.edge_contractions, editor.contractions_keeping_links, editor.link_deletions]
    passes += [editor.compound_edits, editor.link_merges, normalised, mutations]

    @settings(max_examples=3)
    @given(connectivity_instances(connectivity, min_nodes=6, max_nodes=7, min_cost=2, max_cost=50))
    def check(instance):
        for edited in {e for edits in passes for e in islice(edits(instance), 60) if e}:
            nodes, edges = edited.nodes, edited.edges
            assert limits.admit(edited)
            assert all(u != v for u, v, *_ in edges + edited.links)
            assert sorted(nodes) == list(range(len(nodes)))
            assert edge_connectivity(nodes, edges) == connectivity - 1
            assert edge_connectivity(nodes, [e[:2] for e in edges + edited.links]) >= connectivity

    check()


def test_a_multigraph_can_lose_a_node_and_keep_its_loop_and_parallel_edges():
    instance = Instance([(0, 0), (0, 2), (0, 2), (1, 2)], [(0, 1)])
    edited = MultigraphEditor(True, 1).edge_contractions(instance)
    assert Instance([(0, 0), (0, 1), (0, 1)], []) in edited
