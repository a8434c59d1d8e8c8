"""Every edit gives an instance that a solver must accept."""

from random import Random

import networkx as nx
from hypothesis import given, settings

from tapcert.fuzzing.judging.requirements import DrawLimits
from tapcert.fuzzing.shrinking.edits import Editor, normalised
from tapcert_strategies import instances


@settings(max_examples=8)
@given(instances(min_nodes=4, max_nodes=8, max_links=8, min_cost=2, max_cost=50))
def test_every_edit_keeps_the_promises_made_to_a_solver(instance):
    editor, limits = Editor(False, least_cost=2), DrawLimits(weighted=True, min_cost=2, max_cost=50)
    passes = [
        editor.edge_contractions,
        editor.contractions_keeping_links,
        editor.link_deletions,
        editor.compound_edits,
    ]

    def mutations(instance):
        return [editor.mutated(instance, Random(seed), most_cost=50) for seed in range(100)]

    for edits in [*passes, editor.link_merges, editor.cost_reductions, normalised, mutations]:
        for edited in set(filter(None, edits(instance))):
            assert limits.admit(edited)
            assert sorted(edited.nodes) == list(range(len(edited.edges) + 1))
            assert nx.is_tree(nx.Graph(edited.edges))
            assert not nx.has_bridges(nx.Graph([pair[:2] for pair in edited.edges + edited.links]))
