"""An instance of version 2 as the checks see it: each node goes by its position in `nodes`."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import combinations

from ..limits import MAX_NODES_TO_LIST_PAIRS, Budget, at_most
from ..network import as_integers
from ..records import Instance, Node
from ..spanning import Ends, unknown_node
from ..text import Verbatim
from ..verdict import CheckError, require

Edge = tuple[int, int]  # The two ends of an edge or of a link.


class Graph:
    """Link l costs `costs[l] / denominator`. With "all", `links` and `costs` are empty."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.names, links = instance.nodes or [], instance.links or []
        self.size, self.every_pair = len(self.names), instance.links is None
        # The keys are text because integers can be chosen to hash alike, which is slow.
        self._number = {ascii(name): v for v, name in enumerate(self.names)}
        if len(self._number) < self.size:
            ((text, _),) = Counter(map(ascii, self.names)).most_common(1)
            raise CheckError("node-repeat", "the instance lists node {} twice", Verbatim(text))
        self.edges, self.links = self.pairs(instance.edges), self.pairs(links)
        self.costs, self.denominator = as_integers([cost for _, _, cost in links])
        self.budget = Budget(self.size + len(self.edges) + len(self.links))

    def numbers(self, nodes: Sequence[Node]) -> list[int]:
        try:
            return list(map(self._number.__getitem__, map(ascii, nodes)))
        except KeyError:
            raise unknown_node(next(n for n in nodes if ascii(n) not in self._number)) from None

    def pairs(self, pairs: Ends) -> list[Edge]:
        first = self.numbers([pair[0] for pair in pairs])
        second = self.numbers([pair[1] for pair in pairs])
        return list(zip(first, second, strict=True))

    def owners(self, lists: Iterable[Sequence[Node]], code: str) -> dict[int, int]:
        """For each node in these lists, the index of the only one that has it."""
        owner: dict[int, int] = {}
        for index, nodes in enumerate(lists):
            for v in self.numbers(nodes):
                require(v not in owner, code, "node {} is listed twice", self.names[v])
                owner[v] = index
        return owner

    def list_every_pair(self) -> None:
        """Write out the links of "all", in the order in which a `cuts` proof numbers them."""
        things = 'nodes for a cuts proof with "all" links'
        at_most(MAX_NODES_TO_LIST_PAIRS, self.size, "too-large", things)
        self.links = list(combinations(range(self.size), 2))
        self.costs, self.every_pair = [1] * len(self.links), False
        vars(self).pop("links_at", None)  # The check of a partial claim has cached it.

    @cached_property
    def edges_at(self) -> list[list[int]]:
        return self._at_each_node(self.edges)

    @cached_property
    def links_at(self) -> list[list[int]]:
        return self._at_each_node(self.links)

    def _at_each_node(self, pairs: list[Edge]) -> list[list[int]]:
        """The indices of the pairs with an end there. A loop crosses no set, and is left out."""
        at: list[list[int]] = [[] for _ in range(self.size)]
        for index, (u, v) in enumerate(pairs):
            if u != v:
                at[u].append(index)
                at[v].append(index)
        return at
