"""The statements about how the solvers read an instance."""

from tapcert.invariants.statements.instances import CONTRACTIONS, INSTANCES
from tapcert.rewiring.instance import Kind
from tests.invariants import worked as w
from tests.invariants.forging import EITHER_WAY, Forgeries, plus


def but_at(argument, value):
    """Changes what a method returns for one argument."""
    return lambda method: lambda given: value if given == argument else method(given)


FORGERIES = Forgeries()
forge = FORGERIES.of(CONTRACTIONS, lambda: w.triangle().contractions[0])
forge("bridge-tree", "the bridge tree", {"instance.edges": plus(((3, 4),)), "instance.nodes": ()})
forge("bridge-tree", "above a vertex", {"problem.node_ids": lambda ids: ids[[0, 2, 1, 3]]})
forge("bridge-tree", "wrong bridge or cost", {"problem.second": lambda ends: ends * [0, 1, 1]})
for d in EITHER_WAY:
    forge("bridge-tree", "wrong bridge or cost", {"unit": plus(d)})

forge = FORGERIES.of(INSTANCES, lambda: w.worked().run.point.instance)
for d in -1, 1:
    forge("repricing", "whose source; mispriced", {"source": but_at((0, 5), 1 + d)})
    forge("repricing", "mispriced", {"price": but_at((0, 5), 5 + d)})
    forge("cost-groups", "Delta", {"groups.delta": plus(d)})
    forge("cost-groups", "number of groups", {"groups.count": plus(d)})
    forge("cost-groups", "a cost's group", {"groups.of": but_at(6, 2 + d)})
forge("repricing", "L_cross; a subtree's", {"cross_shadows": lambda shadows: shadows[1:]})
forge("repricing", "a subtree's", {"in_shadows": but_at(6, [])})
forge("link-classes", "V_crit", {"critical": lambda vertices: vertices | {0}})
for kind in Kind.CRITICAL, Kind.UP:
    forge("link-classes", "misfiled", {"kind": but_at((4, 7), kind)})
test_a_forgery_breaks_just_its_comparisons = FORGERIES.as_test()
