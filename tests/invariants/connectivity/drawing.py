"""The seeded draws for any connectivity, which the planted faults are held against too."""

from hypothesis import given, seed, settings

from tapcert_strategies import connectivity_instances

SEEDED_DRAWS = 10

_WILD = {"multigraphs": True, "parallel_links": True, "min_cost": 0, "max_cost": 100}

# Each has a connectivity, the options of its strategy, and the cases that it is there to reach.
FAMILIES = {
    "islands to 1": (1, {**_WILD, "fractions": True}, ["disconnected", "an isolated node"]),
    "islands short of 1": (1, {**_WILD, "partial": True}, ["partial"]),
    "islands to 2": (2, {**_WILD, "start": 0}, ["raised by two or more", "a loop"]),
    "bridges to 2": (2, {"max_cost": 9}, ["oracle brute-forced"]),
    "rings to 3": (3, {"min_nodes": 5, "max_links": 24}, ["crossing minimum cuts"]),
    "bridges short of 3": (3, {**_WILD, "start": 1, "partial": True}, ["parallel edges"]),
    "nested cuts to 4": (4, {**_WILD, "min_nodes": 4}, ["an inner minimum cut"]),
    "nested cuts short of 4": (4, {**_WILD, "partial": True}, ["odd, raised by one"]),
    "bridges to 4": (4, {**_WILD, "start": 1, "max_links": 30, "max_cost": 10**6}, []),
    "islands short of 4": (4, {**_WILD, "start": 0, "max_links": 30, "partial": True}, []),
    "cacti to 5": (5, {**_WILD, "max_cost": 10**18}, []),
}


def for_each_draw(family, check, random_draws=None):
    connectivity, options, _ = FAMILIES[family]
    strategy = connectivity_instances(connectivity, **{"max_nodes": 10, "max_links": 16} | options)
    test = settings(max_examples=random_draws or SEEDED_DRAWS)(given(strategy)(check))
    (test if random_draws else seed(family)(test))()
