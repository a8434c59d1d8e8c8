"""What `--method reduce` hands back, against the reduction that was audited."""

from collections.abc import Iterator
from dataclasses import dataclass

from tapcert.invariants.comparison import Comparison, at_most, equal
from tapcert.invariants.statements.reductions import Reduced
from tapcert.invariants.statements.results import Returned
from tapcert.invariants.suite import Suite


@dataclass(frozen=True)
class ByReduce(Returned):
    reduced: Reduced


REDUCE_RESULTS = Suite[ByReduce]()


@REDUCE_RESULTS.invariant("returned-cover")
def reduce_returns_the_covers_of_its_pieces(case: ByReduce) -> Iterator[Comparison]:
    run = case.reduced.run
    yield case.is_cover_of_run(case.reduced.link_ids)
    yield from case.has_details(
        {
            "k": case.reduced.k,
            "pieces": len(run.pieces),
            "pieces_rewired": sum(piece.core != piece.edges for piece in run.pieces),
            "heavy_edges": sum(len(piece.core) for piece in run.pieces),
            "oracle_cuts": len(run.cuts),
            "priced_by_mip": sum(cover.by_mip for cover in run.covers),
        }
    )


@REDUCE_RESULTS.invariant("printed-factors")
def reduce_states_the_papers_factor(case: ByReduce) -> Iterator[Comparison]:
    yield from case.states_factor(case.reduced.factor)


@REDUCE_RESULTS.invariant("ratio-to-optimum")
def reduce_holds_its_factor(case: ByReduce) -> Iterator[Comparison]:
    yield at_most("reduce, factor * optimum", case.cost, case.reduced.factor * case.optimum)


@REDUCE_RESULTS.invariant("proved-ratio")
def reduce_proves_the_ratio_that_it_prints(case: ByReduce) -> Iterator[Comparison]:
    """An audited instance is small, so the search for a bound has time to reach the optimum."""
    yield from case.has_details({"proved_ratio": str(case.cost / case.bound if case.cost else 1)})
    yield equal("the bound of reduce, the optimum", case.bound, case.optimum)
