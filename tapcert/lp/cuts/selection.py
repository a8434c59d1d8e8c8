"""Chooses the cuts for the next round."""

from tapcert.lp.covering import CoveringProgram, Point
from tapcert.lp.cuts.gomory import gomory_cuts
from tapcert.lp.cuts.separation import violated_odd_sets
from tapcert.model.deadline import Deadline

_LINKS_PER_ODD_SET = 30


def cut_off(program: CoveringProgram, point: Point, deadline: Deadline) -> bool:
    """Add rows that `point` violates, and say whether there were any.

    Gomory cuts are dearer to find, to solve with and to prove, so they wait until odd sets
    run short.
    """
    cuts = violated_odd_sets(program.problem, point)
    if len(cuts) * _LINKS_PER_ODD_SET < len(point.fractional) or not cuts:
        cuts += gomory_cuts(program, point, deadline)
        program.drop_idle_cuts()
    if cuts:
        program.add(cuts)
    return bool(cuts)
