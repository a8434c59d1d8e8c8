"""The record of a rounding that a certificate carries, as in `docs/certificate-format.md`."""

from collections.abc import Iterable

from tapcert.model.instance import Node
from tapcert.rewiring.algorithm import Rounding
from tapcert.rewiring.point import Vector
from tapcert.rewiring.shadows import Shadow


def trace(rounding: Rounding, nodes: tuple[Node, ...]) -> dict[str, object]:
    point, sparse, b = rounding.point, rounding.sparse, rounding.b
    instance, problem = point.instance, point.instance.problem
    names = [nodes[node] for node in problem.node_ids.tolist()]

    def named(shadows: Iterable[Shadow]) -> list[list[Node]]:
        return [[names[u], names[v]] for u, v in sorted(shadows)]

    def valued(vector: Vector) -> list[list[Node]]:
        return [[names[u], names[v], str(value)] for (u, v), value in sorted(vector.items())]

    return {
        "root": names[0],
        "randomized": rounding.randomized,
        "sources": [
            [names[u], names[v], int(problem.link_ids[instance.source((u, v))])]
            for u, v in sorted({*point.x, *rounding.a.cover, *b.cover})
        ],
        "x": valued(point.x),
        "subtrees": [
            {
                "top": names[top],
                "columns": [{"lambda": str(p), "links": named(c)} for c, p in distribution.items()],
                "chosen": list(distribution).index(b.chosen[top]),
            }
            for top, distribution in point.lambdas.items()
        ],
        "z": valued(sparse.z),
        "matching": named(sparse.matching),
        "rewired": named(b.rewired),
        "a": named(rounding.a.cover),
        "b": named(b.cover),
    }
