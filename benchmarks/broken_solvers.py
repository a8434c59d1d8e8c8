"""Solvers that are broken on purpose, each with the fewest nodes on which it fails."""

import os
import signal
import time

import networkx as nx

from examples import up_link_solver

SMALLEST = {}


def correct(tree, links):
    return up_link_solver.augment(list(tree.edges), links)


def fails_from(nodes):
    def register(solver):
        SMALLEST[solver.__name__] = nodes
        return solver

    return register


def _short_if(broken, tree, links):
    return correct(tree, links)[: 0 if broken else None]


def _degrees(tree):
    return sorted((degree for _, degree in tree.degree), reverse=True)


@fails_from(15)
def deep(tree, links):
    return _short_if(nx.diameter(tree) >= 14, tree, links)


@fails_from(13)
def high_degree(tree, links):
    return _short_if(_degrees(tree)[0] >= 12, tree, links)


@fails_from(17)
def deep_with_a_hub(tree, links):
    return _short_if(_degrees(tree)[0] >= 8 and nx.diameter(tree) >= 10, tree, links)


@fails_from(14)
def three_hubs(tree, links):
    return _short_if(_degrees(tree)[2] >= 5, tree, links)


@fails_from(12)
def cubic(tree, links):
    return _short_if(len(tree) >= 12 and set(_degrees(tree)) == {1, 3}, tree, links)


@fails_from(15)
def perfect_binary(tree, links):
    return _short_if(nx.is_isomorphic(tree, nx.balanced_tree(2, 3)), tree, links)


@fails_from(9)
def three_triangles(tree, links):
    graph = nx.Graph([link[:2] for link in links])
    parts = [graph.subgraph(part) for part in nx.connected_components(graph)]
    return _short_if(sum(len(part) == part.size() == 3 for part in parts) >= 3, tree, links)


@fails_from(6)
def one_dear_link(tree, links):
    costs = sorted(cost for _, _, cost in links)
    return _short_if(len(links) >= 10 and costs[-1] >= 100 * costs[-2], tree, links)


@fails_from(14)
def many_links(tree, links):
    return _short_if(len(links) >= 70, tree, links)


@fails_from(6)
def close_costs(tree, links):
    costs = [cost for _, _, cost in links]
    close = min(costs) > 1000 and 0 < max(costs) - min(costs) <= 2
    return _short_if(close and len(links) >= 10, tree, links)


@fails_from(20)
def wasteful_when_large(tree, links):
    return [link[:2] for link in links] if len(tree) >= 20 else correct(tree, links)


@fails_from(10)
def inventive(tree, links):
    leaves = [node for node, degree in tree.degree if degree == 1]
    return correct(tree, links) + [leaves[:2]] * (len(leaves) >= 9)


@fails_from(11)
def raising(tree, links):
    depths = [0] * 10
    depths[nx.diameter(tree)] += 1
    return correct(tree, links)


@fails_from(8)
def segfaulting(tree, links):
    if _degrees(tree)[0] >= 7:
        os.kill(os.getpid(), signal.SIGSEGV)
    return correct(tree, links)


@fails_from(9)
def hanging(tree, links):
    while nx.diameter(tree) >= 8:
        time.sleep(1)
    return correct(tree, links)
