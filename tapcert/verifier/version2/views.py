"""What pages and exports need of a certificate of version 2. No verdict depends on this file.

`tapcert.verifier.judging.parse_any_version` gives the records. Each function here raises
`CheckError` where the part of the certificate that it reads is false.
"""

from ..records import Instance, Node
from . import rules
from .claim import WeakCutError, check_plan, check_solution
from .cuts import CutsGoal
from .graph import Graph
from .records import Certificate, CutsProof, TreeProof
from .sets import SetTree


def weak_cut(certificate: Certificate) -> list[Node] | None:
    """The nodes on one side of a cut that the solution leaves weaker than it claims, if any."""
    graph = Graph(certificate.instance)
    chosen, _ = check_solution(graph, certificate)
    try:
        check_plan(graph, certificate, chosen)
    except WeakCutError as error:
        return error.nodes
    return None


def tree_instance(instance: Instance, proof: TreeProof) -> Instance:
    """The instance of version 1 of which the proof, and any trace, speak."""
    graph = Graph(instance)
    return rules.tree_instance(graph, SetTree(graph, proof.tree))


def cuts_goal(instance: Instance, k: int, proof: CutsProof) -> CutsGoal:
    """The proof's `sets` and its rounded `rows` written out, and a way to `evaluate` its steps."""
    graph = Graph(instance)
    if graph.every_pair:
        graph.list_every_pair()
    return CutsGoal(graph, k, proof)
