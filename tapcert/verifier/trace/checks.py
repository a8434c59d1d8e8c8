"""Runs every check of "The trace" on the format's page."""

from ..limits import MAX_DIGITS
from ..network import Network, common_denominator
from ..records import Trace
from ..verdict import require
from .columns import check_columns
from .guarantees import check_a_bound, check_b_bound, check_ratio, check_up_links
from .rewiring import check_rewiring, check_sparse_matching
from .run import Run, Vector

_OPERATIONS_PER_ENTRY = 40


def check_trace(network: Network, trace: Trace) -> None:
    _charge_budget(network, trace)
    run = Run(network, trace.sources)
    x = run.vector(trace.x)
    a, b, matching = map(run.vector, (trace.a, trace.b, trace.matching))
    _check_cover(run, "a", a)
    _check_cover(run, "b", b)
    if not trace.randomized:  # For a sample, these two hold only in expectation.
        check_ratio(run, x, min(run.cost(a), run.cost(b)))
        check_b_bound(run, x, b)
    check_a_bound(run, x, a)
    check_up_links(run, x)
    chosen = check_columns(run, x, trace.subtrees)
    check_sparse_matching(run, x, run.vector(trace.z), matching)
    check_rewiring(run, chosen, matching, run.vector(trace.rewired), b)


def _charge_budget(network: Network, trace: Trace) -> None:
    columns = [column for subtree in trace.subtrees for column in subtree.columns]
    values = [column.lambda_ for column in columns] + [value for *_, value in trace.x + trace.z]
    entries = len(values) + len(trace.sources) + sum(len(column.links) for column in columns)
    network.budget.earn(entries)
    denominator = common_denominator(values, MAX_DIGITS, network.budget)
    largest = int(max(values + network.costs, default=0))
    network.budget.spend(_OPERATIONS_PER_ENTRY * entries, denominator, largest)


def _check_cover(run: Run, name: str, shadows: Vector) -> None:
    loads = run.tree.loads(run.tree.path(u, v) for u, v in shadows)
    require(all(loads[1:]), "trace-cover", "rounding {} leaves a bridge uncovered", name)
