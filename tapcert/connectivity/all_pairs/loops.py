"""The loop that finds how many ends of links each node needs. It follows `flows/loops.py`.

The searches there end at sinks that take any flow. Here a node takes only as much as it has ends.
"""

from typing import Any

from tapcert.connectivity.flows.loops import REACHED, STAMP, TOUCHED, Arcs, Search

NO_SET = -1


def lower_ends(
    arcs: Arcs, search: Search, order: Any, need: int, ends: Any, tight_set: Any, was_short: Any
) -> None:
    """Give each node of `order` the fewest ends with which every set that holds it has `need`.

    A set has its ends and the edges that leave it. One that has just `need` is tight, and
    `tight_set` names the largest that was met by one of its nodes. A set that has too little gets
    more, spread over its nodes. That sets `was_short[0]`, as others may then have too many.
    """
    for v in order:
        flow = _send(arcs, search, ends, v, need)
        while flow + ends[v] < need:
            was_short[0] = True
            for i in range(need - flow - ends[v]):
                ends[search.queue[i % search.counts[REACHED]]] += 1
            flow = _send(arcs, search, ends, v, need)
        ends[v] = need - flow
        if ends[v] > 0 and tight_set[v] == NO_SET:
            for i in range(search.counts[REACHED]):
                tight_set[search.queue[i]] = v


def _send(arcs: Arcs, search: Search, ends: Any, source: int, wanted: int) -> int:
    """How much can flow to the ends at other nodes. `search.sink` counts those that are used."""
    sent = 0
    while sent < wanted:
        v = _nearest_unused_end(arcs, search, ends, source)
        if v < 0:
            break
        sent += 1
        search.sink[v] += 1
        while v != source:
            arc = search.arrival[v]
            arcs.flow[arc] += 1
            arcs.flow[arcs.twin[arc]] -= 1
            v = arcs.head[arcs.twin[arc]]
            if not search.is_touched[arc]:
                search.is_touched[arc], search.touched[search.counts[TOUCHED]] = True, arc
                search.counts[TOUCHED] += 1
    while search.counts[TOUCHED]:
        search.counts[TOUCHED] -= 1
        arc = search.touched[search.counts[TOUCHED]]
        arcs.flow[arc] = arcs.flow[arcs.twin[arc]] = search.sink[arcs.head[arc]] = 0
        search.is_touched[arc] = False
    return sent


def _nearest_unused_end(arcs: Arcs, search: Search, ends: Any, source: int) -> int:
    """Search the residual graph breadth first. If that fails, `queue` holds what was reached."""
    start, head, flow = arcs.start, arcs.head, arcs.flow
    visited, used, queue = search.visited, search.sink, search.queue
    stamp = search.counts[STAMP] = search.counts[STAMP] + 1
    visited[source], queue[0] = stamp, source
    done, reached = 0, 1
    while done < reached:
        for arc in range(start[queue[done]], start[queue[done] + 1]):
            v: int = head[arc]
            if flow[arc] < 1 and visited[v] != stamp:
                search.arrival[v] = arc
                if used[v] < ends[v]:
                    return v
                visited[v], queue[reached] = stamp, v
                reached += 1
        done += 1
    search.counts[REACHED] = reached
    return -1


SUBROUTINES = _send, _nearest_unused_end
