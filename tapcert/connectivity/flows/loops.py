"""The loops of the searches. They run as they are on small graphs, and compiled on large ones.

So they allocate nothing, and call no function of another file.
"""

from typing import Any, NamedTuple

STAMP, SINKS, REACHED, TOUCHED = range(4)  # The entries of `Search.counts`.
GAVE_UP = -1
NOT_TRIED = -1
_ALWAYS = 2**62  # As a stamp, it keeps every search out of a node.


class Arcs(NamedTuple):
    """Each edge as two opposite arcs. Those that leave v are `range(start[v], start[v + 1])`."""

    start: Any
    head: Any
    twin: Any
    edge: Any
    capacity: Any
    flow: Any


class Search(NamedTuple):
    """Scratch space. A node is visited, or is a sink, while its entry is the current stamp."""

    visited: Any
    sink: Any
    arrival: Any
    queue: Any
    touched: Any
    is_touched: Any
    counts: Any


class Offers(NamedTuple):
    """The `price` of each edge, the `degree` of each node, and room for a `heap` of arcs."""

    price: Any
    degree: Any
    heap: Any
    keys: Any


class Chain(NamedTuple):
    """Scratch space for the nodes `inside` a growing cut, and for its neighbours `outside`."""

    inside: Any
    outside: Any


def sweep(
    arcs: Arcs,
    search: Search,
    order: Any,
    is_first: Any,
    need: int,
    flows: Any,
    sets: Any,
    ends: Any,
) -> None:
    """Send `need` from each node of `order` to the earlier nodes of its group.

    `flows` gets what arrives. Where that is less, the nodes reached are a weak cut, which is
    written to `sets` up to `ends[position]`. When `sets` is full, the rest is not tried.
    """
    used = 0
    for position in range(len(order)):
        v = order[position]
        if is_first[position]:
            search.counts[SINKS] += 1
            flow = need
        else:
            flow = _send(arcs, search, v, need, len(search.queue))
            _clear_flow(arcs, search)
        if flow < need:
            reached = search.counts[REACHED]
            if used + reached > len(sets):
                return
            for i in range(reached):
                sets[used + i] = search.queue[i]
            used += reached
        flows[position], ends[position] = flow, used
        search.sink[v] = search.counts[SINKS]


def repair(
    arcs: Arcs, search: Search, order: Any, is_first: Any, need: int, offers: Offers
) -> None:
    """Sweep, and lift each weak cut by giving capacity 1 to its cheapest edge that has none."""
    for position in range(len(order)):
        v = order[position]
        if is_first[position]:
            search.counts[SINKS] += 1
        else:
            flow = 0
            while flow < need:
                sink = _buy_way_to_sink(arcs, search, v, need, offers)
                if sink < 0:
                    break
                flow += _augment(arcs, search, v, sink, need - flow)
            _clear_flow(arcs, search)
        search.sink[v] = search.counts[SINKS]


def prune(arcs: Arcs, search: Search, tried: Any, need: int, degree: Any, most_nodes: int) -> None:
    """Take out each arc of `tried`, with its twin, if its ends keep `need` paths without it.

    A search that passes `most_nodes` is taken to succeed, so a large graph needs repair afterwards.
    """
    for arc in tried:
        twin = arcs.twin[arc]
        u, v = arcs.head[twin], arcs.head[arc]
        if degree[u] <= need or degree[v] <= need:
            continue
        arcs.capacity[arc] = arcs.capacity[twin] = 0
        search.counts[SINKS] += 1
        search.sink[v] = search.counts[SINKS]
        flow = _send(arcs, search, u, need, most_nodes)
        _clear_flow(arcs, search)
        if flow == GAVE_UP:  # A weak cut may still be close to the other end.
            search.counts[SINKS] += 1
            search.sink[u] = search.counts[SINKS]
            flow = _send(arcs, search, v, need, most_nodes)
            _clear_flow(arcs, search)
        if flow in (need, GAVE_UP):
            degree[u] -= 1
            degree[v] -= 1
        else:
            arcs.capacity[arc] = arcs.capacity[twin] = 1


def nest(
    arcs: Arcs, search: Search, order: Any, need: int, parents: Any, innermost: Any, chain: Chain
) -> None:
    """List every cut of `need` - 1, where that is odd and no cut has fewer.

    A cut is found from the earliest node on the side that lacks the first node. The cuts of one
    node are a chain, and hold no earlier cut. Each gets a number from 1, and the number of the cut
    around it in `parents`. `innermost` gets each node's smallest cut.
    """
    search.counts[SINKS] += 1
    cuts = 0
    for position in range(len(order)):
        v = order[position]
        if position > 0 and _send(arcs, search, v, need, len(search.queue)) < need:
            around, inside, outside = innermost[v], 0, 0
            while True:
                cuts += 1
                parents[cuts] = cuts + 1
                for i in range(search.counts[REACHED]):
                    u = chain.inside[inside + i] = search.queue[i]
                    innermost[u], search.visited[u] = cuts, _ALWAYS
                inside += search.counts[REACHED]
                outside = _list_neighbours(arcs, search, chain.outside, outside)
                if not _reach_next_cut(arcs, search, chain.outside, outside):
                    break
            parents[cuts] = around
            for i in range(inside):
                search.visited[chain.inside[i]] = 0
        _clear_flow(arcs, search)
        search.sink[v] = search.counts[SINKS]


def _list_neighbours(arcs: Arcs, search: Search, outside: Any, earlier: int) -> int:
    """Bring the far ends of the cut's edges up to date, now that it holds the nodes reached."""
    count = 0
    for i in range(earlier):
        if outside[i] >= 0 and search.visited[outside[i]] != _ALWAYS:
            outside[count] = outside[i]
            count += 1
    for i in range(search.counts[REACHED]):
        u = search.queue[i]
        for arc in range(arcs.start[u], arcs.start[u + 1]):
            if search.visited[arcs.head[arc]] != _ALWAYS:
                outside[count] = arcs.head[arc]
                count += 1
    return count


def _reach_next_cut(arcs: Arcs, search: Search, outside: Any, count: int) -> bool:
    """Put into `queue` what the next larger cut adds, and tell whether there is one.

    That is the smallest set that a neighbour reaches without reaching a sink. We double a limit on
    its size, so that a larger one costs no time, and strike out the neighbours that reach a sink.
    """
    most_nodes, best, is_open = 1, -1, True
    while is_open and best < 0:
        most_nodes, is_open = 2 * most_nodes, False
        for i in range(count):
            v = outside[i]
            if v < 0:
                continue
            is_sink = search.sink[v] == search.counts[SINKS]
            if is_sink or _nearest_sink(arcs, search, v, most_nodes) >= 0:
                outside[i] = -1
            elif search.counts[REACHED] > most_nodes:
                is_open = True
            else:
                best, most_nodes = v, search.counts[REACHED]
    if best >= 0:
        _nearest_sink(arcs, search, best, most_nodes)
    return best >= 0


def join(first: Any, second: Any, leader: Any, joins: Any) -> None:
    """Kruskal's scan: mark each pair, in order, whose ends the pairs before it do not connect."""
    for i in range(len(first)):
        u, v = _leader(leader, first[i]), _leader(leader, second[i])
        if u != v:
            leader[u] = v
            joins[i] = True


def _leader(leader: Any, v: int) -> int:
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v


def _send(arcs: Arcs, search: Search, source: int, wanted: int, most_nodes: int) -> int:
    """Augment towards the sinks until `wanted` more has arrived, or no path is left."""
    sent = 0
    while sent < wanted:
        sink = _nearest_sink(arcs, search, source, most_nodes)
        if sink < 0:
            return GAVE_UP if search.counts[REACHED] > most_nodes else sent
        sent += _augment(arcs, search, source, sink, wanted - sent)
    return sent


def _nearest_sink(arcs: Arcs, search: Search, source: int, most_nodes: int) -> int:
    """Search the residual graph breadth first. Without a sink, `queue` holds what was reached."""
    search.counts[STAMP] += 1
    return _search_on(arcs, search, source, 0, most_nodes)


def _search_on(arcs: Arcs, search: Search, node: int, done: int, most_nodes: int) -> int:
    """Go on from a new node, with so many nodes of `queue` already `done`."""
    start, head, capacity, flow = arcs.start, arcs.head, arcs.capacity, arcs.flow
    visited, sink, arrival, queue = search.visited, search.sink, search.arrival, search.queue
    stamp, sinks = search.counts[STAMP], search.counts[SINKS]
    visited[node], queue[done] = stamp, node
    reached = done + 1
    while done < reached <= most_nodes:
        u = queue[done]
        done += 1
        for arc in range(start[u], start[u + 1]):
            v: int = head[arc]
            if visited[v] < stamp and flow[arc] < capacity[arc]:
                arrival[v] = arc
                if sink[v] == sinks:
                    return v
                visited[v], queue[reached] = stamp, v
                reached += 1
    search.counts[REACHED] = reached
    return -1


def _augment(arcs: Arcs, search: Search, source: int, sink: int, most: int) -> int:
    head, twin, flow, arrival = arcs.head, arcs.twin, arcs.flow, search.arrival
    v = sink
    while v != source:
        arc = arrival[v]
        most = min(most, arcs.capacity[arc] - flow[arc])
        v = head[twin[arc]]
    v = sink
    while v != source:
        arc = arrival[v]
        flow[arc] += most
        flow[twin[arc]] -= most
        if not search.is_touched[arc]:
            search.is_touched[arc] = True
            search.touched[search.counts[TOUCHED]] = arc
            search.counts[TOUCHED] += 1
        v = head[twin[arc]]
    return most


def _clear_flow(arcs: Arcs, search: Search) -> None:
    for i in range(search.counts[TOUCHED]):
        arc = search.touched[i]
        arcs.flow[arc] = arcs.flow[arcs.twin[arc]] = 0
        search.is_touched[arc] = False
    search.counts[TOUCHED] = 0


def _buy_way_to_sink(arcs: Arcs, search: Search, source: int, need: int, offers: Offers) -> int:
    """Whenever the search is stuck, open the cheapest arc out of what it has reached, and go on."""
    sink = _nearest_sink(arcs, search, source, len(search.queue))
    stamp, degree = search.counts[STAMP], offers.degree
    listed = waiting = 0
    while sink < 0:
        reached = search.counts[REACHED]
        for i in range(listed, reached):
            u = search.queue[i]
            for arc in range(arcs.start[u], arcs.start[u + 1]):
                v = arcs.head[arc]
                if arcs.capacity[arc] == 0 and search.visited[v] < stamp:
                    ends_in_need = (degree[u] < need) + (degree[v] < need)
                    _push(offers, waiting, arc, offers.price[arcs.edge[arc]] / (1 + ends_in_need))
                    waiting += 1
        listed = reached
        while waiting > 0 and search.visited[arcs.head[offers.heap[0]]] == stamp:
            waiting = _pop(offers, waiting)
        if waiting == 0:
            return -1
        arc = offers.heap[0]
        for side in (arc, arcs.twin[arc]):
            arcs.capacity[side] = 1
            degree[arcs.head[side]] += 1
        sink = arcs.head[arc]
        search.arrival[sink] = arc
        if search.sink[sink] != search.counts[SINKS]:
            sink = _search_on(arcs, search, sink, reached, len(search.queue))
    return sink


def _push(offers: Offers, size: int, arc: int, key: float) -> None:
    heap, keys, i = offers.heap, offers.keys, size
    while i > 0 and keys[(i - 1) // 2] > key:
        heap[i], keys[i] = heap[(i - 1) // 2], keys[(i - 1) // 2]
        i = (i - 1) // 2
    heap[i], keys[i] = arc, key


def _pop(offers: Offers, size: int) -> int:
    """Remove the least, by moving the lesser child up into each gap. Return the new size."""
    heap, keys, last = offers.heap, offers.keys, size - 1
    i = 0
    while 2 * i + 1 < last:
        child = 2 * i + 1
        if child + 1 < last and keys[child + 1] < keys[child]:
            child += 1
        heap[i], keys[i] = heap[child], keys[child]
        i = child
    _push(offers, i, heap[last], keys[last])
    return last


SUBROUTINES = (
    _leader,
    _send,
    _nearest_sink,
    _augment,
    _clear_flow,
    _search_on,
    _buy_way_to_sink,
    _push,
    _pop,
    _list_neighbours,
    _reach_next_cut,
)
