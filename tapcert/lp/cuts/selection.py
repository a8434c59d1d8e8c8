"""Chooses the cuts for the next round."""

from tapcert.lp.covering import CoveringProgram, Point
from tapcert.lp.cuts.gomory import gomory_cuts
from tapcert.lp.cuts.separation import violated_odd_sets
from tapcert.model.deadline import Deadline

_LINKS_PER_ODD_SET = 30


def cut_off(program: CoveringProgram, point: Point, deadline: Deadline) -> bool:
    """Add cuts that `point` violates, and return whether there were any.

    Gomory cuts take longer to find, slow the LP down and lengthen the proof. So we add them only
    when few odd-set rows are violated.
    """
    cuts = violated_odd_sets(program.problem, point)
    if len(cuts) * _LINKS_PER_ODD_SET < len(point.fractional) or not cuts:
        cuts += gomory_cuts(program, point, deadline)
        program.drop_slack_cuts()
    if cuts:
        program.add(cuts)
    return bool(cuts)
