"""`auto`: the best cover and proof that the search finds in the time allowed."""

import math
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from tapcert.lp.uplinks import cover_by_up_links
from tapcert.methods.answer import Answer, Options
from tapcert.model.deadline import Deadline
from tapcert.model.kernel import kernel
from tapcert.model.problem import Problem
from tapcert.proof.uplinks import halved_duals
from tapcert.search.incumbent import Incumbent
from tapcert.search.prover import search


def run(problem: Problem, options: Options) -> Answer:
    def enough(cost: int) -> int:
        return math.ceil(cost / (1 + options.gap))

    deadline = options.deadline.share(1)
    with _ended_by_ctrl_c(deadline) if options.interruptible else nullcontext():
        core = kernel(problem)
        first = cover_by_up_links(core)
        incumbent = Incumbent(core, first.links, enough, options.progress, whole=problem)
        halved = halved_duals(core, first)
        incumbent.offer_bound(halved.bound, lambda: halved)
        search(incumbent, deadline, options.seed)
    return Answer(problem.lifted(core, incumbent.cover), incumbent.write_proof())


@contextmanager
def _ended_by_ctrl_c(deadline: Deadline) -> Iterator[None]:
    """The first Ctrl-C makes the time run out. A second one acts as usual."""
    usual = signal.getsignal(signal.SIGINT)
    if not callable(usual) or threading.current_thread() is not threading.main_thread():
        yield
        return

    def expire(*_: object) -> None:
        deadline.expire()
        signal.signal(signal.SIGINT, usual)

    signal.signal(signal.SIGINT, expire)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
