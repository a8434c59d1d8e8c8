"""What a search maximises, among which instances, and how high that is proved to go."""

from dataclasses import dataclass
from fractions import Fraction

from tapcert.api.settings import checked_options
from tapcert.errors import InputError, shown
from tapcert.fuzzing.finding import links_of
from tapcert.fuzzing.judging.requirements import DrawLimits, Requirements, check_integer
from tapcert.fuzzing.shrinking.edits import Editor
from tapcert.methods.answer import Options
from tapcert.model.instance import Instance
from tapcert.model.network import contract
from tapcert.rewiring.ratios import CostGroups, Ratio
from tapcert.rewiring.width import width

RATIO = "ratio"
GAPS = ("cut-gap", "odd-gap", "wide-gap")  # Each LP is at least as tight as the one before.
_MAX_COST = 10**6  # python-mip is exact up to ten times this.

# The table of the optimum is exponential in the nodes, and the k-wide LP in the width. A wider
# tree could pass for a hang, or be priced by a MIP, for which no bound is proved.
MOST_NODES = 32
_MOST_WIDTH = 10
_LINKS_PER_NODE = 2
_FINE_PARTS = 10**16


@dataclass(frozen=True)
class Subject:
    """`method` is None for a gap, and for the ratio of the solver in `requirements`."""

    quantity: str
    method: str | None
    requirements: Requirements
    weighted: bool
    max_nodes: int

    @property
    def is_builtin(self) -> bool:
        return self.requirements.solver is None

    @property
    def title(self) -> str:
        solver = self.requirements.solver
        name = self.method or (solver and solver.name)
        return f"{self.quantity} of {name}" if name else self.quantity

    @property
    def own_seconds(self) -> float:
        """The time for one answer of tapcert's own code. A named solver's timeout is not its."""
        return (self.requirements if self.is_builtin else Requirements()).seconds

    @property
    def max_links(self) -> int:
        return _LINKS_PER_NODE * self.max_nodes

    @property
    def limits(self) -> DrawLimits:
        """As in a campaign, a named solver gets no parallel links and no free ones."""
        most_cost = _MAX_COST if self.weighted else None
        return DrawLimits(
            self.weighted, self.is_builtin, self.max_nodes, self.max_links, max_cost=most_cost
        )

    @property
    def editor(self) -> Editor:
        return Editor(parallel_links=self.is_builtin, least_cost=1)

    def admits(self, instance: Instance) -> bool:
        if not self.limits.admit(instance):
            return False
        needs_wide_lp = self.method == "rewire" or self.quantity == "wide-gap"
        return not needs_wide_lp or width(contract(instance).problem.tree) <= _MOST_WIDTH

    def proved_bound(self, instance: Instance) -> Ratio | None:
        """The most that the value can be on this instance. Nothing is proved of a named solver."""
        if not self.is_builtin:
            return None
        paper = CostGroups(int(link.cost) for link in links_of(instance)).ratio
        match self.method or self.quantity:
            case "rewire" | "wide-gap":  # Theorems 4 and 26 compare with the k-wide LP's value.
                return paper
            case "reduce":
                alpha = Fraction(paper.floor_times(_FINE_PARTS) + 1, _FINE_PARTS)
                return Ratio(alpha, (alpha + 8) ** 2 / Options.k)
            case "auto" | "mip":  # Both are exact unless time runs out, which counts as a hang.
                return Ratio(Fraction(1), Fraction(0))
            case _:  # The cover by up-links costs at most twice the cut LP's value.
                return Ratio(Fraction(2), Fraction(0))


def checked_subject(
    quantity: str, method: str | None, requirements: Requirements, weighted: bool, max_nodes: int
) -> Subject:
    """Build a subject from a user's options, and refuse any that are invalid."""
    if quantity not in (RATIO, *GAPS):
        raise InputError(
            f"unknown quantity {shown(quantity)}; choose from {', '.join((RATIO, *GAPS))}"
        )
    solver = requirements.solver
    if quantity != RATIO and (solver or method is not None):
        option = solver.flag if solver else "--method"
        raise InputError(f"{quantity} depends on no solver, so {option} is only for `ratio`")
    if solver and method is not None:
        raise InputError(f"give either --method or {solver.flag}, not both")
    if quantity == RATIO and solver is None:
        method = "rewire" if method is None else method
        checked_options(method)
    check_integer("max nodes", max_nodes, 3, MOST_NODES)
    return Subject(quantity, method, requirements, weighted, max_nodes)
