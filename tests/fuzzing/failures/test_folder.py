"""A folder keeps the smallest live failure of each cause."""

from concurrent.futures import ThreadPoolExecutor

from tapcert.fuzzing.failures.failure_file import read_failure
from tapcert.fuzzing.failures.folder import Origin, load_failures, save_finding, save_violation
from tapcert.invariants.audit import Violation
from tapcert.invariants.comparison import at_most
from tests.fuzzing.helpers import finding_on, path_of


def sizes(folder):
    return sorted(len(failure.instance.nodes) for failure in load_failures(folder))


def test_rival_writers_leave_the_smallest_of_each_cause(tmp_path):
    def save(nodes):
        finding = finding_on(path_of(nodes), cause=f"parity {nodes % 2}")
        save_finding(tmp_path, finding, Origin(), lambda saved: True)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(save, [9, 12, 5, 8, 4, 7, 10, 11]))
    assert sizes(tmp_path) == [4, 5]
    assert len(list(tmp_path.iterdir())) == 2


def test_a_fixed_violation_neither_hides_a_live_one_nor_is_lost(tmp_path):
    violation = Violation("feasibility", "wrong", at_most("bridges left", 1, 0))
    first = save_violation(tmp_path, path_of(5), violation, seed=7)
    assert save_violation(tmp_path, path_of(3), violation, seed=7) == first
    assert save_violation(tmp_path, path_of(4), violation, seed=7) != first
    assert sizes(tmp_path) == [3, 4]
    assert (read_failure(first).comparison, read_failure(first).seed) == (violation.comparison, 7)
