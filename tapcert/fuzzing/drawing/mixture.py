"""The strategies that a campaign draws from."""

from dataclasses import replace
from functools import partial
from typing import Any

from hypothesis import strategies as st

from tapcert.fuzzing.finding import links_of
from tapcert.fuzzing.judging.promises import is_like_a_draw
from tapcert.fuzzing.judging.requirements import DrawLimits
from tapcert.model.instance import Instance
from tapcert_strategies import instances, wide_instances
from tapcert_strategies.choices import Choices
from tapcert_strategies.costs import CostRange

Strategy = st.SearchStrategy[Instance]

_EXTERNAL_SIZE = (24, 80)
_BUILTIN_SIZE = (12, 24)
_WIDTH = 4
_SMALL = 8
_PAPER_ATTEMPTS = 3


def mixture(limits: DrawLimits, *, builtin: bool) -> Strategy:
    """Draw every size, but favour small instances, where ratios peak, and the largest ones."""
    nodes, links = largest(limits, builtin=builtin)
    family = partial(instances, max_links=links, **draw_options(limits))
    parts = [
        family(max_nodes=nodes, multigraphs=builtin),
        family(min_nodes=max(3, nodes * 5 // 8), max_nodes=nodes),
        family(min_nodes=min(4, nodes), max_nodes=min(_SMALL, nodes)),
        wide_instances(width=_WIDTH, max_nodes=nodes, max_links=links, **draw_options(limits)),
    ]
    if builtin and (limits.max_nodes, limits.max_links) == (None, None):
        from tapcert_strategies.paper import PAPER_STRATEGIES

        parts += PAPER_STRATEGIES.values()
    return st.one_of(parts)


def with_paper(limits: DrawLimits) -> Strategy:
    """Draw half from the mixture, and half from the paper's strategies, all within the limits."""
    from tapcert_strategies.paper import PAPER_STRATEGIES

    nodes, links = largest(limits, builtin=False)
    limits = replace(limits, max_nodes=nodes, max_links=links)
    return _either(mixture(limits, builtin=False), tuple(PAPER_STRATEGIES.values()), limits)


@st.composite
def _either(
    draw: st.DrawFn, plain: Strategy, delicate: tuple[Strategy, ...], limits: DrawLimits
) -> Instance:
    choices = Choices(draw)
    for _ in range(_PAPER_ATTEMPTS * choices.below(2)):
        instance = _priced(draw(choices.pick(delicate)), choices, limits)
        if limits.admit(instance) and is_like_a_draw(instance):
            return instance
    return draw(plain)


def _priced(instance: Instance, choices: Choices, limits: DrawLimits) -> Instance:
    """Draw new costs if the given ones are out of range, and otherwise half of the time."""
    least, most = (limits.least_cost, limits.most_cost) if limits.weighted else (1, 1)
    links = links_of(instance)
    if all(least <= link.cost <= most for link in links) and not choices.below(2):
        return instance
    costs = CostRange(least, most, fractions=False).draw(choices, [1] * len(links))
    priced = [(link.u, link.v, cost) for link, cost in zip(links, costs, strict=True)]
    return Instance(instance.edges, priced, instance.root)


def smaller_than(instance: Instance, limits: DrawLimits, *, builtin: bool) -> Strategy | None:
    """Draw instances with fewer nodes than this one. Return None if there are none."""
    nodes, links = largest(limits, builtin=builtin)
    most = min(nodes, len(instance.nodes) - 1)
    if most < 3:
        return None
    least = max(3, most // 2)
    return instances(min_nodes=least, max_nodes=most, max_links=links, **draw_options(limits))


def largest(limits: DrawLimits, *, builtin: bool) -> tuple[int, int]:
    """Return the most nodes and links in a draw.

    The limit on links also limits the nodes, as a star needs a link for every two leaves.
    """
    nodes, links = _BUILTIN_SIZE if builtin else _EXTERNAL_SIZE
    nodes = limits.max_nodes or nodes
    links = limits.max_links or max(links, nodes)
    return min(nodes, 2 * links + 1), links


def draw_options(limits: DrawLimits) -> dict[str, Any]:
    costs = {"min_cost": limits.least_cost, "max_cost": limits.most_cost} if limits.weighted else {}
    return {"parallel_links": limits.parallel_links, **costs}
