"""One function for each rule of "The proof" in `docs/certificate-format.md`, in that order."""

from ..network import Network
from ..records import Branch, Combine, Fix, Leaves, Lemma, OddRow, Proof, Row, Step
from ..verdict import CheckError, require, within
from .cases import OpenCases
from .combination import CoverGoal, Goal
from .scope import Scope


def check_proof(network: Network, proof: Proof) -> None:
    """Reject the certificate unless every cover costs at least `proof.bound`."""
    if network.every_pair:
        check_leaves(network, proof)
        return
    whole = Scope.whole(network)
    proved: list[Row] = []  # A step may cite these rows and no others.
    for index, row in enumerate(proof.rows):
        with within(f"row {index}"):
            _check_bridges(whole, row)
            if isinstance(row, OddRow):
                check_odd_row(row)
            else:
                check_lemma(whole, proved, row)
        proved.append(row)
        network.budget.earn(len(row.bridges))
    costs = [network.costs[link] for link in whole.links]
    check_steps(CoverGoal(whole, proved, costs, network.denominator, proof.bound), proof.steps)


# Rows. `Scope.doubled_row` writes out the inequality that each one stands for.


def _check_bridges(whole: Scope, row: Row) -> None:
    """A row's bridges are coverable, or `whole.edges` rejects them, and they are distinct."""
    edges = set(whole.edges(row.bridges))
    require(len(edges) == len(row.bridges), "bridge-repeat", "{} has repeats", row.bridges)


def check_odd_row(row: OddRow) -> None:
    """Half the sum of k cover rows, rounded up, holds for every cover. Only k is left to check."""
    k = len(row.bridges)
    require(k % 2 == 1, "odd-even", "an odd row lists {} bridges", k)


def check_lemma(whole: Scope, earlier_rows: list[Row], lemma: Lemma) -> None:
    """The lemma's steps prove its row, from the cover rows of its bridges and the earlier rows."""
    scope = whole.restricted(lemma.bridges, lemma.links)
    paired = len(set(lemma.links)) == len(lemma.links) == len(lemma.weights)
    message = "the links {} need one weight each, and no repeat"
    require(paired, "lemma-weights", message, lemma.links)
    # A cover row with a link left out would not hold for every cover. The scope's links are
    # distinct links of the whole, so it has all that cover a bridge if it has as many.
    for bridge in scope.bridges:
        complete = scope.count_covering(bridge) == whole.count_covering(bridge)
        require(complete, "lemma-incomplete", "bridge {} has more links", bridge)
    check_steps(CoverGoal(scope, earlier_rows, lemma.weights, 1, lemma.bound), lemma.steps)


# Steps. At all times, a cover that is in no open case is known to reach the target.


def check_steps(goal: Goal, steps: list[Step]) -> None:
    cases = OpenCases()
    for number, step in enumerate(steps):
        with within(f"step {number}"):
            require(cases.count > 0, "step-left-over", "every case is closed already")
            match step:
                case Combine():
                    check_combine(goal, cases, step)
                case Branch():
                    check_branch(goal, cases, step)
                case Fix():
                    check_fix(goal, cases, step)
                case Leaves():
                    raise CheckError("leaves-misplaced", 'leaves needs "links": "all"')
    require(cases.count == 0, "case-open", "the steps end with {} case(s) open", cases.count)


def check_combine(goal: Goal, cases: OpenCases, step: Combine) -> None:
    """The combination closes the top case."""
    evaluated = goal.evaluate(step)
    v = evaluated.v(cases.top)
    proved = evaluated.rounded_up(v)
    require(evaluated.closes(v), "combine-short", "rows prove {}, not {}", proved, goal.target)
    cases.close_top()


def check_branch(goal: Goal, cases: OpenCases, step: Branch) -> None:
    """Every cover of the top case has the link or lacks it."""
    cases.split_top(_free_position(goal, cases, step.link))


def check_fix(goal: Goal, cases: OpenCases, step: Fix) -> None:
    """For each link, the combination closes the case in which it has the opposite value."""
    evaluated = goal.evaluate(step)
    v = evaluated.v(cases.top)  # Each link is tested against the case as it was before this step.
    for value, links in (0, step.zero), (1, step.one):
        opposite = 1 - value
        for link in links:
            position = _free_position(goal, cases, link)
            closed = evaluated.closes(v + evaluated.gain_from_fixing(position, opposite))
            require(closed, "fix-short", "link {} may be {}", link, opposite)
            cases.fix_in_top(position, value)


def _free_position(goal: Goal, cases: OpenCases, link: int) -> int:
    position = goal.position(link)
    require(position not in cases.top, "link-fixed", "link {} is fixed already", link)
    return position


# Every pair allowed.


def check_leaves(network: Network, proof: Proof) -> None:
    """Each leaf of the bridge tree needs the end of a link, and a link has two ends."""
    alone = not proof.rows and proof.steps == [Leaves()]
    require(alone, "leaves-only", 'with "all" links a proof is one leaves step and no rows')
    half = (len(network.tree.leaves()) + 1) // 2  # ceil(L / 2)
    require(proof.bound <= half, "leaves-short", "leaves prove {}, not {}", half, proof.bound)
