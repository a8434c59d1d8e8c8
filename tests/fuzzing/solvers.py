"""Solvers that misbehave. They run in the fuzzer's own processes, so they import little."""

import itertools
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

from examples import up_link_solver

_calls = itertools.count()


def correct(tree, links):
    return up_link_solver.augment(list(tree.edges), links)


def everything(tree, links):
    return [(u, v) for u, v, _ in links]


def nothing(tree, links):
    return []


def first_link(tree, links):
    return [links[0][:2]]


def _wasteful_if(is_wasteful, tree, links):
    return everything(tree, links) if is_wasteful else correct(tree, links)


def swayed_by_names(tree, links):
    return _wasteful_if(tree.degree[0] == 1, tree, links)


def swayed_by_order(tree, links):
    return _wasteful_if(links[0][2] > links[1][2], tree, links)


def swayed_by_scale(tree, links):
    return _wasteful_if(min(cost for _, _, cost in links) > 1, tree, links)


def every_other_call(tree, links):
    return correct(tree, links) if next(_calls) % 2 else []


def raising(tree, links):
    raise KeyError("\x1b[2J\x00<lost>")


def misses_hubs(tree, links):
    return [] if max(degree for _, degree in tree.degree) >= 4 else correct(tree, links)


def hangs_past_four_nodes(tree, links):
    time.sleep(600 * (len(tree) > 4))
    return correct(tree, links)


def stalls(tree, links):
    """After some right answers, it makes a file to say that it will give no more."""
    if next(_calls) == int(os.environ["ANSWERS"]):
        Path(os.environ["STALL_FILE"]).touch()
        time.sleep(600)
    return correct(tree, links)


def segfaulting(tree, links):
    os.kill(os.getpid(), signal.SIGSEGV)


def slow_to_warm_up(tree, links):
    time.sleep(1.5 * (next(_calls) == 0))
    return correct(tree, links)


def leaves_a_daemon(tree, links):
    daemon = subprocess.Popen(["sleep", "600"], start_new_session=True)
    Path(os.environ["PID_FILE"]).write_text(str(daemon.pid))
    time.sleep(600 * (links[0][2] > 1))
    return correct(tree, links)


def _chatter(tree, links):
    print("x" * 10**6)
    os.write(2, b"y" * 10**6)
    return correct(tree, links)


def _clears_input(tree, links):
    answer = correct(tree, links)
    tree.clear()
    links.clear()
    return answer


def _numpy_pairs(tree, links):
    import numpy

    return numpy.array(correct(tree, links))


def _late_error(tree, links):
    yield from correct(tree, links)
    raise ValueError("late")


def _bottomless(tree, links):
    return _bottomless(tree, links)


BEHAVIOURS = {
    "chatter": _chatter,
    "changed input": _clears_input,
    "numpy pairs": _numpy_pairs,
    "reversed and repeated": lambda tree, links: [(v, u) for u, v in correct(tree, links)] * 2,
    "nothing": nothing,
    "tree edge": lambda tree, links: [*correct(tree, links), (0, 1)],
    "unknown node": lambda tree, links: [("0", "2")],
    "none": lambda tree, links: None,
    "triples": lambda tree, links: links,
    "floats": lambda tree, links: [(0.0, 2.0)],
    "endless": lambda tree, links: itertools.repeat((0, 2)),
    "late error": _late_error,
    "recursion": _bottomless,
    "sys.exit": lambda tree, links: sys.exit(0),
    "os._exit": lambda tree, links: os._exit(0),
    "segfault": segfaulting,
}


def scripted(tree, links):
    """The first link's cost picks the behaviour, so that one process can show them all."""
    return list(BEHAVIOURS.values())[links[0][2]](tree, links)


def strict_about_its_graph(graph, links):
    """It buys everything, and fails unless it gets what a solver is promised."""
    import networkx as nx

    wanted = graph.graph["connectivity"]
    assert list(graph) == list(range(len(graph)))
    assert nx.edge_connectivity(graph) == wanted - 1
    assert all(u in graph and v in graph and not graph.has_edge(u, v) for u, v, _ in links)
    return everything(graph, links)
