"""Properties that hold, fail and misbehave."""

import os
import time

import hypothesis
import networkx as nx


def holds(instance):
    return len(instance.edges) == len(instance.nodes) - 1


def is_small(instance):
    return len(instance.nodes) < 5


def is_cheap(instance):
    dearest = max(link.cost for link in instance.links)
    assert dearest < 100, f"a link costs {dearest}"


def stars_are_small(instance):
    hypothesis.assume(nx.diameter(nx.Graph(instance.edges)) == 2)
    return len(instance.nodes) < 5


def rejects_everything(instance):
    hypothesis.assume(False)


def forgets_to_return(instance):
    is_small(instance)


def dies(instance):
    if len(instance.nodes) >= 4:
        os._exit(3)


def hangs(instance):
    time.sleep(3600 * (len(instance.nodes) >= 4))


def takes_two(tree, links):
    return True
