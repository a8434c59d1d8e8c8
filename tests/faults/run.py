"""`make faults`: plants each fault in a process of its own, and fails if one survives.

`python -m tests.faults.run WORD` runs only the faults whose name or module has that word.
"""

import io
import multiprocessing
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stdout
from functools import partial
from itertools import chain, zip_longest
from pathlib import Path

import pytest

from tests.faults.connectivity_faults import CONNECTIVITY_FAULTS, NOTICED_BY
from tests.faults.paper_faults import PAPER_FAULTS
from tests.faults.planting import plant
from tests.faults.verifier_faults import VERIFIER_FAULTS

# tapcert is imported inside the functions, because a fault must be planted first.


def seeded_draws():
    """The suite's own draws, taking the strategies in turn."""
    from tapcert_strategies.paper import PAPER_STRATEGIES
    from tests import profiles
    from tests.invariants.drawing import for_each_seeded_draw

    def drawn(strategy):
        draws = []
        for_each_seeded_draw(strategy, lambda instance: draws.append(instance))
        return draws

    profiles.load()
    turns = chain.from_iterable(zip_longest(*map(drawn, PAPER_STRATEGIES)))
    return [(i.edges, plain(i), i.root) for i in turns if i is not None]


def caught_by_invariants(draws, fault):
    """A crash does not count, as it would not show that any statement is checked."""
    plant(*fault[1:])
    from tapcert import Instance
    from tapcert.invariants.audit import audit

    for count, draw in enumerate(draws, 1):
        violated = [v.invariant for v in audit(Instance(*draw)).violations if v.comparison]
        if violated:
            return f"draw {count:3}: {', '.join(violated)}"
    return None


def seeded_connectivity_draws():
    from tests import profiles
    from tests.invariants.connectivity.drawing import FAMILIES, for_each_draw

    def drawn(family):
        draws, connectivity = [], FAMILIES[family][0]
        for_each_draw(family, lambda i: draws.append((i.edges, plain(i), i.nodes, connectivity)))
        return draws

    profiles.load()
    return list(filter(None, chain.from_iterable(zip_longest(*map(drawn, FAMILIES)))))


def plain(instance):
    """Its links as tuples, which can be unpickled before tapcert is imported."""
    return [tuple(link) for link in instance.links]


def caught_by_its_invariant(draws, fault):
    plant(*fault[1:])
    from tapcert import Instance
    from tapcert.invariants.connectivity.audit import audit

    for count, (edges, links, nodes, connectivity) in enumerate(draws, 1):
        violations = audit(Instance(edges, links, nodes=nodes), connectivity).violations
        if any(v.comparison and v.invariant == NOTICED_BY[fault[0]] for v in violations):
            return f"draw {count:3}: {NOTICED_BY[fault[0]]}"
    return None


def caught_by_tests(fault):
    plant(*fault[1:])
    reports = []

    class Listener:
        @staticmethod
        def pytest_runtest_logreport(report):
            if report.when == "call":
                reports.append(report)

    with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()):
        tests = Path(__file__).parents[1] / "verifier"
        if "version2" in fault[1]:
            tests /= "version2"
        options = ["-x", "-p", "no:cacheprovider", f"--certificates={folder}"]
        pytest.main([str(tests), *options], plugins=[Listener])
    if reports and reports[-1].failed:
        return f"test {len(reports):3}: {reports[-1].nodeid.partition('::')[2][:70]}"
    return None


def main(word=""):
    caught_on_draws = partial(caught_by_invariants, seeded_draws())
    catchers = [(fault, caught_on_draws) for fault in PAPER_FAULTS]
    caught_on_graphs = partial(caught_by_its_invariant, seeded_connectivity_draws())
    catchers += [(fault, caught_on_graphs) for fault in CONNECTIVITY_FAULTS]
    catchers += [(fault, caught_by_tests) for fault in VERIFIER_FAULTS]
    chosen = [(fault, catch) for fault, catch in catchers if word in f"{fault[0]} {fault[1]}"]
    survivors = 0
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(mp_context=spawn, max_tasks_per_child=1) as pool:
        for name, future in [(fault[0], pool.submit(catch, fault)) for fault, catch in chosen]:
            print(f"{name:48} {future.result() or 'SURVIVED'}", flush=True)
            survivors += future.result() is None
    print(f"{len(chosen) - survivors} of {len(chosen)} planted faults caught")
    return 1 if survivors or not chosen else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
