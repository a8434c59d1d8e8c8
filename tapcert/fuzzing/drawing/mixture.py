"""The strategies that a campaign draws from."""

from functools import partial
from typing import Any

from hypothesis import strategies as st

from tapcert.fuzzing.judging.requirements import DrawLimits
from tapcert.model.instance import Instance
from tapcert_strategies import instances, wide_instances

Strategy = st.SearchStrategy[Instance]

_EXTERNAL_SIZE = (24, 80)
_BUILTIN_SIZE = (12, 24)
_WIDTH = 4
_SMALL = 8


def mixture(limits: DrawLimits, *, builtin: bool) -> Strategy:
    """Draw every size, but favour small instances, where ratios peak, and the largest ones."""
    nodes, links = largest(limits, builtin=builtin)
    family = partial(instances, max_links=links, **_options(limits))
    parts = [
        family(max_nodes=nodes, multigraphs=builtin),
        family(min_nodes=max(3, nodes * 5 // 8), max_nodes=nodes),
        family(min_nodes=min(4, nodes), max_nodes=min(_SMALL, nodes)),
        wide_instances(width=_WIDTH, max_nodes=nodes, max_links=links, **_options(limits)),
    ]
    if builtin and (limits.max_nodes, limits.max_links) == (None, None):
        from tapcert_strategies.paper import PAPER_STRATEGIES

        parts += PAPER_STRATEGIES.values()
    return st.one_of(parts)


def smaller_than(instance: Instance, limits: DrawLimits, *, builtin: bool) -> Strategy | None:
    """Draw instances with fewer nodes than this one. Return None if there are none."""
    nodes, links = largest(limits, builtin=builtin)
    most = min(nodes, len(instance.nodes) - 1)
    if most < 3:
        return None
    least = max(3, most // 2)
    return instances(min_nodes=least, max_nodes=most, max_links=links, **_options(limits))


def largest(limits: DrawLimits, *, builtin: bool) -> tuple[int, int]:
    """Return the most nodes and links in a draw.

    The limit on links also limits the nodes, as a star needs a link for every two leaves.
    """
    nodes, links = _BUILTIN_SIZE if builtin else _EXTERNAL_SIZE
    nodes = limits.max_nodes or nodes
    links = limits.max_links or max(links, nodes)
    return min(nodes, 2 * links + 1), links


def _options(limits: DrawLimits) -> dict[str, Any]:
    costs = {"min_cost": limits.least_cost, "max_cost": limits.most_cost} if limits.weighted else {}
    return {"parallel_links": limits.parallel_links, **costs}
